// What access.ts will find at run time, as far as the type model can tell.
import type { Problem } from "../errors/problem";
import type { ResolvedClass } from "../types/class-source";
import { describeType } from "../types/describe";
import { BIGINT, BOOLEAN, NULL, NUMBER, STRING, UNTYPED, type Member, type Type } from "../types/model";
import { asCollection, declarationOf, membersOf, typeKey, withoutNull, type Declarations } from "../types/relations";
import { builtinGetter, builtinsOf, missingMember } from "./access";
import { arityMismatch, JdkClass, type Builtin, type Builtins } from "./builtin";
import { LIST_METHODS, MAP_METHODS, RECORD_METHODS, SET_METHODS } from "./collection-methods";
import { jdkConstant, jdkConstantNames } from "./jdk-constants";
import { getterNames } from "./members";
import { isNumeric } from "./numbers";
import { BOOLEAN_METHODS, NUMBER_METHODS, OBJECT_METHODS, TEXT_METHODS, TIME_UNIT_METHODS } from "./text-methods";

/** What is known of a value. */
export interface Known {
  readonly type: Type;
  readonly constant?: { readonly value: unknown };
  /** For `T(…)` of a user's class. */
  readonly resolved?: ResolvedClass;
  /** For an item of a map: the types of `key` and `value`. */
  readonly entry?: { readonly key: Type; readonly value: Type };
}

export const UNKNOWN: Known = { type: UNTYPED };

export function typeOfValue(value: unknown): Type {
  if (value === null) return NULL;
  if (typeof value === "string") return STRING;
  if (typeof value === "boolean") return BOOLEAN;
  if (isNumeric(value)) return typeof value === "bigint" ? BIGINT : NUMBER;
  if (Array.isArray(value)) return { kind: "array", element: UNTYPED };
  if (value instanceof Set) return { kind: "set", element: UNTYPED };
  return value instanceof Map ? { kind: "map", key: UNTYPED, value: UNTYPED } : UNTYPED;
}

export function commonType(types: readonly Type[]): Type {
  const [first = UNTYPED, ...others] = types.filter((type) => type.kind !== "null").map(withoutNull);
  return others.every((other) => typeKey(other) === typeKey(first)) ? first : UNTYPED;
}

/** The type of an element, or of a map's value. */
export function itemType(classes: Declarations, type: Type): Type {
  const collection = asCollection(classes, withoutNull(type));
  if (collection.kind === "array" || collection.kind === "set") return collection.element;
  return collection.kind === "map" || collection.kind === "record" ? collection.value : UNTYPED;
}

export function resultOf({ returns }: Builtin, item: Type = UNTYPED): Type {
  const texts: Type = { kind: "array", element: STRING };
  return { string: STRING, number: NUMBER, boolean: BOOLEAN, texts, item, unknown: UNTYPED }[returns];
}

/** The members that a value has. With `closed`, it surely has no others. */
interface Surface {
  readonly name: string;
  readonly members: readonly Member[];
  readonly builtins: Builtins;
  readonly closed: boolean;
}

function staticSurface(classes: Declarations, { name, type, statics, constructors, builtIn }: ResolvedClass): Surface {
  if (type?.kind === "enum") {
    const members = type.members.map(([member]): Member => ({ name: member, kind: "field", type }));
    return { name, members: [...members, ...statics], builtins: RECORD_METHODS, closed: true };
  }
  const ofFunction = ["name", "length"].map((member): Member => ({ name: member, kind: "field", type: UNTYPED }));
  const closed = !builtIn && constructors.length > 0 && type !== undefined && isFullyDeclared(classes, type);
  return { name, members: [...statics, ...ofFunction], builtins: OBJECT_METHODS, closed };
}

/** A JavaScript class may gain fields in ways that no checker sees. */
function isFullyDeclared(classes: Declarations, type: Type): boolean {
  const declaration = declarationOf(classes, type);
  if (declaration?.form !== "class" || declaration.members === undefined) return false;
  return !declaration.reflected && !declaration.indexType && !/\.[cm]?jsx?#/.test(declaration.id);
}

