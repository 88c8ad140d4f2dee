// Whether a declared type is one that a pattern describes.
import { flatten } from "../../decorators/reading/flatten";
import type { ClassSource } from "../../types/class-source";
import type { Annotation, ObjectType, Type } from "../../types/model";
import { alternativesOf, ancestorsOf, declarationOf, withoutNull } from "../../types/relations";
import { javaType } from "../../wiring/java-types";
import type { NamePattern, TypePattern } from "./tree";
import { hasWildcards, lastSegment, matchesDottedName, matchesName } from "./wildcards";

/** What the types that are not classes are called, here and in Java. */
const NAMES_OF_KINDS: Partial<Record<Type["kind"], readonly string[]>> = {
  any: ["Object", "java.lang.Object", "any", "unknown"],
  string: ["string", "String", "java.lang.String"],
  number: ["number", "Number", "java.lang.Number"],
  boolean: ["boolean", "Boolean", "java.lang.Boolean"],
  bigint: ["bigint", "BigInt"],
  symbol: ["symbol"],
  undefined: ["void", "undefined"],
  function: ["Function"],
  promise: ["Promise"],
  array: ["Array", "List", "java.util.List"],
  tuple: ["Array"],
  set: ["Set", "java.util.Set"],
  map: ["Map", "java.util.Map"],
  record: ["Record"],
};

const JAVA_ERROR = /^(java\.lang\.)?(Throwable|Exception|RuntimeException)$/;
const namesBySource = new WeakMap<ClassSource, Map<string, readonly string[]>>();

/** Its own name, then its dotted paths under the classpath. */
export function namesOfType(classes: ClassSource, { id, name }: ObjectType): readonly string[] {
  let known = namesBySource.get(classes);
  if (!known) namesBySource.set(classes, (known = new Map()));
  let names = known.get(id);
  if (!names) known.set(id, (names = [name, ...classes.dottedNames(id)]));
  return names;
}

export function isRootName(name: string): boolean {
  return NAMES_OF_KINDS.any!.includes(name);
}

/** The kind of type that a name such as "String" or "int" stands for, where that is no class. */
export function kindNamed(name: string): Type["kind"] | undefined {
  const kinds = Object.keys(NAMES_OF_KINDS) as Type["kind"][];
  const kind = kinds.find((one) => NAMES_OF_KINDS[one]!.includes(name)) ?? javaType(name)?.type.kind;
  return kind === "object" ? undefined : kind;
}

/** The name of the global class that stands for one of Java's. */
export function globalNamed(name: string): string | undefined {
  const type = javaType(name)?.type;
  return JAVA_ERROR.test(name) ? "Error" : type?.kind === "object" ? type.name : undefined;
}

export function kindOf(type: Type): Type["kind"] {
  if (type.kind === "literal") return typeof type.value as "string" | "number" | "boolean";
  return type.kind === "parameter" ? "any" : type.kind;
}

export function hasName(classes: ClassSource, type: Type, pattern: string): boolean {
  if (type.kind === "enum") return matchesName(lastSegment(pattern), type.name);
  if (type.kind === "object") {
    if (type.id.startsWith("global#") && globalNamed(pattern) === type.name) return true;
    return namesOfType(classes, type).some((name) => matchesDottedName(pattern, name));
  }
  if (!hasWildcards(pattern)) return kindNamed(pattern) === kindOf(type);
  return NAMES_OF_KINDS[kindOf(type)]?.some((name) => matchesDottedName(pattern, name)) ?? false;
}

/** A decorator is no type and has no package, so of a dotted name only the end counts. */
export function annotationNamed(
  annotations: readonly Annotation[] | undefined,
  pattern: string,
): Annotation | undefined {
  return flatten(annotations).find(({ name }) => matchesName(lastSegment(pattern), name));
}

function typeArgumentsOf(type: Type): readonly Type[] {
  if (type.kind === "object") return type.args ?? [];
  if (type.kind === "map") return [type.key, type.value];
  if (type.kind === "promise" || type.kind === "record") return [type.value];
  return "element" in type ? [type.element] : [];
}

function matchesNamePattern(classes: ClassSource, pattern: NamePattern, type: Type): boolean {
  const { name, subtypes, typeArguments } = pattern;
  if (name === "*" || (subtypes && isRootName(name))) return true;
  const isIt = (candidate: Type): boolean => {
    const given = typeArgumentsOf(candidate);
    return (
      hasName(classes, candidate, name) &&
      typeArguments.every((wanted, index) => given[index] && matchesType(classes, wanted, given[index]))
    );
  };
  return alternativesOf(withoutNull(type)).every((one) =>
    subtypes && one.kind === "object" ? ancestorsOf(classes, one).some(isIt) : isIt(one),
  );
}

export function matchesType(classes: ClassSource, pattern: TypePattern, type: Type): boolean {
  switch (pattern.kind) {
    case "name":
      return matchesNamePattern(classes, pattern, type);
    case "array": {
      const array = withoutNull(type);
      return array.kind === "array" && matchesType(classes, pattern.element, array.element);
    }
    case "annotated":
      return annotationNamed(declarationOf(classes, type)?.annotations, pattern.annotation) !== undefined;
    case "not":
      return !matchesType(classes, pattern.operand, type);
    case "and":
      return pattern.operands.every((operand) => matchesType(classes, operand, type));
    case "or":
      return pattern.operands.some((operand) => matchesType(classes, operand, type));
  }
}

/** Every name in a pattern. */
export function namesInPattern(pattern: TypePattern): string[] {
  if (pattern.kind === "name") return [pattern.name, ...pattern.typeArguments.flatMap(namesInPattern)];
  if (pattern.kind === "annotated") return [];
  if (pattern.kind === "array") return namesInPattern(pattern.element);
  return pattern.kind === "not" ? namesInPattern(pattern.operand) : pattern.operands.flatMap(namesInPattern);
}
