// Puts the advice that was chosen for a bean in front of the running object.
import type { DefaultListableBeanFactory } from "../factory/default-listable-bean-factory";
import { orderOf } from "../factory/order";
import type { ObjectType, Type } from "../types/model";
import { matchDeclared } from "../types/relations";
import { typeOfValue } from "../wiring/runtime-types";
import type { Advisor, BeanSource, Call, Site } from "./advisor";
import { promising } from "./promises";
import { createProxy, ultimateTarget, type ChainMaker } from "./proxy";
import { methodsOf } from "./subject";
import { chainOf, type Link, type Woven } from "./weaving";

function wrapLink(next: Call, { advice, test }: Link, site: Site): Call {
  const advised = advice.wrap(next, site);
  const call: Call = test ? (...args) => (test(args) ? advised(...args) : next(...args)) : advised;
  return site.method.promises === "always" ? promising(call) : call;
}

export class Weaver {
  /** Kept, so that advice still runs for a call that a destroy method makes while the context closes. */
  readonly #singletons = new Map<string, object>();
  readonly #wanted = new Set<string>();

  constructor(readonly factory: DefaultListableBeanFactory) {}

  /** The bean's own class where the model has it, and otherwise what it was declared to be. */
  typeOf(bean: object, declared: Type): ObjectType | undefined {
    const { classes } = this.factory.engine;
    const actual = typeOfValue(classes, ultimateTarget(bean));
    if (declared.kind !== "object") return actual.kind === "object" ? actual : undefined;
    if (actual.kind !== "object" || actual.id === declared.id || !classes.declaration(actual.id)?.members)
      return declared;
    // A class may fit the interface that its factory returns without saying so; pointcuts go by what was declared.
    return matchDeclared(classes, actual, declared) ? actual : declared;
  }

  proxyFor(target: object, woven: Woven): object {
    const { subject } = woven;
    const { wiring } = this.factory.engine;
    const supplier = (source: BeanSource): (() => object) => this.#supplier(source);
    const methodOf = (source: BeanSource, name: string): Call | undefined => this.#methodOf(source, name);
    const askOrder = ({ orderedBy }: Advisor): number | undefined => orderedBy && orderOf(supplier(orderedBy)());
    const chains = new Map<string, ChainMaker>();
    for (const [method, links] of woven.methods) {
      const orderers = links.length > 1 ? woven.advisors.flatMap(({ orderedBy }) => orderedBy ?? []) : [];
      const needs = [...orderers, ...links.flatMap(({ advice }) => advice.needs)].map(({ name }) => name);
      for (const name of needs) this.#wanted.add(name);
      chains.set(method.name, (inner, proxy) => {
        const site: Site = { subject, method, target, proxy, wiring, supplier, methodOf };
        const make = (): Call =>
          chainOf(woven, method, askOrder).reduceRight((next, link) => wrapLink(next, link, site), inner);
        const missing = method.promises === "always" ? needs.filter((name) => !this.#isAtHand(name)) : [];
        return missing.length > 0 ? this.#await(missing).then(make) : make();
      });
    }
    const declared = methodsOf(subject).map(({ name }) => name);
    return createProxy(target, declared, chains);
  }

  /** Takes hold of the aspects that exist, without creating any. */
  keepExisting(): void {
    for (const name of this.#wanted) if (this.#isShared(name) && this.#isAtHand(name)) this.#singleton(name);
  }

  #isShared(name: string): boolean {
    return this.factory.engine.wiring.find(name)?.node?.definition.isSingleton() !== false;
  }

  #isAtHand(name: string): boolean {
    if (this.#singletons.has(name) || !this.#isShared(name)) return true;
    return this.factory.engine.ownerOf(name).existingRecord(name)?.ready === true;
  }

  /** An async method can wait for an aspect that starts asynchronously. */
  async #await(names: readonly string[]): Promise<void> {
    for (const name of names) this.#singletons.set(name, await this.factory.getBeanAsync<object>(name));
  }

  #singleton(name: string): object {
    let bean = this.#singletons.get(name);
    if (!bean) this.#singletons.set(name, (bean = this.factory.getBean<object>(name)));
    return bean;
  }

  /** Bound once: a look-up by name, in code that all advice shares, would cost more than the rest of the call. */
  #methodOf(source: BeanSource, name: string): Call | undefined {
    const supply = this.#supplier(source) as () => Record<string, Call>;
    if (!this.#isShared(source.name)) return (...args) => supply()[name]!(...args);
    const method: unknown = supply()[name];
    return typeof method === "function" ? (method as Call).bind(supply()) : undefined;
  }

  #supplier({ name, path = [] }: BeanSource): () => object {
    const within = (holder: object): object => path.reduce((at, key) => Reflect.get(at, key) as object, holder);
    if (!this.#isShared(name)) return () => within(this.factory.getBean<object>(name));
    const bean = within(this.#singleton(name));
    return () => bean;
  }
}
