import fs from "node:fs";
import path from "node:path";
import { REPOSITORY } from "../support/scratch-project";
import { beansXml, userProject } from "./project";

const CLASSES = `
  exports.Holder = class Holder {
    /** @type {unknown} */ held; };
  class Other {}
  exports.Other = Other;
  exports.Client = class Client {
    /** @param {import("./dsn").Dsn} dsn */ constructor(dsn) { this.dsn = dsn; } };
  exports.Slow = class Slow {
    async afterPropertiesSet() { await new Promise((resolve) => setTimeout(resolve, 5)); this.ready = true; }
    destroy() { globalThis.released = true; }
  };
  exports.Failing = class Failing { async afterPropertiesSet() { throw new Error("no"); } };`;

const holder = (value: string, more = "") =>
  `<bean id="h" class="./classes#Holder" ${more}><property name="held" ${value}/></bean>`;

function projectOf(body: string, files: Record<string, string | object> = {}) {
  const project = userProject({ "beans.xml": beansXml(body), "classes.js": CLASSES, ...files });
  /** The value of a function's body, or the message of what it throws. */
  const evaluate = (code: string, env?: Record<string, string>) => {
    const body = `const { createContext, createContextAsync } = require("./context.js"); ${code}`;
    const print = `.catch((error) => error.message).then((value) => console.log(JSON.stringify(value)));`;
    project.write({ "main.js": `(async () => { ${body} })()${print}` });
    return project.json(["main.js"], env);
  };
  return {
    ...project,
    evaluate,
    build: (...flags: string[]) => project.tryCompile(["beans.xml", "--out", "context.js", ...flags]),
  };
}

describe("validation", () => {
  test("an error fails with its line, and writes nothing", () => {
    const project = projectOf(holder('ref="nobody"'));
    expect(project.build()).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/beans\.xml:2:\d+ error unknown-bean/),
    });
    expect([project.has("context.js"), project.has("context.d.ts")]).toEqual([false, false]);
  });

  test("so does one that only a profile, or a combination of them, brings in", () => {
    const project = projectOf(`<beans profile="prod &amp; eu"><import resource="eu.xml"/></beans>`, {
      "eu.xml": beansXml(holder('ref="nobody"')),
    });
    expect(project.build()).toMatchObject({ status: 1, stderr: expect.stringContaining("under the profile eu,prod") });
  });

  test("a bean that needs some profile is a warning, and an error under a --profile that lacks it", () => {
    const project = projectOf(
      `${holder('ref="o"')}<beans profile="dev"><bean id="o" class="./classes#Other"/></beans>`,
    );
    expect(project.build()).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("will not start with no profile"),
    });
    expect(project.build("--profile", "prod").status).toBe(1);
  });

  test("a secret or a file that only production has is a warning, which --assume silences", () => {
    const project = projectOf(
      `<bean id="c" class="./classes#Client" c:dsn="\${db.url}"/>
       <beans profile="prod"><context:property-placeholder location="file:secrets/prod.properties"/></beans>`,
      {
        "dsn.js": `class Dsn {
/** @param {string} text */
constructor(text) { this.text = text; } }
module.exports = { Dsn };`,
      },
    );
    const { status, stderr } = project.build();
    expect([status, stderr.match(/warning [\w-]+/g)]).toEqual([
      0,
      ["warning unresolved-placeholder", "warning resource-not-found"],
    ]);
    expect(project.build("--assume", "db.*,file:*").stderr).not.toContain("warning");
    project.write({ "secrets/prod.properties": "db.url=late" });
    expect(project.evaluate(`return createContext({ profiles: ["prod"] }).getBean("c").dsn.text`)).toBe("late");
  });

  test("a rule that a comment or the config file switches off does not stop it", () => {
    expect(projectOf(`<!-- beanwire-disable-next unknown-bean -->${holder('ref="inParent"')}`).build().status).toBe(0);
    const config = { "beanwire.config.json": { rules: { "unknown-bean": "warning" } } };
    expect(projectOf(holder('ref="inParent"'), config).build()).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("warning unknown-bean"),
    });
  });

  test("a missing properties file of the project's own is an error", () => {
    expect(projectOf(`<context:property-placeholder location="classpath:ap.properties"/>`).build().status).toBe(1);
  });

  test.each([
    [["beans.xml"], "--out"],
    [["beans.xml", "--out", "context.json"], "must end in"],
    [["beans.xml", "--out", "classes.js"], "compile did not write it"],
  ])("%j is wrong usage", (args, message) => {
    const project = projectOf("");
    expect(project.tryCompile(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(project.read("classes.js")).toBe(CLASSES);
  });
});

