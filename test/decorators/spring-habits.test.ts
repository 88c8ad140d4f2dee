// What somebody who comes from Spring Boot writes: it works, or a message says what to write instead.
import fs from "node:fs";
import path from "node:path";
import { validate } from "beanwire";
import * as aop from "beanwire/aop";
import * as decorators from "beanwire/decorators";
import { beansXml } from "../aop/support";
import { REPOSITORY, TSC, TSX } from "../support/scratch-project";
import { decoratedProject, MODES, tsconfig } from "./project";

const IMPORTS = `import * as d from "beanwire/decorators"; import * as a from "beanwire/aop"; import * as s from "beanwire/sql";\n`;
const SCAN = `<context:component-scan base-package="./src"/>`;
const CACHES = `<cache:annotation-driven/><bean id="cacheManager" class="beanwire/aop#LruCacheManager"/>`;
const MANAGER = `<bean id="transactionManager" class="./src/app#Manager"/>`;
const MANAGER_CLASS = `export class Manager { async execute(definition: any, work: any) { await work(); return definition; } }`;

/** The source starts on line 2, as the beans do. */
const projectOf = (source: string, beans = "", files = {}) =>
  decoratedProject({ "beans.xml": beansXml(SCAN + beans), "src/app.ts": IMPORTS + source, ...files });

async function findings(project) {
  const { diagnostics } = await validate(project.file("beans.xml"), { classpath: [project.file("src")] });
  return diagnostics.map(
    ({ severity, file, line, message }) => `${severity} ${path.basename(file)}:${line} ${message}`,
  );
}

/** Runs the body of an async function, and gives its result with the warnings of the contexts that it started. */
function run(project, body: string) {
  project.write({
    "main.ts": `import { ClassPathXmlApplicationContext } from "beanwire"; import * as app from "./src/app";
      const warnings: string[] = [];
      const start = (more = {}): Promise<any> =>
        ClassPathXmlApplicationContext.create("beans.xml", { onWarning: ({ message }) => warnings.push(message), ...more });
      const failure = (call: () => unknown) => { try { return call(); } catch (error) { return String(error); } };
      (async () => { void app; ${body} })().then((result) => console.log(JSON.stringify({ result, warnings })));`,
  });
  return project.json([TSX, "main.ts"]);
}

const containing = (...parts: string[]) => parts.map((part) => expect.stringContaining(part));

describe("cache keys", () => {
  test("a null key is refused, an absent optional property is null, and a failure has its place", () => {
    const project = projectOf(
      `interface Query { id?: number; name: string }
      @d.Service() export class Users {
        @a.Cacheable({ cacheNames: "a", key: "#q?.id" }) byId(q: Query) { return q.name; }
        @a.Cacheable({ cacheNames: "b", key: "#q.id", condition: "#q.id != null" }) guarded(q: Query) { return q.name; }
        @a.Cacheable({ cacheNames: "c", key: "#q.id" }) loose(q: any) { return q.name; }
        @a.Cacheable({ cacheNames: "d", keyGenerator: "keys" }) generated(q: Query) { return q.name; }
        @a.CachePut({ cacheNames: "e", key: "#result.id", unless: "#result == null" }) save(): Query | null { return null; }
      }
      @d.Component() export class Keys { generate() {} }`,
      CACHES,
    );
    const { result } = run(
      project,
      `const users = (await start()).getBean("users");
      return [users.guarded({ name: "ann" }), users.guarded({ name: "bob" }), users.save(),
        ...["byId", "loose", "generated"].map((method) => failure(() => users[method]({ name: "ann" })))];`,
    );
    expect(result).toEqual([
      "ann",
      "bob",
      null,
      expect.stringMatching(/app.ts:4:[^]*The key "#q\?.id" of @Cacheable\(\) on Users.byId is null or undefined/),
      expect.stringMatching(/app.ts:6:[^]*The key "#q.id" of @Cacheable\(\) on Users.loose failed/),
      expect.stringContaining('The key that "keys" made for Users.generated is null'),
    ]);
  });

  test("validate holds the names in an expression against the types", async () => {
    const project = projectOf(
      `@d.Service() export class Users {
        @a.Cacheable({ cacheNames: "a", key: "id" }) a(id: number) {}
        @a.Cacheable({ cacheNames: "a", key: "#u.idd" }) b(u: { id: number }) {}
        @a.CachePut({ cacheNames: "a", unless: "#result.![nmae].empty" }) async c() { return [{ name: "" }]; }
        @a.CacheEvict({ cacheNames: "a", key: "all" }) d() {}
        @a.Cacheable({ cacheNames: "a", key: "#u.other" }) e(u: { id: number }) {}
        @a.Cacheable({ cacheNames: "a", key: "{m: methodName, n: #u.tags.size() + #u.tags.length, k: #m[k] + #m.x, t: #at.time}" })
        f(u: { tags: string[] } | undefined, m: Record<string, string>, at: Date) {}
      }`,
      CACHES,
    );
    expect(await findings(project)).toEqual([
      'error app.ts:3 The key "id" of @Cacheable() on Users.a is wrong. A variable needs its "#": write #id.',
      expect.stringMatching(/^error app.ts:4 .*no property "idd". Did you mean "id"/),
      expect.stringMatching(/^error app.ts:5 The unless .*Did you mean "name"/),
      expect.stringMatching(/^error app.ts:6 .*write 'all'/),
      expect.stringMatching(/^warning app.ts:7 .*no property "other"/),
    ]);
  });
});

