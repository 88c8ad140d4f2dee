import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import { setTimeout as delay } from "node:timers/promises";
import { WebScopes } from "beanwire/web";
import express from "express";
import { log } from "../../fixtures/web/beans";
import { scratchProject } from "../support/scratch-project";
import { basket, clientFor, destroyed, gate, listen, part, serve, SERVER_NAMES, until, webContext } from "./support";

const NEVER = 600_000;

async function abort({ request, answer }: { request: http.ClientRequest; answer: Promise<unknown> }) {
  request.destroy();
  await expect(answer).rejects.toThrow();
  await delay(50);
}

describe.each(SERVER_NAMES)("on %s", (server) => {
  test("1,000 interleaved requests never see each other's beans", async () => {
    const context = await webContext(basket("request"));
    const proxy = context.getBean("basket");
    const crowd = gate();
    const { begin } = await serve(server, new WebScopes(), async ({ path, body }) => {
      proxy.owner = path;
      proxy.add(body);
      if (crowd.waiting === 99) crowd.open();
      await crowd.pass();
      return `${await proxy.ownerAfter(Number(path) % 7)} ${proxy.add("last")}`;
    });
    const ids = Array.from({ length: 1000 }, (_, id) => String(id));
    const answers = ids.map(async (id) => {
      const { request, answer } = begin(id);
      // The rest of the body comes in an event of the connection's.
      request.write("item", () => setTimeout(() => request.end(id), Number(id) % 5));
      return (await answer).text;
    });
    expect(await Promise.all(answers)).toEqual(ids.map((id) => `${id} item${id},last`));
    await until(() => log.length === 1000);
    expect(destroyed().sort()).toEqual(ids.map((id) => `basket ${id}`).sort());
  });

  test("a handler that fails loses its beans too", async () => {
    const context = await webContext(part("a", `scope="request"`));
    const { get } = await serve(server, new WebScopes({ gracePeriod: NEVER }), () => {
      throw new Error(context.getBean("a").use());
    });
    expect(await get()).toMatchObject({ status: 500, text: "a" });
    await until(() => log.includes("destroy a"));
  });

  test("after an abort the handler keeps its beans until it has finished", async () => {
    const context = await webContext(part("a", `scope="request"`));
    const hold = gate();
    const { begin } = await serve(server, new WebScopes({ gracePeriod: NEVER }), async () => {
      context.getBean("a");
      await hold.pass();
      return log.push(`use ${context.getBean("a").use()}`);
    });
    const call = begin();
    call.request.end("body");
    await until(() => hold.waiting);
    await abort(call);
    hold.open();
    await until(() => log.includes("destroy a"));
    expect(log).toEqual(["create a", "use a", "destroy a"]);
  });

  test("a handler that hangs after an abort loses its beans, and then gets an error and no new bean", async () => {
    const context = await webContext(part("a", `scope="request"`));
    const hold = gate();
    let failure: any;
    const { begin } = await serve(server, new WebScopes({ gracePeriod: 20 }), async () => {
      context.getBean("a");
      await hold.pass();
      await context.getBeanAsync("a").catch((error: unknown) => (failure = error));
    });
    const call = begin();
    call.request.end("body");
    await until(() => hold.waiting);
    await abort(call);
    await until(() => log.includes("destroy a"));
    hold.open();
    await until(() => failure);
    expect(failure).toMatchObject({ code: "scope-inactive", message: expect.stringContaining("has ended") });
    expect(log).toEqual(["create a", "destroy a"]);
  });

  test("a session's cookie goes out beside the application's own", async () => {
    const proxy = (await webContext(basket("session"))).getBean("basket");
    const { get } = await serve(server, new WebScopes(), ({ path, setHeader }) => {
      const items = proxy.add(path);
      setHeader("Set-Cookie", "theme=dark");
      return items;
    });
    const first = await get("tea");
    expect(first.cookies).toEqual([
      "theme=dark",
      expect.stringMatching(/^beanwire\.sid=[\w-]{43}; Path=\/; HttpOnly; SameSite=Lax; Secure$/),
    ]);
    const cookie = `theme=dark; ${first.cookie}`;
    expect(await get("jam", { cookie })).toMatchObject({ text: "tea,jam", cookies: ["theme=dark"] });
    expect((await get("rye")).text).toBe("rye");
  });
});

test("requests that wait on one connection all end when it is lost", async () => {
  const context = await webContext(part("a", `scope="request"`));
  const listener = new WebScopes({ gracePeriod: NEVER }).listener(async () => context.getBean("a"));
  const { port } = await listen(http.createServer(listener));
  const socket = net.connect(port, "127.0.0.1");
  socket.write("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n".repeat(15));
  await until(() => log.length === 15);
  socket.destroy();
  await until(() => destroyed().length === 15);
});

test("a listener's work after the response, and listeners for its end, still have the beans", async () => {
  const context = await webContext(part("a", `scope="request"`));
  const use = (when: string) => log.push(`${when} ${context.getBean("a").use()}`);
  const listener = new WebScopes().listener(async (_, response) => {
    response.on("finish", () => use("finish")).on("close", () => use("close"));
    response.end();
    await delay(50);
    use("later");
  });
  await (await listen(http.createServer(listener))).get();
  await until(() => log.includes("destroy a"));
  expect(log).toEqual(["create a", "finish a", "close a", "later a", "destroy a"]);
});

