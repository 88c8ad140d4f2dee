import fs from "node:fs";
import { buildSync } from "esbuild";
import { beanwire } from "../support/cli";
import { TSC, TSX } from "../support/scratch-project";
import { beansFile, decoratedProject, tsconfig } from "./project";

const IMPORTS = `import * as d from "beanwire/decorators";\n`;
const SCAN = beansFile(`<context:component-scan base-package="./src/beans"/>`);
const HEAVY = `Object.keys(require.cache).filter((file) => /node_modules.(typescript|zod|fast-xml-parser)/.test(file))`;

/** Runs a module that has a configuration class App, and gives the value of an expression over its context. */
function run(source: string, result: string, files = {}) {
  const main = `${IMPORTS}${source}
    const context = await d.AnnotationConfigApplicationContext.create(App);
    console.log(JSON.stringify(${result}));
    await context.close();`;
  return decoratedProject({ "package.json": { type: "module" }, "src/main.ts": main, ...files }).json([
    TSX,
    "src/main.ts",
  ]);
}

test("configuration classes may stand in the running ES module", () => {
  const source = `
    @d.Configuration() @d.Import(() => Later) export class App { @d.Bean() text(count: number) { return "x".repeat(count); } }
    @d.Configuration() export class Later { @d.Bean() @d.Conditional(() => true) count() { return 3; } }`;
  expect(run(source, `context.getBean("text")`)).toBe("xxx");
});

test("experimental decorators may stand on parameters", () => {
  const source = `
    export class Port { constructor(readonly value: number) {} }
    @d.Configuration() export class App {
      constructor(@d.Value("\${base:80}") readonly base: number) {}
      @d.Bean() low() { return new Port(this.base); }
      @d.Bean() high() { return new Port(9000); }
      @d.Bean() sum(@d.Qualifier("low") port: Port, @d.Value("#{high.value}") more: number) { return port.value + more; }
    }`;
  expect(run(source, `context.getBean("sum")`, { "tsconfig.json": tsconfig(true) })).toBe(9080);
});

test("a scan takes default exports, wildcards and names in capitals, and a Bean method replaces a component", () => {
  const files = {
    "src/a/beans/mail-sender.ts": `${IMPORTS}@d.Service() export default class {}`,
    "src/b/beans/more.ts": `${IMPORTS}@d.Service() class URLService {} export { URLService }; @d.Service() export class Replaced {}`,
    "src/b/other/skipped.ts": `${IMPORTS}@d.Service() export class Skipped {}`,
  };
  const source = `@d.Configuration() @d.ComponentScan("./*/beans") export class App { @d.Bean() replaced() { return 1; } }`;
  const names = `["mailSender", "uRLService", "URLService", "skipped"].map((name) => context.containsBean(name))`;
  expect(run(source, `[${names}, context.getBean("replaced")]`, files)).toEqual([[true, true, true, false], 1]);
});

test("Enable decorators switch on aspects, caches, transactions and tasks", () => {
  const source = `
    import { Around, Aspect, Cacheable, LruCacheManager, Scheduled, type ProceedingJoinPoint } from "beanwire/aop";
    @d.Component() @Aspect() export class Doubler {
      @Around("execution(* twice(..))") double(point: ProceedingJoinPoint) { return 2 * (point.proceed() as number); }
    }
    @d.Component() export class Counter {
      count = 0;
      ticked = new Promise((resolve) => (this.tell = resolve));
      declare tell: (value: string) => void;
      twice() { return 21; }
      @Cacheable("counts") next() { return ++this.count; }
      @Scheduled({ fixedDelay: 1000 }) tick() { this.tell("tick"); }
    }
    @d.Configuration() @d.Import(Doubler, Counter)
    @d.EnableAspectJAutoProxy() @d.EnableCaching({ order: 1 }) @d.EnableScheduling() @d.EnableTransactionManagement()
    export class App { @d.Bean() cacheManager() { return new LruCacheManager(); } }`;
  const result = `await (async (bean) => [bean.twice(), bean.next(), bean.next(), await bean.ticked])(context.getBean(Counter))`;
  expect(run(source, result)).toEqual([42, 1, 1, "tick"]);
});

