import { beansXml, loadBody, loadFiles } from "../../test/support/bean-files";

const file = (...parts: string[]) => beansXml(parts.join("\n"));
const importOf = (name: string) => `<import resource="${name}"/>`;

/** Files that each import the next one twice. */
function ladder(levels: number, between: (level: number) => string, last: string) {
  const rungs = Array.from({ length: levels }, (_, n) => [
    `f${n}`,
    file(importOf(`f${n + 1}`), between(n), importOf(`f${n + 1}`)),
  ]);
  return Object.fromEntries([...rungs, [`f${levels}`, file(last)]]);
}

test("unnamed beans get Spring's names", () => {
  const { names, registry } = loadBody(
    '<bean class="a.B"/><bean class="a.B"/><bean parent="p"/><bean factory-bean="f"/>',
  );
  expect(names).toEqual(["a.B#0", "a.B#1", "p$child#0", "f$created#0"]);
  expect([...registry.aliases].map(([alias, { name }]) => [alias, name])).toEqual([["a.B", "a.B#0"]]);
});

test("profiles select, and all are recorded", () => {
  const body = `<beans profile="default"><bean id="plain"/></beans>
    <beans profile="dev,test"><bean id="dev"/><beans profile="!eu &amp; big"><bean id="big"/></beans></beans>`;
  expect(loadBody(body).names).toEqual(["plain"]);
  expect(loadBody(body, { profiles: ["test", "big"] }).names).toEqual(["dev", "big"]);
  expect([...loadBody(body).loader.profileNames]).toEqual(["default", "dev", "test", "eu", "big"]);
  expect(loadBody('<beans profile="a |"/>').errors).toMatchObject([{ code: "invalid-profile", position: { line: 2 } }]);
});

test("an import is read in its place, and the later definition wins", () => {
  const { names, bean, loader } = loadFiles(
    {
      main: file('<bean id="a" class="Main"/>', importOf("${part}"), '<bean id="c"/>'),
      more: file('<bean id="b"/><bean id="a" class="More"/>'),
    },
    { properties: { part: "more" } },
  );
  expect([names, bean("a").className]).toEqual([["a", "b", "c"], "More"]);
  expect([...loader.documents.keys(), ...loader.imports.get("main")!]).toEqual(["main", "more", "more"]);
});

test("loading goes on past imports that fail", () => {
  const { errors, names } = loadFiles({
    main: file(importOf("absent"), importOf("${no.such.key}"), importOf("loop"), importOf("broken"), '<bean id="a"/>'),
    loop: file(importOf("main")),
    broken: "<beans>",
  });
  expect(errors.map(({ code, position }) => `${code} ${position!.file}:${position!.line}`)).toEqual([
    "resource-not-found main:2",
    "unresolved-placeholder main:3",
    "import-cycle loop:2",
    "malformed-xml broken:1",
  ]);
  expect(errors[2]!.message).toContain("main → loop → main");
  expect(names).toEqual(["a"]);
});

test("a file that is imported again is applied again, but its mistakes are told once", () => {
  const { names, bean, errors } = loadFiles({
    main: file(
      importOf("named"),
      importOf("unnamed"),
      '<bean id="a" class="Main"/>',
      importOf("named"),
      importOf("unnamed"),
    ),
    named: file('<bean id="a" class="Named" colour="red"/>'),
    unnamed: file('<bean class="B"/>'),
  });
  expect([names, bean("a").className, errors.length]).toEqual([["a", "B#0", "B#1"], "Named", 1]);
});

test("files that import each other twice are not loaded 2^60 times", () => {
  const { names, errors } = loadFiles(ladder(60, (level) => `<bean id="b${level}"/>`, '<bean id="last"/>'));
  expect([names.length, errors]).toEqual([61, []]);
});

test.each([
  ["makes new beans", () => "", '<bean class="A"/>'],
  ["overrides a bean", () => '<bean id="a"/>', '<bean id="a"/>'],
])("where each of 2^60 imports %s, a limit ends it", (_, between, last) => {
  expect(loadFiles(ladder(60, between, last)).errors).toMatchObject([{ code: "limit-exceeded" }]);
});

test("the depth of imports is bounded by its limit alone", () => {
  const chain = Object.fromEntries(
    Array.from({ length: 5000 }, (_, n) => [
      `f${n}`,
      `<beans>${n < 4999 ? importOf(`f${n + 1}`) : '<bean id="a"/>'}</beans>`,
    ]),
  );
  expect(loadFiles(chain, { limits: { importDepth: 5000 } }).names).toEqual(["a"]);
  expect(loadFiles(chain).errors).toMatchObject([{ code: "limit-exceeded", position: { file: "f199" } }]);
});

test("editing a registered definition leaves the document as it was", () => {
  const { bean, loader } = loadBody('<bean id="a" class="A"/>');
  bean("a").setBeanClassName("B");
  expect(loader.documents.get("beans.xml")!.statements).toMatchObject([{ definition: { className: "A" } }]);
});
