// Which beans validation may create: those of our own that need nothing of the user's.
import { BeanRecord } from "../factory/bean-record";
import { Creation } from "../factory/creation";
import type { Engine } from "../factory/engine";
import { createBean } from "../factory/lifecycle";
import type { Steps } from "../factory/steps";
import { hasMethod } from "../types/relations";
import type { BeanNode, ValuePlan } from "../wiring/plan";
import { dependenciesOf, namesInExpression, plansWithin } from "./dependencies";

/** A bean with one of these holds something outside the process, as a data source does. */
const RELEASE_METHODS = ["close", "destroy", "[Symbol.dispose]", "[Symbol.asyncDispose]"];

export function isBuiltIn({ wiring }: Pick<Engine, "wiring">, node: BeanNode): boolean {
  return wiring.shapeOf(node).resolved?.builtIn === true;
}

function needsUserCode(plan: ValuePlan): boolean {
  switch (plan.kind) {
    case "fresh":
      return plan.uses?.some(({ builtIn }) => !builtIn) ?? false;
    case "static":
      return !plan.resolved.builtIn;
    case "expression":
      return namesInExpression(plan).classes.length > 0;
    case "fail":
      return plan.problem.code === "unchecked";
    default:
      return plan.kind === "bean-named";
  }
}

function isHarmlessAlone(engine: Engine, node: BeanNode, isRoot: boolean): boolean {
  const { wiring, classes } = engine;
  const { instance, problem } = wiring.shapeOf(node);
  if (problem || (!node.outer && engine.isOverridden(node.name))) return false;
  const plan = wiring.planOf(node);
  if (plan.instantiation.kind !== "value") {
    if (!isBuiltIn(engine, node) || node.definition.factoryMethodName !== undefined) return false;
    if (!isRoot && RELEASE_METHODS.some((method) => hasMethod(classes, instance, method))) return false;
  }
  const { definition } = node;
  if (!definition.isSingleton() && !definition.isPrototype()) return false;
  return !plansWithin(plan).some((reached) => !reached.deferred && needsUserCode(reached.plan));
}

/** The name of the first bean that keeps validation from creating this one, which may be that bean itself. */
export function obstacleTo(engine: Engine, root: BeanNode): string | undefined {
  const reached = new Set([root]);
  for (const node of reached) {
    if (!isHarmlessAlone(engine, node, node === root)) return node.name;
    for (const { name, target, source, deferred } of dependenciesOf(engine.wiring, node)) {
      if (deferred) continue;
      if (source === "parent" || (source === "external" && engine.isOverridden(name))) return name;
      if (target) reached.add(target);
    }
  }
  return undefined;
}

/** Creates a harmless bean. An inner one is made without the bean around it. */
export function createAlone(engine: Engine, node: BeanNode, from: Creation): Steps {
  if (!node.outer) return engine.obtain(node.name, from);
  return createBean(engine, new Creation(from.task, from, node, new BeanRecord(node.name)), undefined);
}
