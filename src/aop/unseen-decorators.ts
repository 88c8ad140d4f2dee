// A decorator that ran but is not in the type model would be skipped in silence. That is an error.
import { exceptionFor } from "../errors/exceptions";
import type { ClassSource } from "../types/class-source";
import type { Type } from "../types/model";
import { inheritedAnnotations } from "./annotations";
import { hasAnyMarks, marksOn } from "./decorator-marks";

/** Holds the marks of `names`, on a prototype and those above it, against the type that the bean is taken to have. */
export function checkDecoratorsAreSeen(
  classes: ClassSource,
  prototype: unknown,
  type: Type | undefined,
  names: readonly string[],
  beanName: string,
): void {
  if (!hasAnyMarks() || names.length === 0) return;
  for (
    let holder = prototype as object | null;
    holder && Object.getPrototypeOf(holder);
    holder = Object.getPrototypeOf(holder) as object | null
  ) {
    for (const key of Object.getOwnPropertyNames(holder)) {
      const method = key === "constructor" ? undefined : key;
      for (const name of marksOn(Object.getOwnPropertyDescriptor(holder, key)!.value)) {
        if (!names.includes(name)) continue;
        if (type?.kind === "object" && inheritedAnnotations(classes, type, method, [name]).length > 0) continue;
        const place = method === undefined ? "its class" : `its method "${method}"`;
        const message =
          `The bean "${beanName}" has @${name}() on ${place}, but decorators are read from source files and that one was not found. ` +
          `Keep the source beside the build, or use "beanwire compile". If a factory makes the bean, declare its class as the return type.`;
        throw exceptionFor({ code: "invalid-decorator", message });
      }
    }
  }
}
