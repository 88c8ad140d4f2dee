// Types of values that exist, for what could not be decided from definitions alone.
import { isObject } from "../expression/members";
import type { Class, ClassSource } from "../types/class-source";
import { ANY, NULL, UNTYPED, type ObjectType, type Type } from "../types/model";
import { alternativesOf, isCallable, isOpen, matchDeclared, membersOf } from "../types/relations";

export { isObject };

/** The tag, unlike instanceof, also holds for objects from another realm, as under jest. */
export function builtInTag(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

export const isMap = (value: unknown): value is Map<unknown, unknown> => builtInTag(value) === "Map";
export const isSet = (value: unknown): value is Set<unknown> => builtInTag(value) === "Set";

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function* classesOf(value: object): Generator<Class> {
  for (let at: unknown = Object.getPrototypeOf(value); isObject(at); at = Object.getPrototypeOf(at)) {
    if (Object.getPrototypeOf(at) !== null && Object.hasOwn(at, "constructor")) yield at.constructor as Class;
  }
}

/** For an instance, the nearest of its classes that the model knows. */
export function typeOfValue(classes: ClassSource, value: unknown): Type {
  if (value === null || value === undefined) return NULL;
  const kind = typeof value;
  if (kind !== "object") return { kind };
  if (isPlainObject(value)) return { kind: "record", value: ANY };
  if (Array.isArray(value)) return { kind: "array", element: ANY };
  if (isSet(value)) return { kind: "set", element: ANY };
  if (isMap(value)) return { kind: "map", key: ANY, value: ANY };
  for (const type of classesOf(value)) {
    const declared = classes.typeOfClass(type);
    if (declared) return declared;
  }
  return UNTYPED;
}

export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return "an array";
  if (isPlainObject(value)) return "a plain object";
  return `a ${typeof value === "object" ? (value.constructor?.name ?? "object") : typeof value}`;
}

/** Whether the object has every member that the type requires. */
export function hasMembersOf(classes: ClassSource, value: object, type: ObjectType): boolean {
  return (membersOf(classes, type) ?? []).every((member) => {
    const mayBeAbsent = member.optional || member.hidden || member.name.startsWith("[");
    // A class need not assign a field that it declares.
    return mayBeAbsent || member.name in value || (!isCallable(member) && !isPlainObject(value));
  });
}

/** By declaration for a class. An interface leaves no trace at run time, so having its members is enough. */
export function isInstanceOf(classes: ClassSource, value: unknown, type: Type): boolean {
  if (isOpen(type)) return true;
  if (type.kind === "union") return alternativesOf(type).some((one) => isInstanceOf(classes, value, one));
  if (type.kind === "literal") return value === type.value;
  if (type.kind === "enum") return type.members.some(([, member]) => member === value);
  if (type.kind !== "object") return typeOfValue(classes, value).kind === type.kind;
  if (!isObject(value)) return false;
  if (matchDeclared(classes, typeOfValue(classes, value), type)) return true;
  if (type.id.startsWith("global#")) return [...classesOf(value)].some(({ name }) => name === type.name);
  if (classes.declaration(type.id)?.form === "class") {
    // Some hosts, such as vitest, keep the user's class from us. Its name is then all that there is to go by.
    return [...classesOf(value)].some((one) => one.name === type.name && !classes.typeOfClass(one));
  }
  const required = membersOf(classes, type)?.filter(({ optional }) => !optional) ?? [];
  return required.every((member) => {
    if (member.type.kind === "literal") return Reflect.get(value, member.name) === member.type.value;
    return member.name in value || member.name.startsWith("[");
  });
}
