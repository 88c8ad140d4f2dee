// Our decorators are read from the source and do nothing when they run. They only leave a mark, so that one which the
// type model does not show, as in a build without its source, is noticed.
import { exceptionFor } from "../errors/exceptions";

/** Works as a standard decorator and under `experimentalDecorators`. */
export type Decorator = (target: unknown, context?: unknown, descriptor?: unknown) => void;

const marks = new WeakMap<object, string[]>();
let anyMarks = false;

/** @internal `given` are the arguments in the decorator's parentheses. */
export function marking(name: string, given: readonly unknown[]): Decorator {
  if (given.length > 1 || typeof given[0] === "function") {
    const message = `Write @${name}() with its parentheses, and at most one argument.`;
    throw exceptionFor({ code: "invalid-decorator", message });
  }
  return (target, context, descriptor) => {
    const isLegacyMember = typeof context === "string" || typeof context === "symbol";
    const marked: unknown = isLegacyMember ? (descriptor as PropertyDescriptor | undefined)?.value : target;
    if (typeof marked !== "function") return;
    marks.set(marked, [...marksOn(marked), name]);
    anyMarks = true;
  };
}

/** @internal The decorators that ran on a class or a method. */
export function marksOn(value: unknown): readonly string[] {
  return (typeof value === "function" && marks.get(value)) || [];
}

/** @internal */
export function hasAnyMarks(): boolean {
  return anyMarks;
}
