import { isPromise } from "../factory/user-calls";
import type { Call } from "./advisor";

/** Only a real promise: to call `then` on a query builder would run its query. */
export function isPending(value: unknown): value is Promise<unknown> {
  return (
    typeof value === "object" &&
    typeof (value as Partial<Promise<unknown>> | null)?.then === "function" &&
    isPromise(value)
  );
}

/** Goes on at once with a plain value, and later with a promised one. */
export function whenReady<T>(value: T | Promise<T>, next: (value: T) => unknown): unknown {
  return isPending(value) ? (value as Promise<T>).then(next) : next(value as T);
}

/** The caller of an async method gets a promise, also where advice throws or answers by itself. */
export function promising(call: Call): Call {
  return (...args) => {
    try {
      const result = call(...args);
      return isPending(result) ? result : Promise.resolve(result);
    } catch (error) {
      return Promise.reject(error);
    }
  };
}
