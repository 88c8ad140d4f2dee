import { journal, pause, script } from "../../fixtures/container/journal";
import { Part } from "../../fixtures/container/parts";
import { contextOf, createContext, entries, thrownBy } from "../support/contexts";

const part = (id: string, attributes = "") => `<bean id="${id}" class="parts.Part" ${attributes}/>`;
const never = () => new Promise(() => {});

const EVERYTHING = `<bean class="parts.Inspector"/>
  <bean id="a" class="parts.Part" factory-method="make" c:id="a" c:held-ref="f"/>
  <bean id="f" class="parts.PartFactory"/>
  <bean id="r" class="parts.Runner" p:needs-ref="a"/>`;

describe("starting", () => {
  test("create() awaits every stage, in the constructor's order", async () => {
    await contextOf(EVERYTHING).close();
    const synchronous = journal.splice(0);
    script.at = () => pause();
    const context = await createContext(EVERYTHING);
    expect(context.getBean("a").held).toBeInstanceOf(Part);
    await context.close();
    expect(journal).toEqual(synchronous);
  });

  test.each([
    ["make", "a", ["release a"]],
    ["open", "r", ["release r", "release a"]],
    ["start", "r", ["stop r", "release r", "release a"]],
  ])("the constructor refuses a promise from %s, and releases what it comes to", async (slow, id, released) => {
    script.at = (stage, name) => stage === slow && name === id && pause(5);
    const error = thrownBy(() => contextOf(EVERYTHING));
    expect(error.code).toBe("async-required");
    expect(error.message).toMatch(new RegExp(`bean "${id}" returned a promise.*create\\(`));
    await pause(50);
    expect(entries("stop", "release")).toEqual(released);
  });

  test("a refused promise that rejects goes no further", async () => {
    script.at = (stage, id) => stage === "open" && id === "b" && pause().then(() => Promise.reject(new Error("late")));
    expect(() => contextOf(part("a") + part("b", `c:held-ref="a"`))).toThrow("returned a promise");
    await pause(30);
    expect(entries("release")).toEqual(["release a"]);
  });

  test("concurrency starts independent beans side by side, up to its bound", async () => {
    let [active, most] = [0, 0];
    script.at = (stage) => stage === "open" && ((most = Math.max(most, ++active)), pause(5).then(() => active--));
    await createContext(["a", "b", "c", "d"].map((id) => part(id)).join("") + part("e", `depends-on="d"`), {
      concurrency: 3,
    });
    expect(most).toBe(3);
    expect(entries("open").at(-1)).toBe("open e");
  });

  test("concurrency resolves a cycle that two workers enter at different beans", async () => {
    script.at = () => pause();
    const beans = `<bean id="a" class="parts.Part" factory-method="make" c:id="a" p:needs-ref="b"/>${part("b", `c:held-ref="a"`)}`;
    const context = await createContext(beans, { concurrency: 2 });
    expect(context.getBean("a").needs[0].held).toBe(context.getBean("a"));
  });

  test("concurrency reports a constructor cycle instead of hanging", async () => {
    script.at = () => pause();
    const link = (id: string, next: string) =>
      part(id, `c:held-ref="${next}" depends-on="slow${id}"`) + part(`slow${id}`, `lazy-init="true"`);
    await expect(createContext(link("a", "b") + link("b", "a"), { concurrency: 4 })).rejects.toMatchObject({
      code: "circular-dependency",
    });
  });
});

describe("lazy beans", () => {
  test("concurrent requests create one, and see neither it nor its cycle half built", async () => {
    const context = await createContext(
      part("a", `lazy-init="true" p:needs-ref="b"`) + part("b", `lazy-init="true" p:needs-ref="a"`),
    );
    script.at = (stage, id) => stage === "open" && pause(id === "a" ? 30 : 1);
    const whole = async (name: string, after: number) => {
      await pause(after);
      const bean = await context.getBeanAsync(name);
      return bean.opened && bean.needs[0].opened;
    };
    const requests = Promise.all([whole("a", 0), whole("a", 0), whole("b", 0), whole("b", 10), whole("a", 10)]);
    await pause(12);
    expect(thrownBy(() => context.getBean("b")).code).toBe("async-required");
    expect(await requests).toEqual([true, true, true, true, true]);
    expect(entries("open")).toEqual(["open b", "open a"]);
  });

  test("an init method may await a bean that refers back to it", async () => {
    script.at = () => pause();
    const context = await createContext(
      `<bean id="a" class="parts.Asker" p:wants="b" init-method="ask"/>${part("b", `lazy-init="true" c:held-ref="a"`)}`,
    );
    expect(context.getBean("a").got.held).toBe(context.getBean("a"));
  });
});

