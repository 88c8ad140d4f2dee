// A JDK method that is named as a factory-method, such as a map's putAll or System.getProperty.
import { exceptionFor } from "../errors/exceptions";
import type { Limits } from "../errors/limits";
import type { Problem } from "../errors/problem";
import { builtinsOf, missingMember, runBuiltin } from "./access";
import { arityMismatch } from "./builtin";
import { Budget, Failure } from "./failure";
import { jdkClass } from "./jdk-classes";
import { plain } from "./values";

export interface JdkCall {
  /** The bean that it is to be run on, in place of its owner. */
  readonly bean: string | undefined;
  run(receiver: unknown, args: readonly unknown[]): unknown;
}

export function findJdkCall(owner: unknown, name: string, limits: Limits): JdkCall | undefined {
  const builtin = owner === null || owner === undefined ? undefined : builtinsOf(owner).get(name);
  if (!builtin) return undefined;
  const run = (receiver: unknown, args: readonly unknown[]): unknown => {
    try {
      return plain(runBuiltin(builtin, name, receiver, [...args], new Budget(limits)));
    } catch (error) {
      throw error instanceof Failure ? exceptionFor(error.problem) : error;
    }
  };
  return { bean: builtin.bean, run };
}

/** The JDK class on which a static method can be called with so many arguments, or why not. Unset for other classes. */
export function findJdkOwner(className: string, name: string, count: number): { owner: unknown } | Problem | undefined {
  const owner = jdkClass(className);
  const statics = owner?.parts.statics;
  if (!statics) return undefined;
  const builtin = statics.get(name);
  if (!builtin) {
    const message = missingMember(`beanwire's ${className}`, "method", name, [...statics.keys()]);
    return { code: "unknown-method", message };
  }
  const message = arityMismatch(name, builtin.arity, count);
  return message ? { code: "argument-mismatch", message } : { owner };
}
