// `args`, `returning` and `throwing` ask what a value is. Its declared type often answers; otherwise each call does.
import type { ClassSource } from "../../types/class-source";
import { globalType, UNTYPED, type Type } from "../../types/model";
import {
  allowsNull,
  alternativesOf,
  ancestorsOf,
  declarationOf,
  isOpen,
  matchDeclared,
  membersOf,
  typeKey,
} from "../../types/relations";
import { isInstanceOf, isObject, typeOfValue } from "../../wiring/runtime-types";
import { globalNamed, hasName, isRootName, kindNamed, kindOf } from "./type-patterns";

/** A parameter's type, or a name that was written in the pointcut. */
export type Wanted = Type | string;

/** A function decides for each value. */
export type InstanceTest = boolean | ((value: unknown) => boolean);

function isSurely(classes: ClassSource, type: Type, wanted: Wanted): boolean {
  if (typeof wanted === "string") {
    if (wanted.endsWith("[]")) return type.kind === "array" && isSurely(classes, type.element, wanted.slice(0, -2));
    const types = type.kind === "object" ? ancestorsOf(classes, type) : [type];
    return isRootName(wanted) || types.some((one) => hasName(classes, one, wanted));
  }
  return alternativesOf(wanted).some((one) => {
    if (one.kind === "object") return matchDeclared(classes, type, one) !== undefined;
    return one.kind === "literal" || one.kind === "enum" ? typeKey(one) === typeKey(type) : one.kind === kindOf(type);
  });
}

function mayBe(type: Type, wanted: Wanted): boolean {
  if (isOpen(type)) return true;
  if (typeof wanted === "string") return type.kind === "object" && kindNamed(wanted) === undefined;
  const isScalar = (one: Type): boolean => /^(string|number|boolean|enum)$/.test(kindOf(one));
  return alternativesOf(wanted).some((one) =>
    one.kind === "object" ? type.kind === "object" : /^(literal|enum)$/.test(one.kind) && isScalar(type),
  );
}

function valueTest(classes: ClassSource, wanted: Wanted): (value: unknown) => boolean {
  if (typeof wanted !== "string") {
    // `compile` keeps what is asked for here, and the test needs the class or the interface's members.
    for (const one of alternativesOf(wanted)) {
      if (one.kind !== "object" || one.id.startsWith("global#")) continue;
      if (declarationOf(classes, one)?.form === "class") classes.classOfType(one.id);
      else membersOf(classes, one);
    }
    return (value) =>
      value === null || value === undefined ? allowsNull(wanted) : isInstanceOf(classes, value, wanted);
  }
  if (wanted.endsWith("[]")) {
    const isItem = valueTest(classes, wanted.slice(0, -2));
    return (value) => Array.isArray(value) && value.every(isItem);
  }
  const global = globalType(globalNamed(wanted) ?? wanted);
  return (value) =>
    isSurely(classes, typeOfValue(classes, value), wanted) || (isObject(value) && isInstanceOf(classes, value, global));
}

export function instanceTest(classes: ClassSource, wanted: Wanted, declared: Type = UNTYPED): InstanceTest {
  if (typeof wanted === "string" ? wanted === "*" || isRootName(wanted) : isOpen(wanted)) return true;
  const alternatives = alternativesOf(declared);
  const sure = alternatives.filter((one) => isSurely(classes, one, wanted));
  if (sure.length === alternatives.length) return true;
  if (sure.length === 0 && !alternatives.some((one) => mayBe(one, wanted))) return false;
  const test = valueTest(classes, wanted);
  const isNullish = ({ kind }: Type): boolean => kind === "null" || kind === "undefined";
  // An object literal can be told by its declared type alone, so there only the null is left to look for.
  if (!alternatives.every((one) => sure.includes(one) || isNullish(one))) return test;
  return (value) => (value !== null && value !== undefined) || test(value);
}

/** For a bean, whose own class is known. */
export function isOfType(classes: ClassSource, type: Type, wanted: Wanted): boolean {
  return instanceTest(classes, wanted, type) === true;
}
