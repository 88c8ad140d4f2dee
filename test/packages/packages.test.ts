// Real packages from XML alone, typed by their own declarations.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { EOL } from "node:os";
import { ClassPathXmlApplicationContext } from "beanwire";
import { Pool } from "pg";
import { CLI, projectWithBeanwire } from "../hosts/project";
import { beansXml } from "../support/bean-files";
import { describePostgres } from "./postgres";

const project = projectWithBeanwire({
  "hello.js": `
    /** @type {import("node:http").RequestListener} */
    exports.hello = (request, response) => void response.end("Hello");
    exports.settings = { retries: 3 };`,
  "range.ts": `
    export class Range {
      readonly given: unknown[];
      constructor(text: string);
      constructor(from: number, to: number);
      constructor(from: Date, open: boolean);
      constructor(...given: unknown[]) { this.given = given; }
    }`,
  "late.mjs": `
    const answer = await new Promise((resolve) => setTimeout(resolve, 1, 42));
    export class Late { answer() { return answer; } }`,
});

let files = 0;

function start(beans: string, options = {}): any {
  const name = `beans-${++files}.xml`;
  project.write({ [name]: beansXml(beans) });
  return new ClassPathXmlApplicationContext(project.file(name), options);
}

const options = (entries: Record<string, string>) =>
  `<constructor-arg><map>${Object.entries(entries)
    .map(([key, value]) => `<entry key="${key}" value="${value}"/>`)
    .join("")}</map></constructor-arg>`;

const pool = (entries: Record<string, string>) =>
  `<bean id="pool" class="pg#Pool" destroy-method="end">${options(entries)}</bean>`;

describe("pg#Pool", () => {
  test("takes an options map, converted key by key, and is ended on close", async () => {
    const context = start(pool({ host: "127.0.0.1", port: "${port:5433}", user: "007", max: "3", ssl: "false" }));
    const bean = context.getBean(Pool);
    expect(bean.options).toMatchObject({ host: "127.0.0.1", port: 5433, user: "007", max: 3, ssl: false });
    await context.close();
    expect(bean.ended).toBe(true);
  });

  test("refuses a misspelt key and a port that is no number", () => {
    expect(() => start(pool({ prot: "5432" }))).toThrow(/:2:\d+ error unknown-property[^]*Did you mean "port"/);
    expect(() => start(pool({ port: "fifty" }))).toThrow(/:2:\d+ error invalid-value[^]*fifty/);
  });
});

describePostgres("pg#Pool from XML", (url) => {
  test("runs a query, and close waits for its connection to be given back", async () => {
    const context = start(pool({ connectionString: "${url}" }), { properties: { url } });
    const bean = context.getBean(Pool);
    const client = await bean.connect();
    const closing = context.close();
    expect((await client.query("select 1 as one")).rows).toEqual([{ one: 1 }]);
    client.release();
    await closing;
    expect(bean.totalCount).toBe(0);
  });
});

describe("pino", () => {
  test("comes from its factory function, with options and a destination", () => {
    const context = start(`
      <bean id="file" class="pino" factory-method="destination">${options({ dest: project.file("app.log"), sync: "true" })}</bean>
      <bean id="log" class="pino" factory-method="pino">
        ${options({ name: "shop", level: "warn", timestamp: "false" })}<constructor-arg ref="file"/>
      </bean>`);
    context.getBean("log").info("quiet");
    context.getBean("log").warn("loud");
    const line = JSON.parse(fs.readFileSync(project.file("app.log"), "utf8"));
    expect([line.name, line.msg, line.time]).toEqual(["shop", "loud", undefined]);
    return context.close();
  });

  test("is autowired by its declared type", () => {
    project.write({
      "audit.ts": `import type { Logger } from "pino"; export class Audit { constructor(private logger: Logger) {} level() { return this.logger.level; } }`,
      "pino.xml": beansXml(`
        <bean id="log" class="pino" factory-method="pino"/>
        <bean id="audit" class="./audit#Audit" autowire="constructor"/>`),
    });
    expect(project.node([CLI, "pino.xml", "--call", "audit.level"]).stdout).toBe("info\n");
  });

  test("refuses a misspelt option", () => {
    const beans = `<bean id="log" class="pino" factory-method="pino">${options({ levle: "warn" })}</bean>`;
    expect(() => start(beans)).toThrow(/Did you mean "level"/);
  });
});

test("a node:http server is made, listens and is closed", async () => {
  const context = start(`
    <bean id="server" class="node:http" factory-method="createServer" destroy-method="close" p:keepAliveTimeout="1500">
      ${options({ maxHeaderSize: "4096" })}<constructor-arg><bean class="./hello#hello"/></constructor-arg>
    </bean>
    <bean class="org.springframework.beans.factory.config.MethodInvokingBean" p:targetObject-ref="server" p:targetMethod="listen">
      <property name="arguments"><list><value>0</value><value>127.0.0.1</value></list></property>
    </bean>`);
  const server = context.getBean("server", http.Server);
  await once(server, "listening");
  expect([server.maxHeaderSize, server.keepAliveTimeout, server.address().address]).toEqual([4096, 1500, "127.0.0.1"]);
  const [response] = await once(http.get({ host: "127.0.0.1", port: server.address().port, agent: false }), "response");
  expect(String(await response.toArray())).toBe("Hello");
  await context.close();
  expect(server.listening).toBe(false);
});

test("a module's exported value is a bean", () => {
  const context = start(`
    <bean id="settings" class="./hello#settings"/>
    <bean id="newline" class="node:os#EOL"/>
    <bean id="agent" class="node:http#globalAgent" destroy-method=""/>`);
  expect([context.getBean("settings"), context.getBean("newline")]).toEqual([{ retries: 3 }, EOL]);
  expect(context.getBean(http.Agent)).toBe(http.globalAgent);
});

test("an overloaded constructor is chosen by its arguments", () => {
  const range = (...values: string[]) =>
    start(
      `<bean id="range" class="./range#Range">${values.map((value) => `<constructor-arg value="${value}"/>`).join("")}</bean>`,
    ).getBean("range").given;
  expect(range("007")).toEqual(["007"]);
  expect(range("007", "9")).toEqual([7, 9]);
  expect(range("2030-01-02", "true")).toEqual([new Date("2030-01-02"), true]);
  expect(() => range("1", "2", "3")).toThrow(/argument-mismatch/);
  const socket = start(`<bean id="address" class="node:net#SocketAddress">${options({ port: "80" })}</bean>`);
  expect(socket.getBean("address").port).toBe(80);
});

test("a module with a top-level await loads under create(), and the constructor points there", () => {
  project.write({
    "late.xml": `<beans><bean id="late" class="./late.mjs#Late"/></beans>`,
    "main.mjs": `
      import { ClassPathXmlApplicationContext } from "beanwire";
      try { new ClassPathXmlApplicationContext("late.xml"); } catch (error) { console.log(error.message); }
      const context = await ClassPathXmlApplicationContext.create("late.xml");
      console.log(context.getBean((await import("./late.mjs")).Late).answer());`,
  });
  expect(project.node(["main.mjs"]).stdout).toMatch(/async-required[^]*top-level await[^]*create\([^]*\n42\n$/);
});
