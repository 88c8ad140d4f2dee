import http from "node:http";
import { setTimeout as delay } from "node:timers/promises";
import { WebScopes, type WebScopesOptions } from "beanwire/web";
import { basket, destroyed, gate, listen, serve, until, webContext } from "./support";

/** Each path but these is put in the session's basket. */
async function shop(options: WebScopesOptions = {}) {
  const proxy = (await webContext(basket("session"))).getBean("basket");
  const scopes = new WebScopes(options);
  const client = await serve("node:http", scopes, ({ path }) => {
    if (path === "about") return "about";
    if (path === "login") return scopes.changeSessionId();
    if (path === "logout") return scopes.invalidateSession();
    if (path === "restart") scopes.invalidateSession();
    proxy.owner ||= path;
    return proxy.add(path);
  });
  return { ...client, scopes };
}

describe("by our cookie", () => {
  test("no session is made until a session bean is used", async () => {
    const { get } = await shop();
    for (const path of ["about", "login", "logout"]) expect((await get(path)).cookies).toEqual([]);
  });

  test("an id that we did not issue is never adopted", async () => {
    const { get } = await shop();
    const cookie = `beanwire.sid=${"x".repeat(43)}`;
    const first = await get("tea", { cookie });
    expect(first.cookie).toMatch(/^beanwire.sid=(?!x{43})/);
    expect((await get("jam", { cookie })).text).toBe("jam");
    expect((await get("rye", { cookie: `${cookie}; ;=; ${first.cookie}` })).text).toBe("tea,rye");
  });

  test("changing the id keeps the beans, and the old id stops working", async () => {
    const { get } = await shop();
    const before = await get("tea");
    const after = await get("login", { cookie: before.cookie });
    expect((await get("jam", { cookie: after.cookie })).text).toBe("tea,jam");
    expect((await get("rye", { cookie: before.cookie })).text).toBe("rye");
  });

  test("invalidating destroys the beans and clears the cookie, and the same request may begin another session", async () => {
    const { get } = await shop();
    const { cookie } = await get("tea");
    expect((await get("logout", { cookie })).cookies).toEqual([expect.stringMatching(/^beanwire.sid=;.*Max-Age=0$/)]);
    await until(() => destroyed().includes("basket tea"));
    const second = await get("jam", { cookie });
    expect(second.text).toBe("jam");
    const third = await get("restart", { cookie: second.cookie });
    expect(third.cookies).toHaveLength(1);
    expect((await get("rye", { cookie: third.cookie })).text).toBe("restart,rye");
  });

  test("the cookie follows the options", async () => {
    const { get } = await shop({ cookieName: "id", secureCookie: false, sameSite: "Strict" });
    expect((await get("tea")).cookies).toEqual([expect.stringMatching(/^id=\S+; Path=\/; HttpOnly; SameSite=Strict$/)]);
  });

  test.each<[string, (response: http.ServerResponse) => unknown]>([
    ["setHeader", (response) => response.setHeader("Set-Cookie", ["a=1"])],
    ["a flat list", (response) => response.writeHead(200, "Fine", ["Set-Cookie", "a=1", "X-B", "2"])],
    ["a list of pairs", (response) => response.writeHead(200, [["set-cookie", "a=1"]])],
    ["other headers", (response) => response.setHeader("Set-Cookie", "a=1").writeHead(200, { "X-B": "2" })],
  ])("the application's cookie is kept with %s", async (_, setCookie) => {
    const proxy = (await webContext(basket("session"))).getBean("basket");
    const listener = new WebScopes().listener((_request, response) => {
      proxy.add("tea");
      setCookie(response);
      response.end();
    });
    const { get } = await listen(http.createServer(listener));
    expect((await get()).cookies).toEqual(["a=1", expect.stringContaining("beanwire.sid=")]);
  });

  test("a session cannot begin after the headers have gone", async () => {
    const context = await webContext(basket("session"));
    const listener = new WebScopes().listener(async (_request, response) => {
      response.flushHeaders();
      response.end(await context.getBeanAsync("scopedTarget.basket").catch((error: Error) => error.message));
    });
    expect((await (await listen(http.createServer(listener))).get()).text).toMatch(/headers have been sent/);
  });
});

test("the application's id names the session, and no cookie is set", async () => {
  const { get, scopes } = await shop({ sessionId: (request: any) => request.headers["x-user"] });
  await get("tea", { "x-user": "ada" });
  expect(await get("jam", { "x-user": "ada" })).toMatchObject({ text: "tea,jam", cookies: [] });
  expect((await get("rye", { "x-user": "__proto__" })).text).toBe("rye");
  expect(await get("oat")).toMatchObject({ status: 500, text: expect.stringContaining("gave no id") });
  scopes.invalidateSession("ada");
  await until(() => destroyed().includes("basket tea"));
});

test("a request follows the application's id when that changes, and changeSessionId takes the beans along", async () => {
  const proxy = (await webContext(basket("session"))).getBean("basket");
  let id = "guest";
  const scopes = new WebScopes({ sessionId: () => id });
  const { get } = await serve("node:http", scopes, () => {
    proxy.add("tea");
    id = "ada";
    scopes.changeSessionId();
    const kept = proxy.add("jam");
    id = "bob";
    return `${kept} ${proxy.add("rye")}`;
  });
  expect((await get()).text).toBe("tea,jam rye");
});

describe("limits", () => {
  async function visitors(options: WebScopesOptions) {
    const context = await webContext(basket("session"));
    const proxy = context.getBean("basket");
    const scopes = new WebScopes(options);
    const visit = (sessionId: string, stay?: () => Promise<void>) =>
      scopes.run(() => ((proxy.owner = sessionId), stay?.()), { sessionId });
    return { visit, context };
  }

  afterEach(() => void jest.useRealTimers());

  test("a session ends when it has been idle, never while it is in use", async () => {
    const { visit, context } = await visitors({ sessionTimeout: 1000 });
    jest.useFakeTimers();
    const hold = gate();
    const staying = visit("busy", hold.pass);
    await visit("ada");
    await visit("bob");
    jest.advanceTimersByTime(600);
    await visit("ada");
    jest.advanceTimersByTime(600);
    expect(destroyed()).toEqual(["basket bob"]);
    jest.advanceTimersByTime(5000);
    expect(destroyed()).toEqual(["basket bob", "basket ada"]);
    hold.open();
    await staying;
    jest.advanceTimersByTime(900);
    expect(destroyed()).toHaveLength(2);
    await context.close();
    expect([destroyed().length, jest.getTimerCount()]).toEqual([3, 0]);
  });

  test("the timer does not keep the process alive", async () => {
    const { visit } = await visitors({});
    const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length;
    await delay(1);
    const before = timers();
    await visit("ada");
    expect(timers()).toBeLessThanOrEqual(before);
  });

  test("a flood of one-time visitors pushes out its own sessions", async () => {
    const { visit } = await visitors({ maxSessions: 4 });
    for (const id of ["ada", "ada", "bob", "bob", "1", "2", "3", "4"]) await visit(id);
    expect(destroyed()).toEqual(["basket 1", "basket 2"]);
  });

  test("otherwise the longest idle goes, and keeps its beans while a request has them", async () => {
    const { visit } = await visitors({ maxSessions: 2 });
    const hold = gate();
    await visit("ada");
    const staying = visit("ada", hold.pass);
    for (const id of ["bob", "bob", "cy"]) await visit(id);
    expect(destroyed()).toEqual([]);
    hold.open();
    await staying;
    expect(destroyed()).toEqual(["basket ada"]);
  });
});
