// Which callbacks end a bean's life.
import type { BeanDefinition } from "../definitions/bean-definition";
import { exceptionFor } from "../errors/exceptions";
import type { SourcePosition } from "../errors/position";
import type { Type } from "../types/model";
import { findMember, requiredCount, withoutNull } from "../types/relations";
import { noSuchMethod } from "../wiring/bean-shape";
import type { BeanNode } from "../wiring/plan";
import { callbackArityProblem, INFERRED } from "../wiring/plan-bean";
import { isObject } from "../wiring/runtime-types";
import type { Engine } from "./engine";
import { isThenable } from "./steps";
import { methodOf, type Method } from "./user-calls";

export interface StopCall {
  /** For messages: `destroy-method "end"`. */
  readonly label: string;
  readonly call: () => unknown;
}

export interface Disposal {
  readonly name: string;
  readonly position: SourcePosition | undefined;
  readonly calls: readonly StopCall[];
}

/** A repository's `destroy(id)` is no callback. */
function needsNoArguments(engine: Engine, type: Type, name: string, method: Method): boolean {
  const signatures = findMember(engine.classes, type, name)?.signatures;
  return signatures ? signatures.some((signature) => requiredCount(signature) === 0) : method.length === 0;
}

/** Calls a method that stops something. One in Node's older style is given a callback, which is then awaited. */
export function callToStop(engine: Engine, type: Type, bean: unknown, name: string): unknown {
  const method = methodOf(bean, name)!;
  const signatures = findMember(engine.classes, type, name)?.signatures ?? [];
  const [first] = signatures.length === 1 ? signatures[0]!.parameters : [];
  const kind = first && withoutNull(first.type).kind;
  // Spring passes true for a flag such as "force".
  if (kind === "boolean" && !first!.optional) return method.call(bean, true);
  const takesCallback = (kind === "function" || kind === "untyped") && /^(cb|callback|done)$/.test(first!.name);
  if (!takesCallback || signatures[0]!.returns.kind === "promise") return method.call(bean);
  let early: { error: unknown } | undefined;
  let notify = (error: unknown): void => void (early = { error });
  const result = method.call(bean, (error: unknown) => notify(error));
  if (early?.error) throw early.error;
  if (early || (result !== bean && isThenable(result))) return early ? undefined : result;
  return new Promise((resolve, reject) => (notify = (error) => (error ? reject(error) : resolve(undefined))));
}

/** Throws where a destroy-method that must exist does not. */
function destroyMethodName(
  engine: Engine,
  node: BeanNode,
  bean: unknown,
  type: Type,
  hasDestroy: boolean,
): string | undefined {
  const { destroyMethodName: name, enforceDestroyMethod, position } = node.definition;
  if (name === INFERRED) {
    const usable = (one: string): boolean =>
      methodOf(bean, one) !== undefined && !callbackArityProblem(engine.wiring, type, node, one, "destroy-method");
    return hasDestroy ? undefined : ["close", "shutdown"].find(usable);
  }
  if (!name) return undefined;
  const problem = methodOf(bean, name)
    ? callbackArityProblem(engine.wiring, type, node, name, "destroy-method")
    : { code: "unknown-method" as const, message: noSuchMethod(engine.wiring, type, name, "destroy-method"), position };
  if (problem && enforceDestroyMethod) throw exceptionFor(problem);
  return problem ? undefined : name;
}

function disposeSymbol(definition: BeanDefinition, bean: unknown): symbol | undefined {
  // An empty destroy-method says that the bean is somebody else's to close.
  if (definition.destroyMethodName === "") return undefined;
  return [Symbol.asyncDispose, Symbol.dispose].find((symbol) => methodOf(bean, symbol));
}

/** In Spring's order: post-processors, PreDestroy, destroy, destroy-method. Unset where there is nothing to call. */
export function disposalFor(engine: Engine, node: BeanNode, bean: unknown): Disposal | undefined {
  const { name, definition } = node;
  if (!isObject(bean)) return undefined;
  const type = engine.wiring.shapeOf(node).instance;
  const calls: StopCall[] = [];
  for (const processor of definition.infrastructure ? [] : engine.processors.having("postProcessBeforeDestruction")) {
    const label = "postProcessBeforeDestruction";
    calls.push({ label, call: () => methodOf(processor, label)!.call(processor, bean, name) });
  }
  const destroy = methodOf(bean, "destroy");
  const hasDestroy = destroy !== undefined && needsNoArguments(engine, type, "destroy", destroy);
  const custom = destroyMethodName(engine, node, bean, type, hasDestroy);
  if (hasDestroy || custom !== undefined || definition.preDestroy.length > 0) {
    for (const method of new Set([...definition.preDestroy, hasDestroy ? "destroy" : undefined, custom])) {
      if (method === undefined || !methodOf(bean, method)) continue;
      const label = `${method === custom ? "destroy-method" : "method"} "${method}"`;
      calls.push({ label, call: () => callToStop(engine, type, bean, method) });
    }
  }
  const symbol = hasDestroy || custom !== undefined ? undefined : disposeSymbol(definition, bean);
  if (symbol) calls.push({ label: "dispose method", call: () => methodOf(bean, symbol)!.call(bean) });
  return calls.length === 0 ? undefined : { name, position: definition.position, calls };
}
