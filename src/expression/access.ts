// Properties, indexes and methods of values.
import { describeThrown } from "../errors/format";
import { maskValue } from "../errors/secrets";
import { didYouMean } from "../errors/suggest";
import { Arguments, arityMismatch, JdkClass, type Builtin, type Builtins } from "./builtin";
import { LIST_METHODS, MAP_METHODS, RECORD_METHODS, SET_METHODS } from "./collection-methods";
import { fail, Failure, type Budget } from "./failure";
import { jdkConstant, jdkConstantNames } from "./jdk-constants";
import {
  findMethod,
  getterNames,
  isForbiddenMember,
  isNative,
  isObject,
  memberNames,
  propertyNameOf,
  readProperty,
  type Method,
} from "./members";
import { isNumeric, Real } from "./numbers";
import {
  BOOLEAN_METHODS,
  NANOSECONDS_IN,
  NUMBER_METHODS,
  OBJECT_METHODS,
  TEXT_METHODS,
  TIME_UNIT_METHODS,
} from "./text-methods";
import { admit, charge, describeValue, fromSlot, isCollection, isMapping, valueAt } from "./values";

/** Reading long text counts as work, even where the result is small. */
const CHARACTERS_READ_PER_STEP = 16;

export interface AccessContext {
  readonly budget: Budget;
  declaresProperty(target: unknown, name: string): boolean;
}

/** Runs code that is not ours, whose exceptions become the cause of a failure. */
export function attempt<T>(what: string, run: () => T): T {
  try {
    return run();
  } catch (cause) {
    if (cause instanceof Failure) throw cause;
    throw new Failure({
      code: "expression-failed",
      message: `${what} threw: ${maskValue(describeThrown(cause))}`,
      cause,
    });
  }
}

export function builtinsOf(target: unknown): Builtins {
  if (typeof target === "string") return NANOSECONDS_IN.has(target) ? TIME_UNIT_METHODS : TEXT_METHODS;
  if (typeof target === "boolean") return BOOLEAN_METHODS;
  if (isNumeric(target)) return NUMBER_METHODS;
  if (isCollection(target)) return Array.isArray(target) ? LIST_METHODS : SET_METHODS;
  if (target instanceof JdkClass) return target.parts.statics ?? new Map();
  if (!isMapping(target)) return OBJECT_METHODS;
  return target instanceof Map ? MAP_METHODS : RECORD_METHODS;
}

export function runBuiltin(builtin: Builtin, name: string, target: unknown, args: unknown[], budget: Budget): unknown {
  const mismatch = arityMismatch(name, builtin.arity, args.length);
  if (mismatch) fail(mismatch);
  if (typeof target === "string") budget.spend(Math.floor(target.length / CHARACTERS_READ_PER_STEP));
  const result = attempt(`${name}()`, () => builtin.run(target as never, new Arguments(name, args, budget)));
  return admit(builtin.reads ? result : charge(result, budget));
}

function isOurs(target: unknown): boolean {
  return !isObject(target) || target instanceof Real || target instanceof JdkClass;
}

/** Of a collection's own methods only those in our tables may be reached. */
function isUnlisted(target: unknown, member: unknown): boolean {
  return (isCollection(target) || target instanceof Map) && isNative(member);
}

/** A method that the target's class or the target itself defines. */
export function userMethod(target: unknown, name: string): Method | undefined {
  const found = isOurs(target) ? undefined : findMethod(target, name);
  return isUnlisted(target, found) ? undefined : found;
}

/** The Java getter behind a property of a built-in value, such as `isEmpty` behind `empty`. */
export function builtinGetter(builtins: Builtins, name: string): Builtin | undefined {
  const names = name === "size" || name === "length" ? [name] : getterNames(name);
  return names.map((getter) => builtins.get(getter)).find((getter) => getter && !arityMismatch(name, getter.arity, 0));
}

export function missingMember(owner: string, kind: "property" | "method", name: string, known: string[]): string {
  if (isForbiddenMember(name)) return `An expression may not use "${name}", which leads to a prototype or constructor.`;
  const hint = didYouMean(name, kind === "property" ? known.map(propertyNameOf) : known);
  return `${owner.replace(/^(?=text$|a |an )./, (first) => first.toUpperCase())} has no ${kind} "${name}".${hint}`;
}

export function failMissing(target: unknown, kind: "property" | "method", name: string, hint = ""): never {
  if (target === null) fail(`Cannot use the ${kind} "${name}" of null. Where null is expected, write "?.${name}".`);
  const constants = target instanceof JdkClass ? jdkConstantNames(target.name) : undefined;
  const own = isOurs(target) ? (constants ?? []) : memberNames(target);
  const known = kind === "method" ? [...own, ...builtinsOf(target).keys()] : own;
  return fail(missingMember(describeValue(target), kind, name, known) + hint);
}

/** Asks an Environment, or anything else that has `getProperty(key)`. */
function askForKey(target: unknown, key: string): { value: unknown } | undefined {
  const getProperty = userMethod(target, "getProperty");
  return getProperty && { value: admit(attempt("getProperty()", () => Reflect.apply(getProperty, target, [key]))) };
}

export function findProperty(target: unknown, name: string, context: AccessContext): { value: unknown } | undefined {
  if (target instanceof JdkClass) return jdkConstant(`${target.name}.${name}`);
  const found = isOurs(target) ? undefined : attempt(`Reading "${name}"`, () => readProperty(target, name));
  if (found && !isUnlisted(target, found.value)) return { value: fromSlot(target, name, found.value) };
  if (!isOurs(target) && !isForbiddenMember(name) && context.declaresProperty(target, name)) return { value: null };
  const getter = builtinGetter(builtinsOf(target), name);
  return getter ? { value: runBuiltin(getter, name, target, [], context.budget) } : askForKey(target, name);
}

export function readIndex(target: unknown, index: unknown, context: AccessContext): unknown {
  if (target === null) fail("Cannot index into null.");
  if (isMapping(target) && !userMethod(target, "getProperty")) {
    // Spring converts the index to the map's declared key type, which here only the keys can show.
    const numbered = target instanceof Map && typeof target.keys().next().value === "number";
    const converts = numbered && typeof index === "string" && !target.has(index) && /^-?\d+$/.test(index);
    return valueAt(target, converts ? Number(index) : index);
  }
  if (typeof target === "string" || isCollection(target) || target instanceof Uint8Array) {
    const items = target instanceof Set ? [...target] : target;
    if (typeof index === "string" && !/^\s*[+-]?\d+\s*$/.test(index)) fail("This index must be a number, not text.");
    const at = new Arguments("[]", [index], context.budget).int(0);
    if (at < 0 || at >= items.length) fail(`Index ${at} is out of range: the length is ${items.length}.`);
    return fromSlot(target, at, items[at]);
  }
  if (typeof index !== "string") fail(`Cannot index into ${describeValue(target)} with ${describeValue(index)}.`);
  const found = askForKey(target, index) ?? findProperty(target, index, context);
  return found ? found.value : failMissing(target, "property", index);
}
