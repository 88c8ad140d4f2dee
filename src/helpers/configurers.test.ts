import { failureOf, testHost, textsOf, withVariables } from "../../test/support/host";
import { BeanDefinition } from "../definitions/bean-definition";
import { finishPlaceholders } from "../definitions/placeholders";
import { formatProblem } from "../errors/format";
import {
  PropertiesFactoryBean,
  PropertyOverrideConfigurer,
  PropertyPlaceholderConfigurer as Older,
  PropertySourcesPlaceholderConfigurer as Configurer,
} from "../runtime/helpers";

const files = {
  "a.properties": "bw.all=a\nbw.file=a\nbw.later=a\nbw.password=hunter2",
  "b.yml": "bw: {later: b, port: 5}",
  "config/beside.properties": "bw.file=beside",
  "broken.json": "{",
  ".env": "BW_FILE=dotenv",
};

/** Runs configurers, each given as its class and properties, over a bean with one text. */
function run(text, ...configurers) {
  const setup = testHost({ files, properties: { "bw.files": "a.properties, b.yml" } });
  const bean = setup.define("bean", { text });
  const wired = configurers.map(([Class, values]) => setup.wire(new Class(), values));
  withVariables({ BW_ALL: "variable", BW_PASSWORD: "hunter3", "bw.later": "exact" }, () => {
    for (const configurer of wired) configurer.postProcessBeanFactory();
  });
  finishPlaceholders(setup.host, true);
  return { ...setup, text: textsOf(bean).text };
}

const a = { location: "a.properties" };
const local = { properties: { "bw.file": "local" } };

test.each([
  [Configurer, { ...a, ...local }, "${bw.all} ${bw.file}", "variable a"],
  [Configurer, { ...a, ...local, localOverride: true }, "${bw.all} ${bw.file}", "a local"],
  [Configurer, { location: "${bw.files}", localOverride: true }, "${bw.later} ${bw.file}", "b a"],
  [
    Configurer,
    { locations: ["${no}", "no.yml", "beside.properties"], ignoreResourceNotFound: true },
    "${bw.file}",
    "beside",
  ],
  [Configurer, { location: "bes*.properties" }, "${bw.file}", "beside"],
  [Configurer, { location: ".env" }, "${bw.file}", "dotenv"],
  [Configurer, { nullValue: "nil", trimValues: true }, " ${no: nil }", null],
  [Configurer, { ignoreUnresolvablePlaceholders: true }, "${no}", "${no}"],
  [Configurer, { valueSeparator: "?" }, "${no?a:b}$<no?c>", "a:bc"],
  [Older, { ...a, placeholderPrefix: "@", placeholderSuffix: "@" }, "@bw.file@@no:x@ ${y}", "ax ${y}"],
  [Older, a, "${bw.later} ${BW_ALL} ${bw.password}", "a variable hunter2"],
  [Older, { ...a, systemPropertiesModeName: "SYSTEM_PROPERTIES_MODE_OVERRIDE" }, "${bw.later} ${bw.all}", "exact a"],
  [Older, { systemPropertiesMode: 0 }, "${BW_ALL:x} ${bw.files:y}", "x y"],
  [Older, { searchSystemEnvironment: false }, "${BW_ALL:x} ${bw.files:y}", "x a.properties, b.yml"],
])("%p with %j resolves %s", (Class, values, written, text) => {
  expect(run(written, [Class, values])).toMatchObject({ text, errors: [] });
});

test.each([
  [{ location: "none.properties" }, "resource-not-found", 4],
  [{ location: "none.properties", ignoreUnresolvablePlaceholders: true }, "resource-not-found", 4],
  [{ location: "https://example.invalid/a", ignoreResourceNotFound: true }, "resource-not-found", 4],
  [{ location: "${no}.properties" }, "unresolved-placeholder", 4],
  [{ location: "broken.json" }, "malformed-properties", 1],
])("a file that cannot be read (%j) is the only error", (values, code, line) => {
  const { errors, host } = run("${x}", [Configurer, values], [Configurer, {}]);
  expect(errors).toMatchObject([{ code, position: { line } }]);
  expect(host.unresolved).toContain("${x}");
});

