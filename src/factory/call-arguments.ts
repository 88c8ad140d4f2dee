// Arguments of a call that is not in any definition: in an expression, or from the command line.
import { BeansException, exceptionFor } from "../errors/exceptions";
import type { Class } from "../types/class-source";
import { describeSignature } from "../types/describe";
import type { Signature, Type } from "../types/model";
import { findMember, requiredCount } from "../types/relations";
import { convertValue } from "../wiring/convert-value";
import { typeOfValue } from "../wiring/runtime-types";
import type { Wiring } from "../wiring/wiring";

/** Converts the arguments for the first overload that takes them. With no known overloads they stay as they are. */
export function convertForSignatures(
  wiring: Wiring,
  owner: string,
  signatures: readonly Signature[],
  args: readonly unknown[],
): unknown[] {
  if (signatures.length === 0) return [...args];
  let firstError: unknown;
  for (const signature of signatures) {
    const { parameters } = signature;
    if (args.length < requiredCount(signature) || (args.length > parameters.length && !parameters.at(-1)?.rest))
      continue;
    try {
      return args.map((value, index) =>
        convertValue(wiring, value, { ...(parameters[index] ?? parameters.at(-1)!), owner }),
      );
    } catch (error) {
      if (!(error instanceof BeansException)) throw error;
      firstError ??= error;
    }
  }
  const described = signatures.map((signature) => describeSignature(owner, signature)).join(" or ");
  const message = `${described} cannot be called with ${args.length} argument${args.length === 1 ? "" : "s"}.`;
  throw firstError ?? exceptionFor({ code: "argument-mismatch", message });
}

/** With no method, `target` is a class to construct. */
export function convertArguments(
  wiring: Wiring,
  target: unknown,
  method: string | undefined,
  args: unknown[],
): unknown[] {
  const { classes } = wiring;
  const isClass = typeof target === "function";
  const type: Type | undefined = isClass ? classes.typeOfClass(target as Class) : typeOfValue(classes, target);
  if (type?.kind !== "object") return args;
  const signatures =
    method === undefined
      ? classes.declaration(type.id)?.constructors
      : (isClass
          ? classes.classOfType(type.id)?.statics.find(({ name }) => name === method)
          : findMember(classes, type, method)
        )?.signatures;
  return convertForSignatures(
    wiring,
    method === undefined ? type.name : `${type.name}.${method}`,
    signatures ?? [],
    args,
  );
}
