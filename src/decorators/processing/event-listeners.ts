// EventListener methods, as receivers of a context's events.
import type { ApplicationContext } from "../../context/application-context";
import type { Delivery } from "../../context/listeners";
import { BeansException, exceptionFor } from "../../errors/exceptions";
import { isProblem } from "../../errors/problem";
import type { Creation } from "../../factory/creation";
import type { Engine } from "../../factory/engine";
import { expressionScope } from "../../factory/resolve-value";
import { isThenable, type Steps } from "../../factory/steps";
import { methodOf } from "../../factory/user-calls";
import type * as Evaluate from "../../expression/evaluate";
import type * as Parse from "../../expression/parse";
import { UNTYPED, type Type } from "../../types/model";
import { findMember } from "../../types/relations";
import type { BeanNode } from "../../wiring/plan";
import { isInstanceOf, isSet } from "../../wiring/runtime-types";
import { answering } from "../expression-requests";
import type { Decoration } from "../reading/decorations";
import { readerOf } from "../reading/decorator-reader";

interface Listener {
  readonly bean: string;
  readonly method: string;
  readonly parameter: string | undefined;
  readonly eventTypes: readonly Type[];
  readonly decoration: Decoration;
  readonly condition: Parse.Expression | undefined;
  readonly order: number;
}

function parseCondition({ host }: Engine, decoration: Decoration): Parse.Expression | undefined {
  const text = decoration.text("condition")?.trim();
  if (!text) return undefined;
  const parsed = (require("../../expression/parse") as typeof Parse).parseExpression(text, host.limits);
  return isProblem(parsed) ? void host.problems.error({ ...parsed, position: decoration.position }) : parsed;
}

function listenersOf(engine: Engine, node: BeanNode): Listener[] {
  const { name: bean, definition } = node;
  if (definition.abstract || definition.value || definition.infrastructure || engine.isOverridden(bean)) return [];
  const { instance: type, product } = engine.wiring.shapeOf(node);
  const obtained = product ? `&${bean}` : bean;
  return (type.kind === "object" ? readerOf(engine).members(type) : []).flatMap(({ member, decorations }) =>
    decorations.named("EventListener").map((decoration) => {
      const parameter = findMember(engine.classes, type, member.name)?.signatures?.[0]?.parameters[0];
      const classes = decoration.classes("classes");
      return {
        bean: obtained,
        method: member.name,
        parameter: parameter?.name,
        eventTypes: classes.length > 0 ? classes : [parameter?.type ?? UNTYPED],
        decoration,
        condition: parseCondition(engine, decoration),
        order: decorations.first("Order")?.number("order") ?? Number.MAX_SAFE_INTEGER,
      };
    }),
  );
}

class MethodListeners {
  constructor(
    private readonly context: ApplicationContext,
    private readonly listeners: readonly Listener[],
  ) {}

  *deliveries(event: unknown, from: Creation): Steps<Delivery[]> {
    const { engine } = this.context;
    const deliveries: Delivery[] = [];
    for (const listener of this.listeners) {
      const { bean: name, eventTypes, decoration, order } = listener;
      // A test of one bean starts no others just to tell them of its events.
      if (engine.slice && !engine.finished(name)) continue;
      if (!eventTypes.some((type) => isInstanceOf(engine.classes, event, type)) || !this.#holds(listener, event))
        continue;
      const bean = yield engine.obtain(name, from);
      const method = (): unknown => this.#publish(methodOf(bean, listener.method)?.call(bean, event), bean);
      deliveries.push({ name, position: decoration.position, order, listener: bean, method });
    }
    return deliveries;
  }

  #holds({ condition, parameter, decoration }: Listener, event: unknown): boolean {
    if (!condition) return true;
    const { engine } = this.context;
    const { position, origin } = decoration;
    const variables = new Map(["event", "a0", "p0", parameter ?? "event"].map((name) => [name, event]));
    const scope = { ...expressionScope(engine, origin), root: { event, args: [event] }, variables };
    const { evaluateSync } = require("../../expression/evaluate") as typeof Evaluate;
    const answer = answering(engine.wiring, origin, (name) => this.context.getBean(name));
    try {
      return /^(true|on|yes|1)$/i.test(String(evaluateSync(condition, scope, answer)));
    } catch (error) {
      throw error instanceof BeansException && !error.problem.position
        ? exceptionFor({ ...error.problem, position })
        : error;
    }
  }

  /** As in Spring, what a listener returns is an event too, and so is each item of an array or Set. */
  #publish(result: unknown, bean: unknown): unknown {
    const eventsIn = (value: unknown): unknown[] =>
      (Array.isArray(value) || isSet(value) ? [...value] : [value]).filter(
        (event) => event !== undefined && event !== null && event !== bean,
      );
    if (!isThenable(result)) return eventsIn(result).forEach((event) => this.context.publishEvent(event));
    return result.then(async (value) => {
      for (const event of eventsIn(value)) await this.context.publishEventAsync(event);
    });
  }
}

/** Finds the listeners, and gives the function that lets them begin to hear, if there are any. */
export function prepareListeners(engine: Engine): (() => void) | undefined {
  const listeners = engine.wiring.nodes().flatMap((node) => listenersOf(engine, node));
  if (listeners.length === 0) return undefined;
  const context = engine.containerObjects.get("beanwire#ApplicationContext") as ApplicationContext;
  const source = new MethodListeners(context, listeners);
  return () => void context.listeners.sources.push((event, from) => source.deliveries(event, from));
}
