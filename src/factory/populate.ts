import { exceptionFor } from "../errors/exceptions";
import type { BeanNode, BeanPlan, PropertyPlan } from "../wiring/plan";
import { describeValue } from "../wiring/runtime-types";
import { callFor, type Creation } from "./creation";
import type { Engine } from "./engine";
import { readPath, writeLate } from "./property-access";
import { NOT_YET, resolveAll, resolveAtOnce, resolveValue } from "./resolve-value";
import { isThenable, type Steps } from "./steps";
import { callForBean, callForEffect, methodOf, settle } from "./user-calls";

/** Lets post-processors edit this instance's properties. False where one wants them left unset. */
function* consultProcessors(
  engine: Engine,
  creation: Creation,
  node: BeanNode,
  bean: unknown,
): Steps<BeanNode | false> {
  const { processors } = engine;
  for (const processor of processors.having("postProcessAfterInstantiation")) {
    creation.at("postProcessAfterInstantiation");
    const method = methodOf(processor, "postProcessAfterInstantiation")!;
    if ((yield* callForBean(engine, creation, processor, method, [bean, node.name])) === false) return false;
  }
  const editors = new Set([
    ...processors.having("postProcessProperties"),
    ...processors.having("postProcessPropertyValues"),
  ]);
  if (editors.size === 0) return node;
  const definition = node.definition.clone();
  const values = definition.getPropertyValues();
  for (const editor of editors) {
    creation.at("postProcessProperties");
    const current = methodOf(editor, "postProcessProperties");
    const args = current ? [values, bean, node.name] : [values, [], bean, node.name];
    yield* callForBean(engine, creation, editor, current ?? methodOf(editor, "postProcessPropertyValues")!, args);
  }
  return definition.properties === node.definition.properties ? node : { ...node, definition, plan: undefined };
}

function write(engine: Engine, creation: Creation, bean: unknown, property: PropertyPlan, value: unknown): unknown {
  const { via, write: how } = property;
  if (how.kind === "fail") throw exceptionFor(how.problem);
  const object = via.length === 0 ? bean : readPath(engine.wiring, bean, via, true);
  let result: unknown;
  if (how.kind === "late") result = writeLate(engine.wiring, object, [...via, how.step], value);
  else if (how.kind === "assign") (object as Record<string, unknown>)[how.member] = value;
  else {
    const setter = methodOf(object, how.member);
    if (!setter)
      throw exceptionFor({
        code: "unknown-property",
        message: `The object is ${describeValue(object)}, which has no method "${how.member}".`,
      });
    result = callFor(creation, setter, object, [value]);
  }
  return result === object ? undefined : result;
}

function* resolveProperties(
  engine: Engine,
  creation: Creation,
  properties: readonly PropertyPlan[],
  autowired: boolean,
  into: Map<PropertyPlan, unknown>,
): Steps<void> {
  for (const property of properties) {
    if (property.autowired !== autowired) continue;
    const value = resolveAtOnce(engine, creation, property.value);
    into.set(property, value === NOT_YET ? yield resolveValue(engine, creation, property.value) : value);
  }
}

/** In Spring's order: find the autowired beans, inject decorated members, resolve the written values, set them all. */
export function* populate(engine: Engine, creation: Creation, planned: BeanPlan, bean: unknown): Steps<void> {
  let plan = planned;
  if (engine.processors.count > 0 && !creation.node!.definition.infrastructure) {
    const node = yield* consultProcessors(engine, creation, creation.node!, bean);
    if (!node) return;
    if (node !== creation.node) plan = engine.wiring.planOf(node);
  }
  const values = new Map<PropertyPlan, unknown>();
  yield* resolveProperties(engine, creation, plan.properties, true, values);
  for (const { member, call, values: plans, position } of plan.injections) {
    const args = yield* resolveAll(engine, creation, plans);
    creation.at(call ? "method" : "property", member, position);
    if (call) yield* callForEffect(engine, creation, bean, methodOf(bean, member)!, args);
    else (bean as Record<string, unknown>)[member] = args[0];
  }
  yield* resolveProperties(engine, creation, plan.properties, false, values);
  for (const property of plan.properties) {
    creation.at("property", property.name, property.position);
    const result = write(engine, creation, bean, property, values.get(property));
    if (isThenable(result)) yield* settle(engine, creation, result);
  }
}
