// A call through the caches, in Spring's order: early evictions, the look-up, the method, puts, late evictions.
import { answering } from "../../decorators/expression-requests";
import { BeansException, exceptionFor } from "../../errors/exceptions";
import { findMember } from "../../types/relations";
import { typeOfValue } from "../../wiring/runtime-types";
import type { BeanSource, Call, Site } from "../advisor";
import { placeOf, type MethodSignature } from "../aspects/join-point";
import { isPending } from "../promises";
import { labelOf } from "../subject";
import type { Cache, CacheKey, CacheManager, KeyGenerator } from "./cache";
import { comparableKey, defaultKey } from "./keys";
import { argumentVariables, type CacheExpression, type CacheOperation } from "./operations";

export interface PlacedOperation extends CacheOperation {
  readonly manager: BeanSource;
  readonly generator: BeanSource | undefined;
}

/** A property's value is a text, and Spring reads these as false. */
const FALSE_TEXT = /^(false|off|no|0|)$/i;

/** Each value that is yielded comes back as it is, or awaited if it is a promise. */
type Steps = Generator<unknown, unknown, unknown>;

/** Stays synchronous until a step gives a promise. */
function run(steps: Steps, resumed?: unknown): unknown {
  let step = steps.next(resumed);
  while (!step.done && !isPending(step.value)) step = steps.next(step.value);
  return step.done ? step.value : (step.value as Promise<unknown>).then((value) => run(steps, value));
}

export class CachedMethod {
  readonly #signature: MethodSignature;
  readonly #variables: readonly string[][];
  /** The runs under way, by key, for `sync`. */
  readonly #running = new Map<unknown, Promise<unknown>>();

  constructor(
    private readonly operations: readonly PlacedOperation[],
    private readonly next: Call,
    private readonly site: Site,
  ) {
    this.#signature = placeOf(site, next).signature;
    this.#variables = argumentVariables(site.method);
  }

  call(args: unknown[]): unknown {
    const shared = this.operations.find(({ sync }) => sync);
    if (!shared || !this.#holds(shared.condition, args)) return run(this.#steps(args));
    const key = this.#keyOf(shared, args);
    const underWay = this.#running.get(key);
    if (underWay) return underWay;
    const result = run(this.#steps(args));
    if (!isPending(result)) return result;
    const running = result.finally(() => this.#running.delete(key));
    this.#running.set(key, running);
    return running;
  }

  *#steps(args: unknown[]): Steps {
    const active = (kind: CacheOperation["kind"], result?: unknown): PlacedOperation[] =>
      this.operations.filter((operation) => operation.kind === kind && this.#holds(operation.condition, args, result));
    for (const operation of active("evict-before")) yield* this.#evict(operation, args);
    // The keys are taken now, since the method may change its arguments.
    const readers = active("cacheable").map((operation) => [operation, this.#keyOf(operation, args)] as const);
    let hit: { value: unknown } | undefined;
    for (const [operation, key] of readers) {
      for (const cache of this.#cachesOf(operation)) hit ??= (yield this.#answer(cache.get(key))) as typeof hit;
    }
    const result = hit && !this.#mayPut(args) ? hit.value : yield this.next(...args);
    const keeps = ({ unless }: PlacedOperation): boolean => !unless || !this.#holds(unless, args, result);
    // A result that is not kept need not have a key.
    const writers = active("put", result)
      .filter(keeps)
      .map((operation) => [operation, this.#keyOf(operation, args, result)] as const);
    const missed = hit ? [] : readers.filter(([operation]) => keeps(operation));
    for (const [operation, key] of [...missed, ...writers]) {
      for (const cache of this.#cachesOf(operation)) yield this.#answer(cache.put(key, result));
    }
    for (const operation of active("evict", result)) yield* this.#evict(operation, args, result);
    return result;
  }

  /** A condition on the result cannot be asked yet, so as in Spring the method runs. */
  #mayPut(args: unknown[]): boolean {
    return this.operations.some(
      ({ kind, condition, conditionNeedsResult }) =>
        kind === "put" && (conditionNeedsResult || this.#holds(condition, args)),
    );
  }

  *#evict(operation: PlacedOperation, args: unknown[], result?: unknown): Generator<unknown, void, unknown> {
    for (const cache of this.#cachesOf(operation)) {
      yield this.#answer(operation.allEntries ? cache.clear() : cache.evict(this.#keyOf(operation, args, result)));
    }
  }

  #answer(answer: unknown): unknown {
    const { subject, method } = this.site;
    if (method.promises !== "never" || !isPending(answer)) return answer;
    answer.catch(() => undefined);
    const message = `The cache answered with a promise, but ${labelOf(subject, method)} is not async.`;
    throw exceptionFor({ code: "async-required", message, position: method.member.position });
  }

  #cachesOf({ manager, cacheNames, annotation }: PlacedOperation): Cache[] {
    const caches = this.site.supplier(manager)() as CacheManager;
    return cacheNames.map((name) => {
      const cache = caches.getCache(name);
      if (cache) return cache;
      const message = `The cache manager "${manager.name}" has no cache "${name}".`;
      throw exceptionFor({ code: "invalid-decorator", message, position: annotation.position });
    });
  }

  #keyOf({ key, generator, annotation }: PlacedOperation, args: unknown[], result?: unknown): CacheKey {
    if (!key && !generator) return defaultKey(args);
    const { subject, method, target } = this.site;
    const value = key
      ? this.#evaluate(key, args, result)
      : (this.site.supplier(generator!)() as KeyGenerator).generate(target, this.#signature, ...args);
    if (value !== null && value !== undefined) return comparableKey(value);
    const label = key?.label ?? `The key that "${generator!.name}" made for ${labelOf(subject, method)}`;
    const message = `${label} is null or undefined, so unrelated calls would share one entry. Leave such calls out with "condition".`;
    throw exceptionFor({ code: "expression-failed", message, position: annotation.position });
  }

  #holds(condition: CacheExpression | undefined, args: unknown[], result?: unknown): boolean {
    if (!condition) return true;
    const answer = this.#evaluate(condition, args, result);
    return typeof answer === "string" ? !FALSE_TEXT.test(answer.trim()) : Boolean(answer);
  }

  #evaluate({ parsed, label, position, declared }: CacheExpression, args: unknown[], result: unknown): unknown {
    const { evaluateSync } = require("../../expression/evaluate") as typeof import("../../expression/evaluate");
    const { wiring, target, method } = this.site;
    const isRest = (index: number): boolean => method.signatures.some(({ parameters }) => parameters[index]?.rest);
    const variables = new Map<string, unknown>([["result", result]]);
    this.#variables.forEach((names, index) => {
      for (const name of names) variables.set(name, isRest(index) ? args.slice(index) : args[index]);
    });
    const root = { methodName: method.name, method: this.#signature, target, args };
    const containsBean = (name: string): boolean => wiring.find(name) !== undefined;
    const { classes, host } = wiring;
    const declaresProperty = (owner: unknown, name: string): boolean =>
      declared.has(name) || findMember(classes, typeOfValue(classes, owner), name) !== undefined;
    const answer = answering(wiring, position.file, (name) => this.site.supplier({ name })());
    try {
      return evaluateSync(parsed, { limits: host.limits, root, variables, containsBean, declaresProperty }, answer);
    } catch (error) {
      if (!(error instanceof BeansException) || error.problem.position) throw error;
      throw exceptionFor({ ...error.problem, message: `${label} failed. ${error.problem.message}`, position });
    }
  }
}
