import { setTimeout as sleep } from "node:timers/promises";
import type { Catalog } from "../../fixtures/aop/catalog";
import { start } from "./support";

const CACHE = "org.springframework.cache";

function catalogWith(manager = `class="${CACHE}.concurrent.ConcurrentMapCacheManager">`): Catalog {
  return start(
    `<cache:annotation-driven/><bean id="c" class="catalog.Catalog"/><bean id="cacheManager" ${manager}</bean>`,
  ).getBean("c");
}

describe.each([
  ["in memory", undefined],
  ["that is asynchronous", `class="catalog.RemoteCache">`],
  [
    "of a SimpleCacheManager",
    `class="${CACHE}.support.SimpleCacheManager"><property name="caches"><set><bean class="${CACHE}.concurrent.ConcurrentMapCacheFactoryBean" p:name="books"/></set></property>`,
  ],
])("a cache %s", (_, manager) => {
  test("keeps results, undefined too, but no failure", async () => {
    const catalog = catalogWith(manager);
    expect(await catalog.find(1)).toBe(await catalog.find(1));
    expect([await catalog.find(0), await catalog.find(0), catalog.runs]).toEqual([undefined, undefined, 2]);
    await expect(catalog.find(-1)).rejects.toThrow("no such id");
    await expect(catalog.find(-1)).rejects.toThrow("no such id");
    expect(catalog.runs).toBe(4);
  });

  test("is written by CachePut, and cleared by CacheEvict after success or beforehand", async () => {
    const catalog = catalogWith(manager);
    const title = async () => (await catalog.find(1)).title;
    await catalog.save({ id: 1, title: "saved" });
    await expect(catalog.remove(1, true)).rejects.toThrow();
    expect(await title()).toBe("saved");
    await catalog.remove(1, false);
    expect(await title()).toBe("stored");
    await catalog.save({ id: 1, title: "saved" });
    await expect(catalog.reload()).rejects.toThrow();
    expect(await title()).toBe("stored");
  });
});

test("a synchronous method stays so, and honours condition and unless", () => {
  const catalog = catalogWith();
  expect(["ab", "ab", "x", "x", "long", "long"].map((text) => catalog.size(text))).toEqual([2, 2, 1, 1, 4, 4]);
  expect(catalog.runs).toBe(5);
  expect(() => catalogWith(`class="catalog.RemoteCache">`).size("ab")).toThrow("Catalog.size is not async");
});

test("keys are equal where the arguments are, and only there", () => {
  const catalog = catalogWith();
  const [instance, symbol, circle] = [new (class {})(), Symbol("s"), {} as any];
  circle.self = circle;
  const calls = () => [
    [],
    [1],
    ["1"],
    [1n],
    [[1]],
    [1, 2],
    [[1, 2]],
    ["1,2"],
    [null],
    ["null"],
    [{ a: 1 }],
    [new Date(0)],
    [new Set([1])],
    ["~[1]"],
    [instance],
    [symbol],
    [circle],
  ];
  const expected = calls().map((_, index) => index + 1);
  expect([...calls(), ...calls()].map((args) => catalog.search(...args))).toEqual([...expected, ...expected]);
  expect(catalog.search({ a: 1, b: 2 })).toBe(catalog.search({ b: 2, a: 1 }));
  expect(catalog.search(new instance.constructor())).not.toBe(catalog.search(instance));
});

test("with sync, calls at the same time share one run", async () => {
  const catalog = catalogWith();
  expect(await Promise.all([1, 1, 2, 1].map((id) => catalog.slow(id)))).toEqual([1, 1, 2, 1]);
});

test("a cache is bounded in size and in time", async () => {
  const small = catalogWith(
    `class="${CACHE}.caffeine.CaffeineCacheManager" p:cacheSpecification="maximumSize=2, expireAfterWrite=1h">`,
  );
  expect(["a", "b", "a", "c", "a", "b"].map((term) => small.search(term))).toEqual([1, 2, 1, 3, 1, 4]);
  const brief = catalogWith(`class="beanwire/aop#LruCacheManager" p:timeToLive="1">`);
  brief.search("a");
  await sleep(10);
  expect(brief.search("a")).toBe(2);
  expect(() => catalogWith(`class="beanwire/aop#LruCacheManager" p:maximumSize="0">`)).toThrow("from 1 up");
});

const switched = () =>
  start(
    `<cache:annotation-driven/><bean id="c" class="catalog.Switched"/><bean id="cacheManager" class="beanwire/aop#LruCacheManager"/>`,
  ).getBean("c");

test.each([
  [true, 1],
  ["true", 1],
  ["on", 1],
  [false, 2],
  ["false", 2],
  [" Off", 2],
  ["no", 2],
  ["0", 2],
])("under a condition that gives %j, two calls make %i runs", (setting, runs) => {
  const bean = switched();
  bean.read(setting);
  expect(bean.read(setting)).toBe(runs);
});

test("a CachePut whose condition needs the result runs the method on a hit too", async () => {
  const bean = switched();
  await bean.fetch(1);
  expect([await bean.fetch(1), await bean.latest(1)]).toMatchObject([{ title: "run 2" }, { title: "run 2" }]);
});

test("NoOpCacheManager keeps nothing", () => {
  const catalog = catalogWith(`class="${CACHE}.support.NoOpCacheManager">`);
  expect([catalog.search(), catalog.search()]).toEqual([1, 2]);
});
