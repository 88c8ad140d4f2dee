// The life of one bean, from its constructor to the point where it can be handed out.
import type { BeanDefinition } from "../definitions/bean-definition";
import { exceptionFor } from "../errors/exceptions";
import { existsBeforeItems, type BeanPlan } from "../wiring/plan";
import { INFERRED } from "../wiring/plan-bean";
import { hasNoCallbacks } from "./callbacks";
import type { Creation } from "./creation";
import { isDeferredProxy } from "./deferred";
import { disposalFor, type Disposal } from "./disposal";
import type { Engine } from "./engine";
import { blame, contextClosed } from "./failures";
import { applyProcessors, awareCalls, callInitMethods, initMethods } from "./initialize";
import { instantiate, releaseResult } from "./instantiate";
import { populate } from "./populate";
import type { Steps } from "./steps";
import { dispose, disposeNow } from "./teardown";
import { callForBean, callForEffect, loadClass, methodOf } from "./user-calls";
import { ValueFactoryBean } from "./value-factory-bean";

export function isFactoryBean(bean: unknown): boolean {
  return (
    !isDeferredProxy(bean) && methodOf(bean, "getObject") !== undefined && methodOf(bean, "getObjectType") !== undefined
  );
}

function* askBeforeInstantiation(engine: Engine, creation: Creation, { instantiation }: BeanPlan): Steps {
  const { name, definition } = creation.node!;
  if (instantiation.kind !== "construct" || definition.infrastructure) return undefined;
  for (const processor of engine.processors.having("postProcessBeforeInstantiation")) {
    const args = [yield* loadClass(engine, creation, instantiation.resolved), name];
    creation.at("postProcessBeforeInstantiation");
    const bean = yield* callForBean(
      engine,
      creation,
      processor,
      methodOf(processor, "postProcessBeforeInstantiation")!,
      args,
    );
    if (bean !== undefined && bean !== null) return bean;
  }
  return undefined;
}

/** Whether every stage after injection would do nothing to the bean. */
function isPlain(definition: BeanDefinition, bean: object): boolean {
  const { initMethodName: init, destroyMethodName: destroy } = definition;
  if (definition.postConstruct.length + definition.preDestroy.length > 0 || destroy === INFERRED) return false;
  if (init && (definition.enforceInitMethod || init in bean)) return false;
  if (destroy && !definition.isPrototype() && (definition.enforceDestroyMethod || destroy in bean)) return false;
  return hasNoCallbacks(bean);
}

let scopedInnerBeans = 0;

function* registerDisposal(engine: Engine, creation: Creation, disposal: Disposal): Steps<void> {
  const { definition, name, outer } = creation.node!;
  if (!definition.isSingleton()) {
    const key = outer ? `${name}#${++scopedInnerBeans}` : name;
    const scope = engine.scopes.get(definition.scope!);
    scope?.registerDestructionCallback?.(key, () => disposeNow(engine, disposal), creation.record!.name);
  } else if (engine.state === "closed") {
    // Closing gave up waiting for this bean, so nobody else will destroy it.
    yield* dispose(engine, disposal);
  } else {
    creation.record!.disposal = disposal;
    engine.disposables.add(creation.record!);
  }
}

function checkEarlyReference(creation: Creation, raw: unknown, finished: unknown): unknown {
  const { early, node } = creation;
  if (!early || finished === raw || finished === early.value) return early ? early.value : finished;
  const message = `The bean "${node!.name}" was given to other beans of its cycle, and a post-processor then replaced it. Give that post-processor a getEarlyBeanReference method, or break the cycle.`;
  throw exceptionFor({ code: "circular-dependency", message });
}

/** Runs every stage, and gives what the post-processors made of the bean. */
export function* createBean(engine: Engine, creation: Creation, args: readonly unknown[] | undefined): Steps {
  const { task } = creation;
  const node = creation.node!;
  const record = creation.record!;
  const { name, definition } = node;
  const interrupted = task.current;
  task.current = creation;
  try {
    if (engine.state !== "open" && definition.isSingleton()) throw contextClosed(name);
    engine.slice?.admit(node);
    const plan = engine.planOf(node);
    const processed = engine.processors.count > 0;
    engine.onStage?.(name, "begin");
    const substitute = processed ? yield* askBeforeInstantiation(engine, creation, plan) : undefined;
    if (substitute !== undefined) {
      record.replaced = true;
      return yield* applyProcessors(engine, creation, "postProcessAfterInitialization", substitute);
    }

    const factory = definition.product ? new ValueFactoryBean(engine, node, plan) : undefined;
    if (factory && existsBeforeItems(definition)) creation.raw = { value: factory };
    const made = yield* instantiate(engine, creation, plan, args);
    const raw = factory ? factory.hold(made) : made;
    creation.raw = { value: raw };
    engine.onStage?.(name, "construct");
    if (raw === null) return null;

    if (processed || plan.properties.length > 0 || plan.injections.length > 0) {
      yield* populate(engine, creation, plan, raw);
      engine.onStage?.(name, "inject");
    }
    if (!processed && plan.instantiation.kind === "construct" && isPlain(definition, raw as object)) {
      if (definition.isPrototype()) engine.plainPlans.add(plan);
      creation.plain = true;
      engine.onStage?.(name, "ready");
      return checkEarlyReference(creation, raw, raw);
    }
    for (const [method, argument] of awareCalls(engine, node, raw)) {
      creation.at("method", method);
      yield* callForEffect(engine, creation, raw, methodOf(raw, method)!, [argument]);
      engine.onStage?.(name, method);
    }
    let bean = processed ? yield* applyProcessors(engine, creation, "postProcessBeforeInitialization", raw) : raw;
    const init = initMethods(node, bean);
    if (init.length > 0)
      yield* callInitMethods(engine, creation, bean, init, () => releaseResult(engine, creation)(raw));

    // From here on the bean is owed its destruction, even if a later stage fails.
    creation.at("");
    const disposal = definition.isPrototype() ? undefined : disposalFor(engine, node, raw);
    if (disposal) yield* registerDisposal(engine, creation, disposal);
    if (engine.state === "closed" && definition.isSingleton()) throw contextClosed(name);

    if (processed) bean = yield* applyProcessors(engine, creation, "postProcessAfterInitialization", bean);
    bean = checkEarlyReference(creation, raw, bean);
    if (bean !== raw) record.replaced = true;
    engine.onStage?.(name, "ready");
    return bean;
  } catch (error) {
    throw blame(creation, error);
  } finally {
    task.current = interrupted;
  }
}

/** A FactoryBean's product. Of all the stages, it gets only postProcessAfterInitialization. */
export function* createProduct(engine: Engine, creation: Creation, factory: unknown, processed: boolean): Steps {
  const { task } = creation;
  const interrupted = task.current;
  task.current = creation;
  try {
    creation.at("method", "getObject");
    const product = (yield* callForBean(engine, creation, factory, methodOf(factory, "getObject")!, [])) ?? null;
    if (!(factory instanceof ValueFactoryBean)) engine.onStage?.(creation.node!.name, "getObject");
    if (product === null || !processed || isDeferredProxy(product)) return product;
    const bean = yield* applyProcessors(engine, creation, "postProcessAfterInitialization", product);
    if (bean !== product) creation.record!.replaced = true;
    return bean;
  } catch (error) {
    throw blame(creation, error);
  } finally {
    task.current = interrupted;
  }
}
