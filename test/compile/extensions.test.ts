import { beansXml, TSCONFIG, userProject } from "./project";

const FILES = {
  "package.json": { type: "module", dependencies: { "clock-starter": "1.0.0" } },
  "src/beans.xml": beansXml(`
    <context:component-scan base-package="./shop">
      <context:exclude-filter type="regex" expression=".*Draft"/>
    </context:component-scan>
    <aop:aspectj-autoproxy/>
    <tx:annotation-driven/>
    <bean id="cacheManager" class="beanwire/aop#LruCacheManager"/>
    <bean id="dataSource" class="beanwire/sql#PGliteDataSource"/>
    <bean id="jdbc" class="beanwire/sql#JdbcTemplate" p:dataSource-ref="dataSource"/>
    <bean id="transactionManager" class="beanwire/sql#DataSourceTransactionManager" p:dataSource-ref="dataSource"/>`),
  "src/shop/prices.ts": `
    import { Cacheable } from "beanwire/aop";
    import { Profile, Service, Value } from "beanwire/decorators";
    export interface Prices { of(item: string): number }
    @Service("prices") @Profile("!sale")
    export class ListPrices implements Prices {
      @Value("\${price:007}") price = 0;
      calls = 0;
      @Cacheable("prices") of(item: string) { return this.price + this.calls++; }
    }
    @Service("prices") @Profile("sale")
    export class SalePrices implements Prices { of() { return 1; } }`,
  "src/shop/till.ts": `
    import { Autowired, EventListener, PostConstruct, Service } from "beanwire/decorators";
    import { JdbcTemplate, Transactional } from "beanwire/sql";
    import type { Sold } from "../sold.js";
    import type { Prices } from "./prices.js";
    @Service()
    export class Till {
      @Autowired() jdbc!: JdbcTemplate;
      log: string[] = [];
      constructor(readonly prices: Prices) {}
      @PostConstruct() open() { this.log.push("open"); }
      @EventListener() hear(event: Sold) { this.log.push("sold " + event.item); }
      @Transactional() async sell(fails: boolean) {
        await this.jdbc.update("insert into sales values (?)", 1);
        if (fails) throw new Error("declined");
      }
    }`,
  "src/shop/doubling.ts": `
    import { Around, Aspect, type ProceedingJoinPoint } from "beanwire/aop";
    import { Component, Order } from "beanwire/decorators";
    @Component() @Aspect() @Order(1)
    export class Doubling {
      @Around("execution(* Prices+.of(..))") twice(call: ProceedingJoinPoint) { return (call.proceed() as number) * 2; }
    }`,
  "src/shop/settings.ts": `
    import * as d from "beanwire/decorators";
    import { Limits } from "../limits.js";
    import { Mail } from "../mail.js";
    @d.Component() @d.ConfigurationProperties("shop")
    export class Settings { limits?: Limits; }
    @d.Configuration() @d.EnableCaching() @d.EnableAutoConfiguration()
    export class Features {}
    @d.Configuration() @d.ConditionalOnProperty({ name: "mail" }) @d.ImportResource("../mail.xml") @d.ComponentScan("../mailing")
    export class MailConfig { @d.Bean() mail(): Mail { return new Mail(); } }`,
  "src/shop/draft.ts": `
    import { Component } from "beanwire/decorators";
    @Component() export class Draft {}
    console.log("An excluded component was imported.");`,
  "src/mailing/outbox.ts": `
    import { Component } from "beanwire/decorators";
    @Component() export class Outbox {}`,
  "src/mail.xml": beansXml(`<util:list id="relays"><bean class="./relay#Relay" p:port="025"/></util:list>`),
  "src/relay.ts": `export class Relay { port = 0; }`,
  "src/mail.ts": `export class Mail { from = "shop"; }`,
  "src/sold.ts": `export class Sold { constructor(readonly item: string) {} }`,
  "src/limits.ts": `import type { Daily } from "./daily.js"; export class Limits { daily?: Daily; }`,
  "src/daily.ts": `export class Daily { most = 0; next() { return this.most + 1; } }`,
  "starter/config.ts": `
    import { AutoConfiguration, Bean, ConditionalOnMissingBean } from "beanwire/decorators";
    export class Clock { zone = "UTC"; }
    @AutoConfiguration() export class ClockConfig { @Bean() @ConditionalOnMissingBean() clock(): Clock { return new Clock(); } }`,
  "node_modules/clock-starter/package.json": {
    name: "clock-starter",
    beanwire: { autoConfiguration: ["./config#ClockConfig"] },
    type: "module",
  },
  "src/main.ts": `
    import { Till } from "./shop/till.js";
    import { createContext } from "./context.js";
    import { Sold } from "./sold.js";
    async function main() {
      const context = await createContext();
      const till = context.getBean(Till);
      context.publishEvent(new Sold("tea"));
      let sales;
      if (process.env.SELL) {
        await till.jdbc.execute("create table sales (n int)");
        await Promise.allSettled([till.sell(false), till.sell(true)]);
        sales = (await till.jdbc.queryForList("select n from sales")).length;
      }
      console.log(JSON.stringify({
        sales,
        log: till.log,
        prices: [till.prices.of("tea"), till.prices.of("tea")],
        next: context.getBean("settings").limits?.daily?.next(),
        zone: context.getBean("clock").zone,
        mail: ["mail", "relays", "outbox"].filter((name) => context.containsBean(name)).map((name) => context.getBean(name)),
      }));
      await context.close();
    }
    void main();`,
};

const USUAL = { log: ["open", "sold tea"], prices: [14, 14], zone: "UTC", mail: [] };

describe.each([false, true])(
  "with experimentalDecorators %s, scanning, conditions, starters and advice",
  (experimentalDecorators) => {
    const compilerOptions = { ...TSCONFIG.compilerOptions, experimentalDecorators };
    const project = userProject({
      ...FILES,
      "tsconfig.json": { ...TSCONFIG, compilerOptions },
      "starter/tsconfig.json": {
        compilerOptions: {
          ...compilerOptions,
          rootDir: ".",
          outDir: "../node_modules/clock-starter",
          declaration: true,
        },
      },
    });
    beforeAll(() => {
      project.tsc("-p", "starter");
      project.compile(["src/beans.xml", "--out", "src/context.ts"]);
    });

    test("work in a minified bundle, where profiles and conditions are still open", () => {
      const bundle = project.bundle("src/main.ts", experimentalDecorators ? "cjs" : "esm");
      expect(project.read("src/context.ts")).not.toContain(project.root);
      expect(bundle.inputs.filter((file) => /node_modules.(typescript|zod|fast-xml-parser)\b/.test(file))).toEqual([]);
      expect(bundle.run()).toEqual(USUAL);
      expect(bundle.run({ SPRING_PROFILES_ACTIVE: "sale", MAIL: "true", SHOP_LIMITS_DAILY_MOST: "5" })).toEqual({
        ...USUAL,
        prices: [2, 2],
        next: 6,
        mail: [{ from: "shop" }, [{ port: 25 }], {}],
      });
    });

    test("work in a tsc build, and a failed transaction rolls back", () => {
      project.tsc();
      expect(project.json(["dist/main.js"], { SELL: "1" })).toEqual({ ...USUAL, sales: 1 });
    });
  },
);