test("validate names the classes that a scan passes over, and not those that are in use", async () => {
  const project = projectOf(
    `@a.Aspect() export class Audit {}
    export class Db { @d.Bean() one() { return new Date(); } }
    export class Base { @d.Bean() two() { return new Date(); } }
    export class Imported { @d.Bean() three() { return new Date(); } }
    @d.Configuration() @d.Profile("prod") @d.Import(Imported) export class Config extends Base {}
    @a.Aspect() export class InXml {}`,
    `<bean class="./src/app#InXml"/><aop:aspectj-autoproxy/>`,
  );
  expect(await findings(project)).toEqual([
    "warning app.ts:2 Audit has @Aspect(), but it is no bean, so the scan passes it over. Add @Component().",
    "warning app.ts:3 Db has Bean methods, but it is no bean, so the scan passes it over. Add @Configuration().",
  ]);
});

test("validate warns of transactions and tasks that reach nothing", async () => {
  const project = projectOf(
    `@d.Service() export class Stock { async updateAll() {} async setUp() {}
      @s.Transactional() static async move() {}
      @a.Scheduled({ fixedRate: 5 }) static count() {} }
    @d.Component() @d.Scope("request", { proxy: true }) export class Cart { @a.Scheduled({ fixedRate: 5 }) expire() {} }
    ${MANAGER_CLASS}`,
    `${MANAGER}<task:annotation-driven/><tx:advice id="idle"/>
    <tx:advice id="tx"><tx:attributes><tx:method name="updte*"/><tx:method name="get*"/><tx:method name="ship*"/></tx:attributes></tx:advice>
    <aop:config><aop:advisor advice-ref="tx" pointcut="bean(stock)"/></aop:config>`,
  );
  expect((await findings(project)).sort()).toEqual(
    containing(
      'app.ts:3 @Transactional() has no effect, since "move" is static',
      'app.ts:4 @Scheduled() has no effect, since "count" is static',
      'app.ts:5 The task cart.expire never runs, since "cart" has request scope',
      'beans.xml:2 No advisor uses the transaction advice "idle"',
      'beans.xml:3 "updte*" matches no method of any bean. Did you mean "update*"?',
    ),
  );
});

test("an override is neither scheduled nor called as advice", () => {
  const project = projectOf(
    `export const calls: string[] = [];
    @d.Component() export class Job { @a.Scheduled({ fixedRate: 1 }) tick() {} work() { return "worked"; } }
    @d.Component() export class Clock { @a.Scheduled({ fixedRate: 1 }) tick() { calls.push("clock"); } work() { return "worked"; } }
    @d.Component() @a.Aspect() export class Audit { @a.Before("bean(clock)") note() { calls.push("audit"); } }
    @d.Component() export class Spy { note() { calls.push("spy"); } }
    @d.Component() export class Gate { invoke() { calls.push("gate"); } }`,
    `<task:annotation-driven/><aop:aspectj-autoproxy/>
    <task:scheduled-tasks><task:scheduled ref="job" method="work" fixed-rate="1"/></task:scheduled-tasks>
    <aop:config><aop:advisor advice-ref="gate" pointcut="bean(clock)"/>
    <aop:aspect ref="spy"><aop:before method="note" pointcut="bean(clock)"/></aop:aspect></aop:config>`,
  );
  const outcome = run(
    project,
    `const job = { tick: () => app.calls.push("job") };
    const context = await start({ overrides: { job, audit: {}, spy: {}, gate: {} } });
    while (app.calls.length + warnings.length < 3) await new Promise((resolve) => setTimeout(resolve, 5));
    const worked = context.getBean("clock").work();
    await context.close();
    return [worked, ...new Set(app.calls)];`,
  );
  expect(outcome).toEqual({ result: ["worked", "clock"], warnings: [] });
});

