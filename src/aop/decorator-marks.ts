// Our decorators are read from the source and do nothing when they run. They only leave a mark, so that one which the
// type model does not show, as in a build without its source, is noticed.
import { inert, type BeanDecorator } from "../decorators/decorator";
import { exceptionFor } from "../errors/exceptions";

export interface Mark {
  readonly name: string;
  readonly given: unknown;
}

const marks = new WeakMap<object, Mark[]>();
let anyMarks = false;

/** `given` are the arguments in the decorator's parentheses. */
export function marking(name: string, given: readonly unknown[]): BeanDecorator {
  if (given.length > 1 || typeof given[0] === "function") {
    const message = `Write @${name}() with its parentheses, and at most one argument.`;
    throw exceptionFor({ code: "invalid-decorator", message });
  }
  return (target: unknown, context?: unknown, descriptor?: unknown): void => {
    // It refuses a #private member.
    inert(target, context as never);
    const isLegacyMember = typeof context === "string" || typeof context === "symbol";
    const marked: unknown = isLegacyMember ? (descriptor as PropertyDescriptor | undefined)?.value : target;
    if (typeof marked !== "function") return;
    // Decorators run from the last to the first.
    marks.set(marked, [{ name, given: given[0] }, ...marksOn(marked)]);
    anyMarks = true;
  };
}

/** The decorators that ran on a class or a method. */
export function marksOn(value: unknown): readonly Mark[] {
  return (typeof value === "function" && marks.get(value)) || [];
}

export function hasAnyMarks(): boolean {
  return anyMarks;
}