test("mounting the middleware again brings back a scope that another middleware lost", async () => {
  const context = await webContext(part("a", `scope="request"`));
  const scopes = new WebScopes();
  const queue: (() => void)[] = [];
  const app = express().use(scopes.middleware());
  app.use((_request: unknown, _response: unknown, next: () => void) => queue.push(next) && context.getBean("a"));
  app.use(scopes.middleware(), (_: unknown, response: any) => response.send(context.getBean("a").use()));
  const answer = (await listen(http.createServer(app))).get();
  await until(() => queue.length > 0);
  queue[0]!();
  expect((await answer).text).toBe("a");
  await until(() => log.includes("destroy a"));
  expect(log).toEqual(["create a", "destroy a"]);
});

// In a process of its own, since jest cannot load what inject needs.
test("Fastify's inject has scopes, and sessionId is given Fastify's own request", () => {
  const { json } = scratchProject({
    "beans.xml": `<beans>
      <bean id="items" class="java.util.ArrayList" scope="session"/>
      <bean id="visit" class="./visit#Visit" scope="request"/>
    </beans>`,
    "visit.js": "exports.Visit = class Visit { static ended = 0; destroy() { Visit.ended++; } };",
    "main.js": `
      const { ClassPathXmlApplicationContext } = require(${JSON.stringify(require.resolve("beanwire"))});
      const { WebScopes } = require(${JSON.stringify(require.resolve("beanwire/web"))});
      const context = new ClassPathXmlApplicationContext("beans.xml");
      const scopes = new WebScopes({ sessionId: (request) => request.query.user });
      const app = require("fastify")().addHook("onRequest", scopes.fastifyHook());
      app.post("/", async () => context.getBean("items").push(context.getBean("visit")));
      const counts = [];
      process.on("exit", () => console.log(JSON.stringify([counts, require("./visit").Visit.ended])));
      (async () => {
        for (const user of ["ada", "bob", "ada"]) {
          counts.push((await app.inject({ method: "POST", url: "/?user=" + user, payload: {} })).json());
        }
      })();`,
  });
  expect(json(["main.js"])).toEqual([[1, 1, 2], 3]);
});

describe("from XML alone", () => {
  const application = (port: number, lifecycle = "") => `
    <bean id="scopes" class="beanwire/web#WebScopes">
      <constructor-arg><map><entry key="maxSessions" value="5"/><entry key="secureCookie" value="false"/></map></constructor-arg>
    </bean>
    <bean id="basket" class="beans.Basket" scope="request" p:owner="#{scopes.request.headers['x-user']}"><aop:scoped-proxy/></bean>
    <bean id="handler" class="beans.Greeter" c:basket-ref="basket"/>
    <bean id="listener" factory-bean="scopes" factory-method="listener" c:handler-ref="handler"/>
    <bean id="server" class="node:http" factory-method="createServer"><constructor-arg ref="listener"/></bean>
    <bean id="http" class="beanwire/web#ServerLifecycle" c:server-ref="server" c:port="${port}" c:host="127.0.0.1" ${lifecycle}/>`;

  async function holding(lifecycle = "") {
    const hold = gate();
    const handle = async (_: unknown, response: http.ServerResponse) => hold.pass().then(() => response.end("done"));
    const context = await webContext(application(0, lifecycle), { overrides: { handler: { handle } } });
    return { hold, context, ...clientFor(context.getBean("http").getPort()) };
  }

  test("a server listens, and a bean takes a value from its request", async () => {
    const context = await webContext(application(0));
    const server = context.getBean("server");
    const { get } = clientFor(context.getBean("http").getPort());
    expect((await get("", { "x-user": "Ada" })).text).toBe("Hello, Ada");
    await context.close();
    expect([server.listening, log]).toEqual([false, ["destroy basket Ada"]]);
  });

  test("a port that is taken fails the start", async () => {
    const { port } = await listen(http.createServer());
    await expect(webContext(application(port))).rejects.toThrow(/"http"[^]*EADDRINUSE/);
  });

  test("closing finishes the requests in flight, and ends kept-alive and silent connections", async () => {
    const { hold, context, get, port } = await holding(`p:drainTimeout="${NEVER}"`);
    const silent = net.connect(port, "127.0.0.1");
    await once(silent, "connect");
    const answer = get();
    await until(() => hold.waiting);
    const closing = context.close();
    await expect(get()).rejects.toThrow(/ECONNREFUSED/);
    hold.open();
    expect(await answer).toMatchObject({ text: "done", headers: { connection: "close" } });
    await Promise.all([closing, once(silent, "close")]);
  });

  test("closing does not cut a response that has been ended but is still being sent", async () => {
    const size = 32_000_000;
    const handle = (_: unknown, response: http.ServerResponse) => response.end(Buffer.alloc(size));
    const context = await webContext(application(0), { overrides: { handler: { handle } } });
    const request = http.get({ host: "127.0.0.1", port: context.getBean("http").getPort(), agent: false });
    const [response] = await once(request, "response");
    const closing = context.close();
    expect(Buffer.concat(await response.toArray()).length).toBe(size);
    await closing;
  });

  test("a request that outlasts drainTimeout is cut", async () => {
    const { hold, context, get } = await holding(`p:drainTimeout="20"`);
    const cut = expect(get()).rejects.toThrow(/hang up/);
    await until(() => hold.waiting);
    await context.close();
    await cut;
  });
});