test.each(MODES)("a start names the decorators that had no effect (%s)", (_, experimental) => {
  const project = projectOf(
    `export interface Store { open?: boolean }
    @d.Component() export class Other {}
    export class SqlStore implements Store { open?: boolean; @d.Autowired() other?: Other; @d.PostConstruct() init() {} }
    const make = (): Store => new SqlStore();
    @d.Configuration() export class Config {
      @d.Bean() hidden(): Store { return make(); }
      @d.Bean() shown(): SqlStore { return new SqlStore(); }
      @d.Bean() handedOn(): Store { return [this.shown() as Store][0]; }
      @s.Transactional() async save() {}
      @a.Cacheable("c") find() {}
      @a.Scheduled({ fixedRate: 1 }) tick() {}
    }`,
    "",
    { "tsconfig.json": tsconfig(experimental) },
  );
  const { result, warnings } = run(
    project,
    `await start(); return Object.keys(require.cache).filter((file) => /weaving/.test(file));`,
  );
  expect(result).toEqual([]);
  expect(warnings).toEqual(
    containing(
      "<tx:annotation-driven/> or @EnableTransactionManagement()",
      "@EnableCaching()",
      "@EnableScheduling()",
      'The method "hidden" returned SqlStore, whose Autowired on "other" and PostConstruct on "init" had no effect',
    ),
  );
});

describe("properties that a decorator cannot see", () => {
  test.each([
    `@d.ConfigurationProperties("db") export class Db { url = "" }`,
    `@d.Component() export class Db { @d.Value("\${db.url:none}") url = "" }`,
    `@d.Component() @d.Parameter("url", d.Value("\${db.url:none}")) export class Db { constructor(url: string) {} }`,
    `@d.Component() export class Db {} @d.Component() @d.ConditionalOnProperty("db.url") export class Pool {}`,
  ])("application.properties is not read for %s", async (source) => {
    const project = projectOf(source, "", { "src/application.properties": "db.url=real" });
    expect(await findings(project)).toEqual(containing('sets "db.url", but nothing reads that file'));
    project.write({ "beans.xml": beansXml(`${SCAN}<context:auto-configuration/>`) });
    expect(await findings(project)).toEqual([]);
  });

  test("a condition does not see the files of a property-placeholder", async () => {
    const project = projectOf(
      `@d.Component() @d.ConditionalOnProperty("feature.on") export class Feature {}
      @d.Component() @d.ConditionalOnProperty("other.on") export class Other {}`,
      `<context:property-placeholder location="classpath:app.properties"/>`,
      { "src/app.properties": "feature.on=true", "src/application.properties": "unrelated=1" },
    );
    expect(await findings(project)).toEqual(containing('app.ts:2 The condition takes "feature.on" to be unset'));
  });
});

