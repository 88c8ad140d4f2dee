import fc from "fast-check";
import { writeFileSync } from "node:fs";
import { ClassPathXmlApplicationContext, BeansException } from "beanwire";
import { journal, script } from "../../fixtures/container/journal";
import { beanFile, entries, FIXTURES } from "../support/contexts";
import { fuzzOptions } from "../support/fuzz";

const STAGES = ["make", "name", "before", "open", "after", "start", "stop", "release"];
const WAYS = ["constructor", "property", "depends-on", "inner"] as const;

const graphs = fc.record({
  beans: fc.array(
    fc.record({
      kind: fc.constantFrom("plain", "made", "runner"),
      lazy: fc.boolean(),
      needs: fc.array(fc.record({ pick: fc.nat(), way: fc.constantFrom(...WAYS) }), { maxLength: 3 }),
      place: fc.nat(),
    }),
    { minLength: 1, maxLength: 9 },
  ),
  cycles: fc.boolean(),
  failure: fc.record({ stage: fc.constantFrom(...STAGES), pick: fc.nat() }),
  mode: fc.constantFrom("sync", "async", "concurrent"),
  delays: fc.array(fc.nat(3), { minLength: 5, maxLength: 5 }),
});

/** The XML, and which bean needs which. Without `cycles` a bean needs only earlier ones, whatever the order in the file. */
function build({ beans, cycles }) {
  const edges: [string, string][] = [];
  const elements = beans.map(({ kind, lazy, needs, place }, index) => {
    const id = `b${index}`;
    const by = { constructor: [], property: [], "depends-on": [] };
    for (const [number, { pick, way }] of (index > 0 || cycles ? needs : []).entries()) {
      const other = `b${pick % (cycles ? beans.length : index)}`;
      const inner = `${id}i${number}`;
      if (way === "inner") edges.push([id, inner], [inner, other]);
      else edges.push([id, other]);
      if (way === "inner") by.property.push(`<bean id="${inner}" class="parts.Part" c:held-ref="${other}"/>`);
      else by[way].push(way === "depends-on" ? other : `<ref bean="${other}"/>`);
    }
    const made = kind === "made" ? `factory-method="make" c:id="${id}"` : "";
    const xml = `<bean id="${id}" class="parts.${kind === "runner" ? "Runner" : "Part"}" ${made} lazy-init="${lazy}" depends-on="${by["depends-on"]}">
      <constructor-arg name="held"><list>${by.constructor.join("")}</list></constructor-arg>
      <property name="needs"><list>${by.property.join("")}</list></property></bean>`;
    return { xml, place };
  });
  const body = elements.sort((a, b) => a.place - b.place).map(({ xml }) => xml);
  const xml = `<beans xmlns:c="http://www.springframework.org/schema/c" default-init-method="open" default-destroy-method="release">
    <bean class="parts.Inspector"/>${body.join("\n")}</beans>`;
  return { xml, edges };
}

async function ticks(count: number) {
  for (let done = 0; done < count; done++) await new Promise(setImmediate);
}

test("whatever was initialised is destroyed exactly once, dependents first", async () => {
  const file = beanFile("");
  await fc.assert(
    fc.asyncProperty(graphs, async (graph) => {
      const { beans, failure, mode, delays, cycles } = graph;
      const { xml, edges } = build(graph);
      writeFileSync(file, xml);
      journal.length = 0;
      let calls = 0;
      const act = (stage: string, id: string) => {
        if (stage !== failure.stage || id !== `b${failure.pick % beans.length}`) return;
        if (stage === "release" || stage === "stop") journal.push(`${stage} ${id}`);
        throw new Error("injected");
      };
      script.at = (stage, id) =>
        mode === "sync" ? act(stage, id) : ticks(delays[calls++ % delays.length]).then(() => act(stage, id));
      const options = { classpath: [FIXTURES], concurrency: mode === "concurrent" ? 4 : 1, onWarning: () => {} };
      const expected = (error) => {
        expect(error).toBeInstanceOf(BeansException);
        expect(cycles ? ["creation-failed", "circular-dependency"] : ["creation-failed"]).toContain(error.code);
      };
      try {
        const context =
          mode === "sync"
            ? new ClassPathXmlApplicationContext(file, options)
            : await ClassPathXmlApplicationContext.create(file, options);
        await Promise.all(beans.map((_, index) => context.getBeanAsync(`b${index}`).catch(expected)));
        await context.close();
      } catch (error) {
        expected(error);
      }

      const names = (stage: string) =>
        entries(stage)
          .map((entry) => entry.split(" ")[1])
          .sort();
      expect(names("release")).toEqual(names("open"));
      expect(names("stop")).toEqual(names("start"));
      const living = new Set<string>();
      for (const [stage, id] of cycles ? [] : entries("open", "release").map((entry) => entry.split(" "))) {
        if (stage === "open") expect(edges.filter(([from, to]) => from === id && !living.has(to))).toEqual([]);
        else expect(edges.filter(([from, to]) => to === id && living.has(from))).toEqual([]);
        living[stage === "open" ? "add" : "delete"](id);
      }
    }),
    fuzzOptions(400),
  );
});
