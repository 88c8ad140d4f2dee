import { exceptionFor, type BeansException } from "../errors/exceptions";
import type { Engine } from "../factory/engine";
import type { ObjectFactory, Scope } from "../factory/scope";
import { inactiveScope } from "../factory/scoped-beans";
import { BeanStore, inTurn, type Ending } from "./bean-store";
import { frames, type Lifetime } from "./lifetime";

function tooLate(scope: string, name: string): BeansException {
  const message = `The bean "${name}" has ${scope} scope, but the request or session that this code belongs to has ended. Await the work in the handler, or give it a request of its own with WebScopes.run().`;
  return exceptionFor({ code: "scope-inactive", message });
}

/** One container's part in every request and session. */
class ContainerScopes {
  /** Each with what to call when its beans of this container are gone. */
  readonly #holders = new Map<Lifetime, (() => void) | undefined>();
  #closing: Ending;
  #endingSessions = false;

  constructor(private readonly engine: Engine) {}

  scope(scope: string): Scope {
    const storeInUse = (): BeanStore | undefined => {
      const { lifetime, creatingIn } = frames.getStore() ?? {};
      return creatingIn?.engine === this.engine ? creatingIn : lifetime?.stores.get(this.engine);
    };
    return {
      get: (name, objectFactory) => this.#get(scope, name, objectFactory),
      remove: (name) => storeInUse()?.remove(name),
      registerDestructionCallback: (name, callback, owner) => storeInUse()?.onDestroy(name, owner, callback),
      close: () => (this.#closing ?? this.#close())?.then(() => undefined),
    };
  }

  #get(scope: string, name: string, objectFactory: ObjectFactory): unknown {
    const { engine } = this;
    const lifetime = frames.getStore()?.lifetime;
    // Once the sessions are gone, nothing would destroy a new one's beans in time, so they last for the request.
    const sessionsGone = this.#endingSessions || engine.state !== "open";
    const holder = sessionsGone && lifetime?.scope === "request" ? lifetime : lifetime?.holderOf(scope);
    if (!lifetime || !holder) throw exceptionFor(inactiveScope(scope, name));
    // Also for a session bean: this is how closing knows to wait for the request.
    if (!lifetime.ended) this.#storeOf(lifetime);
    const store = holder.ended ? holder.stores.get(engine) : this.#storeOf(holder);
    if (store?.beans.has(name)) return store.beans.get(name);
    if (!store || store.ended) throw tooLate(scope, name);
    const bean = frames.run({ lifetime, creatingIn: store }, () => objectFactory.getObject());
    store.beans.set(name, bean);
    return bean;
  }

  #storeOf(holder: Lifetime): BeanStore {
    const { engine } = this;
    let store = holder.stores.get(engine);
    if (store) return store;
    store = new BeanStore(engine, () => {
      this.#holders.get(holder)?.();
      this.#holders.delete(holder);
      holder.dropStore(engine);
    });
    holder.stores.set(engine, store);
    this.#holders.set(holder, undefined);
    return store;
  }

  #close(): Ending {
    const holdersOf = (scope: string): Lifetime[] => [...this.#holders.keys()].filter((one) => one.scope === scope);
    const requests = holdersOf("request");
    // A request that closes the context would wait for itself.
    const others = requests.filter((request) => request !== frames.getStore()?.lifetime);
    return (this.#closing = inTurn([
      () => this.#awaitRequests(others),
      () => this.#endAll(requests),
      () => (this.#endingSessions = true),
      () => this.#endAll(holdersOf("session")),
      () => {
        this.#endingSessions = false;
        this.#closing = undefined;
      },
    ]));
  }

  /** For half of the time that closing allows, which leaves the other half for destroying. */
  #awaitRequests(requests: readonly Lifetime[]): Ending {
    if (requests.length === 0) return undefined;
    const limit = this.engine.closeTimeout / 2;
    const ended = requests.map((request) => new Promise<void>((resolve) => this.#holders.set(request, resolve)));
    return new Promise((resolve) => {
      const giveUp = (): void => {
        const count = requests.filter((request) => this.#holders.has(request)).length;
        const message = `Closing waited ${limit} ms for the requests in flight, and then destroyed the beans of the ${count} that had not ended. This limit is half of the option closeTimeout.`;
        resolve(undefined);
        this.engine.host.problems.warn({ code: "close-timeout", message });
      };
      const timer = limit === Infinity ? undefined : setTimeout(giveUp, limit);
      void Promise.all(ended).then(() => resolve(clearTimeout(timer)));
    });
  }

  #endAll(holders: readonly Lifetime[]): Ending {
    const endings = holders.flatMap((holder) => holder.enter(() => holder.stores.get(this.engine)?.end()) ?? []);
    return endings.length > 0 ? Promise.all(endings) : undefined;
  }
}

const byEngine = new WeakMap<Engine, ContainerScopes>();

export function webScope(engine: Engine, name: string): Scope {
  let scopes = byEngine.get(engine);
  if (!scopes) byEngine.set(engine, (scopes = new ContainerScopes(engine)));
  return scopes.scope(name);
}
