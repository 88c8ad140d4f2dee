// How JavaScript's values print, compare and iterate as Java's do.
import { fail, type Budget } from "./failure";
import { findMethod, isForbiddenValue, isObject, isRecord } from "./members";
import { compareNumbers, formatNumber, isNumeric, isWhole, real, Real } from "./numbers";

export type Mapping = Map<unknown, unknown> | Record<string, unknown>;
export type Collection = unknown[] | Set<unknown>;

/** An item of a map, in a selection or projection. */
export class MapEntry {
  constructor(
    readonly key: unknown,
    readonly value: unknown,
  ) {}

  getKey(): unknown {
    return this.key;
  }

  getValue(): unknown {
    return this.value;
  }
}

/** A value that only expressions know, such as `T(Math)`. */
export abstract class InternalValue {
  abstract readonly name: string;
  /** What stands for it outside. */
  abstract toPlain(): unknown;
}

export function isCollection(value: unknown): value is Collection {
  return Array.isArray(value) || value instanceof Set;
}

export function isMapping(value: unknown): value is Mapping {
  return value instanceof Map || isRecord(value);
}

/** Every value that comes into an expression passes here. */
export function admit(value: unknown): unknown {
  if (isForbiddenValue(value)) fail("An expression may not reach a prototype, the global object or a code evaluator.");
  return value ?? null;
}

/** A value as user code gets it. */
export function plain(value: unknown): unknown {
  if (value instanceof Real) return value.value;
  return value instanceof InternalValue ? value.toPlain() : value;
}

/** Which indexes or keys of a collection that we made hold whole reals. The collection itself holds plain numbers. */
const realSlots = new WeakMap<object, Set<unknown>>();

function noteReals<T extends object>(owner: T, slots: Iterable<readonly [unknown, unknown]>): T {
  const keys = [...slots].filter(([, value]) => value instanceof Real).map(([key]) => plain(key));
  if (keys.length > 0) realSlots.set(owner, new Set(keys));
  return owner;
}

export function makeList(items: readonly unknown[]): unknown[] {
  return noteReals(items.map(plain), items.entries());
}

export function makeMap(entries: readonly (readonly [unknown, unknown])[]): Map<unknown, unknown> {
  return noteReals(new Map(entries.map(([key, value]) => [plain(key), plain(value)])), entries);
}

export function makeEntry(key: unknown, value: unknown): MapEntry {
  return noteReals(new MapEntry(key, plain(value)), [["value", value]]);
}

/** A value just read from `owner`, with its kind of number restored. */
export function fromSlot(owner: unknown, key: unknown, value: unknown): unknown {
  return typeof value === "number" && realSlots.get(owner as object)?.has(key) ? real(value) : admit(value);
}

export function itemsOf(collection: Collection): unknown[] {
  return Array.from(collection, (item, index) => fromSlot(collection, index, item));
}

export function entriesOf(mapping: Mapping): [unknown, unknown][] {
  const entries = mapping instanceof Map ? [...mapping] : Object.entries(mapping);
  return entries.map(([key, value]) => [admit(key), fromSlot(mapping, key, value)]);
}

export function sizeOf(value: Collection | Mapping): number {
  if (Array.isArray(value)) return value.length;
  return value instanceof Set || value instanceof Map ? value.size : Object.keys(value).length;
}

export function hasKey(mapping: Mapping, key: unknown): boolean {
  if (mapping instanceof Map) return mapping.has(plain(key));
  return !isObject(key) && Object.hasOwn(mapping, String(key));
}

export function valueAt(mapping: Mapping, key: unknown): unknown {
  if (!hasKey(mapping, key)) return null;
  return fromSlot(mapping, plain(key), mapping instanceof Map ? mapping.get(plain(key)) : mapping[String(key)]);
}

/** What kind of value it is, for messages. Never the value itself, which may be a secret. */
export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return "null";
  if (typeof value === "string") return "text";
  if (isNumeric(value)) return "a number";
  if (isCollection(value)) return Array.isArray(value) ? "a list" : "a set";
  if (isMapping(value)) return "a map";
  if (value instanceof InternalValue) return value.name;
  if (!isObject(value)) return `a ${typeof value}`;
  const name: unknown = typeof value === "function" ? value.name : value.constructor?.name;
  return typeof name === "string" && name !== "" ? name : "an object";
}

