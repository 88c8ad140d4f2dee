// The little that a decorator must keep at run time, because it cannot be read from the source.
import type { Class } from "../types/class-source";
import { inert, type BeanDecorator, type ComponentDecorator } from "./decorator";

export interface Kept {
  conditions?: readonly unknown[];
  schema?: unknown;
  imports?: readonly unknown[];
  /** The files on the stack when the class was decorated. One of them declares it. */
  files?: readonly string[];
}

/** Registered, so that a starter which brings its own copy of beanwire is understood too. */
const KEPT = Symbol.for("beanwire.kept");

const FRAMES_KEPT = 8;

export function keptOn(holder: unknown): Kept {
  return typeof holder === "function" && Object.hasOwn(holder, KEPT) ? (Reflect.get(holder, KEPT) as Kept) : {};
}

function keep(holder: unknown, change: (kept: Kept) => Kept): void {
  if (typeof holder !== "function") return;
  const kept = keptOn(holder);
  Object.defineProperty(holder, KEPT, { value: { ...kept, ...change(kept) }, configurable: true });
}

function callingFiles(callee: (...args: never[]) => unknown): string[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const trace: { stack?: unknown } = {};
  // Reflect.set fails quietly where the built-ins are frozen.
  Reflect.set(Error, "prepareStackTrace", (_: Error, sites: NodeJS.CallSite[]) =>
    sites.flatMap((site) => site.getFileName() ?? []),
  );
  Reflect.set(Error, "stackTraceLimit", FRAMES_KEPT);
  try {
    Error.captureStackTrace(trace, callee);
    return Array.isArray(trace.stack) ? (trace.stack as string[]) : [];
  } finally {
    Reflect.set(Error, "prepareStackTrace", prepareStackTrace);
    Reflect.set(Error, "stackTraceLimit", stackTraceLimit);
  }
}

/** Notes where the class is, since AnnotationConfigApplicationContext may be given nothing but the class itself. */
export const located: ComponentDecorator = (target: Class): void => {
  if (!keptOn(target).files) keep(target, () => ({ files: callingFiles(located) }));
};

/** Keeps something on the decorated class or method. */
export function keeping(change: (kept: Kept) => Kept): BeanDecorator {
  return (target: unknown, context?: unknown, descriptor?: PropertyDescriptor): void => {
    inert(target as Class, context as undefined);
    keep(descriptor ? descriptor.value : target, change);
  };
}
