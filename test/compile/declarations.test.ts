import { beansXml, TSCONFIG, userProject } from "./project";
import { shop } from "./shop";

const MORE = beansXml(`
  <bean id="log" class="pino" factory-method="pino" lazy-init="true"/>
  <bean id="pool" class="pg#Pool" lazy-init="true"/>
  <bean id="plain" class="./plain#Plain"/>
  <bean id="box" class="./odd#Box"/>
  <bean id="hidden" class="./odd" factory-method="hidden"/>
  <bean id="settings" class="./odd#settings"/>
  <bean id="clock" class="./odd#ClockFactory"/>
  <bean id='say "hi" */' class="java.lang.String"><constructor-arg value="hi"/></bean>
  <util:list id="names"><value>a</value></util:list>`);

const USE = `
  import type { Server } from "node:http";
  import type { Pool } from "pg";
  import type { ApplicationContext, Environment } from "beanwire";
  import type { JdbcTemplate } from "beanwire/sql";
  import type Audit from "./audit.js";
  import { Checkout, type Receipt } from "./checkout.js";
  import { createContext, createContextAsync } from "./context.js";
  import type { Box, ClockFactory } from "./odd.js";
  import type { MemoryStore } from "./stores/memory.js";
  import type { RemoteStore } from "./stores/remote.js";

  type Same<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false;
  declare function typeOf<A>(value: A): { is<B>(same: Same<A, B>): void };

  export async function use(computed: string) {
    const context = createContext({ profiles: ["prod"] });
    const ordinary: ApplicationContext = context;
    typeOf(context.getBean("checkout")).is<Checkout>(true);
    typeOf(context.getBean("till")).is<Checkout>(true);
    typeOf(context.getBean("store")).is<MemoryStore | RemoteStore>(true);
    typeOf(context.getBean("receipt", 5)).is<Receipt>(true);
    typeOf(context.getBean("audit")).is<Audit>(true);
    typeOf(context.getBean("jdbc")).is<JdbcTemplate>(true);
    typeOf(context.getBean("server")).is<Server>(true);
    typeOf(context.getBean("pool")).is<Pool>(true);
    typeOf(context.getBean("log").level.length).is<number>(true);
    typeOf(context.getBean("box")).is<Box<unknown>>(true);
    typeOf(context.getBean("hidden")).is<{ size: number }>(true);
    typeOf(context.getBean("settings")).is<{ depth: number }>(true);
    typeOf(context.getBean("clock")).is<Date>(true);
    typeOf(context.getBean("&clock")).is<ClockFactory>(true);
    typeOf(context.getBean('say "hi" */')).is<string>(true);
    typeOf(context.getBean("names")).is<unknown[]>(true);
    typeOf(context.getBean("environment")).is<Environment>(true);
    typeOf(context.getBean("plain")).is<unknown>(true);
    typeOf(context.getBean(computed)).is<unknown>(true);
    typeOf(context.getBean(Checkout)).is<Checkout>(true);
    typeOf(context.getBean("of a parent", Checkout)).is<Checkout>(true);
    typeOf(context.getBean<Checkout>("of a parent")).is<Checkout>(true);
    typeOf(await context.getBeanAsync("audit")).is<Audit>(true);
    typeOf((await createContext()).getBean("audit")).is<Audit>(true);
    typeOf((await createContextAsync()).getBean("audit")).is<Audit>(true);
    // @ts-expect-error There is no such bean.
    context.getBean("chekout");
    // @ts-expect-error Nor does the place of the result excuse that.
    const misspelt: Checkout = context.getBean("chekout");
    // @ts-expect-error It is another bean.
    const other: Checkout = context.getBean("audit");
    // @ts-expect-error There is no such bean.
    await context.getBeanAsync("chekout");
    // @ts-expect-error There is no such option.
    createContext({ importer: () => 1 });
  }`;

test.each(["commonjs", "module"] as const)("getBean is typed by name in a package of type %s", (type) => {
  const project = userProject({
    ...shop(type),
    "tsconfig.json": TSCONFIG,
    "src/more.xml": MORE,
    "src/plain.js": type === "module" ? "export class Plain {}" : "exports.Plain = class Plain {};",
    "src/odd.ts": `
      export class Box<T> { held?: T }
      export function hidden() { return { size: 1 }; }
      export default function other() {}
      export const settings = { depth: 2 };
      export class ClockFactory { getObject() { return new Date(); } getObjectType() { return Date; } }`,
    "src/use.ts": USE,
  });
  project.compile(["src/beans.xml", "src/more.xml", "--out", "src/context.js"]);
  expect(project.tsc("--noEmit").stdout).toBe("");
});
