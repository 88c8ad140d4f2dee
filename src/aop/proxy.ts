// The object that stands in front of an advised bean. Its prototypes are, in turn:
// - an ordinary object with a function for each method, so that a call never passes through an ES Proxy;
// - an ES Proxy that hands whatever else is read or written to the bean;
// - the bean's own prototype, for `instanceof`.
import { noteWrapper } from "../factory/method-overrides";
import type { Call } from "./advisor";

type Members = Record<string | symbol, unknown>;

/** Makes a method's chain of advice around `inner`, or gives a promise of it. */
export type ChainMaker = (inner: Call, proxy: object) => Call | Promise<Call>;

const INSPECT = Symbol.for("nodejs.util.inspect.custom");
const targets = new WeakMap<object, object>();

/** The bean behind any number of proxies. */
export function ultimateTarget(bean: object): object {
  let target = bean;
  for (let behind = targets.get(target); behind; behind = targets.get(target)) target = behind;
  return target;
}

/** Those of its classes; those that every object has work on the proxy as they are. */
function classMethods(bean: object): (string | symbol)[] {
  const isMethod = new Map<string | symbol, boolean>();
  let holder = Object.getPrototypeOf(bean) as object | null;
  for (; holder && Object.getPrototypeOf(holder); holder = Object.getPrototypeOf(holder) as object | null) {
    for (const key of Reflect.ownKeys(holder)) {
      if (key === "constructor" || isMethod.has(key)) continue;
      isMethod.set(key, typeof Object.getOwnPropertyDescriptor(holder, key)!.value === "function");
    }
  }
  return [...isMethod.keys()].filter((key) => isMethod.get(key));
}

/** The bean is `this`, which keeps `#private` working. As in Spring, a method that returns it returns the proxy. */
function forwarder(target: Members, key: string | symbol, proxy: object): Call {
  return (...args) => {
    const result = (target[key] as Call)(...args);
    return result === target ? proxy : result;
  };
}

/** The same for a function that is looked up only once, which lets V8 inline a whole chain. */
function bound(target: object, method: Call, proxy: object): Call {
  const call = method.bind(target);
  return (...args) => {
    const result = call(...args);
    return result === target ? proxy : result;
  };
}

function defineMethod(holder: object, key: string | symbol, value: Call): void {
  Object.defineProperty(holder, key, { value, writable: true, configurable: true });
}

/** The chain is made at the first call, when the aspects exist. It then takes the place of this function. */
function untilFirstCall(make: () => Call | Promise<Call>, install?: (chain: Call) => void): Call {
  let chain: Call | undefined;
  const keep = (made: Call): Call => {
    if (!chain) install?.(made);
    return (chain ??= made);
  };
  return (...args) => {
    const made = chain ?? make();
    return typeof made === "function" ? keep(made)(...args) : made.then((later) => keep(later)(...args));
  };
}

/** It stays a field of the bean: another function that is put there is read back as it is. */
function defineFunctionField(proxy: object, target: Members, key: string, makeChain: ChainMaker | undefined): void {
  const held = target[key] as Call;
  const inner = bound(target, held, proxy);
  const call = makeChain ? untilFirstCall(() => makeChain(inner, proxy)) : inner;
  Object.defineProperty(proxy, key, {
    get: () => (target[key] === held ? call : target[key]),
    set: (value: unknown) => void (target[key] = value === call ? held : value),
    enumerable: true,
    configurable: true,
  });
}

/** Lets Object.keys, JSON.stringify and spreading see the fields that the bean has by now. */
export function mirrorFields(proxy: object): void {
  const target = targets.get(proxy) as Members;
  const methods = Object.getPrototypeOf(proxy) as object;
  for (const key of Reflect.ownKeys(target)) {
    if (Object.hasOwn(methods, key) || Object.hasOwn(proxy, key)) continue;
    Object.defineProperty(proxy, key, {
      get: () => target[key],
      set: (value: unknown) => void (target[key] = value),
      enumerable: Object.prototype.propertyIsEnumerable.call(target, key),
      configurable: true,
    });
  }
}

/** `declared` are the methods that its type lists, among which there may be fields that hold functions. */
export function createProxy(
  bean: object,
  declared: readonly string[],
  chains: ReadonlyMap<string, ChainMaker>,
): object {
  const target = bean as Members;
  const original = ultimateTarget(bean);
  const fallback = new Proxy(Object.create(Object.getPrototypeOf(original) as object | null) as object, {
    get: (_, key) => target[key],
    set: (_, key, value) => Reflect.set(target, key, value),
    has: (_, key) => key in target,
  });
  const methods = Object.create(fallback) as Members;
  const proxy = Object.create(methods) as object;
  targets.set(proxy, bean);
  defineMethod(methods, INSPECT, () => original);
  const inherited = new Set(classMethods(original));
  for (const key of inherited) {
    const makeChain = chains.get(key as string);
    const install = (call: Call): void => {
      noteWrapper(call, target[key] as Call, target);
      defineMethod(methods, key, call);
    };
    install(
      makeChain
        ? untilFirstCall(() => makeChain(bound(target, target[key] as Call, proxy), proxy), install)
        : forwarder(target, key, proxy),
    );
  }
  for (const key of declared) {
    // In a class, such a field is an arrow function or a callback. An object literal's method needs its `this`.
    const needsWrapping = chains.has(key) || inherited.size === 0;
    if (!inherited.has(key) && typeof target[key] === "function" && needsWrapping) {
      defineFunctionField(proxy, target, key, chains.get(key));
    }
  }
  mirrorFields(proxy);
  return proxy;
}
