import type { ObjectType, Signature, Type } from "./model";
import {
  alternativesOf,
  asCollection,
  awaited,
  findMember,
  hasKnownMembers,
  isOpen,
  matchDeclared,
  membersOf,
  requiredCount,
  withoutNull,
  type Declarations,
} from "./relations";

/** Below this many levels of members, types are taken to agree. That also ends recursive types. */
const DEPTH = 3;

const OBJECT_MEMBERS = new Set(["toString", "valueOf", "toLocaleString", "hasOwnProperty"]);

function baseKind(type: Type): string {
  if (type.kind === "literal") return typeof type.value;
  return type.kind === "enum" ? typeof type.members[0]?.[1] : type.kind;
}

/** Whether TypeScript would accept a `source` for a `target`. What the model does not know is accepted. */
export function isAssignable(classes: Declarations, source: Type, target: Type, depth: number = DEPTH): boolean {
  if (isOpen(source) || isOpen(target)) return true;
  const fits = (from: Type, to: Type): boolean => isAssignable(classes, from, to, depth);
  if (source.kind === "union") return alternativesOf(withoutNull(source)).every((one) => fits(one, target));
  if (target.kind === "union") return target.types.some((one) => fits(source, one));
  if (target.kind === "object") return fitsObject(classes, source, target, depth);
  const from = asCollection(classes, source);
  switch (target.kind) {
    case "array":
    case "set":
      if (from.kind === "tuple") return target.kind === "array";
      return from.kind === target.kind && fits(from.element, target.element);
    case "map":
      return from.kind === "map" && fits(from.key, target.key) && fits(from.value, target.value);
    case "record":
      return from.kind === "object" || (from.kind === "record" && fits(from.value, target.value));
    case "promise":
      return from.kind === "promise" && fits(from.value, target.value);
    case "class":
      return from.kind === "function" || (from.kind === "class" && fits(from.instance, target.instance));
    case "function":
      // The model keeps no call signatures of object types, and an interface such as Express has them.
      return (
        from.kind === "function" ||
        from.kind === "class" ||
        (from.kind === "object" && classes.declaration(from.id)?.form !== "class")
      );
    case "literal":
      return from.kind === "literal" ? from.value === target.value : baseKind(from) === baseKind(target);
    default:
      return baseKind(from) === baseKind(target);
  }
}

function fitsObject(classes: Declarations, source: Type, target: ObjectType, depth: number): boolean {
  if (matchDeclared(classes, source, target)) return true;
  const declaration = classes.declaration(target.id);
  if (source.kind !== "object") {
    const mayHaveMembers = ["record", "function", "class", "array", "tuple", "set", "map"].includes(source.kind);
    return mayHaveMembers && declaration?.form !== "class" && !target.id.startsWith("global#");
  }
  if (depth === 0) return true;
  const wanted = membersOf(classes, target);
  if (!wanted) return !target.id.startsWith("global#") || classes.declaration(source.id)?.form !== "class";
  if (!hasKnownMembers(classes, source)) return true;
  const relatedByName = matchDeclared(classes, source, { ...target, args: undefined });
  if (!relatedByName && (declaration?.nominal || wanted.some(({ hidden }) => hidden))) return false;
  let shared = 0;
  for (const want of wanted) {
    const have = findMember(classes, source, want.name);
    if (!have) {
      if (want.optional || OBJECT_MEMBERS.has(want.name)) continue;
      return false;
    }
    shared++;
    if (have.hidden !== want.hidden || (have.optional && !want.optional)) return false;
    const agrees =
      want.signatures?.[0] && have.signatures?.length
        ? have.signatures.some((signature) => fitsSignature(classes, signature, want.signatures![0]!, depth - 1))
        : isAssignable(classes, have.type, want.type, depth - 1);
    if (!agrees) return false;
  }
  // TypeScript's rule for weak types: one whose members are all optional must share at least one.
  return shared > 0 || wanted.length === 0 || membersOf(classes, source)?.length === 0;
}

function fitsSignature(classes: Declarations, have: Signature, want: Signature, depth: number): boolean {
  const fits = (from: Type, to: Type): boolean => isAssignable(classes, from, to, depth);
  if (requiredCount(have) > want.parameters.length && !want.parameters.at(-1)?.rest) return false;
  const parametersAgree = have.parameters.every(({ type }, index) => {
    const other = want.parameters[index]?.type;
    return !other || fits(other, type) || fits(type, other);
  });
  // "undefined" is also what a method that only throws returns.
  const returnsNothing = awaited(want.returns).kind === "undefined" || have.returns.kind === "undefined";
  return parametersAgree && (returnsNothing || fits(have.returns, want.returns));
}
