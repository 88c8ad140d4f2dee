// Finding the beans that are post-processors, and running or registering them in Spring's order.
import { applyPlaceholders, finishPlaceholders } from "../definitions/placeholders";
import { Creation } from "../factory/creation";
import type { DefaultListableBeanFactory } from "../factory/default-listable-bean-factory";
import type { Engine } from "../factory/engine";
import { blame } from "../factory/failures";
import { orderOf } from "../factory/order";
import { POST_PROCESSOR_METHODS } from "../factory/post-processors";
import type { Steps } from "../factory/steps";
import { callForEffect, methodOf } from "../factory/user-calls";
import { BeansException } from "../errors/exceptions";
import { findMember, hasMethod } from "../types/relations";
import { exposedType } from "../wiring/bean-shape";
import type { BeanNode } from "../wiring/plan";

const REGISTRY_METHOD = "postProcessBeanDefinitionRegistry";
const FACTORY_METHOD = "postProcessBeanFactory";
/** Our own extensions use it to see the definitions once every other post-processor is done with them. */
const FINAL_METHOD = "postProcessFinalDefinitions";

const TIERS = ["priority", "ordered", "plain"] as const;

interface Processor {
  readonly node: BeanNode;
  readonly bean: unknown;
}

/** How `validate` keeps the user's code from running. */
export interface ProcessorGuard {
  mayRun(node: BeanNode): boolean;
  onFailure(node: BeanNode, error: BeansException): void;
}

function has({ wiring, classes }: Engine, node: BeanNode, member: string): boolean {
  return findMember(classes, exposedType(wiring.shapeOf(node)), member) !== undefined;
}

function tierOf(engine: Engine, node: BeanNode): (typeof TIERS)[number] {
  if (has(engine, node, "priorityOrdered")) return "priority";
  const ordered = hasMethod(engine.classes, exposedType(engine.wiring.shapeOf(node)), "getOrder");
  return ordered || node.definition.order !== undefined ? "ordered" : "plain";
}

/** A tier is created whole before any of it acts, so none of it is subject to the others. */
function* createTier(
  engine: Engine,
  nodes: readonly BeanNode[],
  from: Creation,
  guard?: ProcessorGuard,
): Steps<Processor[]> {
  const processors: Processor[] = [];
  for (const node of nodes) {
    if (guard?.mayRun(node) === false) continue;
    try {
      processors.push({ node, bean: yield engine.obtain(node.name, from) });
    } catch (error) {
      if (!guard || !(error instanceof BeansException)) throw error;
      guard.onFailure(node, error);
    }
  }
  return processors.sort((a, b) => orderOf(a.bean, a.node.definition) - orderOf(b.bean, b.node.definition));
}

class DefinitionProcessing {
  readonly #engine: Engine;
  readonly #taken = new Set<string>();
  readonly #created: Processor[] = [];
  #found: { readonly version: number; readonly nodes: readonly BeanNode[] } | undefined;

  constructor(
    private readonly factory: DefaultListableBeanFactory,
    private readonly from: Creation,
    private readonly guard: ProcessorGuard | undefined,
  ) {
    this.#engine = factory.engine;
  }

  *run(): Steps<void> {
    const { host } = this.#engine;
    yield* this.#runTier(REGISTRY_METHOD, "priority");
    yield* this.#runTier(REGISTRY_METHOD, "ordered");
    // One may register another.
    while (yield* this.#runTier(REGISTRY_METHOD));
    yield* this.#invoke(this.#created, FACTORY_METHOD);

    const configured = this.#candidates().some((node) => has(this.#engine, node, "resolvesPlaceholders"));
    yield* this.#runTier(FACTORY_METHOD, "priority");
    if (!configured && this.#pending(FACTORY_METHOD).length > 0) {
      // The user's post-processors may have placeholders of their own.
      applyPlaceholders(host, { sources: [...host.environment.getPropertySources()], ignoreUnresolvable: true });
    }
    yield* this.#runTier(FACTORY_METHOD, "ordered");
    yield* this.#runTier(FACTORY_METHOD);
    yield* this.#invoke(this.#created, FINAL_METHOD);
    finishPlaceholders(host, configured);
  }

  #candidates(): readonly BeanNode[] {
    const { wiring, host } = this.#engine;
    const { version } = host.registry;
    if (this.#found?.version !== version) {
      this.#found = { version, nodes: wiring.nodesWithMethod(REGISTRY_METHOD, FACTORY_METHOD) };
    }
    return this.#found.nodes;
  }

  #pending(method: string): BeanNode[] {
    return this.#candidates().filter((node) => !this.#taken.has(node.name) && has(this.#engine, node, method));
  }

  /** With no tier, all that are left. False where there were none. */
  *#runTier(method: string, tier?: (typeof TIERS)[number]): Steps<boolean> {
    const nodes = this.#pending(method).filter((node) => !tier || tierOf(this.#engine, node) === tier);
    for (const { name } of nodes) this.#taken.add(name);
    const processors = yield* createTier(this.#engine, nodes, this.from, this.guard);
    this.#created.push(...processors);
    yield* this.#invoke(processors, method);
    return nodes.length > 0;
  }

  *#invoke(processors: readonly Processor[], name: string): Steps<void> {
    const engine = this.#engine;
    for (const { node, bean } of processors) {
      const method = methodOf(bean, name);
      if (!method) continue;
      const creation = new Creation(this.from.task, this.from, node, engine.record(node.name));
      creation.at("method", name);
      try {
        yield* callForEffect(engine, creation, bean, method, [this.factory]);
      } catch (error) {
        // What a post-processor says about another bean's definition is not its own failure.
        const failure = error instanceof BeansException ? error : blame(creation, error);
        if (!this.guard) throw failure;
        this.guard.onFailure(node, failure);
      } finally {
        creation.finish();
      }
      engine.host.registry.touch();
    }
  }
}

/** Runs the definition-registry and bean-factory post-processors, and fills in placeholders. */
export function* processDefinitions(
  factory: DefaultListableBeanFactory,
  from: Creation,
  guard?: ProcessorGuard,
): Steps<void> {
  yield* new DefinitionProcessing(factory, from, guard).run();
  factory.frozen = true;
}

export function* registerBeanPostProcessors(engine: Engine, from: Creation): Steps<void> {
  const nodes = engine.wiring.nodesWithMethod(...POST_PROCESSOR_METHODS);
  for (const tier of TIERS) {
    const members = nodes.filter((node) => tierOf(engine, node) === tier);
    for (const { bean } of yield* createTier(engine, members, from)) engine.processors.add(bean as object);
  }
  engine.answers.clear();
}
