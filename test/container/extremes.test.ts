import { REPOSITORY, scratchProject } from "../support/scratch-project";

const BEANWIRE = JSON.stringify(REPOSITORY);
const LINK = `export class Link {
  next?: unknown;
  constructor(readonly held?: unknown) {}
  static released = 0;
  release(): void { Link.released++; }
  isAutoStartup(): boolean { return true; }
  running = false;
  isRunning(): boolean { return this.running; }
  start(): void { this.running = true; }
  stop(): void { this.running = false; }
  following(): Link { return new Link(); }
}`;

/** Starts, validates and closes beans.xml under a 1 GiB heap. */
function outcomeOf(beans: string, files = {}, options = {}) {
  const project = scratchProject({
    ...files,
    "link.ts": LINK,
    "beans.xml": `<beans xmlns:context="http://www.springframework.org/schema/context" default-destroy-method="release">${beans}</beans>`,
    "main.js": `const { ClassPathXmlApplicationContext, validate } = require(${BEANWIRE});
      (async () => {
        const { diagnostics } = await validate("beans.xml", ${JSON.stringify(options)});
        const errors = diagnostics.filter(({ severity }) => severity === "error").map(({ code }) => code);
        try {
          const context = new ClassPathXmlApplicationContext("beans.xml", ${JSON.stringify(options)});
          const { constructor } = context.getBean("b0");
          await context.close();
          console.log(JSON.stringify({ errors, released: constructor.released }));
        } catch ({ code, message }) {
          console.log(JSON.stringify({ errors, code, message }));
        }
      })();`,
  });
  return project.json(["--max-old-space-size=1024", "main.js"]);
}

const LENGTH = 20_000;
const chain = (link: (next: string) => string, last = `class="./link#Link"/>`) =>
  Array.from(
    { length: LENGTH },
    (_, index) => `<bean id="b${index}" ${index === LENGTH - 1 ? last : link(`b${index + 1}`)}`,
  ).join("\n");

test.each([
  ["constructor references", (next) => `class="./link#Link"><constructor-arg ref="${next}"/></bean>`],
  ["properties", (next) => `class="./link#Link"><property name="next" ref="${next}"/></bean>`],
  ["expressions", (next) => `class="./link#Link"><constructor-arg value="#{${next}}"/></bean>`],
  ["depends-on", (next) => `class="./link#Link" depends-on="${next}"/>`],
  ["parents", (next) => `parent="${next}"/>`],
  ["factory beans", (next) => `factory-bean="${next}" factory-method="following"/>`],
])("a chain of 20,000 %s validates, starts and closes", (_, link) => {
  expect(outcomeOf(chain(link))).toEqual({ errors: [], released: LENGTH });
});

test("a mistake at the end of such a chain gets one short error", () => {
  const link = (next) => `class="./link#Link"><constructor-arg ref="${next}"/></bean>`;
  const { errors, code, message } = outcomeOf(chain(link, link("b0")));
  expect([errors, code]).toEqual([["circular-dependency"], "circular-dependency"]);
  expect(message.length).toBeLessThan(1500);
});

const nested = (open: string, close: string, depth: number) =>
  `<bean id="b0" class="./link#Link"><constructor-arg>${open.repeat(depth)}<null/>${close.repeat(depth)}</constructor-arg></bean>`;

test.each([
  ["lists", nested("<list>", "</list>", 790), 1],
  ["maps", nested(`<map><entry key="k">`, "</entry></map>", 395), 1],
  ["inner beans", nested(`<bean class="./link#Link"><constructor-arg>`, "</constructor-arg></bean>", 395), 396],
])("%s nested up to the highest limit that can be set work", (_, beans, released) => {
  expect(outcomeOf(beans, {}, { limits: { nesting: 800 } })).toEqual({ errors: [], released });
});

test.each([
  ["nesting", nested("<list>", "</list>", 50_000), {}],
  [
    "placeholderExpansion",
    `<context:property-placeholder location="a.properties"/><bean id="b0" class="./link#Link"><constructor-arg value="\${k40}"/></bean>`,
    {
      "a.properties": `k0=x\n${Array.from({ length: 40 }, (_, index) => `k${index + 1}=\${k${index}}\${k${index}}`).join("\n")}`,
    },
  ],
])("past limits.%s the error names the file and the limit", (limit, beans, files) => {
  const { errors, code, message } = outcomeOf(beans, files);
  expect([errors, code]).toEqual([["limit-exceeded"], "limit-exceeded"]);
  expect(message).toMatch(new RegExp(`beans\\.xml:1:\\d+[^]*limits\\.${limit}`));
});

test("a thousand rounds of create and close leave no listeners, timers or contexts", () => {
  const project = scratchProject({
    "link.ts": LINK,
    "beans.xml": `<beans><bean id="a" class="./link#Link" destroy-method="release"><property name="next" value="#{b}"/></bean>
      <bean id="b" class="./link#Link" scope="prototype"><constructor-arg value="\${size:1}"/></bean></beans>`,
    "main.js": `const { ClassPathXmlApplicationContext } = require(${BEANWIRE});
      const contexts = [];
      async function rounds(count, sampled) {
        for (let round = 0; round < count; round++) {
          const context = round % 2 ? new ClassPathXmlApplicationContext("beans.xml") : await ClassPathXmlApplicationContext.create("beans.xml");
          context.registerShutdownHook();
          if (sampled && round % 49 === 0) contexts.push(new WeakRef(context), new WeakRef(context.getBean("a")));
          await context.close();
        }
        await new Promise((resolve) => setTimeout(resolve, 20));
        gc();
        const listeners = process.eventNames().map((name) => String(name) + process.listenerCount(name));
        return { listeners, resources: process.getActiveResourcesInfo(), heap: process.memoryUsage().heapUsed };
      }
      (async () => {
        const before = await rounds(200);
        const after = await rounds(1000, true);
        console.log(JSON.stringify({ before, after, kept: contexts.flatMap((ref, index) => (ref.deref() ? [index] : [])) }));
      })();`,
  });
  const { before, after, kept } = project.json(["--expose-gc", "main.js"]);
  expect(kept).toEqual([]);
  expect(after.listeners).toEqual(before.listeners);
  expect(after.listeners.join()).not.toMatch(/SIG|beforeExit/);
  expect(after.resources).toEqual(before.resources);
  // One context that stayed would cost tens of kilobytes; this allows two a round, for the compiler's own data.
  expect(after.heap - before.heap).toBeLessThan(2_000_000);
});
