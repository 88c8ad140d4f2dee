import { method, methods, type Arguments } from "./builtin";
import { fail, type Budget } from "./failure";
import { isNumeric } from "./numbers";
import { nativeMethods, OBJECT_METHODS } from "./text-methods";
import {
  areEqual,
  entriesOf,
  fromSlot,
  hasKey,
  itemsOf,
  makeEntry,
  makeList,
  plain,
  sizeOf,
  toText,
  valueAt,
  type Collection,
  type Mapping,
} from "./values";

function indexIn(items: readonly unknown[], wanted: unknown, { budget }: Arguments): number {
  return items.findIndex((item) => areEqual(item, wanted, budget));
}

export function joinItems(items: readonly unknown[], separator: string, { budget }: Arguments): string {
  budget.afford(items.length * separator.length);
  return items.map((item) => toText(item, budget, 1)).join(separator);
}

function add(collection: Collection, item: unknown): boolean {
  const before = sizeOf(collection);
  if (Array.isArray(collection)) collection.push(plain(item));
  else collection.add(plain(item));
  return sizeOf(collection) > before;
}

const SIZED = methods<Collection | Mapping>(
  {
    size: method("number", 0, sizeOf),
    isEmpty: method("boolean", 0, (target) => sizeOf(target) === 0),
  },
  OBJECT_METHODS,
);

const COLLECTION_METHODS = methods<Collection>(
  {
    contains: method("boolean", 1, (items, args) => indexIn(itemsOf(items), args.values[0], args) >= 0),
    containsAll: method("boolean", 1, (collection, args) => {
      const items = itemsOf(collection);
      return args.items(0).every((item) => indexIn(items, item, args) >= 0);
    }),
    toArray: method("unknown", [0, 1], (items) => makeList(itemsOf(items))),
    add: method("boolean", 1, (items, args) => add(items, args.values[0])),
    addAll: method("boolean", 1, (items, args) => {
      const added = args.items(0).filter((item) => add(items, item));
      return added.length > 0;
    }),
  },
  SIZED,
);

export const LIST_METHODS = methods<unknown[]>(
  {
    get: method("item", 1, (list, args) => {
      const index = args.position(0, list.length - 1);
      return fromSlot(list, index, list[index]);
    }),
    getFirst: method("item", 0, (list) => (list.length > 0 ? itemsOf(list)[0] : fail("The list is empty."))),
    getLast: method("item", 0, (list) => (list.length > 0 ? itemsOf(list).at(-1) : fail("The list is empty."))),
    indexOf: method("number", 1, (list, args) => indexIn(itemsOf(list), args.values[0], args)),
    lastIndexOf: method("number", 1, (list, args) => {
      return itemsOf(list).findLastIndex((item) => areEqual(item, args.values[0], args.budget));
    }),
    subList: method("unknown", 2, (list, args) => {
      const end = args.position(1, list.length);
      return makeList(itemsOf(list).slice(args.position(0, end), end));
    }),
    remove: method("unknown", 1, (list, args) => {
      if (isNumeric(args.values[0])) return list.splice(args.position(0, list.length - 1), 1)[0];
      const index = indexIn(itemsOf(list), args.values[0], args);
      return index >= 0 && list.splice(index, 1).length > 0;
    }),
    join: method("string", [0, 1], (list, args) => joinItems(itemsOf(list), args.has(0) ? args.text(0) : ",", args)),
  },
  COLLECTION_METHODS,
  nativeMethods("boolean", "includes some every"),
  nativeMethods("number", "findIndex push"),
  nativeMethods("item", "at find"),
  nativeMethods("unknown", "slice concat filter map reverse sort toReversed toSorted"),
);

export const SET_METHODS = methods<Set<unknown>>(
  { remove: method("boolean", 1, (set, args) => set.delete(plain(args.values[0]))) },
  COLLECTION_METHODS,
  nativeMethods("boolean", "has"),
);

const keysOf = (map: Mapping): unknown[] => entriesOf(map).map(([key]) => key);
const valuesOf = (map: Mapping): unknown[] => entriesOf(map).map(([, value]) => value);
const keySet = method<Mapping>("unknown", 0, (map) => new Set(keysOf(map)));
const containsKey = method<Mapping>("boolean", 1, (map, args) => hasKey(map, args.values[0]));

export function getProperty(map: Mapping, args: Arguments): unknown {
  return valueAt(map, args.text(0)) ?? (args.has(1) && args.values[1] !== null ? args.text(1) : null);
}

/** Gives the value that the key had before. */
function put(map: Mapping, key: unknown, item: unknown, budget: Budget): unknown {
  const [before, value] = [valueAt(map, plain(key)), plain(item)];
  budget.spend(1);
  if (map instanceof Map) map.set(plain(key), value);
  else Object.defineProperty(map, toText(key, budget), { value, writable: true, enumerable: true, configurable: true });
  return before;
}

export const setProperty = method<Mapping>("item", 2, (map, args) => put(map, args.text(0), args.text(1), args.budget));

export const MAP_METHODS = methods<Mapping>(
  {
    get: method("item", 1, (map, args) => valueAt(map, args.values[0])),
    getOrDefault: method("unknown", 2, (map, { values: [key, fallback] }) => {
      return hasKey(map, key) ? valueAt(map, key) : fallback;
    }),
    getProperty: method("unknown", [1, 2], getProperty),
    containsKey,
    has: containsKey,
    containsValue: method("boolean", 1, (map, args) => indexIn(valuesOf(map), args.values[0], args) >= 0),
    keySet,
    stringPropertyNames: keySet,
    keys: method("unknown", 0, keysOf),
    values: method("unknown", 0, (map) => makeList(valuesOf(map))),
    entrySet: method("unknown", 0, (map) => new Set(entriesOf(map).map(([key, value]) => makeEntry(key, value)))),
    put: method("item", 2, (map, { values: [key, value], budget }) => put(map, key, value, budget)),
    setProperty,
    putAll: method("unknown", 1, (map, args) => {
      for (const [key, value] of entriesOf(args.mapping(0))) put(map, key, value, args.budget);
      return null;
    }),
  },
  SIZED,
);

/** Leaves out the keys that lead from a numeric enum's numbers back to their names. */
function enumMembers(object: Mapping): (readonly [unknown, unknown])[] {
  return entriesOf(object).filter(([key, value]) => {
    const back = typeof value === "string" ? valueAt(object, value) : undefined;
    return typeof back !== "number" || String(back) !== key;
  });
}

/** A plain object may be an enum, and so has the static methods of a Java one. */
export const RECORD_METHODS = methods<Mapping>(
  {
    values: method("unknown", 0, (object) => makeList(enumMembers(object).map(([, value]) => value))),
    valueOf: method<Mapping>("unknown", 1, (object, args) => {
      const member = enumMembers(object).find(([name]) => name === args.text(0));
      return member ? member[1] : fail(`There is no member named "${args.text(0)}".`);
    }),
  },
  MAP_METHODS,
);