function builtinsFor(type: Type): Builtins | undefined {
  switch (type.kind === "literal" ? typeof type.value : type.kind) {
    case "string":
      return TEXT_METHODS;
    case "number":
    case "bigint":
      return NUMBER_METHODS;
    case "boolean":
      return BOOLEAN_METHODS;
    case "array":
    case "tuple":
      return LIST_METHODS;
    case "set":
      return SET_METHODS;
    case "map":
    case "record":
      return MAP_METHODS;
    default:
      return undefined;
  }
}

function surfaceOf(classes: Declarations, target: Known, kind: "property" | "method"): Surface {
  const value = target.constant?.value;
  if (value instanceof JdkClass) {
    const members = (jdkConstantNames(value.name) ?? []).map((name): Member => {
      return { name, kind: "field", type: typeOfValue(jdkConstant(`${value.name}.${name}`)?.value) };
    });
    return { name: value.name, members, builtins: builtinsOf(value), closed: true };
  }
  if (target.resolved) return staticSurface(classes, target.resolved);
  const type = withoutNull(target.type);
  const collection = asCollection(classes, type);
  const builtins = builtinsFor(collection);
  // A map's keys are its properties, and a record's values may be methods.
  const keyed = builtins === MAP_METHODS && (kind === "property" || collection.kind === "record");
  // Behind an interface or abstract class stands a class with more members, which an expression may use.
  const concrete =
    type.kind === "object"
      ? isFullyDeclared(classes, type) && !declarationOf(classes, type)?.abstract
      : builtins !== undefined;
  return {
    name: describeType(type),
    members: membersOf(classes, type) ?? [],
    builtins: builtins ?? OBJECT_METHODS,
    closed: concrete && !keyed,
  };
}

function returnType({ signatures = [] }: Member): Type {
  return commonType(signatures.map(({ returns }) => returns));
}

function missing(
  { name: owner, members, builtins, closed }: Surface,
  kind: "property" | "method",
  name: string,
): Type | Problem {
  if (!closed) return UNTYPED;
  const known = [...members.map((member) => member.name), ...(kind === "method" ? builtins.keys() : [])];
  return { code: `unknown-${kind}`, message: missingMember(owner, kind, name, known) };
}

export function propertyType(classes: Declarations, target: Known, name: string): Type | Problem {
  if (target.entry) return name === "key" || name === "value" ? target.entry[name] : UNTYPED;
  const surface = surfaceOf(classes, target, "property");
  const named = (wanted: string): Member | undefined => surface.members.find((member) => member.name === wanted);
  const getters = getterNames(name).flatMap((getterName) => named(getterName) ?? []);
  const getter = getters.find(({ signatures }) => signatures?.some(({ parameters }) => parameters.length === 0));
  if (getter) return returnType(getter);
  if (getters.length > 0) return UNTYPED;
  const member = named(name);
  if (member) return member.type;
  if (surface.builtins === LIST_METHODS && name === "length") return NUMBER;
  const builtin = builtinGetter(surface.builtins, name);
  if (surface.builtins === MAP_METHODS && !target.resolved) return builtin ? UNTYPED : itemType(classes, target.type);
  if (builtin) return resultOf(builtin, itemType(classes, target.type));
  return named("getProperty") ? UNTYPED : missing(surface, "property", name);
}

export function methodType(classes: Declarations, target: Known, name: string, count: number): Type | Problem {
  const surface = surfaceOf(classes, target, "method");
  const member = surface.members.find((candidate) => candidate.name === name);
  if (member) return returnType(member);
  const builtin = (surface.builtins === TEXT_METHODS ? TIME_UNIT_METHODS : surface.builtins).get(name);
  if (!builtin) return missing(surface, "method", name);
  const mismatch = arityMismatch(name, builtin.arity, count);
  if (mismatch) return surface.closed ? { code: "argument-mismatch", message: mismatch } : UNTYPED;
  return resultOf(builtin, itemType(classes, target.type));
}
