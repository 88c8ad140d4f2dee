import { BeansException, exceptionFor } from "../errors/exceptions";
import { isProblem } from "../errors/problem";
import { ANY, STRING, type Type } from "../types/model";
import { hasKnownMembers, isOpen, withoutNull } from "../types/relations";
import { isAssignable } from "../types/structural";
import { convertText, elementType, fitsTuple, madeValue } from "./convert-text";
import { findConverter } from "./converters";
import { asOptionsType, mismatch, missingOptions, optionTarget, quoteValue, refusalOf, refusesNull } from "./mismatch";
import { exactNumber } from "./parse-scalars";
import type { Target } from "./plan";
import {
  describeValue,
  hasMembersOf,
  isInstanceOf,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  typeOfValue,
} from "./runtime-types";
import type { Wiring } from "./wiring";

type Entries = readonly (readonly [unknown, unknown])[];

/** Converts a value that exists: a bean, or an expression's result. One that already fits keeps its identity. */
export function convertValue(wiring: Wiring, value: unknown, target: Target): unknown {
  const type = withoutNull(target.type);
  if (isOpen(type)) return value;
  if (value === null || value === undefined) return refusesNull(target) ? refuse(value, target) : value;
  if (typeof value === "string") {
    const conversion = convertText(wiring, value, target);
    if (!("refused" in conversion)) return madeValue(conversion);
    throw exceptionFor(
      mismatch("invalid-value", target, refusalOf(quoteValue(value, target.name), conversion.refused)),
    );
  }
  if (wiring.converters.length > 0 && !isInstanceOf(wiring.classes, value, type)) {
    const converter = findConverter(wiring, typeOfValue(wiring.classes, value), type);
    if (converter) return converter.convert(value);
  }
  return toType(wiring, value, type, target);
}

function refuse(value: unknown, target: Target, why = `got ${describeValue(value)}`): never {
  throw exceptionFor(mismatch("type-mismatch", target, why));
}

function toType(wiring: Wiring, value: NonNullable<unknown>, type: Type, target: Target): unknown {
  switch (type.kind) {
    case "union":
      return toUnion(wiring, value, type.types, target);
    case "array":
    case "set":
    case "tuple":
      return toCollection(wiring, value, type, target);
    case "map":
    case "record":
      return toEntries(wiring, value, type, target);
    case "object":
      return toObject(wiring, value, type, target);
    case "function":
    case "class":
      return typeof value === "function" ? value : refuse(value, target);
    case "promise":
      return Promise.resolve(value);
    default:
      return toScalar(wiring, value, type, target);
  }
}

function toScalar(wiring: Wiring, value: unknown, type: Type, target: Target): unknown {
  if (isInstanceOf(wiring.classes, value, type)) return value;
  if (type.kind === "string" && !isObject(value)) return String(value);
  if (type.kind === "bigint" && Number.isInteger(value)) return BigInt(value as number);
  if (type.kind !== "number" || typeof value !== "bigint") return refuse(value, target);
  const exact = exactNumber(value);
  return "value" in exact ? exact.value : refuse(value, target, `${value} ${exact.refused}`);
}

function toUnion(wiring: Wiring, value: NonNullable<unknown>, types: readonly Type[], target: Target): unknown {
  const fitting = types.filter((type) => isInstanceOf(wiring.classes, value, type));
  for (const type of [...fitting, ...types]) {
    try {
      return toType(wiring, value, type, target);
    } catch (error) {
      if (!(error instanceof BeansException)) throw error;
    }
  }
  return refuse(value, target);
}

function toCollection(
  wiring: Wiring,
  value: unknown,
  type: Type & { kind: "array" | "set" | "tuple" },
  target: Target,
): unknown {
  const items: readonly unknown[] = Array.isArray(value) ? value : isSet(value) ? [...value] : [value];
  if (type.kind === "tuple" && !fitsTuple(type, items.length)) refuse(value, target, `got ${items.length} items`);
  const converted = items.map((item, index) =>
    convertValue(wiring, item, { ...target, type: elementType(type, index), optional: true }),
  );
  const sameKind = type.kind === "set" ? isSet(value) : Array.isArray(value);
  if (sameKind && converted.every((item, index) => Object.is(item, items[index]))) return value;
  return type.kind === "set" ? new Set(converted) : converted;
}

function entriesOf(value: unknown): Entries | undefined {
  return isMap(value) ? [...value] : isPlainObject(value) ? Object.entries(value) : undefined;
}

function sameEntries(a: Entries, b: Entries): boolean {
  return a.every(([key, value], index) => Object.is(key, b[index]![0]) && Object.is(value, b[index]![1]));
}

function toEntries(wiring: Wiring, value: unknown, type: Type & { kind: "map" | "record" }, target: Target): unknown {
  const entries = entriesOf(value);
  const hasFields = isObject(value) && !Array.isArray(value) && !isSet(value);
  if (!entries) return type.kind === "record" && hasFields ? value : refuse(value, target);
  const converted = entries.map(([key, item]) => {
    const name = typeof key === "string" ? `${target.name}[${key}]` : target.name;
    return [
      convertValue(wiring, key, { ...target, type: type.kind === "map" ? type.key : STRING }),
      convertValue(wiring, item, { ...target, name, type: type.value, optional: true }),
    ] as const;
  });
  if (isMap(value) === (type.kind === "map") && sameEntries(entries, converted)) return value;
  return type.kind === "map" ? new Map(converted) : Object.fromEntries(converted);
}

function toObject(wiring: Wiring, value: unknown, type: Type & { kind: "object" }, target: Target): unknown {
  const { classes } = wiring;
  if (!isObject(value)) return refuse(value, target);
  const entries = entriesOf(value);
  const options = entries && asOptionsType(classes, type);
  // A plain object with methods is somebody's implementation, not a list of settings.
  const isSettings = isMap(value) || entries?.every(([, item]) => typeof item === "string");
  if (entries && options && isSettings) {
    const missing = missingOptions(options, new Set(entries.map(([key]) => key)));
    if (missing) refuse(value, target, missing);
    const converted = entries.map(([key, item]) => {
      const field = optionTarget(options, String(key));
      if (isProblem(field) && isMap(value)) throw exceptionFor(field);
      return [key, convertValue(wiring, item, isProblem(field) ? { ...target, type: ANY } : field)] as const;
    });
    return !isMap(value) && sameEntries(entries, converted) ? value : Object.fromEntries(converted);
  }
  if (isInstanceOf(classes, value, type)) return value;
  const actual = typeOfValue(classes, value);
  const fits = hasKnownMembers(classes, actual)
    ? isAssignable(classes, actual, type)
    : !type.id.startsWith("global#") && hasMembersOf(classes, value, type);
  return fits ? value : refuse(value, target);
}
