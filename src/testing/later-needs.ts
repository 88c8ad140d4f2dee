import { BeansException } from "../errors/exceptions";
import type { Creation } from "../factory/creation";
import type { Engine } from "../factory/engine";
import { obtain } from "../factory/obtain";
import { Wait, type Steps } from "../factory/steps";
import { childPlans, valuesOf, type BeanNode } from "../wiring/plan";

/** These beans and all that their plans lead to, short of overridden beans and a parent context's. */
function reachableFrom(engine: Engine, names: Iterable<string>): Set<BeanNode> {
  const nodes = new Set<BeanNode>();
  const add = (name: string): void => {
    const found = engine.wiring.find(name);
    if (found?.node && found.wiring === engine.wiring && !engine.record(found.name).given) nodes.add(found.node);
  };
  for (const name of names) add(name);
  for (const node of nodes) {
    const values = valuesOf(engine.planOf(node)).map(({ value }) => value);
    for (const value of values) {
      if (value.kind === "inner") nodes.add(value.node);
      else if (value.kind === "bean" && !value.toParent) add(value.name);
      else for (const child of childPlans(value)) values.push(child);
    }
  }
  return nodes;
}

export function* loadModule({ classes, wiring }: Engine, node: BeanNode): Steps<void> {
  const { resolved } = wiring.shapeOf(node);
  try {
    const loading = resolved?.valueType && classes.loadAsync(resolved);
    if (loading) yield new Wait(loading);
  } catch (error) {
    // The bean reports it, with its position, if it is ever created.
    if (!(error instanceof BeansException)) throw error;
  }
}

/**
 * A proxy, provider or lookup method gets its bean synchronously, later. So what a full start would have made ready for
 * it must be ready: the singletons that are not lazy, and the modules of the rest.
 */
export function* prepareLaterNeeds(engine: Engine, names: Iterable<string>, from: Creation): Steps<void> {
  for (const node of reachableFrom(engine, names)) {
    const { name, definition, outer } = node;
    const isEager = !outer && definition.isSingleton() && !definition.lazyInit && !definition.abstract;
    yield isEager ? obtain(engine, name, from, undefined, true) : loadModule(engine, node);
  }
}
