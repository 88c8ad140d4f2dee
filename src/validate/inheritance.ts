// A mistake in what a bean inherits belongs at the parent that says it.
import type { BeanDefinition } from "../definitions/bean-definition";
import type { SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import type { BeanNode } from "../wiring/plan";
import type { Wiring } from "../wiring/wiring";

type Inherited =
  "className" | "scope" | "initMethodName" | "destroyMethodName" | "factoryMethodName" | "factoryBeanName";

/** Longer lines of parents are not followed, so that the work stays linear. */
const LONGEST_LINE = 100;

export function placeOfSetting(
  { host: { registry } }: Wiring,
  node: BeanNode,
  setting: Inherited,
): SourcePosition | undefined {
  let written: BeanDefinition | undefined = node.outer?.value.definition ?? registry.definitions.get(node.name);
  for (let steps = 0; written && steps < LONGEST_LINE; steps++) {
    if (written[setting] !== undefined) return written.position;
    written =
      written.parentName === undefined
        ? undefined
        : registry.definitions.get(registry.canonicalName(written.parentName));
  }
  return node.definition.position;
}

function settingAtFault({ code, message, subject }: Problem, { definition }: BeanNode): Inherited | undefined {
  if (code === "unknown-class" || code === "unknown-export" || code === "class-load-failed") return "className";
  if (code === "unknown-bean") return subject === definition.factoryBeanName ? "factoryBeanName" : undefined;
  if (code !== "unknown-method") return undefined;
  if (message.includes("init-method")) return "initMethodName";
  return message.includes("destroy-method") ? "destroyMethodName" : "factoryMethodName";
}

export function placedAtCause(wiring: Wiring, node: BeanNode, problem: Problem): Problem {
  const setting = problem.position === node.definition.position ? settingAtFault(problem, node) : undefined;
  const position = setting && placeOfSetting(wiring, node, setting);
  return position && position !== problem.position ? { ...problem, position } : problem;
}
