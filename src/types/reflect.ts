// What a class shows of itself at run time, for when there is no source to read.
import type { Class, ResolvedClass } from "./class-source";
import { UNTYPED, type Member, type ObjectType, type Parameter, type Signature, type TypeDeclaration } from "./model";

const OF_EVERY_FUNCTION = new Set<PropertyKey>(["length", "name", "prototype", "arguments", "caller"]);

export function isClass(value: unknown): value is Class {
  return typeof value === "function" && typeof value.prototype === "object" && value.prototype !== null;
}

/** The class that this one extends, whether by `extends` or by its prototype alone. */
export function baseOf(type: Class): Class | undefined {
  const prototype = Object.getPrototypeOf(type.prototype ?? Object.prototype) as object | null;
  const isRoot = prototype === null || Object.getPrototypeOf(prototype) === null;
  return !isRoot && isClass(prototype.constructor) && prototype.constructor !== type
    ? prototype.constructor
    : undefined;
}

function parametersIn(source: string): Parameter[] | undefined {
  return (require("./parameter-names") as typeof import("./parameter-names")).parametersIn(source);
}

function textOf(value: unknown): string {
  return Function.prototype.toString.call(value);
}

export function signatureOf(value: unknown): Signature {
  return { parameters: parametersIn(textOf(value)) ?? [], returns: UNTYPED };
}

export function constructorOf(type: Class): Signature {
  for (let current: Class | undefined = type; current; current = baseOf(current)) {
    const text = textOf(current);
    // A compiler adds such a constructor to set fields, and passes everything on.
    const passesOn = /\bconstructor\((\.\.\.\w+)?\)\s*\{\s*super\(\.\.\./.test(text);
    const parameters = passesOn ? undefined : parametersIn(text);
    if (parameters) return { parameters, returns: UNTYPED };
  }
  return { parameters: [], returns: UNTYPED };
}

function memberOf(name: string, descriptor: PropertyDescriptor): Member {
  const { value, get, set } = descriptor as { value?: unknown; get?: unknown; set?: unknown };
  if (get ?? set) return { name, kind: "accessor", type: UNTYPED, ...(set ? {} : { readonly: true }) };
  if (typeof value !== "function") return { name, kind: "field", type: UNTYPED };
  return { name, kind: "method", type: { kind: "function" }, signatures: [signatureOf(value)] };
}

/** The members of an object and its prototypes, short of those that every object or function has. */
function membersOf(holder: unknown): Member[] {
  const members = new Map<string, Member>();
  for (let current = holder; current === Object(current); current = Object.getPrototypeOf(current)) {
    if (
      current !== holder &&
      (Object.hasOwn(current as object, "isPrototypeOf") ||
        (Object.hasOwn(current as object, "apply") && typeof current === "function"))
    )
      break;
    for (const key of Reflect.ownKeys(current as object)) {
      if (key === "constructor" || (typeof current === "function" && OF_EVERY_FUNCTION.has(key))) continue;
      const wellKnown = typeof key === "symbol" && /^(?:Symbol|nodejs)\.(\w+)$/.exec(key.description ?? "")?.[1];
      const name = typeof key === "string" ? key : wellKnown && `[Symbol.${wellKnown}]`;
      if (name && !members.has(name)) members.set(name, memberOf(name, Object.getOwnPropertyDescriptor(current, key)!));
    }
  }
  return [...members.values()];
}

const ids = new WeakMap<Class, string>();
let reflectedClasses = 0;

/** The same in every context, so that a child context can match its parent's beans. */
export function reflectedType(type: Class): ObjectType {
  const name = typeof type.name === "string" && type.name !== "" ? type.name : "(anonymous class)";
  if (!ids.has(type)) ids.set(type, `class-${++reflectedClasses}#${name}`);
  return { kind: "object", id: ids.get(type)!, name };
}

export function reflectedDeclaration(type: Class, self: ObjectType, base: ObjectType | undefined): TypeDeclaration {
  return {
    id: self.id,
    name: self.name,
    form: "class",
    supertypes: base ? [base] : [],
    members: membersOf(type.prototype),
    constructors: [{ ...constructorOf(type), returns: self }],
    reflected: true,
  };
}

/** What a value of the `classes` option stands for, where no source says. A class comes with its declaration. */
export function reflectedExport(name: string, value: unknown, declaration: TypeDeclaration | undefined): ResolvedClass {
  const type: ObjectType | undefined = declaration && { kind: "object", id: declaration.id, name: declaration.name };
  return {
    name: type?.name ?? name,
    module: undefined,
    exportName: undefined,
    builtIn: false,
    type,
    valueType: type ? { kind: "class", instance: type } : typeof value === "function" ? { kind: "function" } : UNTYPED,
    constructors: declaration?.constructors ?? [],
    statics: membersOf(value),
    signatures: typeof value === "function" && !/^class\b/.test(String(value)) ? [signatureOf(value)] : undefined,
  };
}
