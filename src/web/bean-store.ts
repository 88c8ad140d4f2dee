import { dependentsFirst, type BeanRecord } from "../factory/bean-record";
import type { Engine } from "../factory/engine";
import { drive, isThenable, Wait, type Steps } from "../factory/steps";

export type Destruction = () => void | Promise<void>;

/** A promise only where something had to be awaited. It never rejects. */
export type Ending = Promise<unknown> | undefined;

function* awaitEach(calls: Iterable<() => unknown>): Steps<void> {
  for (const call of calls) {
    const result = call();
    if (isThenable(result)) yield new Wait(result);
  }
}

/** Calls each after the one before has finished. */
export function inTurn(calls: Iterable<() => unknown>): Ending {
  const outcome = drive(awaitEach(calls));
  return outcome instanceof Promise ? outcome : undefined;
}

/** The beans that one container has in one request or session. */
export class BeanStore {
  readonly beans = new Map<string, unknown>();
  /** In the order of creation. */
  readonly #destructions = new Map<string, { readonly owner: string; readonly destroy: Destruction }>();
  #ended = false;
  #ending: Ending;

  constructor(
    readonly engine: Engine,
    /** Called once its beans are gone. */
    private readonly onEnd: () => void,
  ) {}

  /** Its beans can be used while they are being destroyed, but no new one is made. */
  get ended(): boolean {
    return this.#ended;
  }

  onDestroy(name: string, owner: string, destroy: Destruction): void {
    // An asynchronous creation may finish after the end.
    if (this.#ended) void destroy();
    else this.#destructions.set(name, { owner, destroy });
  }

  remove(name: string): unknown {
    const bean = this.beans.get(name);
    this.beans.delete(name);
    this.#destructions.delete(name);
    return bean;
  }

  end(): Ending {
    if (this.#ended) return this.#ending;
    this.#ended = true;
    const forget = (): void => {
      this.beans.clear();
      this.#destructions.clear();
      this.#ending = undefined;
      this.onEnd();
    };
    return (this.#ending = inTurn([...this.#dependentsFirst(), forget]));
  }

  /** Last to first is not enough: a bean behind a proxy is created after the bean that holds it. */
  #dependentsFirst(): Destruction[] {
    const byOwner = new Map<BeanRecord, Destruction[]>();
    for (const { owner, destroy } of [...this.#destructions.values()].reverse()) {
      const record = this.engine.record(owner);
      byOwner.set(record, [...(byOwner.get(record) ?? []), destroy]);
    }
    const order = byOwner.size > 1 ? dependentsFirst(byOwner.keys()) : [...byOwner.keys()];
    return order.flatMap((record) => byOwner.get(record) ?? []);
  }
}
