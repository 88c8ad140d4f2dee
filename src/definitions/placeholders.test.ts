import { failureOf, testHost, textsOf } from "../../test/support/host";
import { BeanDefinition } from "./bean-definition";
import { applyPlaceholders, finishPlaceholders } from "./placeholders";

const text = (written) => ({ kind: "text", text: written });
const from = (values) => ({ sources: [{ name: "test", getProperty: (key) => values[key] }] });

function everyKind(name) {
  const items = [
    { kind: "ref", name },
    { kind: "idref", name },
    { kind: "constant", field: name },
    { kind: "path", target: { kind: "ref", name }, path: name },
    { kind: "autowired", qualifier: name },
    { kind: "map", entries: [[text(name), text(name)]] },
    { kind: "bean", definition: new BeanDefinition(name) },
  ];
  const value = { kind: "list", items };
  return {
    ...{ className: name, parentName: name, scope: name, factoryBeanName: name, factoryMethodName: name },
    ...{ value, factoryTarget: value, constructorArguments: [{ value }], injections: [{ member: "m", values: items }] },
    ...{ properties: [{ name: "${k}", value }], initMethodName: "${k}", dependsOn: ["${k}"] },
  };
}

test("fills in what Spring fills in, and changes no value in place", () => {
  const { host, define } = testHost();
  const fields = everyKind("${k}");
  const definition = define("a", {}, fields);
  host.registry.registerAlias("${bean}", "the-${k}");
  applyPlaceholders(host, from({ k: "v", bean: "a" }));
  expect(definition).toMatchObject(everyKind("v"));
  expect(fields).toEqual(everyKind("${k}"));
  expect([...host.registry.aliases]).toEqual([["the-v", { name: "a" }]]);
});

test("remembers what was written and who supplied it, and removes escapes once", () => {
  const { host, define } = testHost();
  const written = "${a} ${b} ${c:3} \\\\${a}";
  const definition = define("a", { p: written });
  host.registry.register("same", definition);
  applyPlaceholders(host, { ...from({ a: "1" }), ignoreUnresolvable: true });
  applyPlaceholders(host, from({ a: "no", b: "2" }));
  finishPlaceholders(host, true);
  const placeholders = [{ key: "a", source: "test" }, { key: "c" }, { key: "b", source: "test" }];
  expect(definition.properties[0].value).toMatchObject({ text: "1 2 3 \\${a}", written, placeholders });
});

test("reports each place of a missing key once", () => {
  const { host, define, errors } = testHost();
  define("a", { p: "${k}${no}${nor}", q: "${k}${no}${nor}", r: "${bad}", s: "${bad}", t: "${loop}", u: "${loop}" });
  applyPlaceholders(host, from({ k: "1", bad: "${inner}", loop: "${loop}" }));
  applyPlaceholders(host, from({}));
  finishPlaceholders(host, false);
  const found = errors.map(({ subject, position }) => `${subject}@${position.line}`);
  expect(found).toEqual(["no@2", "nor@2", "no@3", "nor@3", "inner@4", "loop@6"]);
  expect([...host.unresolved]).toEqual(["1${no}${nor}", "${inner}", "${loop}"]);
});

test("with no configurer, resolves from the environment and refuses unknown keys", () => {
  const { host, define } = testHost({ properties: { k: "v" }, throwing: true });
  const definition = define("a", { p: "$<k> \\$<k>" });
  define("b", { p: "${no.such.key}" });
  expect(failureOf(() => finishPlaceholders(host, false))).toMatchObject({ code: "unresolved-placeholder" });
  expect(textsOf(definition)).toEqual({ p: "v $<k>" });
});

test("an injection that is added late still gets its value, and a property does not", () => {
  const { host, define } = testHost();
  applyPlaceholders(host, from({ k: "v" }));
  const definition = define("a", { p: "${k}" }, { injections: [{ member: "m", values: [text("${k}")] }] });
  finishPlaceholders(host, true);
  expect([textsOf(definition).p, definition.injections[0].values[0].text]).toEqual(["${k}", "v"]);
});

test("refuses an alias that resolves to another's name", () => {
  const { host, errors } = testHost();
  host.registry.registerAlias("a", "v");
  host.registry.registerAlias("b", "${k}");
  applyPlaceholders(host, from({ k: "v" }));
  expect(errors).toMatchObject([{ code: "invalid-alias" }]);
});

test("copes with deep values", () => {
  const nested = (depth) =>
    Array.from({ length: depth }).reduce((item) => ({ kind: "list", items: [item] }), text("${k}"));
  const { host, define } = testHost();
  const definition = define("a", {}, { value: nested(1000) });
  applyPlaceholders(host, from({ k: "v" }));
  expect(JSON.stringify(definition.value)).toContain('"text":"v"');
  define("b", {}, { value: nested(50_000) });
  expect(failureOf(() => applyPlaceholders(host, from({}))).code).toBe("limit-exceeded");
});
