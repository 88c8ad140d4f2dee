import { beansXml, TSCONFIG } from "./project";

/** A small application that leans on types wherever it can: names, overloads, interfaces, conversions and events. */
export function shop(type: "commonjs" | "module") {
  return {
    "package.json": { type },
    "tsconfig.json": TSCONFIG,
    "src/beans.xml": beansXml(`
      <context:property-placeholder location="shop.properties"/>
      <import resource="stores/stores.xml"/>
      <bean id="checkout" name="till" class="./checkout#Checkout" autowire="constructor" p:limits="\${limit}" p:code="007">
        <constructor-arg name="password" value="\${db.password}"/>
        <constructor-arg name="fee" value="\${fee:2} EUR"/>
        <property name="options"><map><entry key="retries" value="#{T('./rates#Rates').BASE * 2}"/></map></property>
      </bean>
      <bean id="receipt" class="./checkout#Receipt" factory-method="issue" scope="prototype" c:_0="007"/>
      <bean id="audit" class="./audit" lazy-init="true"/>
      <bean id="jdbc" class="beanwire/sql#JdbcTemplate" lazy-init="true" p:dataSource-ref="dataSource"/>
      <bean id="dataSource" class="beanwire/sql#PGliteDataSource" lazy-init="true"/>
      <bean id="server" class="node:http" factory-method="createServer" lazy-init="true"/>`),
    "src/stores/stores.xml": beansXml(`
      <beans profile="!prod"><bean id="store" class="./memory#MemoryStore"/></beans>
      <beans profile="prod"><import resource="prod.xml"/></beans>`),
    "src/stores/prod.xml": beansXml(`<bean id="store" class="./remote#RemoteStore" p:port="\${port:5432}"/>`),
    "src/shop.properties": "limit=1,2\ndb.password=from-the-file\n",
    "src/stores/store.ts": `
      export interface Store { kind(): string }
      export interface Unimplemented { nothing(): void }
      export abstract class BaseStore implements Store { abstract kind(): string }`,
    "src/stores/memory.ts": `
      import { BaseStore } from "./store.js";
      export class MemoryStore extends BaseStore { kind() { return "memory"; } }`,
    "src/stores/remote.ts": `
      import { BaseStore } from "./store.js";
      export class RemoteStore extends BaseStore { port = 0; kind() { return "remote " + (this.port + 1); } }`,
    "src/money.ts": `export class Money { readonly amount: number; constructor(text: string) { this.amount = parseInt(text); } }`,
    "src/rates.ts": `export class Rates { static BASE = 21; }`,
    "src/events.ts": `export class Sold { constructor(readonly item: string) {} }`,
    "src/audit.ts": `
      import type { Sold } from "./events.js";
      export default class Audit { heard: string[] = []; onApplicationEvent(event: Sold) { this.heard.push(event.item); } }`,
    "src/checkout.ts": `
      import type { Money } from "./money.js";
      import type { Store } from "./stores/store.js";
      export class Receipt { private constructor(readonly serial: number) {} static issue(serial: number) { return new Receipt(serial); } }
      export class Checkout {
        limits: number[] = [];
        code = "";
        options?: { retries: number };
        constructor(readonly store: Store, readonly fee: Money, readonly password: string) {}
      }`,
    "src/report.ts": `
      import { BeansException, typeNamed, type ApplicationContext } from "beanwire";
      import { JdbcTemplate } from "beanwire/sql";
      import { Server } from "node:http";
      import Audit from "./audit.js";
      import { Checkout, Receipt } from "./checkout.js";
      import { Sold } from "./events.js";
      import { BaseStore, type Store } from "./stores/store.js";
      export function report(context: ApplicationContext) {
        const { store, fee, ...rest } = context.getBean(Checkout);
        context.publishEvent(new Sold("tea"));
        let isOurs;
        try { context.getBean("nobody"); } catch (error) { isOurs = error instanceof BeansException; }
        console.log(JSON.stringify({
          ...rest, isOurs,
          fee: fee.amount,
          store: store.kind(),
          byBase: context.getBean(BaseStore) === store,
          byInterface: context.getBean(typeNamed<Store>(["stores", "Store"].join("."))) === store,
          byPath: context.getBean(typeNamed<Store>(["./stores/store", "Store"].join("#"))) === store,
          unimplemented: context.getBeanNamesForType(typeNamed("./stores/store#Unimplemented")),
          serial: context.getBean(Receipt).serial,
          heard: context.getBean(Audit).heard,
          lazy: [JdbcTemplate, Server].flatMap((type) => context.getBeanNamesForType(type)),
        }));
      }`,
  };
}

export const SHOP_REPORT = {
  password: "from-the-file",
  limits: [1, 2],
  code: "007",
  options: { retries: 42 },
  isOurs: true,
  fee: 2,
  store: "memory",
  byBase: true,
  byInterface: true,
  byPath: true,
  unimplemented: [],
  serial: 7,
  heard: ["tea"],
  lazy: ["jdbc", "server"],
};

export const PRODUCTION = { SPRING_PROFILES_ACTIVE: "prod", DB_PASSWORD: "from-the-environment", PORT: "10" };
export const PRODUCTION_REPORT = { ...SHOP_REPORT, store: "remote 11", password: "from-the-environment" };
