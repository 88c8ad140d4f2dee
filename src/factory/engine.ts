import type { DefinitionHost } from "../definitions/host";
import { exceptionFor } from "../errors/exceptions";
import { didYouMean } from "../errors/suggest";
import type { ClassSource } from "../types/class-source";
import { UNTYPED } from "../types/model";
import { TypeName } from "../types/type-named";
import type { BeanNode, BeanPlan, InnerBeanPlan, ValuePlan } from "../wiring/plan";
import { typeOfValue } from "../wiring/runtime-types";
import { Wiring, withoutFactoryPrefix } from "../wiring/wiring";
import { Answers } from "./answers";
import { BeanRecord } from "./bean-record";
import type { BeanType } from "./bean-type";
import type { Creation } from "./creation";
import { contextClosed } from "./failures";
import { createClassSource, createHost } from "./host";
import { obtain, obtainInner } from "./obtain";
import { INTERNAL, type FactoryOptions, type InternalOptions } from "./options";
import { PostProcessors } from "./post-processors";
import { Requests } from "./requests";
import { resolveReference, resolveValue } from "./resolve-value";
import type { Scope } from "./scope";
import type { Steps } from "./steps";
import { TypeQuery } from "./type-lookup";

const DEFAULT_CLOSE_TIMEOUT = 30_000;

/** For beanwire/testing: a start that builds some beans only, and that the other beans' mistakes do not stop. */
export interface Slice {
  /** Takes the place of creating every singleton. */
  start(from: Creation): Steps<void>;
  /** Throws for a bean that must not be created. */
  admit(node: BeanNode): void;
}

/** The state of one container, which its factory and its context share. The steps of creation all work on it. */
export class Engine {
  readonly host: DefinitionHost;
  readonly classes: ClassSource;
  readonly wiring: Wiring;
  readonly parent: Engine | undefined;
  readonly closeTimeout: number;
  readonly onStage: InternalOptions["onStage"];
  readonly requests = new Requests();
  readonly processors = new PostProcessors();
  readonly scopes: Map<string, Scope>;
  /** The Aware methods after setBeanName, each with its argument. */
  readonly aware: (readonly [method: string, argument: unknown])[] = [];
  /** What autowiring gives for the container's own types, by type id. */
  readonly containerObjects = new Map<string, unknown>();
  readonly answers = new Answers(this);
  /** The plans of prototypes that were made with no callback at all. */
  readonly plainPlans = new WeakSet<BeanPlan>();
  /** In the order in which they were initialised. */
  readonly disposables = new Set<BeanRecord>();
  /** Beans with work under way that nobody awaits. */
  readonly unfinished = new Set<BeanRecord>();
  readonly replacedNames = new Set<string>();
  readonly probed = new Set<string>();
  /** While "closing", singletons that exist are still handed out, but none is made. */
  state: "open" | "closing" | "closed" = "open";
  /** Goes up whenever a look-up by type might give another answer. */
  generation = 0;
  /** A module could only be loaded asynchronously, so others may be like it. */
  modulesNeedAwait = false;
  slice: Slice | undefined;
  /** Hears of each finished singleton, named or inner, that may have callbacks. */
  onFinished: ((bean: unknown, node: BeanNode) => void) | undefined;
  readonly #records = new Map<string, BeanRecord>();
  readonly #queries = new Map<unknown, TypeQuery>();
  readonly #overrides: ReadonlyMap<string, unknown>;
  #overridesAt = -1;

  constructor(options: FactoryOptions) {
    this.parent = options.parent?.engine;
    this.host = createHost(options);
    this.classes = createClassSource(options, this.host.resources.classpath);
    this.wiring = new Wiring(this.host, this.classes, this.parent?.wiring);
    this.closeTimeout = options.closeTimeout ?? DEFAULT_CLOSE_TIMEOUT;
    this.onStage = options[INTERNAL]?.onStage;
    this.scopes = new Map(Object.entries(options.scopes ?? {}));
    this.#overrides = new Map(Object.entries(options.overrides ?? {}));
  }

  /** By any of the bean's names. */
  record(asked: string): BeanRecord {
    const name = this.host.registry.canonicalName(withoutFactoryPrefix(asked));
    if (this.#overrides.size > 0 && this.#overridesAt !== this.host.registry.version) this.#applyOverrides();
    let record = this.#records.get(name);
    if (!record) this.#records.set(name, (record = new BeanRecord(name)));
    return record;
  }

  existingRecord(canonicalName: string): BeanRecord | undefined {
    return this.#records.get(withoutFactoryPrefix(canonicalName));
  }

  records(): IterableIterator<BeanRecord> {
    return this.#records.values();
  }

  /** The record of a singleton that anybody may be given as it is. */
  finished(canonicalName: string): BeanRecord | undefined {
    const record = this.#records.get(canonicalName);
    return record?.ready && !record.isFactory && !record.cycle?.open.size ? record : undefined;
  }

