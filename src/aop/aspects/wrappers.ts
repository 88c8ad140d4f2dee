// When each kind of advice runs. A promise that the advice returns is awaited only if the method gives one too.
import type { Call } from "../advisor";
import { isPending, whenReady } from "../promises";
import type { Method } from "../subject";

export const ADVICE_KINDS = ["around", "before", "after", "after-returning", "after-throwing"] as const;
export type AdviceKind = (typeof ADVICE_KINDS)[number];

/** The option that names the parameter for what the method returned or threw. */
export function outcomeOptionOf(kind: AdviceKind): "returning" | "throwing" | undefined {
  if (kind === "after-returning") return "returning";
  return kind === "after-throwing" ? "throwing" : undefined;
}

/** Calls the advice. `outcome` is what the method returned or threw. */
export type Invoker = (args: unknown[], outcome?: unknown) => unknown;

function before(next: Call, invoke: Invoker, { promises }: Method): Call {
  if (promises === "always") return (...args) => whenReady(invoke(args), () => next(...args));
  // V8 drops an array of arguments that is only ever spread, so the advice gets one of its own.
  const advise: Call = (...args) => invoke(args);
  return (...args) => {
    advise(...args);
    return next(...args);
  };
}

function after(next: Call, onReturn: Invoker | undefined, onThrow: Invoker | undefined): Call {
  return (...args) => {
    let result: unknown;
    try {
      result = next(...args);
    } catch (error) {
      onThrow?.(args, error);
      throw error;
    }
    if (!isPending(result)) {
      onReturn?.(args, result);
      return result;
    }
    return result.then(
      (value) => whenReady(onReturn?.(args, value), () => value),
      (error: unknown) => whenReady(onThrow?.(args, error), () => Promise.reject(error)),
    );
  };
}

export function wrapCall(kind: AdviceKind, next: Call, invoke: Invoker, method: Method): Call {
  if (kind === "around") return (...args) => invoke(args);
  if (kind === "before") return before(next, invoke, method);
  return after(next, kind === "after-throwing" ? undefined : invoke, kind === "after-returning" ? undefined : invoke);
}
