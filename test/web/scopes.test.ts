import { inspect } from "node:util";
import { setTimeout as delay } from "node:timers/promises";
import { WebScopes } from "beanwire/web";
import { Basket, log, Till } from "../../fixtures/web/beans";
import { basket, destroyed, gate, part, PROXY, until, webContext } from "./support";

const scopes = new WebScopes();
const REQUEST = `scope="request"`;

test("a request has one bean of a name, and a request inside it has its own", async () => {
  const context = await webContext(part("a", REQUEST));
  await scopes.run(async () => {
    const outer = context.getBean("a");
    expect(await scopes.run(() => context.getBean("a"))).not.toBe(outer);
    expect(context.getBean("a")).toBe(outer);
    expect(destroyed()).toEqual(["a"]);
  });
  expect(destroyed()).toEqual(["a", "a"]);
  expect(() => context.getBean("a")).toThrow(/scope-inactive[^]*no request is active/);
});

test("run passes a failure on, after the beans have been destroyed", async () => {
  const context = await webContext(part("a", `${REQUEST} p:slow="5"`));
  await expect(scopes.run(() => Promise.reject(new Error(context.getBean("a").use())))).rejects.toThrow(/^a$/);
  expect(destroyed()).toEqual(["a"]);
});

test("beans are destroyed dependents first, through proxies, inner beans and asynchronous callbacks", async () => {
  const inner = `<property name="needs"><bean class="beans.Part" c:label="inner" p:needs-ref="c"/></property>`;
  const context = await webContext(
    part("a", `${REQUEST} p:needs-ref="b" p:slow="10"`) + part("b", REQUEST, PROXY + inner) + part("c", REQUEST, PROXY),
  );
  await scopes.run(() => context.getBean("a").use());
  expect(log).toEqual([
    "create a",
    "create b",
    "create inner",
    "create c",
    ...["a", "b", "inner", "c"].map((name) => `destroy ${name}`),
  ]);
});

test("a callback that fails is reported, and the rest still run", async () => {
  const onWarning = jest.fn();
  const context = await webContext(`${part("a", REQUEST)}<bean id="b" class="beans.Broken" ${REQUEST}/>`, {
    onWarning,
  });
  await scopes.run(() => [context.getBean("a"), context.getBean("b")]);
  expect(onWarning.mock.calls).toEqual([[expect.objectContaining({ code: "close-failed" })]]);
  expect(destroyed()).toEqual(["a"]);
});

test("a bean whose creation awaits is made once, and is destroyed even if its request ends first", async () => {
  const context = await webContext(part("a", `${REQUEST} factory-method="connect"`));
  const [first, second] = await scopes.run(() => Promise.all([context.getBeanAsync("a"), context.getBeanAsync("a")]));
  expect(first).toBe(second);
  const { late } = await scopes.run(() => ({ late: context.getBeanAsync("a") }));
  await late;
  expect(log).toEqual(["create a", "destroy a", "create a", "destroy a"]);
});

test("one request serves a parent, its child and an unrelated context", async () => {
  const parent = await webContext(part("base", REQUEST, PROXY));
  const child = await webContext(part("a", `${REQUEST} p:needs-ref="base"`), { parent });
  const other = await webContext(part("a", REQUEST));
  await scopes.run(() => {
    child.getBean("a").use();
    expect(child.getBean("scopedTarget.base")).toBe(parent.getBean("scopedTarget.base"));
    expect(other.getBean("a")).not.toBe(child.getBean("a"));
  });
  expect(destroyed()).toEqual(["a", "a", "base"]);
});

