// validate and start-up must reach the same verdict, for the same reason and at the same line.
import { ClassPathXmlApplicationContext, validate } from "beanwire";
import fc from "fast-check";
import { fuzzOptions } from "../support/fuzz";
import { scratchProject } from "../support/scratch-project";

const project = scratchProject({
  "parts.js": `
    class Part {
      /** @type {Part | undefined} */
      peer;
      /** @type {Part[] | undefined} */
      peers;
      /** @type {number | undefined} */
      size;
      /** @type {boolean | undefined} */
      enabled;
      /** @param {string} label @param {Part} [first] @param {Part} [second] */
      constructor(label, first, second) {}
      /** @param {string} label @param {Part} [first] @param {Part} [second] */
      static make(label, first, second) { return new Part(label, first, second); }
      open() {}
    }
    class Clock { tick() {} }
    class Alarm {
      /** @param {Clock} source */
      constructor(source) {}
    }
    module.exports = { Part, Clock, Alarm };`,
  "app.properties": "size=3\n",
});
const options = { classpath: [project.root] };

function write(lines: string[]) {
  const namespaces = ["context", "util"].map((name) => `xmlns:${name}="http://www.springframework.org/schema/${name}"`);
  const head = `<beans xmlns="http://www.springframework.org/schema/beans" ${namespaces.join(" ")}>`;
  project.write({ "beans.xml": [head, ...lines, "</beans>"].join("\n") });
}

/** What starting throws, or else asking for these beans. */
async function failureOf(names: string[]) {
  let context;
  try {
    context = new ClassPathXmlApplicationContext("beans.xml", options);
    for (const name of names) context.getBean(name);
  } catch (error) {
    return error;
  } finally {
    await context?.close();
  }
}

async function errors() {
  return (await validate("beans.xml", options)).diagnostics.filter(({ severity }) => severity === "error");
}

type Draft = { attributes: Record<string, string>; inside: string[]; after: string[] };
const property = (name: string, rest: string) => (bean: Draft) => {
  bean.inside = [...bean.inside.filter((line) => !line.includes(`name="${name}"`)), `<property name="${name}" ${rest}`];
};
const attribute = (name: string, value: string) => (bean: Draft) => void (bean.attributes[name] = value);
const after = (line: string) => (bean: Draft) => void bean.after.push(line);
const unindexed = (bean: Draft) => bean.inside.filter((line) => !line.startsWith("<constructor-arg"));

const MISTAKES: [code: string, make: (bean: Draft) => unknown][] = [
  ["unknown-class", attribute("class", "./prats#Part")],
  ["unknown-export", attribute("class", "./parts#Prat")],
  ["unknown-parent", attribute("parent", "nobody")],
  ["unknown-scope", attribute("scope", "galaxy")],
  ["unknown-method", attribute("init-method", "opne")],
  ["unknown-method", attribute("factory-method", "mkae")],
  ["unknown-bean", attribute("depends-on", "nobody")],
  ["unknown-attribute", attribute("lazy", "true")],
  ["invalid-attribute", attribute("autowire", "maybe")],
  ["circular-dependency", (bean) => (bean.attributes["depends-on"] = bean.attributes.id)],
  ["unknown-property", property("sise", 'value="1"/>')],
  ["invalid-value", property("size", 'value="large"/>')],
  ["invalid-value", property("enabled", 'value="perhaps"/>')],
  ["invalid-expression", property("size", 'value="#{1 +}"/>')],
  ["unresolved-placeholder", property("size", 'value="${no.such.key}"/>')],
  ["unknown-bean", property("peer", 'ref="nobody"/>')],
  ["unknown-bean", property("peers", '><list><ref bean="nobody"/></list></property>')],
  ["type-mismatch", property("peer", 'ref="clock"/>')],
  ["type-mismatch", property("peers", '><list><bean class="./parts#Clock"/></list></property>')],
  ["abstract-bean", property("peer", 'ref="template"/>')],
  ["argument-mismatch", property("peer", '><bean class="./parts#Part"/></property>')],
  ["invalid-element", property("size", "/>")],
  ["malformed-xml", property("size", 'value="1 & 2"/>')],
  ["argument-mismatch", (bean) => (bean.inside = unindexed(bean))],
  ["unknown-element", (bean) => (bean.inside = ['<constructor-agr value="x"/>', ...unindexed(bean)])],
  ["duplicate-bean", after('<bean id="template" abstract="true"/>')],
  ["resource-not-found", after('<import resource="nowhere.xml"/>')],
  ["resource-not-found", after('<util:properties id="more" location="nowhere.properties"/>')],
  ["ambiguous-candidates", after('<bean class="./parts#Clock"/><bean class="./parts#Alarm" autowire="constructor"/>')],
];

