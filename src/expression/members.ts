// The one way in which expressions and property paths read from objects. Names are checked, so that nothing leads to
// a prototype; values are checked too, since a bean may hand one out under any name.

export type Method = (...args: unknown[]) => unknown;

const FORBIDDEN = new Set([
  "constructor",
  "prototype",
  "__proto__",
  "__defineGetter__",
  "__defineSetter__",
  "__lookupGetter__",
  "__lookupSetter__",
]);

/** A name that leads to a prototype or a constructor, unless it is a Map's key or an object's own data. */
export function isForbiddenMember(name: string): boolean {
  return FORBIDDEN.has(name);
}

export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

function ownData(target: unknown, name: PropertyKey): unknown {
  return isObject(target) ? Object.getOwnPropertyDescriptor(target, name)?.value : undefined;
}

/** Also true of a bound function and of a proxy. */
export function isNative(method: unknown): boolean {
  return typeof method === "function" && /\{\s*\[native code\]\s*\}$/.test(Function.prototype.toString.call(method));
}

const REFLECTIVE = /^(Object|Proxy|eval|(Async)?(Generator)?Function)$/;

/** A prototype, or something that makes code or gives prototypes. Told by shape, since jest has a second realm. */
export function isForbiddenValue(value: unknown): boolean {
  if (!isObject(value)) return false;
  if (ownData(ownData(value, "constructor"), "prototype") === value) return true;
  if (typeof value === "function") {
    const name = ownData(value, "name");
    return typeof name === "string" && REFLECTIVE.test(name) && isNative(value);
  }
  return (
    value === globalThis || ownData(value, "globalThis") === value || ownData(value, Symbol.toStringTag) === "Reflect"
  );
}

/** A plain object, which stands for Java's Properties. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Object.prototype or Function.prototype, of any realm. */
function isRootPrototype(owner: object): boolean {
  const above: unknown = Object.getPrototypeOf(owner);
  return typeof owner === "function" ? typeof above !== "function" : above === null && isForbiddenValue(owner);
}

function readMember(target: object, name: string): { value: unknown } | undefined {
  const isFunction = typeof target === "function";
  if (isFunction && (name === "caller" || name === "arguments")) return undefined;
  if (isForbiddenMember(name)) {
    const own = isFunction ? undefined : Object.getOwnPropertyDescriptor(target, name);
    return own?.enumerable && "value" in own ? { value: own.value } : undefined;
  }
  let owner: object | null = target;
  while (owner !== null && !Object.hasOwn(owner, name)) owner = Object.getPrototypeOf(owner) as object | null;
  if (owner !== null && isRootPrototype(owner)) return undefined;
  const value = (target as Record<string, unknown>)[name];
  // A proxy may answer for a name that nothing owns.
  return owner !== null || value !== undefined ? { value } : undefined;
}

/** A method of the object's own classes: never one of Object or Function, such as `call` or `__lookupGetter__`. */
export function findMethod(target: unknown, name: string): Method | undefined {
  const value = isObject(target) ? readMember(target, name)?.value : undefined;
  return typeof value === "function" && !isForbiddenValue(value) ? (value as Method) : undefined;
}

export function getterNames(name: string): string[] {
  const suffix = name.charAt(0).toUpperCase() + name.slice(1);
  return name === "" ? [] : [`get${suffix}`, `is${suffix}`];
}

function lookUp(target: unknown, name: string): { value: unknown } | undefined {
  if (typeof target === "string") return name === "length" ? { value: target.length } : undefined;
  if (!isObject(target)) return undefined;
  if (target instanceof Map && target.has(name)) return { value: target.get(name) };
  for (const getterName of getterNames(name)) {
    const getter = findMethod(target, getterName);
    if (getter?.length === 0) return { value: Reflect.apply(getter, target, []) };
  }
  return readMember(target, name);
}

/** A Map's entry, `getX()`, `isX()`, an accessor or a field. What a getter throws is passed on. */
export function readProperty(target: unknown, name: string): { value: unknown } | undefined {
  const found = lookUp(target, name);
  return found && !isForbiddenValue(found.value) ? found : undefined;
}

/** The names that an object answers to, for suggestions. */
export function memberNames(target: unknown): string[] {
  const names = target instanceof Map ? [...target.keys()].filter((key) => typeof key === "string") : [];
  for (let owner = target; isObject(owner) && !isRootPrototype(owner); owner = Object.getPrototypeOf(owner)) {
    for (const name of Object.getOwnPropertyNames(owner)) if (!isForbiddenMember(name)) names.push(name);
  }
  return names;
}

/** The property that a member stands for: "age" for `getAge`. */
export function propertyNameOf(member: string): string {
  return member.replace(/^(?:get|is)(\p{Lu})/u, (_, first: string) => first.toLowerCase());
}