describe("a placeholder that names a class or an import", () => {
  const project = projectOf(`<bean id="h" class="\${impl}"/><import resource="\${stage}.xml"/>`, {
    "a.xml": beansXml(""),
    "b.xml": beansXml(""),
  });
  const start = (impl: string, stage: string, more = "") =>
    project.evaluate(
      `return createContext({ properties: ${JSON.stringify({ impl, stage })}, ${more} }).getBean("h").constructor.name`,
    );

  test("needs its value, even if it is assumed", () => {
    expect(project.build("--assume", "*", "-Dstage=a")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("with -D"),
    });
    expect(project.build("--assume", "*", "-Dimpl=./classes#Holder").status).toBe(1);
  });

  test("is compiled for that value", () => {
    expect(project.build("-Dstage=a", "-Dimpl=./classes#Holder").status).toBe(0);
    expect(start("./classes#Holder", "a")).toBe("Holder");
    expect(start("./classes#Other", "a")).toMatch(
      /beans\.xml:2:1 error unknown-class\n.*not part of this compiled context/,
    );
    expect(start("./classes#Holder", "b")).toMatch(/beans\.xml:2:\d+ error resource-not-found\n.*"b.xml" is not part/);
    expect(start("mine", "a", "classes: { mine: class Mine {} }")).toBe("Mine");
  });
});

describe("createContext", () => {
  const project = projectOf(
    `${holder('value="x"')}
    <beans profile="slow"><bean id="s" class="./classes#Slow"/></beans>
    <beans profile="failing"><bean id="f" class="./classes#Failing"/></beans>
    <beans profile="dev"><bean id="d" class="./dev-only#Tool"/></beans>`,
    { "dev-only.js": `exports.Tool = class Tool {};\nglobalThis.devLoaded = true;` },
  );
  beforeAll(() => expect(project.build().status).toBe(0));

  test("gives the context at once where nothing awaits", () => {
    expect(
      project.evaluate(`const c = createContext(); return [c.isActive(), c.getBean("h").held, (await c) === c]`),
    ).toEqual([true, "x", true]);
    expect(project.evaluate(`return createContextAsync().then((c) => c.getBean("h").held)`)).toBe("x");
  });

  test("can be awaited where a bean awaits", () => {
    expect(project.evaluate(`return (await createContext({ profiles: ["slow"] })).getBean("s").ready`)).toBe(true);
    expect(project.evaluate(`await createContext({ profiles: ["failing"] })`)).toMatch(
      /beans\.xml:4:\d+ error creation-failed/,
    );
  });

  test("says so where the await was forgotten, and releases what had started", () => {
    const code = `
      const context = createContext({ profiles: ["slow"] });
      try { context.getBean("s"); } catch ({ code, message }) { await context.close(); return [code, message, globalThis.released]; }`;
    expect(project.evaluate(code)).toEqual(["async-required", expect.stringContaining("await createContext()"), true]);
  });

  test("takes the options of a context, and refuses others", () => {
    expect(project.evaluate(`return createContext({ overrides: { h: 5 } }).getBean("h")`)).toBe(5);
    expect(project.evaluate(`return createContext({ refresh: false }).isActive()`)).toBe(false);
    expect(project.evaluate(`createContext({ profile: "a" })`)).toContain('Did you mean "profiles"');
  });

  test("loads no CommonJS module that only another profile names", () => {
    const code = `createContext().getBeanNamesForType(class Stranger {}); return globalThis.devLoaded ?? false`;
    expect(project.evaluate(code)).toBe(false);
  });

  test("shares types with a parent that was read from XML", () => {
    const child = projectOf(
      `<bean id="c" class="./user#User" autowire="constructor"/><beans profile="alone"><bean class="./classes#Other"/></beans>`,
      {
        "user.js": `exports.User = class User {
    /** @param {import("./classes").Other} other */ constructor(other) { this.other = other; } };`,
        "parent.xml": beansXml(`<bean id="o" class="./classes#Other"/>`),
      },
    );
    expect(child.build().status).toBe(0);
    const code = `
      const parent = new (require("beanwire").ClassPathXmlApplicationContext)("parent.xml");
      return createContext({ parent }).getBean("c").other === parent.getBean("o")`;
    expect(child.evaluate(code)).toBe(true);
  });
});