const beanChoices = fc.record({
  kind: fc.constantFrom({}, {}, { "lazy-init": "true" }, { scope: "prototype" }),
  making: fc.constantFrom({}, { "factory-method": "make" }, { parent: "template" }, { "init-method": "open" }),
  size: fc.constantFrom("7", "${size}", "${other:2}", "#{2 * 3}"),
  needs: fc.uniqueArray(
    fc.tuple(fc.constantFrom("first", "second", "peer", "peers", "inner", "depends-on"), fc.nat()),
    {
      selector: ([how]) => (how === "inner" ? "peer" : how),
      maxLength: 3,
    },
  ),
});
type Choices = typeof beanChoices extends fc.Arbitrary<infer T> ? T : never;

/** Each bean needs only beans below `reach`. */
function draft({ kind, making, size, needs }: Choices, index: number, reach: number): Draft {
  const attributes = { id: `b${index}`, class: "./parts#Part", ...kind, ...making };
  const inside = ['<constructor-arg index="0" value="label"/>', `<property name="size" value="${size}"/>`];
  for (const [how, pick] of reach === 0 ? [] : needs) {
    const name = `b${pick % reach}`;
    const inner = `<bean class="./parts#Part"><constructor-arg value="inner"/><constructor-arg ref="${name}"/></bean>`;
    if (how === "depends-on") attributes[how] = name;
    else if (how === "peer") inside.push(`<property name="peer" ref="${name}"/>`);
    else if (how === "inner") inside.push(`<property name="peer">${inner}</property>`);
    else if (how === "peers") inside.push(`<property name="peers"><list><ref bean="${name}"/></list></property>`);
    else inside.push(`<constructor-arg name="${how}" ref="${name}"/>`);
  }
  return { attributes, inside, after: [] };
}

function writeBeans(beans: Draft[]) {
  write([
    '<context:property-placeholder location="app.properties"/>',
    '<bean id="clock" class="./parts#Clock"/>',
    '<bean id="template" abstract="true"><property name="enabled" value="true"/></bean>',
    ...beans.flatMap(({ attributes, inside, after }) => {
      const written = Object.entries(attributes).map(([name, value]) => `${name}="${value}"`);
      return [`<bean ${written.join(" ")}>`, ...inside, "</bean>", ...after];
    }),
  ]);
}

test("one random mistake in a valid configuration gives one error, the one that starting throws", async () => {
  const choices = fc.array(beanChoices, { minLength: 1, maxLength: 6 });
  const agreement = fc.asyncProperty(
    choices,
    fc.nat(),
    fc.constantFrom(...MISTAKES),
    fc.boolean(),
    async (chosen, pick, [code, make], reversed) => {
      const beans = chosen.map((one, index) => draft(one, index, index));
      const names = beans.map(({ attributes }) => attributes.id);
      if (reversed) beans.reverse();
      writeBeans(beans);
      expect(await errors()).toEqual([]);
      expect(await failureOf(names)).toBeUndefined();

      make(beans[pick % beans.length]);
      writeBeans(beans);
      const [found, thrown] = [await errors(), await failureOf(names)];
      expect(found).toMatchObject([{ code }]);
      expect(thrown?.code).toBe(code);
      // The factory meets a missing scope only where the bean is asked for.
      if (code !== "unknown-scope") expect(thrown.position.line).toBe(found[0].line);
    },
  );
  await fc.assert(agreement, fuzzOptions(200));
}, 600_000);

test("a cycle is an error exactly where the start, or the first request for some bean, fails", async () => {
  const verdicts = new Set<boolean>();
  const agreement = fc.asyncProperty(fc.array(beanChoices, { minLength: 1, maxLength: 5 }), async (chosen) => {
    // Twice the range, so that half of the needs fall on beans that need nothing and fewer graphs are hopeless.
    const leaves = chosen.map((one, index) => draft(one, chosen.length + index, 0));
    const beans = chosen.map((one, index) => draft(one, index, chosen.length * 2));
    writeBeans([...beans, ...leaves]);
    let thrown;
    for (const { attributes } of beans) thrown ??= await failureOf([attributes.id]);
    const codes = new Set((await errors()).map(({ code }) => code));
    expect([...codes]).toEqual(thrown ? [thrown.code] : []);
    verdicts.add(thrown === undefined);
  });
  await fc.assert(agreement, fuzzOptions(300));
  expect(verdicts.size).toBe(2);
}, 600_000);
