import { exceptionFor } from "../errors/exceptions";
import { findMember, isOpen, withoutNull } from "../types/relations";
import { noSuchMethod } from "../wiring/bean-shape";
import type { BeanNode } from "../wiring/plan";
import { callbackArityProblem } from "../wiring/plan-bean";
import { decapitalize } from "../wiring/property-path";
import type { Creation } from "./creation";
import type { Engine } from "./engine";
import type { Steps } from "./steps";
import { callForBean, callForEffect, methodOf, type Release } from "./user-calls";

/** Names that a class may well use for a property of its own. */
const AMBIGUOUS_AWARE_METHODS = new Set(["setEnvironment", "setMessageSource"]);

function isOwnProperty(engine: Engine, node: BeanNode, method: string): boolean {
  if (!AMBIGUOUS_AWARE_METHODS.has(method)) return false;
  const property = decapitalize(method.slice("set".length));
  const { wiring, classes } = engine;
  if (wiring.planOf(node).properties.some(({ name }) => name === property)) return true;
  const parameter = findMember(classes, wiring.shapeOf(node).instance, method)?.signatures?.[0]?.parameters[0];
  const type = parameter && withoutNull(parameter.type);
  if (!type || isOpen(type)) return false;
  if (type.kind !== "object") return true;
  // The user's own interface may describe the part of ours that it uses.
  return (
    !type.id.startsWith("beanwire#") &&
    !findMember(classes, type, method === "setEnvironment" ? "getProperty" : "getMessage") &&
    !findMember(classes, type, "getActiveProfiles")
  );
}

/** The Aware methods that the bean has, each with its argument. */
export function awareCalls(engine: Engine, node: BeanNode, bean: unknown): (readonly [string, unknown])[] {
  const calls: (readonly [string, unknown])[] = methodOf(bean, "setBeanName") ? [["setBeanName", node.name]] : [];
  for (const call of engine.aware)
    if (methodOf(bean, call[0]) && !isOwnProperty(engine, node, call[0])) calls.push(call);
  return calls;
}

export function* applyProcessors(
  engine: Engine,
  creation: Creation,
  stage: "postProcessBeforeInitialization" | "postProcessAfterInitialization",
  bean: unknown,
): Steps {
  const { name, definition } = creation.node!;
  let current = bean;
  for (const processor of definition.infrastructure ? [] : engine.processors.having(stage)) {
    creation.at(stage);
    current =
      (yield* callForBean(engine, creation, processor, methodOf(processor, stage)!, [current, name])) ?? current;
    engine.onStage?.(name, stage);
  }
  return current;
}

/** In Spring's order, each once: PostConstruct, afterPropertiesSet, init-method. */
export function initMethods({ definition }: BeanNode, bean: unknown): string[] {
  const names = [...definition.postConstruct];
  const { initMethodName: custom, enforceInitMethod } = definition;
  if (methodOf(bean, "afterPropertiesSet")) names.push("afterPropertiesSet");
  if (custom && (enforceInitMethod || methodOf(bean, custom))) names.push(custom);
  return names.length > 1 ? [...new Set(names)] : names;
}

export function* callInitMethods(
  engine: Engine,
  creation: Creation,
  bean: unknown,
  names: readonly string[],
  release: Release,
): Steps<void> {
  const node = creation.node!;
  const { wiring } = engine;
  const { initMethodName, enforceInitMethod, position } = node.definition;
  for (const name of names) {
    const role = name === initMethodName ? "init-method" : "method";
    const method = methodOf(bean, name);
    const type = wiring.shapeOf(node).instance;
    const problem = method
      ? callbackArityProblem(wiring, type, node, name, "init-method")
      : { code: "unknown-method" as const, message: noSuchMethod(wiring, type, name, "init-method"), position };
    if (problem && name === initMethodName && !enforceInitMethod) continue;
    if (problem) throw exceptionFor(problem);
    creation.at(role, name);
    yield* callForEffect(engine, creation, bean, method!, [], release);
    engine.onStage?.(node.name, name === "afterPropertiesSet" ? name : `${role} ${name}`);
  }
}