describe("decorators that would not load", () => {
  test("each that is imported from the wrong entry point is sent to the right one", async () => {
    const named = (exports: object) =>
      Object.keys(exports).filter((name) => /^[A-Z](?!.*(Manager|Context)$)/.test(name));
    const homes = [
      ...named(decorators).map((name) => [name, "beanwire/decorators"]),
      ...named(aop).map((name) => [name, "beanwire/aop"]),
      ["Transactional", "beanwire/sql"],
    ];
    const project = projectOf(`@d.Service() export class Stock { @d.Transactional() async move() {} }`, "", {
      "src/wrong.ts": homes.map(([name]) => `import { ${name} } from "beanwire/web";`).join("\n"),
    });
    expect(await findings(project)).toEqual([
      'error app.ts:2 "beanwire/decorators" has no Transactional. Import it from "beanwire/sql".',
      ...containing(...homes.map(([name, home]) => `has no ${name}. Import it from "${home}".`)),
    ]);
  });

  test("one on a parameter needs experimentalDecorators", async () => {
    const source = `@d.Component() export class Retry { constructor(@d.Value("3") times: number) {} }`;
    expect(await findings(projectOf(source))).toEqual([expect.stringMatching(/^error app.ts:2 .*@Parameter\("times"/)]);
    expect(await findings(projectOf(source, "", { "tsconfig.json": tsconfig(true) }))).toEqual([]);
  });
});

test("Spring's spellings mean what they do there, also in a test of one bean with no XML", () => {
  const project = projectOf(
    `@d.Component({ value: "named" }) export class First {}
    @d.Service() @d.Scope({ value: "request", proxyMode: "TARGET_CLASS" }) export class Cart {}
    @d.Service() @d.Profile(["prod", "default"]) @d.DependsOn(["named"]) export class Shop {
      @d.Value("\${shop.name}") name = "";
      constructor(readonly cart: Cart) {}
      @s.Transactional({ propagation: s.Propagation.REQUIRES_NEW, isolation: s.Isolation.SERIALIZABLE }) async buy() {}
    }
    @d.Component() export class Job {
      ticked = () => {};
      @a.Scheduled({ fixedRateString: "\${rate}", initialDelayString: "1" }) tick() { this.ticked(); }
    }
    @d.Component("transactionManager") ${MANAGER_CLASS}
    @d.Configuration() @d.Import([First, Cart, Shop, Manager]) @d.EnableTransactionManagement() @d.EnableScheduling()
    @d.PropertySource({ value: ["./shop.properties", "./none.properties"], ignoreResourceNotFound: true })
    export class Config {}`,
    "",
    { "src/shop.properties": "shop.name=Corner\nrate=5" },
  );
  const { result, warnings } = run(
    project,
    `const context = await start();
    await new Promise((resolve) => (context.getBean("job").ticked = resolve));
    await context.close();
    const { bean, close } = await require("beanwire/testing").createTestBean(app.Config, app.Shop);
    const definition = await bean.buy();
    await close();
    return { ...definition, name: bean.name };`,
  );
  expect(warnings).toEqual([]);
  expect(result).toMatchObject({ name: "Corner", propagation: "REQUIRES_NEW", isolation: "SERIALIZABLE" });
});

test("advice for a decorated class is given in decorators", async () => {
  const project = projectOf(
    `@d.ConfigurationProperties("app.mail") export class Mail { hostName!: string }
    @d.Component() @d.Scope("request") export class Cart {}
    @d.Component() export class Shop { constructor(cart: Cart) {} }`,
  );
  expect(await findings(project)).toEqual(
    containing('Set "app.mail.host-name" in the properties', 'Give "cart" @Scope("request", { proxy: true }).'),
  );
});

test("tsc accepts Spring's spellings, and they are read from its build alone", () => {
  const project = projectOf(
    `import { Propagation } from "beanwire/sql";
    @d.Service({ value: "shop" }) @d.Profile(["default"]) @d.Scope({ value: "singleton", proxyMode: "NO" }) export class Corner {
      @s.Transactional({ propagation: Propagation.NESTED, isolation: s.Isolation.SERIALIZABLE }) async buy() {}
    }
    export const dateOf = (jdbc: s.JdbcTemplate): Promise<Date | null> => jdbc.queryForObject("select ?", [1], Date);
    ${MANAGER_CLASS}`,
    "",
    {
      "tsconfig.json": tsconfig(false, { declaration: true }),
      "beans.xml": beansXml(`${SCAN}${MANAGER}<tx:annotation-driven/>`.replaceAll("./src", "./dist")),
      "main.js": `new (require("beanwire").ClassPathXmlApplicationContext)("beans.xml").getBean("shop").buy()
        .then((definition) => console.log(JSON.stringify(definition)));`,
    },
  );
  project.node([TSC]);
  fs.rmSync(project.file("src"), { recursive: true });
  expect(project.json(["main.js"])).toMatchObject({ propagation: "NESTED", isolation: "SERIALIZABLE" });
});

test("the manual's application without XML prints what it shows", () => {
  const page = fs.readFileSync(path.join(REPOSITORY, "docs/decorators.md"), "utf8");
  const files = Array.from(page.matchAll(/`([\w./-]+)`:\n\n```ts\n([^]*?)```/g), ([, file, body]) => [file, body]);
  const [, shown] = /\$ npx tsx src\/main.ts\n([^]*?)```/.exec(page)!;
  expect(decoratedProject(Object.fromEntries(files)).node([TSX, "src/main.ts"])).toEqual({ stdout: shown, stderr: "" });
});

test("under auto-configuration a placeholder finds the spellings that a condition does", () => {
  const project = projectOf(
    `@d.Component() export class Flags { @d.Value("\${app.in-file:no} \${app.given-too:no} \${app.as-variable:no}") all = "" }`,
    "<context:auto-configuration/>",
    { "src/application.properties": "app.inFile=file\napp.given-too=file" },
  );
  const { result } = run(
    project,
    `process.env.APP_ASVARIABLE = "variable";
    return (await start({ properties: { "app.givenToo": "option" } })).getBean("flags").all;`,
  );
  expect(result).toBe("file option variable");
});

test("what is missing comes with its likely cause", async () => {
  const project = projectOf(
    `export interface Mailer { send(): void }
    @d.Service() @d.Profile("prod") export class Smtp implements Mailer { send() {} }
    @d.Configuration() @d.ConditionalOnProperty("fake") export class Fakes { @d.Bean() mailer(): Mailer { return new Smtp(); } }
    @d.Component() export class Signup { constructor(mailer: Mailer, sender: string) {} }`,
  );
  expect(await findings(project)).toEqual(
    containing(
      'Smtp is left out by Profile("prod"): no profile is active.\nFakes.mailer is left out by ConditionalOnProperty("fake"): fake is not set.',
      "For a setting, use @Value(",
    ),
  );
  const pools = ["com.zaxxer.hikari.HikariDataSource", "org.apache.commons.dbcp2.BasicDataSource"];
  project.write({ "beans.xml": beansXml(pools.map((name) => `<bean class="${name}"/>`).join("\n")) });
  expect(await findings(project)).toEqual(containing("DriverManagerDataSource", "DriverManagerDataSource"));
});
