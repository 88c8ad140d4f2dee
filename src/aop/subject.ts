// A bean as pointcuts see it.
import type { ClassSource } from "../types/class-source";
import { UNTYPED, type Annotation, type Member, type ObjectType, type Signature, type Type } from "../types/model";
import { alternativesOf, ancestorsOf, findMember, isCallable, membersOf } from "../types/relations";
import { inheritedAnnotations } from "./annotations";

export interface Method {
  readonly name: string;
  readonly member: Member;
  readonly signatures: readonly Signature[];
  /** The type whose code it is. */
  readonly owner: ObjectType;
  /** The owner, and the types above it that have the method too. */
  readonly declaringTypes: readonly ObjectType[];
  /** Whether it returns a promise, as far as its type tells. */
  readonly promises: "always" | "never" | "maybe";
}

/** Decorators that only the running bean shows. */
export interface MarkedDecorators {
  readonly prototype: object;
  /** The decorated methods that its type does not list. */
  readonly members: readonly Member[];
  onMethod(method: string, names: readonly string[]): Annotation[];
  onClassOf(method: string, names: readonly string[]): Annotation[];
}

export interface Subject {
  readonly classes: ClassSource;
  readonly type: ObjectType;
  /** What `bean(…)` matches: its name and aliases, or nothing where the name was generated. */
  readonly names: readonly string[];
  readonly marked?: MarkedDecorators | undefined;
}

const ANY_CALL: Signature = { parameters: [{ name: "args", type: UNTYPED, rest: true }], returns: UNTYPED };
const methodsByType = new WeakMap<ObjectType, readonly Method[]>();

export function promisesOf(classes: ClassSource, signatures: readonly Signature[]): Method["promises"] {
  const returned = signatures.flatMap(({ returns }) => alternativesOf(returns));
  const mayPromise = (type: Type): boolean =>
    /^(promise|any|untyped|parameter)$/.test(type.kind) ||
    (type.kind === "object" && (/Promise/.test(type.name) || findMember(classes, type, "then") !== undefined));
  if (returned.every(({ kind }) => kind === "promise")) return "always";
  return returned.some(mayPromise) ? "maybe" : "never";
}

/** Public methods, and arrow functions that stand in for them. A field that is left for injection holds a callback. */
function isAdvisable(member: Member): boolean {
  if (member.hidden || member.name.startsWith("[") || !isCallable(member)) return false;
  return member.kind === "method" || (member.kind === "field" && !member.unset && !member.optional);
}

function describeMethod(classes: ClassSource, type: ObjectType, member: Member): Method {
  const { name, inheritedFrom } = member;
  const owner = ancestorsOf(classes, type).find(({ id }) => id === inheritedFrom) ?? type;
  const signatures = member.signatures ?? [ANY_CALL];
  const declaringTypes = ancestorsOf(classes, owner).filter((one) => one === owner || findMember(classes, one, name));
  return { name, member, signatures, owner, declaringTypes, promises: promisesOf(classes, signatures) };
}

export function methodsOf({ classes, type, marked }: Subject): readonly Method[] {
  const describe = (member: Member): Method => describeMethod(classes, type, member);
  let methods = methodsByType.get(type);
  if (!methods) methodsByType.set(type, (methods = (membersOf(classes, type) ?? []).filter(isAdvisable).map(describe)));
  return marked ? [...methods, ...marked.members.map(describe)] : methods;
}

/** Those of these decorators that are on the method or one that it overrides; or else on the class that declares it. */
export function decoratorsOf(
  { classes, type, marked }: Subject,
  { name, owner }: Method,
  names: readonly string[],
): { annotations: Annotation[]; onMethod: boolean } {
  const own = [marked?.onMethod(name, names), inheritedAnnotations(classes, type, name, names)].find(
    (found) => found?.length,
  );
  if (own) return { annotations: own, onMethod: true };
  const shared = [marked?.onClassOf(name, names), inheritedAnnotations(classes, owner, undefined, names)];
  return { annotations: shared.find((found) => found?.length) ?? [], onMethod: false };
}

export function labelOf({ type }: Subject, { name }: Method): string {
  return `${type.name}.${name}`;
}
