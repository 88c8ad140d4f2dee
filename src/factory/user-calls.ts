// Calls into the user's code, any of which may turn out to be asynchronous.
import { SCOPED_TARGET_PREFIX } from "../definitions/registry";
import { exceptionFor } from "../errors/exceptions";
import type { ResolvedClass } from "../types/class-source";
import { builtInTag, isObject } from "../wiring/runtime-types";
import { callFor, type Creation } from "./creation";
import type { Engine } from "./engine";
import { asyncRequired, describeStage } from "./failures";
import { isThenable, Wait, type Steps } from "./steps";

export type Method = (...args: unknown[]) => unknown;

/** Looks a method up on anything, null and primitives included. */
export function methodOf(bean: unknown, name: string | symbol): Method | undefined {
  const member: unknown = isObject(bean) ? (bean as Record<string | symbol, unknown>)[name] : undefined;
  return typeof member === "function" ? (member as Method) : undefined;
}

/** Only a real promise: a bean may well have a `then` method of its own, as a Fastify server has. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return isObject(value) && builtInTag(value) === "Promise";
}

/** Releases what a promise that nobody can wait for goes on to make. */
export type Release = (result: unknown) => unknown;

/** Awaits; or on the synchronous path fails, and leaves neither an unhandled rejection nor an open resource. */
export function* settle(engine: Engine, creation: Creation, promise: PromiseLike<unknown>, release?: Release): Steps {
  if (creation.task.async) return yield new Wait(promise);
  engine.keepBusy(creation.record ? [creation.record] : [], Promise.resolve(promise).then(release));
  const name = creation.node?.name ?? "";
  const what = `The ${describeStage(creation)} of the bean "${name}" returned a promise.`;
  if (!name.startsWith(SCOPED_TARGET_PREFIX)) throw asyncRequired(what);
  const message = `${what} A proxy cannot await: call "await getBeanAsync(${JSON.stringify(name)})" earlier in the same scope.`;
  throw exceptionFor({ code: "async-required", message });
}

/** For a method whose result is a bean. */
export function* callForBean(
  engine: Engine,
  creation: Creation,
  self: unknown,
  method: Method,
  args: readonly unknown[],
  release?: Release,
): Steps {
  const result = callFor(creation, method, self, args);
  return isPromise(result) ? yield* settle(engine, creation, result, release) : result;
}

/** For a method that is called for its effect. */
export function* callForEffect(
  engine: Engine,
  creation: Creation,
  self: unknown,
  method: Method,
  args: readonly unknown[],
  release?: Release,
): Steps<void> {
  const result = callFor(creation, method, self, args);
  if (result !== self && isThenable(result)) yield* settle(engine, creation, result, release);
}

export function* loadClass(engine: Engine, creation: Creation, resolved: ResolvedClass, member?: string): Steps {
  const loading = creation.task.async ? engine.classes.loadAsync(resolved) : undefined;
  if (loading) {
    engine.modulesNeedAwait = true;
    yield new Wait(loading);
  }
  return engine.classes.load(resolved, member);
}
