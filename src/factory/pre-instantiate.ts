import type { BeanNode } from "../wiring/plan";
import { BeanNotOfRequiredTypeException, exceptionFor } from "../errors/exceptions";
import { Creation } from "./creation";
import type { Engine } from "./engine";
import { blame, contextClosed } from "./failures";
import { obtain } from "./obtain";
import { Wait, type Steps } from "./steps";
import { callForEffect, methodOf } from "./user-calls";

/** Calls a method of a finished bean as part of starting, with failures laid at that bean's door. */
export function* callOnBean(
  engine: Engine,
  from: Creation,
  node: BeanNode,
  bean: unknown,
  method: string,
  release?: () => unknown,
): Steps<void> {
  const creation = new Creation(from.task, from, node, node.outer ? undefined : engine.record(node.name));
  creation.at("method", method);
  engine.onStage?.(node.name, "begin");
  try {
    yield* callForEffect(engine, creation, bean, methodOf(bean, method)!, [], release);
    engine.onStage?.(node.name, method);
  } catch (error) {
    throw blame(creation, error);
  } finally {
    creation.finish();
  }
}

function* startSingleton(engine: Engine, name: string, from: Creation): Steps<void> {
  const node = engine.wiring.node(name);
  if (engine.state !== "open") throw contextClosed(name);
  // As in Spring, a missing parent stops the start even where the bean is lazy.
  if (node?.problem?.code === "unknown-parent")
    throw blame(new Creation(from.task, from, node, undefined), exceptionFor(node.problem));
  if (!node || node.definition.abstract || node.definition.lazyInit || !node.definition.isSingleton()) return;
  if (engine.finished(name)) return;
  const factory = yield obtain(engine, name, from, undefined, true);
  const { isFactory, replaced } = engine.record(name);
  if (replaced && !isFactory && engine.wiring.shapeOf(node).product) {
    const message = `A post-processor replaced the FactoryBean "${name}" with an object that is not one.`;
    throw new BeanNotOfRequiredTypeException({ code: "type-mismatch", message, position: node.definition.position });
  }
  if (isFactory && methodOf(factory, "isEagerInit")?.call(factory) === true) yield engine.obtain(name, from);
}

/** Each worker takes the next bean in order. After a failure none takes another, and all are let finish. */
async function startSideBySide(engine: Engine, names: readonly string[], concurrency: number): Promise<void> {
  const queue = names.values();
  const failures: unknown[] = [];
  const worker = async (): Promise<void> => {
    for (const name of queue) {
      if (failures.length > 0) return;
      try {
        await engine.requests.runAsync((from) => startSingleton(engine, name, from), undefined, true);
      } catch (error) {
        failures.push(error);
      }
    }
  };
  await Promise.all(Array.from({ length: Math.min(concurrency, names.length) }, worker));
  if (failures.length > 0) throw failures[0];
}

/** Creates every singleton that is not lazy, in the order of definition. */
export function* preInstantiate(engine: Engine, from: Creation, concurrency = 1): Steps<void> {
  const names = [...engine.host.registry.definitions.keys()];
  if (engine.slice) yield engine.slice.start(from);
  else if (concurrency > 1 && from.task.async) yield new Wait(startSideBySide(engine, names, concurrency));
  else for (const name of names) yield* startSingleton(engine, name, from);
  for (const name of names) {
    const record = engine.existingRecord(name);
    if (!record?.ready || record.given || record.plain || !methodOf(record.instance, "afterSingletonsInstantiated"))
      continue;
    yield* callOnBean(engine, from, engine.wiring.node(name)!, record.instance, "afterSingletonsInstantiated");
  }
}
