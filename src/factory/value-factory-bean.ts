import { exceptionFor } from "../errors/exceptions";
import { isOpen, withoutNull } from "../types/relations";
import { convertValue } from "../wiring/convert-value";
import type { BeanNode, BeanPlan, Target } from "../wiring/plan";
import { standIn } from "./deferred";
import type { Engine } from "./engine";

const collectionsBehind = new WeakMap<object, () => object>();

/** What a cycle gets for a collection whose items are still being made. Reading it fails until it is `finished`. */
function unfinishedCollection(engine: Engine, node: BeanNode, finished: () => unknown): object {
  const current = (): object => {
    const collection = finished();
    if (collection) return collection;
    const message = `The collection "${node.name}" is read while its own items are being created. Read it after the start, or break the cycle.`;
    throw exceptionFor({ code: "circular-dependency", message, position: node.definition.position });
  };
  const proxy = standIn(engine, engine.wiring.shapeOf(node).product!, current);
  collectionsBehind.set(proxy, current);
  return proxy;
}

/** Puts the conversion of such a collection off until its first use. Unset for any other value. */
export function convertedLater(engine: Engine, value: unknown, target: Target): unknown {
  const current = collectionsBehind.get(value as object);
  if (!current) return undefined;
  const type = withoutNull(target.type);
  if (isOpen(type)) return value;
  let converted: unknown;
  return standIn(engine, type, () => (converted ??= convertValue(engine.wiring, current(), target)) as object);
}

/** Stands for one of Spring's helper factory beans, so that its product gets no callbacks. */
export class ValueFactoryBean {
  readonly #engine: Engine;
  readonly #node: BeanNode;
  #held: { readonly value: unknown } | undefined;
  readonly #readAgain: (() => unknown) | undefined;
  #given = false;

  constructor(engine: Engine, node: BeanNode, { instantiation }: BeanPlan) {
    const { definition } = node;
    this.#engine = engine;
    this.#node = node;
    // As in Spring, a field or a property path is read anew for each use, since it may have changed.
    const changes = definition.value?.kind === "path" || definition.value?.kind === "constant";
    if (changes && instantiation.kind === "value")
      this.#readAgain = () => engine.resolveLater(instantiation.value, undefined);
  }

  hold(value: unknown): this {
    this.#held = { value };
    return this;
  }

  getObject(): unknown {
    if (!this.#held) return unfinishedCollection(this.#engine, this.#node, () => this.#held?.value);
    if (this.#given && this.#readAgain) return this.#readAgain();
    this.#given = true;
    return this.#held.value;
  }

  getObjectType(): undefined {
    return undefined;
  }

  isSingleton(): boolean {
    return !this.#readAgain;
  }
}
