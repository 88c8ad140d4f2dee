import { AsyncLocalStorage } from "node:async_hooks";
import type { Engine } from "../factory/engine";
import { inTurn, type BeanStore, type Ending } from "./bean-store";

/** What the running code belongs to. */
export interface Frame {
  readonly lifetime: Lifetime;
  /** Where the bean that is being created will be kept. */
  readonly creatingIn?: BeanStore;
}

export const frames = new AsyncLocalStorage<Frame | undefined>();

function depthOf(engine: Engine): number {
  let depth = 0;
  for (let at = engine.parent; at; at = at.parent) depth++;
  return depth;
}

/** A request or a session, with the beans that each container has in it. */
export abstract class Lifetime {
  abstract readonly scope: "request" | "session";
  readonly stores = new Map<Engine, BeanStore>();
  readonly #frame: Frame = { lifetime: this };
  #ended = false;
  #ending: Ending;

  get ended(): boolean {
    return this.#ended;
  }

  /** What holds the beans of that scope for code that runs in this lifetime. */
  abstract holderOf(scope: string): Lifetime | undefined;

  enter<T>(work: () => T): T {
    return frames.run(this.#frame, work);
  }

  /** A child context's beans go before its parent's. */
  end(): Ending {
    if (this.#ended) return this.#ending;
    this.#ended = true;
    const stores = [...this.stores.values()].reverse().sort((a, b) => depthOf(b.engine) - depthOf(a.engine));
    const calls = [...stores.map((store) => () => store.end()), () => this.afterEnd()];
    return (this.#ending = this.enter(() => inTurn(calls)));
  }

  dropStore(engine: Engine): void {
    this.stores.delete(engine);
  }

  protected afterEnd(): Ending {
    return undefined;
  }
}
