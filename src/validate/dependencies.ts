import type { SourcePosition } from "../errors/position";
import { resolutionOrder } from "../factory/instantiate";
import {
  childPlans,
  existsBeforeItems,
  valuesOf,
  type BeanNode,
  type BeanPlan,
  type PlannedValue,
  type ValuePlan,
} from "../wiring/plan";
import type { Wiring } from "../wiring/wiring";
import type { Dependency } from "./analysis-types";

export interface ReachedPlan {
  readonly plan: ValuePlan;
  readonly within: PlannedValue;
  readonly deferred: boolean;
}

/** Every value of a plan and every value inside those, in the order in which the factory resolves them. */
export function plansWithin(plan: BeanPlan): ReachedPlan[] {
  const { args } = plan;
  const ordered = args.length < 2 ? plan : { ...plan, args: resolutionOrder(args).map((index) => args[index]!) };
  const reached: ReachedPlan[] = [];
  const pending = valuesOf(ordered)
    .map((within): ReachedPlan => ({ plan: within.value, within, deferred: within.stage === "call" }))
    .reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    reached.push(next);
    const deferred = next.deferred || next.plan.kind === "deferred" || next.plan.kind === "provider";
    for (const child of childPlans(next.plan).toReversed())
      pending.push({ plan: child, within: next.within, deferred });
  }
  return reached;
}

export function namesInExpression(plan: ValuePlan & { kind: "expression" }): { beans: string[]; classes: string[] } {
  return (require("../expression/parse") as typeof import("../expression/parse")).namesIn(plan.expression);
}

/** Whether the beans that a value names are looked into, and not only handed on. */
function readsAtOnce({ definition }: BeanNode, plan: ValuePlan, { stage, name }: PlannedValue): boolean {
  if (plan.kind === "expression") return true;
  if (stage !== "construct" || existsBeforeItems(definition)) return false;
  return definition.value !== undefined || name === "factory-bean";
}

export function dependenciesOf(wiring: Wiring, node: BeanNode): Dependency[] {
  const dependencies: Dependency[] = [];
  // An inner bean that contains itself has no end.
  if (node.problem?.code === "circular-dependency") return dependencies;
  for (const { plan, within, deferred } of plansWithin(wiring.planOf(node))) {
    const { name: place, stage } = within;
    const reads = readsAtOnce(node, plan, within);
    const addNamed = (from: Wiring, asked: string, position: SourcePosition | undefined, reason?: string): void => {
      const found = from.find(asked);
      if (!found) return;
      const source = found.wiring !== wiring ? "parent" : found.node ? "named" : "external";
      const target = source === "named" ? found.node : undefined;
      dependencies.push({ name: found.name, target, source, place, stage, deferred, reason, position, reads });
    };
    if (plan.kind === "bean") addNamed(plan.toParent ? wiring.parent! : wiring, plan.name, plan.position, plan.reason);
    else if (plan.kind === "expression") {
      for (const name of namesInExpression(plan).beans) addNamed(wiring, name, plan.position);
    } else if (plan.kind === "inner") {
      const { node: target, position } = plan;
      const { name } = target;
      dependencies.push({ name, target, source: "inner", place, stage, deferred, reason: undefined, position });
    }
  }
  return dependencies;
}
