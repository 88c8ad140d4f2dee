// Which properties a type has, by the rule "a setX method, a setter, or a field".
import { didYouMean } from "../errors/suggest";
import { describeType } from "../types/describe";
import { STRING, UNTYPED, type Member, type Type } from "../types/model";
import {
  alternativesOf,
  asCollection,
  declarationOf,
  findMember,
  hasKnownMembers,
  membersOf,
  requiredCount,
  withoutNull,
  type Declarations,
} from "../types/relations";
import { elementType } from "./convert-text";
import type { PathStep, Target } from "./plan";
import { capitalize, decapitalize } from "./property-path";

export interface WritableProperty {
  readonly name: string;
  readonly write: { readonly kind: "call" | "assign"; readonly member: string };
  readonly member: Member;
  readonly target: Target;
}

function setterParameter(member: Member | undefined): { type: Type; optional?: boolean } | undefined {
  if (member?.kind !== "method" || member.hidden) return undefined;
  const usable = member.signatures?.filter((one) => one.parameters.length > 0 && requiredCount(one) <= 1) ?? [];
  const parameters = usable.map(({ parameters: [first] }) => first!);
  if (parameters.length > 1)
    return { type: { kind: "union", types: parameters.flatMap((p) => alternativesOf(p.type)) } };
  return parameters[0];
}

export function writableProperty(classes: Declarations, type: Type, name: string): WritableProperty | undefined {
  const owner = describeType(type);
  const field = findMember(classes, type, name) ?? findMember(classes, type, decapitalize(name));
  const setter = findMember(classes, type, `set${capitalize(name)}`);
  const parameter = setterParameter(setter);
  if (setter && parameter) {
    // `setAge(age: number)` in front of `age?: number` is how Java's nullable Integer is written.
    const target = { type: parameter.type, optional: parameter.optional || field?.optional, owner, name };
    return { name, write: { kind: "call", member: setter.name }, member: setter, target };
  }
  if (!field || field.kind === "method") return undefined;
  if (field.readonly && (field.kind === "accessor" || !(field.unset || field.optional))) return undefined;
  const target = { type: field.writeType ?? field.type, optional: field.optional, owner, name };
  return { name, write: { kind: "assign", member: field.name }, member: field, target };
}

/** In alphabetical order, as Spring autowires them. */
export function writableProperties(classes: Declarations, type: Type): WritableProperty[] {
  const names = (membersOf(classes, type) ?? []).map(({ name, kind }) =>
    kind === "method" && /^set\p{Lu}/u.test(name) ? decapitalize(name.slice("set".length)) : name,
  );
  return [...new Set(names)].sort().flatMap((name) => writableProperty(classes, type, name) ?? []);
}

export function noSuchProperty(classes: Declarations, type: Type, name: string): string {
  const owner = describeType(type);
  const member = findMember(classes, type, name);
  if (member?.kind === "method") return `"${name}" is a method of ${owner}, not a property.`;
  if (member) return `The property "${name}" of ${owner} is read-only.`;
  const isParameter = declarationOf(classes, type)?.constructors?.some(({ parameters }) =>
    parameters.some((parameter) => parameter.name === name),
  );
  if (isParameter) return `${owner} has no property "${name}", but its constructor does: use <constructor-arg>.`;
  const known = writableProperties(classes, type).map((property) => property.name);
  return `${owner} has no property "${name}".${didYouMean(name, known)}`;
}

/** The types of a collection's keys and values. */
export function indexedTypes(classes: Declarations, type: Type, key: string): { key: Type; value: Type } | undefined {
  const collection = asCollection(classes, type);
  if (collection.kind === "map") return collection;
  if (collection.kind === "record") return { key: STRING, value: collection.value };
  if (collection.kind === "array" || collection.kind === "set" || collection.kind === "tuple") {
    return { key: { kind: "number" }, value: elementType(collection, Number(key)) };
  }
  const value = findMember(classes, type, key)?.type ?? declarationOf(classes, type)?.indexType;
  return value && { key: STRING, value };
}

/** The type that one step of a path reads, or the message that there surely is none. */
export function stepType(classes: Declarations, from: Type, step: PathStep): Type | string {
  const type = withoutNull(from);
  if ("key" in step) return indexedTypes(classes, type, step.key)?.value ?? UNTYPED;
  const { property } = step;
  for (const prefix of ["get", "is"]) {
    const getter = findMember(classes, type, prefix + capitalize(property))?.signatures?.[0];
    if (getter && requiredCount(getter) === 0) return getter.returns;
  }
  const member = findMember(classes, type, property);
  if (member) return member.type;
  if (type.kind === "record") return type.value;
  return isClosed(classes, type) ? noSuchProperty(classes, type, property) : UNTYPED;
}

/** Whether an object of this type has no other members. One that implements an interface usually has. */
export function isClosed(classes: Declarations, type: Type): boolean {
  const declaration = declarationOf(classes, type);
  return hasKnownMembers(classes, type) && declaration?.form === "class" && !declaration.abstract;
}
