import fc from "fast-check";
import { writeFileSync } from "node:fs";
import { ClassPathXmlApplicationContext } from "beanwire";
import { journal, script } from "../../fixtures/container/journal";
import { beanFile, contextOf, FIXTURES, thrownBy } from "../support/contexts";
import { fuzzOptions } from "../support/fuzz";
import { REPOSITORY, scratchProject } from "../support/scratch-project";

const PLACES = ["right", "left", "viaSetter", "field", "viaMethod"];
const FORMS = ["ref", "ref", "text", "null", "list", "inner"];

const graphs = fc.array(
  fc.record({
    singleton: fc.nat(3).map((number) => number === 0),
    callbacks: fc.nat(9).map((number) => number === 0),
    values: fc.uniqueArray(
      fc.record({ place: fc.constantFrom(...PLACES), form: fc.constantFrom(...FORMS), pick: fc.nat() }),
      {
        selector: ({ place }) => place,
        maxLength: 3,
      },
    ),
  }),
  { minLength: 1, maxLength: 5 },
);

/** The last bean is the prototype that is asked for; each refers only to earlier ones. */
function toXml(beans) {
  const elements = beans.map(({ singleton, callbacks, values }, index) => {
    const members = values.map(({ place, form, pick }) => {
      const ref = index === 0 ? "<null/>" : `<ref bean="b${pick % index}"/>`;
      const inner = `<bean class="cells.Cell"><constructor-arg value="b${index}${place}"/><property name="field">${ref}</property></bean>`;
      const value = {
        ref,
        inner,
        text: `<value>"); throw ${pick} //</value>`,
        null: "<null/>",
        list: `<list>${ref}${inner}</list>`,
      }[form];
      const element = place === "left" || place === "right" ? "constructor-arg" : "property";
      return `<${element} name="${place}">${value}</${element}>`;
    });
    const scope = singleton && index < beans.length - 1 ? "singleton" : "prototype";
    return `<bean id="b${index}" class="cells.${callbacks ? "CellWithCallbacks" : "Cell"}" scope="${scope}">
      <constructor-arg name="label" value="b${index}"/>${members.join("\n")}</bean>`;
  });
  return `<beans>${elements.join("\n")}</beans>`;
}

/** The objects of a graph, in the order of a walk. */
const objectsIn = (value): object[] =>
  value && typeof value === "object" ? [value, ...Object.values(value).flatMap(objectsIn)] : [];

test("a prepared prototype has the objects, the callback order and the errors of the general path", () => {
  const file = beanFile("");
  let prepared = 0;
  fc.assert(
    fc.property(graphs, fc.nat(), (beans, failAt) => {
      writeFileSync(file, toXml(beans));
      script.at = undefined;
      const context: any = new ClassPathXmlApplicationContext(file, { classpath: [FIXTURES] });
      const name = `b${beans.length - 1}`;
      const observe = () => {
        script.at = undefined;
        journal.length = 0;
        const [one, order] = [context.getBean(name), journal.splice(0)];
        const others = objectsIn(context.getBean(name));
        const shared = objectsIn(one).map((object) => others.indexOf(object));
        journal.length = 0;
        script.at = () => {
          if (journal.length === failAt % order.length) throw new Error("injected");
        };
        const { message, path, cause } = thrownBy(() => context.getBean(name));
        return { one, order, shared, failure: { message, path, cause, after: [...journal] } };
      };
      const general = observe();
      expect(context.engine.answers.makers.size).toBe(0);
      script.at = undefined;
      for (let use = 0; use < 10; use++) context.getBean(name);
      prepared += context.engine.answers.makers.size;
      expect(observe()).toStrictEqual(general);
    }),
    fuzzOptions(200),
  );
  expect(prepared).toBeGreaterThan(100);
});

test("a prepared prototype gives way to a new post-processor, and to closing", async () => {
  const context = contextOf(`<bean id="c" class="cells.Cell" scope="prototype" c:label="c"/>`);
  for (let use = 0; use < 20; use++) context.getBean("c");
  context.getBeanFactory().addBeanPostProcessor({ postProcessAfterInitialization: () => "processed" });
  expect(context.getBean("c")).toBe("processed");
  await context.close();
  expect(thrownBy(() => context.getBean("c")).code).toBe("context-closed");
});

test("prototypes work where code cannot be generated", () => {
  const project = scratchProject({
    "box.js": `exports.Box = class Box { tag; constructor(held) { if (globalThis.broken) throw new Error("boom"); this.held = held; } setSize(size) { this.size = size; } };`,
    "beans.xml": `<beans><bean id="a" class="./box#Box" scope="prototype"><constructor-arg><list><value>x</value></list></constructor-arg>
      <property name="tag" value="t"/><property name="size" value="s"/></bean></beans>`,
    "main.js": `const context = new (require(${JSON.stringify(REPOSITORY)}).ClassPathXmlApplicationContext)("beans.xml");
      const made = Array.from({ length: 20 }, () => context.getBean("a"));
      globalThis.broken = true;
      try { context.getBean("a"); } catch ({ code }) { console.log(JSON.stringify([made[19], new Set(made).size, context.engine.answers.makers.size, code])); }`,
  });
  const expected = [{ held: ["x"], tag: "t", size: "s" }, 20, 1, "creation-failed"];
  expect(project.json(["--disallow-code-generation-from-strings", "main.js"])).toEqual(expected);
});
