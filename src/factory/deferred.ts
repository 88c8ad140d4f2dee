// Stand-ins that look a bean up only when it is used.
import type { Class } from "../types/class-source";
import { describeType } from "../types/describe";
import type { Type } from "../types/model";
import { findMember } from "../types/relations";
import type { ValuePlan } from "../wiring/plan";
import type { BeanRecord } from "./bean-record";
import type { Engine } from "./engine";
import type { ObjectProvider } from "./scope";
import type { Method } from "./user-calls";

const proxies = new WeakSet<object>();

const COLLECTIONS = new Map<string, Class>([
  ["array", Array],
  ["set", Set],
  ["map", Map],
]);

/** Asking such a proxy anything would create its bean, so the container and post-processors leave it alone. */
export function isDeferredProxy(value: unknown): boolean {
  return proxies.has(value as object);
}

export function deferredProxy(engine: Engine, source: ValuePlan, type: Type, holder: BeanRecord | undefined): object {
  return standIn(engine, type, () => Object(engine.resolveLater(source, holder)) as object);
}

/** Methods run on the bean itself, not on the proxy, which keeps `#private` fields working. */
export function standIn({ classes }: Engine, type: Type, current: () => object): object {
  const resolved = type.kind === "object" ? classes.classOfType(type.id) : undefined;
  const declaredClass = (): Class =>
    resolved && resolved.constructors.length > 0
      ? (classes.load(resolved) as Class)
      : (COLLECTIONS.get(type.kind) ?? Object);
  // Array.isArray and console.log look at the proxy's target, without asking the proxy.
  const label = { [Symbol.for("nodejs.util.inspect.custom")]: (): string => `[proxy for ${describeType(type)}]` };
  const target = Object.setPrototypeOf(type.kind === "array" ? [] : {}, label) as object;
  const forwarders = new Map<string | symbol, Method>();
  const forwarder = (key: string | symbol): Method => {
    let forward = forwarders.get(key);
    if (forward) return forward;
    forward = (...args) => {
      const bean = current();
      return Reflect.apply(Reflect.get(bean, key) as Method, bean, args);
    };
    forwarders.set(key, forward);
    return forward;
  };
  const proxy = new Proxy(target, {
    get(_, key) {
      const member = findMember(classes, type, typeof key === "string" ? key : `[${key.description}]`);
      if (member?.kind === "method") return forwarder(key);
      if (key === "constructor") return declaredClass();
      // `await` and loggers probe for these, often outside any request.
      if (!member && (key === "then" || (typeof key === "symbol" && key !== Symbol.iterator))) return undefined;
      const bean = current();
      const value: unknown = Reflect.get(bean, key);
      return typeof value === "function" && !Object.hasOwn(bean, key) ? forwarder(key) : value;
    },
    set: (_, key, value) => Reflect.set(current(), key, value),
    has: (_, key) => Reflect.has(current(), key),
    deleteProperty: (_, key) => Reflect.deleteProperty(current(), key),
    ownKeys: () => Reflect.ownKeys(current()),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(current(), key);
      // A proxy may call a property fixed only if its target has it, as an array has its length.
      return descriptor && { ...descriptor, configurable: !Object.hasOwn(target, key) };
    },
    getPrototypeOf: () => declaredClass().prototype as object,
  });
  proxies.add(proxy);
  return proxy;
}

export function objectProvider(
  engine: Engine,
  { one, all }: ValuePlan & { kind: "provider" },
  holder: BeanRecord | undefined,
): ObjectProvider<unknown> {
  const code = one.kind === "fail" ? one.problem.code : undefined;
  const getObject = (): unknown => engine.resolveLater(one, holder);
  return {
    getObject,
    getObjectAsync: () => engine.resolveLaterAsync(one, holder),
    getIfAvailable: () => (code && code !== "ambiguous-candidates" ? undefined : getObject()),
    getIfUnique: () => (code ? undefined : getObject()),
    [Symbol.iterator]: () => (engine.resolveLater(all, holder) as unknown[]).values(),
  };
}
