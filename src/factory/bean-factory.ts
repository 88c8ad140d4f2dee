import { exceptionFor } from "../errors/exceptions";
import { TypeName } from "../types/type-named";
import { unknownBean } from "../wiring/plan-reference";
import { withoutFactoryPrefix, type FoundBean } from "../wiring/wiring";
import type { Answers } from "./answers";
import type { BeanType } from "./bean-type";
import type { Creation } from "./creation";
import type { Engine } from "./engine";
import { contextClosed } from "./failures";
import { obtain, sharesProduct } from "./obtain";
import type { Steps } from "./steps";
import { probeFactoryBeans } from "./type-lookup";

/** The engine that has a bean of this type, and the bean's name there. */
function* locate(engine: Engine, type: BeanType, from: Creation): Steps<[Engine, string]> {
  for (let at: Engine | undefined = engine; at; at = at.parent) {
    yield* probeFactoryBeans(at, from);
    if (at.query(type).candidates().length > 0) return [at, at.query(type).uniqueName()];
  }
  return [engine, engine.query(type).uniqueName()];
}

function* lookUp(engine: Engine, key: string | BeanType, rest: readonly unknown[], from: Creation): Steps {
  if (engine.state === "closed") throw contextClosed();
  const [owner, name] = typeof key === "string" ? [engine, key] : yield* locate(engine, key, from);
  const [first] = rest;
  const isType =
    typeof key === "string" && rest.length === 1 && (typeof first === "function" || first instanceof TypeName);
  const hasArguments = !isType && rest.some((value) => value !== undefined);
  const bean = yield owner.obtain(name, from, hasArguments ? rest : undefined);
  if (isType) engine.query(first as BeanType).check(name, bean);
  // A TypeName is made anew for each call, so keeping it would leak.
  if (owner === engine && !hasArguments && !(key instanceof TypeName)) engine.answers.remember(key, name, bean);
  return bean;
}

/** Looks beans up. Both DefaultListableBeanFactory and the application contexts are one. */
export abstract class BeanFactory {
  /** @internal */
  readonly engine: Engine;
  readonly #singletons: Answers["singletons"];
  readonly #makers: Answers["makers"];

  /** @internal */
  constructor(engine: Engine) {
    // Not enumerable, so that logging a bean which holds its context does not print every definition and secret.
    this.engine = engine;
    Object.defineProperty(this, "engine", { enumerable: false });
    this.#singletons = engine.answers.singletons;
    this.#makers = engine.answers.makers;
  }

  getBean<T>(type: BeanType<T>, ...args: unknown[]): T;
  getBean<T>(name: string, type: BeanType<T>): T;
  /** `args` take the place of a prototype's constructor arguments. */
  getBean<T = unknown>(name: string, ...args: unknown[]): T;
  getBean(key: string | BeanType, ...rest: unknown[]): unknown {
    if (rest.length === 0) {
      const bean = this.#singletons.get(key);
      if (bean !== undefined) return bean;
      const make = this.#makers.get(key);
      if (make !== undefined) return make();
    }
    return this.#lookUp(key, rest);
  }

  /** For a lazy, prototype or scoped bean whose creation awaits. */
  getBeanAsync<T>(type: BeanType<T>, ...args: unknown[]): Promise<T>;
  getBeanAsync<T>(name: string, type: BeanType<T>): Promise<T>;
  getBeanAsync<T = unknown>(name: string, ...args: unknown[]): Promise<T>;
  async getBeanAsync(key: string | BeanType, ...rest: unknown[]): Promise<unknown> {
    const { engine } = this;
    const known = rest.length === 0 ? (this.#singletons.get(key) ?? this.#makers.get(key)?.()) : undefined;
    return known ?? (await engine.requests.runAsync((from) => lookUp(engine, key, rest, from))).value;
  }

  /** In this factory alone, in the order of definition. */
  getBeanNamesForType(type: BeanType): string[] {
    const { engine } = this;
    engine.requests.run((from) => probeFactoryBeans(engine, from));
    return engine
      .query(type)
      .candidates()
      .map(({ name }) => name);
  }

  getBeansOfType<T>(type: BeanType<T>): Map<string, T> {
    return new Map(this.getBeanNamesForType(type).map((name) => [name, this.getBean<T>(name)]));
  }

  /** Here or in a parent. */
  containsBean(name: string): boolean {
    const found = this.engine.wiring.find(name);
    return found !== undefined && (!name.startsWith("&") || this.#isFactory(found));
  }

  containsLocalBean(name: string): boolean {
    return this.containsBean(name) && this.engine.ownerOf(name) === this.engine;
  }

  containsBeanDefinition(name: string): boolean {
    return this.engine.host.registry.definitions.has(name);
  }

  getBeanDefinitionNames(): string[] {
    return [...this.engine.host.registry.definitions.keys()];
  }

  getBeanDefinitionCount(): number {
    return this.engine.host.registry.definitions.size;
  }

  /** Whether each look-up gives the same object. For a FactoryBean that means asking it. */
  isSingleton(name: string): boolean {
    const found = this.#find(name);
    if (found.node && !found.node.definition.isSingleton()) return false;
    return name.startsWith("&") ? this.#isFactory(found) : !this.#makesFreshProducts(name, found);
  }

  isPrototype(name: string): boolean {
    const found = this.#find(name);
    if (!found.node?.definition.isSingleton()) return found.node?.definition.isPrototype() ?? false;
    return !name.startsWith("&") && this.#makesFreshProducts(name, found);
  }

  isTypeMatch(name: string, type: BeanType): boolean {
    const found = this.#find(name);
    return this.engine
      .ownerOf(name)
      .query(type)
      .matches((name.startsWith("&") ? "&" : "") + found.name);
  }

  /** The bean's other names. Given an alias, the bean's own name comes first. */
  getAliases(name: string): string[] {
    const prefix = name.startsWith("&") ? "&" : "";
    const names: string[] = [];
    let canonical = withoutFactoryPrefix(name);
    for (
      let at: Engine | undefined = this.engine;
      at;
      at = at.wiring.find(canonical)?.wiring === at.wiring ? undefined : at.parent
    ) {
      canonical = at.host.registry.canonicalName(canonical);
      names.push(canonical, ...at.host.registry.aliasesOf(canonical));
    }
    return [...new Set(names)].map((one) => prefix + one).filter((one) => one !== name);
  }

  #lookUp(key: string | BeanType, rest: readonly unknown[]): unknown {
    const { engine } = this;
    const named = typeof key === "string" && rest.length === 0 && engine.state !== "closed";
    const finished = named ? engine.finished(engine.host.registry.canonicalName(key)) : undefined;
    if (finished) {
      this.#singletons.set(key, finished.instance);
      return finished.instance;
    }
    return engine.requests.run((from) => lookUp(engine, key, rest, from));
  }

  #find(name: string): FoundBean {
    const { wiring } = this.engine;
    const found = wiring.find(name);
    if (!found) throw exceptionFor(unknownBean(wiring, withoutFactoryPrefix(name)));
    return found;
  }

  #isFactory({ wiring, node }: FoundBean): boolean {
    return node !== undefined && wiring.shapeOf(node).product !== undefined;
  }

  #makesFreshProducts(name: string, found: FoundBean): boolean {
    const owner = this.engine.ownerOf(name);
    if (!this.#isFactory(found) || owner.record(found.name).given) return false;
    return !sharesProduct(owner.requests.run((from) => obtain(owner, found.name, from, undefined, true)));
  }
}
