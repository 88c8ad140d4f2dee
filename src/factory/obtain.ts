// From a name to an object: depends-on, then the bean's scope, then a FactoryBean's product.
import { SCOPED_TARGET_PREFIX } from "../definitions/registry";
import { BeanNotOfRequiredTypeException, exceptionFor } from "../errors/exceptions";
import type { BeanNode, InnerBeanPlan } from "../wiring/plan";
import { abstractBean, notAFactoryBean, unknownBean } from "../wiring/plan-reference";
import { isObject } from "../wiring/runtime-types";
import { withoutFactoryPrefix } from "../wiring/wiring";
import { BeanRecord } from "./bean-record";
import { Creation } from "./creation";
import type { Engine } from "./engine";
import { blame, cycleError } from "./failures";
import { createBean, createProduct, isFactoryBean } from "./lifecycle";
import { fitted } from "./resolve-value";
import { obtainScoped } from "./scoped-beans";
import { existingInstance, publish } from "./singletons";
import { Wait, type Steps } from "./steps";
import { destroy } from "./teardown";
import { probeFactoryBeans } from "./type-lookup";
import { methodOf } from "./user-calls";

type Arguments = readonly unknown[] | undefined;

/** As in Spring, this comes before the bean counts as being created, so what it depends on may refer back to it. */
function* startDependencies(engine: Engine, node: BeanNode, record: BeanRecord, from: Creation): Steps<void> {
  const asking = new Creation(from.task, from, node, record);
  const chain = (asking.dependsOnChain = from.dependsOnChain ?? new Set());
  if (chain.has(record)) throw cycleError(from, node.name, "depends-on");
  chain.add(record);
  try {
    for (const name of node.definition.dependsOn) {
      const owner = engine.ownerOf(name);
      if (owner === engine) owner.record(name).addDependent(record);
      yield owner.obtain(name, asking);
    }
  } catch (error) {
    throw blame(asking, error);
  } finally {
    chain.delete(record);
  }
}

function* createSingleton(engine: Engine, node: BeanNode, record: BeanRecord, from: Creation, args: Arguments): Steps {
  const creation = (record.creation = new Creation(from.task, from, node, record));
  try {
    const bean = yield createBean(engine, creation, args);
    record.plain = creation.plain;
    record.isFactory = !creation.plain && isFactoryBean(bean);
    publish(record, creation, bean);
    engine.onSingleton(record, node);
    return bean;
  } catch (error) {
    // Its inner beans, and the beans of its cycle that were given it, go with it.
    const teardown = destroy(engine, [record]);
    if (teardown && from.task.async) yield new Wait(teardown);
    record.creation = record.innerBeans = undefined;
    creation.finish({ error });
    throw error;
  }
}

function* createPrototype(engine: Engine, node: BeanNode, record: BeanRecord, from: Creation, args: Arguments): Steps {
  const { task } = from;
  if (!task.beginUnshared(record)) throw cycleError(from, node.name, "unshared");
  const creation = new Creation(task, from, node, record);
  try {
    return yield createBean(engine, creation, args);
  } finally {
    task.endUnshared(record);
    creation.finish();
  }
}

export function sharesProduct(factory: unknown): boolean {
  return methodOf(factory, "isSingleton")?.call(factory) !== false;
}

function* freshProduct(
  engine: Engine,
  node: BeanNode,
  record: BeanRecord,
  from: Creation,
  factory: unknown,
  processed: boolean,
): Steps {
  const creation = new Creation(from.task, from, node, record);
  try {
    return yield createProduct(engine, creation, factory, processed);
  } finally {
    creation.finish();
  }
}

function* obtainProduct(engine: Engine, node: BeanNode, record: BeanRecord, from: Creation, factory: unknown): Steps {
  // A factory that a cycle reaches before it is finished gives a product that is neither processed nor kept.
  const unfinished = node.definition.isSingleton() && !record.ready;
  if (!record.ready || !sharesProduct(factory))
    return yield* freshProduct(engine, node, record, from, factory, !unfinished);
  const product = (record.product ??= new BeanRecord(record.name));
  const existing = yield* existingInstance(engine, product, from);
  if (existing) return existing.value;
  const creation = (product.creation = new Creation(from.task, from, node, record));
  try {
    const bean = yield createProduct(engine, creation, factory, true);
    publish(product, creation, bean);
    engine.generation++;
    return bean;
  } catch (error) {
    product.creation = undefined;
    creation.finish({ error });
    throw error;
  }
}