describe("a scoped proxy", () => {
  const tillContext = () =>
    webContext(`${basket("request")}<bean id="till" class="beans.Till" autowire="constructor"/>`);

  test("works with #private fields, accessors and async methods", async () => {
    const proxy: Basket = (await tillContext()).getBean(Till).basket;
    const visit = (owner: string, wait: number) =>
      scopes.run(async () => {
        proxy.owner = owner;
        const { add } = proxy;
        return [await proxy.ownerAfter(wait), proxy.owner, add(owner)];
      });
    expect(await Promise.all([visit("Ada", 10), visit("Bob", 1)])).toEqual([
      ["Ada", "Ada", ["Ada"]],
      ["Bob", "Bob", ["Bob"]],
    ]);
  });

  test("is an instance of its class, and can be found, awaited and logged outside a request", async () => {
    const context = await tillContext();
    const proxy = context.getBean(Basket);
    expect(proxy instanceof Basket && proxy === context.getBean(Till).basket).toBe(true);
    expect((await context.getBeanAsync("basket")) === proxy).toBe(true);
    expect(inspect(context.getBean(Till))).toMatch(/^Till/);
    expect(() => proxy.owner).toThrow(/no request is active/);
  });

  test("stands for a list or a map", async () => {
    const context = await webContext(`
      <bean id="list" class="java.util.ArrayList" ${REQUEST}>${PROXY}</bean>
      <bean id="map" class="java.util.HashMap" ${REQUEST}>${PROXY}</bean>`);
    const [list, map] = [context.getBean("list"), context.getBean("map")];
    const fill = () => JSON.stringify([list.push("tea"), list, Array.isArray(list), map.set(list[0], 1).size]);
    expect([await scopes.run(fill), await scopes.run(fill)]).toEqual(Array(2).fill(`[1,["tea"],true,1]`));
  });

  test("cannot await, and the mend that its error gives works", async () => {
    const context = await webContext(part("a", `${REQUEST} factory-method="connect"`, PROXY));
    const proxy = context.getBean("a");
    await expect(scopes.run(() => proxy.use())).rejects.toThrow(/getBeanAsync\("scopedTarget.a"\)/);
    expect(await scopes.run(() => context.getBeanAsync("scopedTarget.a").then(() => proxy.use()))).toBe("a");
    await until(() => destroyed().length === 2);
  });

  test("is what the error asks for where a singleton holds the bean itself", async () => {
    const beans = part("a", REQUEST) + part("holder", `p:needs-ref="a"`);
    await expect(webContext(beans)).rejects.toThrow(/beans\.xml:2:[^]*aop:scoped-proxy/);
  });
});

describe("closing the context", () => {
  const BEANS =
    part("visit", `${REQUEST} p:needs-ref="cart"`) +
    part("cart", `scope="session" p:needs-ref="pool" p:slow="5"`) +
    part("pool") +
    part("lazy", `lazy-init="true"`);

  test("lets requests finish, and destroys their beans, then the sessions', then the singletons", async () => {
    const context = await webContext(BEANS);
    const hold = gate();
    await scopes.run(() => context.getBean("cart"), { sessionId: "idle" });
    const work = async () => {
      const cart = context.getBean("cart");
      await hold.pass();
      return [context.getBean("visit").needs === cart, context.getBean("lazy").use()];
    };
    const running = scopes.run(work, { sessionId: "busy" });
    const closing = context.close();
    await delay(20);
    expect(destroyed()).toEqual([]);
    hold.open();
    expect(await running).toEqual([true, "lazy"]);
    await closing;
    expect(destroyed()).toEqual(["visit", "cart", "cart", "lazy", "pool"]);
  });

  test("stays synchronous where the callbacks are", async () => {
    const context = await webContext(part("cart", `scope="session" p:needs-ref="pool"`) + part("pool"));
    await scopes.run(() => context.getBean("cart"), { sessionId: "one" });
    void context.close();
    expect(destroyed()).toEqual(["cart", "pool"]);
  });

  test("gives up on a request that hangs, and says so", async () => {
    const onWarning = jest.fn();
    const context = await webContext(BEANS, { closeTimeout: 1000, onWarning });
    void scopes.run(() => context.getBean("visit") && gate().pass(), { sessionId: "hangs" });
    await context.close();
    expect(onWarning.mock.calls).toEqual([
      [expect.objectContaining({ message: expect.stringContaining("requests in flight") })],
    ]);
    expect(destroyed()).toEqual(["visit", "cart", "pool"]);
  });

  test("from inside a request does not wait for that request", async () => {
    const context = await webContext(BEANS);
    await scopes.run(() => context.getBean("visit") && context.close(), { sessionId: "admin" });
    expect(destroyed()).toEqual(["visit", "cart", "pool"]);
  });

  test("leaves another context's beans in the same session alone", async () => {
    const [one, two] = [
      await webContext(part("one", `scope="session"`)),
      await webContext(part("two", `scope="session"`)),
    ];
    const session = { sessionId: "shared" };
    const [, kept] = await scopes.run(() => [one.getBean("one"), two.getBean("two")], session);
    await one.close();
    await until(() => destroyed().length > 0);
    expect(await scopes.run(() => two.getBean("two"), session)).toBe(kept);
    expect(destroyed()).toEqual(["one"]);
  });
});

test.each([
  [{ sesionTimeout: 1 }, /Did you mean "sessionTimeout"/],
  [{ maxSessions: 0 }, /"maxSessions" must be a whole number/],
  [{ cookieName: "a; Domain=b" }, /"cookieName" must be/],
  [{ sameSite: "None", secureCookie: false }, /unless it is secure/],
  [{ gracePeriod: -1 }, /"gracePeriod" must be/],
])("the options %j are refused", (options: any, message) => {
  expect(() => new WebScopes(options)).toThrow(message);
});

test("misuse is explained", async () => {
  expect(() => scopes.listener(undefined as any)).toThrow(/needs a function/);
  expect(() => scopes.getRequest()).toThrow(/outside any request/);
  await expect(scopes.run(() => scopes.getResponse())).rejects.toThrow(/there is no HTTP/);
});