test("refuses an unknown mode", () => {
  expect(run("", [Older, { systemPropertiesModeName: "SOMETIMES" }]).errors).toMatchObject([{ code: "invalid-value" }]);
});

test("warns of a variable that hides a key in use, and shows neither value", () => {
  const { warnings } = run("${bw.password} ${bw.password} ${bw.file}", [Configurer, a]);
  expect(warnings).toMatchObject([{ code: "environment-hides-property", related: [{ position: { line: 4 } }] }]);
  expect(formatProblem(warnings[0])).toContain("BW_PASSWORD");
  expect(formatProblem(warnings[0])).not.toContain("hunter");
});

test("warns of a default that hides a later configurer's value", () => {
  const result = run("${bw.port:1} ${no:2}", [Configurer, a], [Configurer, { location: "b.yml" }]);
  expect(result).toMatchObject({ text: "1 2", warnings: [{ code: "default-hides-property", subject: "bw.port" }] });
});

describe("overriding", () => {
  const overrides = { "o.properties": "bean.a=2\nbean.b.c=3\nbaen.a=4\nbare=5", "o.yml": 'bean: {l: ["x,y", z]}' };

  test("sets properties at the file's line, and reports bad keys", () => {
    const { define, wire, errors } = testHost({ files: overrides });
    const bean = define("bean", { a: "1", kept: "1" });
    wire(new PropertyOverrideConfigurer(), { locations: Object.keys(overrides) }).postProcessBeanFactory();
    expect(bean.properties).toMatchObject([
      { name: "a", value: { text: "2" } },
      { name: "kept" },
      { name: "b.c", position: { file: expect.stringContaining("o.properties"), line: 2 }, optional: false },
      { name: "l", value: { items: [{ text: "x,y" }, { text: "z" }] } },
    ]);
    expect(errors).toMatchObject([
      { code: "unknown-bean", message: expect.stringContaining('Did you mean "bean"'), position: { line: 3 } },
      { code: "malformed-properties", position: { line: 4 } },
    ]);
  });

  test("can pass over bad keys, and take another separator", () => {
    const { define, wire } = testHost({ throwing: true });
    const bean = define("my.bean");
    const values = { properties: { "my.bean/a": "1", bare: "2" }, beanNameSeparator: "/", ignoreInvalidKeys: true };
    wire(new PropertyOverrideConfigurer(), values).postProcessBeanFactory();
    expect(bean.properties).toMatchObject([{ name: "a", optional: true }]);
  });
});

describe("PropertiesFactoryBean", () => {
  test("makes a plain object", () => {
    const { wire } = testHost({ files: { "p.properties": "__proto__=1\na=${x}" } });
    const factory = wire(new PropertiesFactoryBean(), { location: "p.properties", properties: { a: "0", b: "2" } });
    factory.afterPropertiesSet();
    expect(JSON.stringify(factory.getObject())).toBe('{"a":"${x}","b":"2","__proto__":"1"}');
    expect(factory.getObject()).toBe(factory.getObject());
    factory.singleton = false;
    expect(factory.getObject()).not.toBe(factory.getObject());
  });

  test("finds its place as an inner bean, and lists both look-ups", () => {
    const { host, define } = testHost({ throwing: true });
    const inner = new BeanDefinition();
    inner.position = define("outer", {}, { value: { kind: "bean", definition: inner } }).position;
    inner.getPropertyValues().add("location", "none.properties");

    const factory = new PropertiesFactoryBean();
    factory.setBeanFactory({ host });
    factory.setLocation("none.properties");
    const { position, problem } = failureOf(() => factory.afterPropertiesSet());
    expect(position.line).toBe(1);
    expect(problem.message).toMatch(/Looked for:\n.*none.properties\n.*config.none.properties$/);
  });
});