/** The bean of this name, which belongs to this engine or to none. `itself`: a FactoryBean is not asked for its product. */
export function* obtain(engine: Engine, asked: string, from: Creation, args: Arguments, itself = false): Steps {
  const { wiring } = engine;
  const name = engine.host.registry.canonicalName(withoutFactoryPrefix(asked));
  let node = wiring.node(name);
  if (!node && !wiring.externals.has(name)) throw exceptionFor(unknownBean(wiring, withoutFactoryPrefix(asked)));
  const record = engine.record(name);
  if (record.given || !node) return record.ready ? record.instance : (record.instance ??= record.supply?.());
  const { definition } = node;
  if (definition.abstract) throw exceptionFor(abstractBean(name));

  if (!record.ready && !record.creation) {
    if (definition.dependsOn.length > 0) yield startDependencies(engine, node, record, from);
    if (!node.plan && (definition.autowire !== "no" || definition.injections.length > 0)) {
      yield* probeFactoryBeans(engine, from);
      node = wiring.node(name) ?? node;
    }
  }
  let bean: unknown;
  if (definition.isSingleton()) {
    const existing = record.ready || record.creation ? yield* existingInstance(engine, record, from) : undefined;
    bean = existing ? existing.value : yield* createSingleton(engine, node, record, from, args);
  } else if (definition.isPrototype()) {
    bean = yield* createPrototype(engine, node, record, from, args);
  } else {
    bean = yield* obtainScoped(engine, node, record, from, args);
  }

  if (definition.factoryMethodName !== undefined && !record.ready && !record.madePrototype && isObject(bean)) {
    record.madePrototype = Object.getPrototypeOf(bean) ?? Object.prototype;
    engine.generation++;
  }
  if (itself) return bean;
  const isFactory = record.ready ? record.isFactory : isFactoryBean(bean);
  if (!asked.startsWith("&")) return isFactory ? yield* obtainProduct(engine, node, record, from, bean) : bean;
  if (!isFactory) throw new BeanNotOfRequiredTypeException(notAFactoryBean(name));
  return bean;
}

const scopedTargetNames = new WeakMap<object, string>();
let scopedTargets = 0;

/** The inner bean behind a scoped proxy is kept by its scope, under a name that no other bean has. */
function* obtainScopedTarget(engine: Engine, plan: InnerBeanPlan, from: Creation): Steps {
  const { value } = plan.node.outer!;
  const name = scopedTargetNames.get(value) ?? `${SCOPED_TARGET_PREFIX}${plan.node.name}#${++scopedTargets}`;
  scopedTargetNames.set(value, name);
  const node = { ...plan.node, name, plan: engine.planOf(plan.node) };
  const record = engine.record(name);
  if (node.definition.dependsOn.length > 0) yield startDependencies(engine, node, record, from);
  const make = node.definition.isPrototype() ? createPrototype : obtainScoped;
  const bean = yield* make(engine, node, record, from, undefined);
  const product = isFactoryBean(bean) ? yield* freshProduct(engine, node, record, from, bean, true) : bean;
  return fitted(engine, from, plan, product, record.replaced);
}

/** An inner bean lives and dies with the bean around it. */
export function* obtainInner(engine: Engine, plan: InnerBeanPlan, from: Creation): Steps {
  const { node } = plan;
  if (node.definition.scopedProxy) return yield* obtainScopedTarget(engine, plan, from);
  const outer = from.record!;
  const lasting = from.node!.definition.isSingleton();
  const record = lasting ? new BeanRecord(node.name) : outer;
  if (lasting) {
    record.addDependent(outer);
    (outer.innerBeans ??= []).push(record);
  }
  if (node.definition.dependsOn.length > 0) yield startDependencies(engine, node, record, from);
  const creation = new Creation(from.task, from, node, record);
  let bean: unknown;
  try {
    bean = yield createBean(engine, creation, undefined);
  } finally {
    creation.finish();
  }
  if (lasting && node.definition.isSingleton()) engine.onFinished?.(bean, node);
  if (isFactoryBean(bean)) bean = yield* freshProduct(engine, node, record, from, bean, true);
  return fitted(engine, from, plan, bean, record.replaced);
}