describe("closing", () => {
  const CHAIN = part("a") + part("b", `c:held-ref="a"`) + part("c", `c:held-ref="b"`);

  test("awaits dependents first, once, and refuses look-ups afterwards", async () => {
    const context = contextOf(CHAIN);
    context.getBean("a");
    script.at = (_, id) => pause(id === "c" ? 10 : 1);
    await Promise.all([context.close(), context.close()]);
    await context[Symbol.asyncDispose]();
    expect(entries("release")).toEqual(["release c", "release b", "release a"]);
    expect(thrownBy(() => context.getBean("a")).code).toBe("context-closed");
  });

  test("keeps a bean behind a proxy until the proxy's holder is destroyed, used or not", async () => {
    await contextOf(
      `${part("holder", `c:held-ref="late"`)}<bean id="late" class="parts.Part"><aop:scoped-proxy/></bean>`,
    ).close();
    expect(entries("release")).toEqual(["release holder", "release scopedTarget.late"]);
  });

  test("is not begun for a proxy's holder when the bean behind the proxy fails", () => {
    const context = contextOf(
      `${part("holder", `c:held-ref="late"`)}<bean id="late" class="parts.Part" lazy-init="true"><aop:scoped-proxy/></bean>`,
    );
    script.at = (stage) => {
      if (stage === "open") throw new Error("boom");
    };
    expect(() => context.getBean("holder").held.opened).toThrow("boom");
    expect(entries("release")).toEqual([]);
  });

  test("has run synchronous callbacks when it returns", () => {
    void contextOf(CHAIN).close();
    expect(entries("release")).toHaveLength(3);
  });

  test("goes on past a failure and a hang, and names both", async () => {
    const warnings = [];
    const context = contextOf(CHAIN, { closeTimeout: 20, onWarning: (warning) => warnings.push(warning) });
    script.at = (_, id) => (id === "c" ? Promise.reject(new Error("boom")) : id === "b" && never());
    await context.close();
    expect(entries("release")).toEqual(["release a"]);
    expect(warnings).toMatchObject([
      { code: "close-failed", cause: { message: "boom" }, message: expect.stringContaining(`"c"`) },
      { code: "close-timeout", message: expect.stringContaining(`bean "b" did not finish within 20 ms`) },
    ]);
  });

  test("during start-up releases what had started", async () => {
    script.at = (stage, id) => stage === "open" && id === "b" && pause(20);
    const context = contextOf(part("a") + part("b", `c:held-ref="a"`) + part("c"), { refresh: false });
    const starting = context.refreshAsync().catch(({ code }) => code);
    await pause(5);
    await context.close();
    expect(entries("open", "release")).toEqual(["open a", "open b", "release b", "release a"]);
    expect(await starting).toBe("context-closed");
  });

  test("during a start-up that hangs names the bean, and releases the rest", async () => {
    const warnings = [];
    script.at = (stage, id) => stage === "open" && id === "b" && never();
    const context = contextOf(CHAIN, {
      refresh: false,
      closeTimeout: 20,
      onWarning: ({ message }) => warnings.push(message),
    });
    void context.refreshAsync();
    await pause(5);
    await context.close();
    expect(warnings).toEqual([expect.stringContaining(`Creating the bean "b"`)]);
    expect(entries("release")).toEqual(["release a"]);
  });

  test("from a bean's own init method ends the start", async () => {
    const beans = `${part("a")}<bean class="parts.Asker" init-method="quit"/>${part("b")}`;
    await expect(createContext(beans)).rejects.toMatchObject({ code: "context-closed" });
    expect(entries("open", "release")).toEqual(["open a", "release a"]);
  });
});
