// Following a property path through live objects, where types did not settle it beforehand.
import { exceptionFor } from "../errors/exceptions";
import { readProperty } from "../expression/members";
import { findMember } from "../types/relations";
import { convertValue } from "../wiring/convert-value";
import type { PathStep } from "../wiring/plan";
import { isClosed, noSuchProperty, writableProperty } from "../wiring/properties-of";
import { capitalize, formatPath } from "../wiring/property-path";
import { describeValue, isMap, isObject, isPlainObject, isSet, typeOfValue } from "../wiring/runtime-types";
import type { Wiring } from "../wiring/wiring";
import { methodOf } from "./user-calls";

/** Spring's bound on growing a list by naming an index past its end is none; ours keeps a slip from eating memory. */
const MOST_GROWTH = 100_000;

function invalid(message: string): never {
  throw exceptionFor({ code: "unknown-property", message });
}

function mapKey(map: Map<unknown, unknown>, step: PathStep & { key: string }): unknown {
  if ("typedKey" in step) return step.typedKey;
  return !map.has(step.key) && map.has(Number(step.key)) ? Number(step.key) : step.key;
}

function indexIn(key: string, size: number, path: readonly PathStep[]): number {
  if (!/^\d+$/.test(key) || Number(key) >= size) invalid(`"${formatPath(path)}" is not an index within the list.`);
  return Number(key);
}

function readStep(wiring: Wiring, object: unknown, step: PathStep, path: readonly PathStep[]): unknown {
  if ("key" in step) {
    if (isMap(object)) return object.get(mapKey(object, step));
    const items: unknown[] | undefined = Array.isArray(object) ? object : isSet(object) ? [...object] : undefined;
    if (items) return items[indexIn(step.key, items.length, path)];
    if (isPlainObject(object)) return Object.hasOwn(object, step.key) ? object[step.key] : undefined;
    return invalid(`"${formatPath(path)}" cannot be indexed: it is ${describeValue(object)}.`);
  }
  const read = readProperty(object, step.property);
  if (read) return read.value;
  const type = typeOfValue(wiring.classes, object);
  const declared = isPlainObject(object) || findMember(wiring.classes, type, step.property);
  return declared ? undefined : invalid(noSuchProperty(wiring.classes, type, step.property));
}

/** `mustExist`: the path leads to an object that is then written to. */
export function readPath(wiring: Wiring, root: unknown, path: readonly PathStep[], mustExist: boolean): unknown {
  let value = root;
  for (const [index, step] of path.entries()) {
    const soFar = path.slice(0, index + 1);
    value = readStep(wiring, value, step, soFar);
    if ((value === null || value === undefined) && (mustExist || index < path.length - 1)) {
      invalid(`"${formatPath(soFar)}" has no value, so there is nothing to go on from. Set it first.`);
    }
  }
  return value;
}

function defineOwn(object: object, key: string, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

function writeKey(object: unknown, step: PathStep & { key: string }, value: unknown, path: readonly PathStep[]): void {
  if (isMap(object)) object.set(mapKey(object, step), value);
  else if (Array.isArray(object)) {
    const index = indexIn(step.key, object.length + MOST_GROWTH, path);
    while (object.length < index) object.push(null);
    object[index] = value;
  } else if (typeof object === "object" && object !== null && !isSet(object)) defineOwn(object, step.key, value);
  else invalid(`"${formatPath(path)}" cannot be set: it is in ${describeValue(object)}.`);
}

/** Sets a property by what the object's own class says. The result is a setter's, which may be a promise. */
export function writeLate(wiring: Wiring, object: unknown, path: readonly PathStep[], value: unknown): unknown {
  const { classes } = wiring;
  const step = path.at(-1)!;
  if ("key" in step) return writeKey(object, step, value, path);
  const name = step.property;
  if (!isObject(object)) return invalid(`"${formatPath(path)}" cannot be set on ${describeValue(object)}.`);
  const type = typeOfValue(classes, object);
  const known = writableProperty(classes, type, name);
  const converted = known ? convertValue(wiring, value, known.target) : value;
  const setter = methodOf(object, `set${capitalize(name)}`);
  if (setter) return setter.call(object, converted);
  const isExactClass = classes.typeOfClass(object.constructor as never) !== undefined;
  if (!known && !(name in object) && isExactClass && isClosed(classes, type))
    invalid(noSuchProperty(classes, type, name));
  if (!Reflect.set(object, name, converted))
    invalid(`The property "${name}" of ${describeValue(object)} is read-only.`);
  return undefined;
}
