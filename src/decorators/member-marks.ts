// The decorators of members leave a mark when they run, so that one on a class which no declared type shows is noticed.
import { inert, type AnyDecorator } from "./decorator";

/** By prototype: each decorated member's name, with a decorator that it has. */
const marks = new WeakMap<object, Map<string, string>>();

function mark(prototype: object, member: string, decorator: string): void {
  marks.set(prototype, (marks.get(prototype) ?? new Map<string, string>()).set(member, decorator));
}

export function markingMember(decorator: string): AnyDecorator {
  return (target: unknown, context?: unknown, descriptorOrIndex?: unknown): void => {
    inert(target, context as never);
    if (typeof context === "string") {
      if (typeof descriptorOrIndex !== "number") mark(target as object, context, decorator);
      return;
    }
    // A standard decorator is not told its class, which only an instance shows.
    const standard = context as Partial<ClassFieldDecoratorContext> | undefined;
    let marked: unknown;
    standard?.addInitializer?.(function (this: unknown) {
      const prototype = Object.getPrototypeOf(this) as object;
      if (prototype !== marked) mark(prototype, String(standard.name), decorator);
      marked = prototype;
    });
  };
}

export function markedMembers(bean: object): (readonly [member: string, decorator: string])[] {
  const found: (readonly [string, string])[] = [];
  for (let at: object | null = Object.getPrototypeOf(bean); at; at = Object.getPrototypeOf(at)) {
    found.push(...(marks.get(at) ?? []));
  }
  return found;
}
