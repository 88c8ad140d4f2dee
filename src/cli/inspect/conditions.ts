// A condition's subject is "Class" or "Class.method", and has to be traced to its beans.
import type { Analysis } from "../../validate/analysis";
import { conditionsOf } from "../../validate/rules/decorators";
import type { BeanNode } from "../../wiring/plan";
import type { ReportedCondition } from "./schemas";

function classNameOf({ wiring }: Analysis, node: BeanNode): string | undefined {
  const { factoryBeanName } = node.definition;
  if (factoryBeanName === undefined) return wiring.shapeOf(node).resolved?.name;
  const type = wiring.typeOfBean(factoryBeanName);
  return type?.kind === "object" ? type.name : undefined;
}

/** For a Bean method, those of its class count too. */
export function conditionsOfBean(analysis: Analysis, node: BeanNode): ReportedCondition[] {
  const { element, factoryMethodName } = node.definition;
  // A bean of a bean file is defined whatever its class's decorators say.
  if (element === "bean") return [];
  const className = classNameOf(analysis, node);
  const subjects = [className, factoryMethodName && `${className}.${factoryMethodName}`];
  return conditionsOf(analysis).filter(({ subject }) => subjects.includes(subject));
}

/** A sentence, with its leading space, where a class or method of this name was ruled out; or "". */
export function whyAbsent(analysis: Analysis, name: string): string {
  const failed = conditionsOf(analysis).find(
    ({ subject, outcome }) =>
      outcome === "not matched" && subject.split(".").at(-1)!.toLowerCase() === name.toLowerCase(),
  );
  return failed ? ` ${failed.condition} on ${failed.subject} did not match: ${failed.reason}` : "";
}