  /** The engine that has this bean, or this one if none has. */
  ownerOf(name: string): Engine {
    if (!this.parent) return this;
    const found = this.wiring.find(name);
    return !found || found.wiring === this.wiring ? this : this.parent.ownerOf(found.name);
  }

  obtain(name: string, from: Creation, args?: readonly unknown[]): Steps {
    if (this.state === "closed") throw contextClosed();
    const owner = this.ownerOf(name);
    if (owner === this) return obtain(this, name, from, args);
    return owner.obtain((name.startsWith("&") ? "&" : "") + this.wiring.find(name)!.name, from, args);
  }

  obtainInner(plan: InnerBeanPlan, from: Creation): Steps {
    return obtainInner(this, plan, from);
  }

  /** Says the plan's warnings the first time. */
  planOf(node: BeanNode): BeanPlan {
    if (node.plan) return node.plan;
    const plan = this.wiring.planOf(node);
    for (const warning of plan.warnings) this.host.problems.warn(warning);
    return plan;
  }

  /** For a proxy, provider or lookup method, long after its holder was made. */
  resolveLater(plan: ValuePlan, holder: BeanRecord | undefined, args?: readonly unknown[]): unknown {
    return this.requests.run((from) => this.#laterSteps(from, plan, args), holder);
  }

  resolveLaterAsync(plan: ValuePlan, holder: BeanRecord | undefined, args?: readonly unknown[]): Promise<unknown> {
    return this.requests.runAsync((from) => this.#laterSteps(from, plan, args), holder).then(({ value }) => value);
  }

  query(type: BeanType): TypeQuery {
    if (typeof type !== "function" && !(type instanceof TypeName)) {
      const message = `A bean is looked up by its name, its class or typeNamed("…"), but ${String(type)} was given.`;
      throw exceptionFor({ code: "invalid-options", message });
    }
    const key = type instanceof TypeName ? type.name : type;
    let query = this.#queries.get(key);
    if (!query) this.#queries.set(key, (query = new TypeQuery(this, type)));
    return query;
  }

  registerSingleton(name: string, instance: unknown): void {
    if (!this.isOverridden(name)) Object.assign(this.record(name), { instance, ready: true, given: true });
    this.wiring.externals.set(name, () => typeOfValue(this.classes, instance));
    this.host.registry.touch();
  }

  /** One of the context's own beans, which is found by name alone and made only if it is used. */
  supplySingleton(name: string, supply: () => unknown): void {
    if (this.host.registry.isNameInUse(name) || this.wiring.externals.has(name)) return;
    Object.assign(this.record(name), { supply, given: true });
    this.wiring.externals.set(name, () => UNTYPED);
    this.host.registry.touch();
  }

  /** Lets autowiring give one of the container's own objects for these of our types. */
  provide(object: unknown, ...typeNames: string[]): void {
    for (const name of typeNames) {
      this.containerObjects.set(`beanwire#${name}`, object);
      this.wiring.containerTypes.add(`beanwire#${name}`);
    }
  }

  isOverridden(name: string): boolean {
    return this.#overrides.has(name);
  }

  /** Throws for an override that replaces nothing, which is usually a misspelling. */
  checkOverrides(): void {
    for (const name of this.#overrides.keys()) {
      if (this.wiring.find(name)?.wiring === this.wiring) continue;
      const message = `The option "overrides" names "${name}", but no bean of this context has that name.${didYouMean(name, this.wiring.knownNames())}`;
      throw exceptionFor({ code: "unknown-bean", message, subject: name });
    }
  }

  onSingleton(record: BeanRecord, node: BeanNode): void {
    if (record.replaced) this.replacedNames.add(record.name);
    this.generation++;
    if (!record.plain) this.onFinished?.(record.instance, node);
  }

  forget(record: BeanRecord): void {
    record.forget();
    this.generation++;
    this.answers.clear();
  }

  /** Keeps the dependencies of these beans alive until the work is over. The result never rejects. */
  keepBusy(records: readonly BeanRecord[], work: Promise<unknown>): Promise<unknown> {
    const release = (): void => {
      for (const record of records) {
        if (record.busy !== busy) continue;
        record.busy = undefined;
        this.unfinished.delete(record);
      }
    };
    const busy = work.then(release, release);
    for (const record of records) {
      record.busy = busy;
      this.unfinished.add(record);
    }
    return busy;
  }

  #laterSteps(from: Creation, plan: ValuePlan, args: readonly unknown[] | undefined): Steps {
    if (plan.kind !== "bean") return resolveValue(this, from, plan);
    return resolveReference(this, from, plan, args?.length ? args : undefined);
  }

  #applyOverrides(): void {
    const { registry } = this.host;
    this.#overridesAt = registry.version;
    for (const [name, instance] of this.#overrides) {
      Object.assign(this.record(name), { instance, ready: true, given: true });
    }
  }
}
