import { describeThrown } from "../errors/format";
import type { SourcePosition } from "../errors/position";
import { maskValue } from "../errors/secrets";
import { callFor, type Creation } from "../factory/creation";
import type { Engine } from "../factory/engine";
import { orderOf } from "../factory/order";
import { isThenable, Wait, type Steps } from "../factory/steps";
import { methodOf, type Method } from "../factory/user-calls";
import { UNTYPED, type Type } from "../types/model";
import { findMember } from "../types/relations";
import { exposedType } from "../wiring/bean-shape";
import type { BeanNode } from "../wiring/plan";
import { isInstanceOf, typeOfValue } from "../wiring/runtime-types";

const METHOD = "onApplicationEvent";

/** One receiver of one event. */
export interface Delivery {
  readonly name: string;
  readonly position: SourcePosition | undefined;
  readonly order: number;
  readonly listener: unknown;
  readonly method: Method;
}

/** Further receivers of an event, such as decorated methods. */
export type ListenerSource = (event: unknown, from: Creation) => Steps<readonly Delivery[]>;

/** A context's listeners: the objects that it has seen, and the beans that are declared to listen. */
export class Listeners {
  readonly sources: ListenerSource[] = [];
  readonly #objects = new Map<unknown, BeanNode | undefined>();
  #declared: readonly BeanNode[] | undefined;
  /** Events that were published before the listeners were known. */
  #early: unknown[] = [];

  constructor(private readonly engine: Engine) {}

  add(listener: unknown, node?: BeanNode): void {
    this.#objects.set(listener, node);
  }

  remove(listener: unknown): void {
    this.#objects.delete(listener);
  }

  *open(from: Creation): Steps<void> {
    const { engine } = this;
    const declared = engine.slice ? [] : engine.wiring.nodesWithMethod(METHOD);
    this.#declared = declared.filter(({ name }) => !engine.isOverridden(name));
    for (const event of this.#early.splice(0)) yield* this.publish(event, from);
  }

  /** A listener that throws stops the publisher, as in Spring. */
  *publish(event: unknown, from: Creation): Steps<void> {
    if (!this.#declared) return void this.#early.push(event);
    for (const { name, position, listener, method } of yield* this.deliveries(event, from)) {
      const result = callFor(from, method, listener, [event]);
      if (!isThenable(result)) continue;
      if (from.task.async) yield new Wait(result);
      else {
        result.then(undefined, (cause: unknown) => {
          const message = `The listener "${name}" failed: ${maskValue(describeThrown(cause))}`;
          this.engine.host.problems.warn({ code: "listener-failed", message, position, cause });
        });
      }
    }
  }

  /** In order. A lazy or prototype listener is created only for an event that it takes. */
  *deliveries(event: unknown, from: Creation): Steps<Delivery[]> {
    const { engine } = this;
    const listeners = new Map([...this.#objects].filter(([listener, node]) => this.#takes(event, node, listener)));
    for (const node of this.#declared ?? []) {
      const seen = engine.finished(node.name);
      if (!seen && this.#takes(event, node)) listeners.set(yield engine.obtain(node.name, from), node);
    }
    const deliveries = Array.from(listeners, ([listener, node]): Delivery => {
      const method = methodOf(listener, METHOD) ?? (listener as Method);
      const { name = "(unnamed)", definition } = node ?? {};
      return { name, position: definition?.position, order: orderOf(listener, definition), listener, method };
    });
    for (const source of this.sources) deliveries.push(...(yield* source(event, from)));
    return deliveries.sort((a, b) => a.order - b.order);
  }

  #takes(event: unknown, node: BeanNode | undefined, listener?: unknown): boolean {
    const { classes, wiring } = this.engine;
    const eventType = (type: Type): Type | undefined =>
      findMember(classes, type, METHOD)?.signatures?.[0]?.parameters[0]?.type;
    const declared = node && eventType(exposedType(wiring.shapeOf(node)));
    return isInstanceOf(classes, event, declared ?? eventType(typeOfValue(classes, listener)) ?? UNTYPED);
  }
}
