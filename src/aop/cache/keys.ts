// Keys that are equal where the values are. A Map would compare arrays and objects by identity.
import { builtInTag, isMap, isObject, isPlainObject, isSet } from "../../wiring/runtime-types";
import type { CacheKey } from "./cache";

/** Starts the text of every key that is not a primitive as it is. */
const COMPOSITE = "~";
const DEEPEST = 32;

const identities = new WeakMap<object, number>();
let identitiesGiven = 0;
/** Keeps the identities of two processes apart in a cache that they share. */
const PROCESS = Math.random().toString(36).slice(2);

function identityOf(value: object): string {
  if (!identities.has(value)) identities.set(value, ++identitiesGiven);
  return `#${PROCESS}.${identities.get(value)}`;
}

function symbolText(symbol: symbol): string {
  const shared = Symbol.keyFor(symbol);
  // Node can hold a symbol weakly unless it is a shared one.
  return shared === undefined ? identityOf(symbol as unknown as object) : `@${JSON.stringify(shared)}`;
}

/** Data goes by its content. An instance of a class may have state that we cannot see, so it goes by its identity. */
function textOf(value: unknown, around: readonly object[]): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "symbol") return symbolText(value);
  if (!isObject(value)) return typeof value === "bigint" ? `${value}n` : String(value);
  if (around.length > DEEPEST || around.includes(value)) return identityOf(value);
  const inside = [...around, value];
  const list = (items: Iterable<unknown>): string[] => Array.from(items, (item) => textOf(item, inside));
  if (Array.isArray(value)) return `[${list(value).join()}]`;
  if (isSet(value) || isMap(value)) return `${builtInTag(value)}(${list(value).sort().join()})`;
  if (isPlainObject(value)) return `{${list(Object.entries(value)).sort().join()}}`;
  const tag = builtInTag(value);
  if (tag === "Date") return `Date(${(value as Date).getTime()})`;
  if (tag === "Uint8Array") return `Bytes(${Buffer.from(value as Uint8Array).toString("base64")})`;
  return tag === "URL" || tag === "RegExp" ? `${tag}(${JSON.stringify(String(value))})` : identityOf(value);
}

export function comparableKey(key: unknown): CacheKey {
  if (typeof key === "number" || typeof key === "boolean") return key;
  return typeof key === "string" && !key.startsWith(COMPOSITE) ? key : COMPOSITE + textOf(key, []);
}

/** One argument is the key by itself, as in Spring, so that `key: "#id"` elsewhere names the same entry. */
export function defaultKey(args: readonly unknown[]): CacheKey {
  const given = args.slice(0, args.findLastIndex((argument) => argument !== undefined) + 1);
  return given.length === 1 ? comparableKey(given[0]) : `${COMPOSITE}args${textOf(given, [])}`;
}