test.each([
  ["a class that is not exported", `@d.Configuration() class App {}`, /App is not exported/],
  ["a #private member", `@d.Configuration() export class App { @d.Autowired() #a?: Date; }`, /cannot reach #a/],
  ["an async condition", `@d.Configuration() @d.Conditional(async () => true) export class App {}`, /cannot be async/],
])("%s is refused", (_what, source, message) => {
  expect(() => run(source, "0")).toThrow(message);
});

describe("a build", () => {
  let project;
  beforeAll(() => {
    project = decoratedProject({
      "beans.xml": SCAN,
      "listed.xml": beansFile(`<context:annotation-config/><bean id="a" class="./dist/beans/a#A"/>`),
      "plain.xml": beansFile(`<bean id="a" class="./src/beans/entity#Entity"/>`),
      "extra.xml": beansFile(`<bean id="extra" class="java.util.ArrayList"/>`),
      "src/beans/entity.ts": `const Table = (..._: unknown[]) => {};\n@Table export class Entity { marker = "an entity"; }`,
      "src/beans/a.ts": `${IMPORTS}
        @d.Service() export class A { @d.Value("\${size:1}") size!: number; @d.Autowired() b?: B; }
        @d.Service() @d.Profile("prod") export class B {}
        export class C {}
        export class Login { constructor(readonly user: string) {} }
        @d.ConfigurationProperties("mail") export class Mail { login?: Login; }
        @d.Configuration() @d.ConditionalOnProperty("more") @d.ConditionalOnClass("zod")
        @d.Import(C) @d.ImportResource("../../extra.xml")
        export class More { @d.Bean() @d.ConditionalOnMissingBean() date(c: C): Date { return new Date(0); } }`,
      "src/main.ts": `
        import { ClassPathXmlApplicationContext } from "beanwire";
        const bean = new ClassPathXmlApplicationContext(process.argv[2]!).getBean("a");
        const ours = Object.keys(require.cache).filter((file) => /dist.decorators/.test(file));
        console.log(JSON.stringify({ bean, heavy: ${HEAVY}, loadsDecorators: ours.length > 0 }));`,
    });
    project.node([TSC]);
  });

  test("loads no compiler or parser at a warm start, and no decorator code for plain XML", () => {
    project.json(["dist/main.js", "beans.xml"]);
    expect(project.json(["dist/main.js", "beans.xml"])).toMatchObject({ bean: { size: 1 }, heavy: [] });
    expect(project.json(["dist/main.js", "plain.xml"]).loadsDecorators).toBe(false);
    expect(project.json(["-p", `require("beanwire/decorators"); JSON.stringify(${HEAVY})`])).toEqual([]);
  });

  test("compiled and bundled, still settles profiles, properties and conditions at run time", () => {
    expect(beanwire(project, ["compile", "beans.xml", "--out", "context.js"])).toMatchObject({ status: 0 });
    const entry = `
      const context = require("./context.js").createContext();
      console.log(JSON.stringify([context.getBean("a"), ["c", "date", "extra"].filter((name) => context.containsBean(name)), context.getBean("mail")]));`;
    project.write({ "entry.js": entry });
    const outfile = project.file("../elsewhere/bundle.js");
    buildSync({ entryPoints: [project.file("entry.js")], bundle: true, minify: true, platform: "node", outfile });
    expect(fs.readFileSync(outfile, "utf8").includes("an entity")).toBe(false);
    expect(project.json([outfile])).toEqual([{ size: 1 }, [], {}]);
    const variables = { SIZE: "2", MORE: "true", SPRING_PROFILES_ACTIVE: "prod", MAIL_LOGIN_USER: "ada" };
    expect(project.json([outfile], variables)).toEqual([
      { size: 2, b: {} },
      ["c", "date", "extra"],
      { login: { user: "ada" } },
    ]);
  });

  test("with neither sources nor declarations, says how to mend that", () => {
    fs.renameSync(project.file("src"), project.file("../src-away"));
    try {
      for (const file of ["beans.xml", "listed.xml"]) {
        expect(() => project.node(["dist/main.js", file])).toThrow(
          /decorators in dist.beans.a\.js cannot be read.*beanwire compile/,
        );
      }
    } finally {
      fs.renameSync(project.file("../src-away"), project.file("src"));
    }
  });
});