test("the user's text stays text", () => {
  const project = projectOf("");
  const text = `'); process.exit(9); // \\ \\u0041 ~/ ~1/ */ \u2028 é 😀 \`x\` ${project.root}/data`;
  project.write({ "beans.xml": beansXml(holder(`value="${text}"`, 'name="__proto__"')) });
  expect(project.build().status).toBe(0);
  const moved = projectOf("", { "context.js": project.read("context.js") });
  expect(moved.evaluate(`return createContext().getBean("__proto__").held`)).toBe(text);
});

test.each([
  ["UTF-8", false, "Ã©"],
  ["windows-1251", true, "ГѓВ©"],
])("a bundle that reads %s holds iconv-lite: %s", (encoding, holdsIt, text) => {
  const placeholders = `<context:property-placeholder location="app.properties" file-encoding="${encoding}"/>`;
  const project = projectOf(placeholders + holder('value="${word}"'), {
    "app.properties": "word=x",
    "main.js": `console.log(JSON.stringify(require("./context.js").createContext().getBean("h").held));`,
  });
  expect(project.build().status).toBe(0);
  const bundle = project.bundle("main.js", "cjs", { "app.properties": "word=Ã©" });
  expect([bundle.run(), bundle.inputs.some((file) => file.includes("iconv-lite"))]).toEqual([text, holdsIt]);
});

test.each(["context.js", "context.mjs"])(
  "%s reaches each form of export, and real packages, also in a bundle",
  (out) => {
    const project = projectOf(
      `<bean id="whole" class="./whole" p:n="02"/>
     <bean id="main" class="./both.mjs" p:n="03"/>
     <bean id="made" class="./both.mjs" factory-method="make"/>
     <bean id="five" class="./functions" factory-method="five"/>
     <bean id="log" class="pino" factory-method="pino"><constructor-arg><map><entry key="level" value="\${level}"/></map></constructor-arg></bean>
     <bean id="pool" class="pg#Pool" destroy-method="end"><constructor-arg><map><entry key="port" value="\${port}"/></map></constructor-arg></bean>`,
      {
        "whole.js": "module.exports = class Whole { n = 1 };",
        "both.mjs": "export default class Main { n = 1 }\nexport function make() { return { n: 4 }; }",
        "functions.js": "exports.five = () => 5;",
        "main.mjs": `
        import { createContext } from "./${out}";
        import pg from "pg";
        const context = createContext({ properties: { level: "warn", port: "05433" } });
        const own = ["whole", "main", "made", "five"].map((name) => context.getBean(name));
        console.log(JSON.stringify([...own, context.getBean("log").level, context.getBean(pg.Pool).options.port]));`,
      },
    );
    project.compile(["beans.xml", "--out", out]);
    expect(project.read(out)).not.toContain(project.root);
    const expected = [{ n: 2 }, { n: 3 }, { n: 4 }, 5, "warn", 5433];
    expect(project.json(["main.mjs"])).toEqual(expected);
    expect(project.bundle("main.mjs", "esm").run()).toEqual(expected);
  },
);

describe("a module in format 1", () => {
  const fixture = (name: string) => fs.readFileSync(path.join(REPOSITORY, "fixtures/compiled/format-1", name), "utf8");
  const files = { "greeter.js": fixture("greeter.js"), "greeter.properties": fixture("greeter.properties") };

  test("opens", () => {
    const project = projectOf("", { ...files, "context.js": fixture("context.js.txt") });
    const code = `
      const { Greeter } = require("./greeter.js");
      return [[], ["loud"]].map((profiles) => createContext({ profiles }).getBean(Greeter).greet("Ada"))`;
    expect(project.evaluate(code)).toEqual(["Hello, Ada! Hello, Ada!", "HELLO, ADA! HELLO, ADA!"]);
  });

  test("is refused once it claims a later format", () => {
    const project = projectOf("", {
      ...files,
      "context.js": fixture("context.js.txt").replace("format: 1,", "format: 99,"),
    });
    expect(project.evaluate("createContext()")).toMatch(/^error compiled-format\n.*format 99/);
  });
});
