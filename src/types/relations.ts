// Questions about the type model that follow what was declared. structural.ts has TypeScript's looser rule.
import type { ClassSource } from "./class-source";
import { UNTYPED, type Member, type ObjectType, type Signature, type Type, type TypeDeclaration } from "./model";

export type Declarations = Pick<ClassSource, "declaration">;

/** Whether any value at all may stand here, as far as we know. */
export function isOpen(type: Type): boolean {
  return type.kind === "any" || type.kind === "untyped" || type.kind === "parameter";
}

function isNullish({ kind }: Type): boolean {
  return kind === "null" || kind === "undefined";
}

export function alternativesOf(type: Type): readonly Type[] {
  return type.kind === "union" ? type.types : [type];
}

export function allowsNull(type: Type): boolean {
  return alternativesOf(type).some(isNullish);
}

export function withoutNull(type: Type): Type {
  if (type.kind === "parameter" && type.constraint) return withoutNull(type.constraint);
  if (type.kind !== "union") return type;
  const types = type.types.filter((alternative) => !isNullish(alternative));
  if (types.length === 0) return type;
  return types.length === 1 ? types[0]! : { kind: "union", types };
}

/** What is left of a type once any promise in it has been awaited. */
export function awaited(type: Type): Type {
  if (type.kind === "promise") return type.value;
  if (type.kind !== "union") return type;
  const types = [
    ...new Map(type.types.flatMap((t) => alternativesOf(awaited(t))).map((t) => [typeKey(t), t])).values(),
  ];
  return types.length === 1 ? types[0]! : { kind: "union", types };
}

/** Equal for equal types. */
export function typeKey(type: Type): string {
  return type.kind === "object" && !type.args ? type.id : JSON.stringify(type);
}

/** Puts a generic type's arguments in place of its parameters. */
export function substitute(type: Type, args: readonly Type[] | undefined): Type {
  if (!args) return type;
  const fill = (inner: Type): Type => substitute(inner, args);
  switch (type.kind) {
    case "parameter":
      return args[type.index] ?? UNTYPED;
    case "array":
    case "set":
      return { kind: type.kind, element: fill(type.element) };
    case "tuple":
      return { ...type, elements: type.elements.map(fill), rest: type.rest && fill(type.rest) };
    case "map":
      return { kind: "map", key: fill(type.key), value: fill(type.value) };
    case "record":
    case "promise":
      return { kind: type.kind, value: fill(type.value) };
    case "union":
      return { kind: "union", types: type.types.flatMap((alternative) => alternativesOf(fill(alternative))) };
    case "class":
      return { kind: "class", instance: fill(type.instance) };
    case "object":
      return type.args ? { ...type, args: type.args.map(fill) } : type;
    default:
      return type;
  }
}

function substituteMember(member: Member, args: readonly Type[] | undefined): Member {
  if (!args) return member;
  const fill = ({ parameters, returns }: Signature): Signature => ({
    parameters: parameters.map((parameter) => ({ ...parameter, type: substitute(parameter.type, args) })),
    returns: substitute(returns, args),
  });
  return {
    ...member,
    type: substitute(member.type, args),
    writeType: member.writeType && substitute(member.writeType, args),
    signatures: member.signatures?.map(fill),
  };
}

export function declarationOf(classes: Declarations, type: Type): TypeDeclaration | undefined {
  return type.kind === "object" ? classes.declaration(type.id) : undefined;
}

/** Unset where they are not known. */
export function membersOf(classes: Declarations, type: Type): readonly Member[] | undefined {
  if (type.kind !== "object") return undefined;
  const members = classes.declaration(type.id)?.members;
  return type.args ? members?.map((member) => substituteMember(member, type.args)) : members;
}

const membersByName = new WeakMap<readonly Member[], Map<string, Member>>();

export function findMember(classes: Declarations, type: Type, name: string): Member | undefined {
  if (type.kind !== "object") return undefined;
  const members = classes.declaration(type.id)?.members;
  if (!members) return undefined;
  let index = membersByName.get(members);
  if (!index) membersByName.set(members, (index = new Map(members.map((member) => [member.name, member]))));
  const member = index.get(name);
  return member && substituteMember(member, type.args);
}

/** Whether a member that is not listed surely does not exist. */
export function hasKnownMembers(classes: Declarations, type: Type): boolean {
  const declaration = declarationOf(classes, type);
  return declaration?.members !== undefined && !declaration.reflected;
}

export function isCallable(member: Member | undefined): boolean {
  return member !== undefined && (member.kind === "method" || withoutNull(member.type).kind === "function");
}

export function hasMethod(classes: Declarations, type: Type, name: string): boolean {
  return isCallable(findMember(classes, type, name));
}

export function requiredCount({ parameters }: Signature): number {
  return parameters.findLastIndex(({ optional, rest }) => !optional && !rest) + 1;
}

/** The type itself and all that it extends or implements, nearest first. */
export function ancestorsOf(classes: Declarations, type: ObjectType): readonly ObjectType[] {
  const found = [type];
  for (const { id, args } of found) {
    for (const supertype of classes.declaration(id)?.supertypes ?? []) {
      if (!found.some((known) => known.id === supertype.id)) found.push(substitute(supertype, args) as ObjectType);
    }
  }
  return found;
}

/** The quick answer for the commonest case: both name one type, and no type arguments are wanted. */
export function isSameClass(source: Type, target: Type): boolean {
  return source.kind === "object" && target.kind === "object" && source.id === target.id && !target.args;
}

/** "loose": it fits only because one of its type arguments is not known. */
export type Match = "exact" | "loose" | undefined;

function matchArguments(given: readonly Type[] | undefined, wanted: readonly Type[]): Match {
  let match: Match = "exact";
  for (const [index, want] of wanted.entries()) {
    const have = given?.[index] ?? UNTYPED;
    if (isOpen(want) || typeKey(have) === typeKey(want)) continue;
    const sameGeneric = have.kind === "object" && want.kind === "object" && have.id === want.id;
    const inner = isOpen(have) ? "loose" : sameGeneric ? matchArguments(have.args, want.args ?? []) : undefined;
    if (inner === undefined) return undefined;
    if (inner === "loose") match = inner;
  }
  return match;
}

/** Whether `source` is `target`, or was declared to extend or implement it. As in Java, type arguments must be equal. */
export function matchDeclared(classes: Declarations, source: Type, target: ObjectType): Match {
  if (source.kind !== "object") return undefined;
  const ancestor = source.id === target.id ? source : ancestorsOf(classes, source).find(({ id }) => id === target.id);
  if (ancestor) return target.args ? matchArguments(ancestor.args, target.args) : "exact";
  const parts = intersectedParts(classes, target);
  return parts.length > 0 && parts.every((part) => matchDeclared(classes, source, part)) ? "exact" : undefined;
}

/** The named parts of an intersection such as `Reader & Writer`. */
export function intersectedParts(classes: Declarations, type: ObjectType): readonly ObjectType[] {
  const declaration = classes.declaration(type.id);
  if (declaration?.form !== "literal" || declaration.supertypes.length < 2) return [];
  return declaration.supertypes.map((part) => substitute(part, type.args) as ObjectType);
}

/** The array, Set or Map that a type is or extends; otherwise the type itself. */
export function asCollection(classes: Declarations, type: Type): Type {
  const collection = declarationOf(classes, type)?.collection;
  return collection && type.kind === "object" ? substitute(collection, type.args) : type;
}