/** Java's `toString()`. */
export function printValue(value: unknown, budget: Budget, depth = 0): string {
  budget.enter(depth);
  const print = (item: unknown): string => printValue(item, budget, depth + 1);
  if (isNumeric(value)) return formatNumber(value);
  if (!isObject(value)) {
    if (depth > 0) budget.spend(String(value).length);
    return String(value ?? null);
  }
  if (isCollection(value)) return `[${itemsOf(value).map(print).join(", ")}]`;
  if (value instanceof MapEntry) return `${print(value.key)}=${print(fromSlot(value, "value", value.value))}`;
  if (value instanceof RegExp) return value.source;
  const toString = findMethod(value, "toString");
  if (toString) return String(Reflect.apply(toString, value, []));
  if (!isMapping(value)) return describeValue(value);
  const entries = entriesOf(value).map(([key, item]) => print(makeEntry(key, item)));
  return `{${entries.join(", ")}}`;
}

/** Spring's conversion to text, which differs from `toString()` in joining a collection with commas. */
export function toText(value: unknown, budget: Budget, depth = 0): string {
  if (!isCollection(value)) return printValue(value, budget, depth);
  budget.enter(depth);
  const texts = itemsOf(value).map((item) => toText(item, budget, depth + 1));
  return texts.join(",");
}

export function toBoolean(value: unknown): boolean {
  if (typeof value === "boolean") return value;
  if (typeof value === "string" && /^(true|on|yes|1)$/i.test(value.trim())) return true;
  if (typeof value === "string" && /^(false|off|no|0)$/i.test(value.trim())) return false;
  return fail(`A condition must be true or false, but this is ${describeValue(value)}.`);
}

/** Java's `equals`, by which 1 is not 1.0. */
export function areEqual(left: unknown, right: unknown, budget: Budget, depth = 0): boolean {
  budget.enter(depth);
  const same = (a: unknown, b: unknown): boolean => areEqual(a, b, budget, depth + 1);
  if (isNumeric(left)) return isNumeric(right) && isWhole(left) === isWhole(right) && compareNumbers(left, right) === 0;
  if (left === right) return true;
  if (!isObject(left) || !isObject(right)) return false;
  const equals = findMethod(left, "equals");
  if (equals) return Reflect.apply(equals, left, [plain(right)]) === true;
  if (left instanceof Date) return right instanceof Date && left.getTime() === right.getTime();
  if (isMapping(left)) {
    if (!isMapping(right) || sizeOf(left) !== sizeOf(right)) return false;
    return entriesOf(left).every(([key, value]) => hasKey(right, key) && same(value, valueAt(right, key)));
  }
  if (!isCollection(left) || !isCollection(right) || sizeOf(left) !== sizeOf(right)) return false;
  const others = itemsOf(right);
  if (Array.isArray(left)) return Array.isArray(right) && itemsOf(left).every((item, at) => same(item, others[at]));
  return right instanceof Set && itemsOf(left).every((item) => others.some((other) => same(item, other)));
}

/** Negative, zero or positive. Null comes before everything. */
export function compareValues(left: unknown, right: unknown): number {
  if (left === null || right === null) return Number(left !== null) - Number(right !== null);
  if (isNumeric(left) && isNumeric(right)) return compareNumbers(left, right);
  if (typeof left === "string" && typeof right === "string") return left < right ? -1 : Number(left > right);
  if (typeof left === "boolean" && typeof right === "boolean") return Number(left) - Number(right);
  if (left instanceof Date && right instanceof Date) return Math.sign(left.getTime() - right.getTime());
  const compareTo = findMethod(left, "compareTo");
  if (compareTo) return Number(Reflect.apply(compareTo, left, [plain(right)]));
  return fail(`Cannot compare ${describeValue(left)} with ${describeValue(right)}.`);
}

const weights = new WeakMap<object, number>();

/** Charges for a value that was just made. A list that holds another twice costs twice, as it will when it is read. */
export function charge<T>(value: T, budget: Budget): T {
  if (typeof value === "string") budget.spend(value.length);
  if (!isCollection(value) && !(value instanceof Map)) return value;
  let weight = 0;
  for (const item of value instanceof Map ? [...value].flat() : value) {
    weight += 1 + (typeof item === "string" ? item.length : (weights.get(item as object) ?? 0));
  }
  budget.spend(weight);
  weights.set(value, weight);
  return value;
}
