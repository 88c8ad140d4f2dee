import fs from "node:fs";
import { validate } from "beanwire";
import { conditionsOf } from "../../dist/validate/rules/decorators";
import { analyze } from "../../dist/validate/analysis";
import { beansFile, decoratedProject } from "./project";

const SCAN = beansFile(`<context:component-scan base-package="./src"/>`);
const IMPORTS = `import * as d from "beanwire/decorators";\n`;

async function check(files, options = {}) {
  const project = decoratedProject({ "beans.xml": SCAN, ...files });
  const { diagnostics } = await validate(project.file("beans.xml"), options);
  return diagnostics;
}

describe("mistakes in decorated classes", () => {
  let project;
  beforeAll(() => {
    project = decoratedProject({ "beans.xml": SCAN }, "mistakes");
  });

  test("each is reported at its line in the .ts file, and nothing else is", async () => {
    const file = project.file("src/beans.ts");
    const expected = fs
      .readFileSync(file, "utf8")
      .split("\n")
      .flatMap((text, index) => {
        const [, code, message] = / \/\/ ([\w-]+): ?(.*)$/.exec(text) ?? [];
        return code ? [{ line: index + 1, code, message: expect.stringContaining(message) }] : [];
      });
    const { diagnostics } = await validate(project.file("beans.xml"));
    expect(diagnostics.filter((one) => !one.file.endsWith("beans.ts"))).toEqual([]);
    const found = diagnostics.map(({ line, code, message }) => ({ line, code, message }));
    expect(found.sort((a, b) => a.line - b.line)).toEqual(expected);
    expect(diagnostics.find(({ code }) => code === "duplicate-bean").related).toHaveLength(1);
  });

  test("every profile that a decorator names is checked", async () => {
    const { diagnostics } = await validate(project.file("beans.xml"), { allProfiles: true });
    expect(diagnostics.filter(({ message }) => message.includes("onlyInProd"))).toMatchObject([
      { code: "no-candidate" },
    ]);
  });

  test("the conditions are listed with their reasons", () => {
    expect(conditionsOf(analyze([project.file("beans.xml")]))).toEqual(
      expect.arrayContaining([
        {
          subject: "Config.onlyInProd",
          condition: 'Profile("prod")',
          outcome: "not matched",
          reason: "no profile is active",
        },
        expect.objectContaining({ subject: "Config.fridayCache", outcome: "not evaluated" }),
      ]),
    );
  });
});

test("decorators that nothing switches on are warned of", async () => {
  const diagnostics = await check({
    "beans.xml": beansFile(
      `<bean class="./src/a#A"/>\n<bean class="./src/a#B"><property name="size" value="1"/></bean>`,
    ),
    "src/a.ts": `${IMPORTS}export class A { @d.PostConstruct() start() {} } export class B { @d.Value("2") size = 0; }`,
  });
  expect(diagnostics).toMatchObject([{ severity: "warning", code: "inactive-decorator", line: 2 }]);
});

test("Bean methods that could call each other make no cycle and no captive dependency", async () => {
  const diagnostics = await check({
    "src/a.ts": `${IMPORTS}export class B { close() {} }
      @d.Configuration() export class A {
        @d.Bean() one() { return new B(); }
        @d.Bean() @d.Scope("prototype") two(one: B) { return [one]; }
        @d.Bean() @d.Scope("request", { proxy: true }) three() { return new Date(); }
      }`,
  });
  expect(diagnostics).toEqual([]);
});

test("a bound property is checked at its line in its file", async () => {
  const diagnostics = await check({
    "beans.xml": beansFile(
      `<context:component-scan base-package="./src"/><context:property-placeholder location="a.properties"/>`,
    ),
    "a.properties": "db.max-sise=1\ndb.port=high\ndb.password=abc${",
    "src/a.ts": `${IMPORTS}@d.ConfigurationProperties("db") export class A { port = 1; maxSize = 2; password = ""; }`,
  });
  expect(diagnostics.sort((a, b) => a.line - b.line)).toMatchObject([
    {
      severity: "warning",
      file: expect.stringMatching(/a\.properties$/),
      line: 1,
      message: expect.stringContaining('"maxSize"'),
    },
    { code: "invalid-value", file: expect.stringMatching(/a\.properties$/), line: 2 },
  ]);
});

test.each([
  [`base-package="no.such"/>`, "resource-not-found"],
  [`base-package="\${unset}"/>`, "unresolved-placeholder"],
  [`base-package=" "/>`, "invalid-attribute"],
  [`base-package="./src" name-generator="x"/>`, "invalid-attribute"],
  [
    `base-package="./src"><context:exclude-filter type="regex" expression="("/></context:component-scan>`,
    "invalid-value",
  ],
  [
    `base-package="./src"><context:include-filter type="assignable" expression="./x#Y"/></context:component-scan>`,
    "unknown-class",
  ],
  [
    `base-package="./src"><context:include-filter type="aspectj" expression="x"/></context:component-scan>`,
    "invalid-attribute",
  ],
  [
    `base-package="./src"><context:exclude-filter type="regex" expression=".*"/></context:component-scan>`,
    "inactive-decorator",
  ],
])("<context:component-scan %s is %s", async (rest, code) => {
  const files = {
    "beans.xml": beansFile(`<context:component-scan ${rest}`),
    "src/a.ts": `${IMPORTS}@d.Service() export class A {}`,
  };
  expect(await check(files)).toMatchObject([{ code, line: 2 }]);
});
