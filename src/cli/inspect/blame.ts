import type { BeanDefinition } from "../../definitions/bean-definition";
import { childValues } from "../../definitions/values";
import type { SourcePosition } from "../../errors/position";
import type { Problem } from "../../errors/problem";
import type { Analysis } from "../../validate/analysis";
import { placeKey } from "../../validate/findings";
import type { BeanNode } from "../../wiring/plan";

/** Those of its inner beans' members are not among them. */
function positionsIn(definition: BeanDefinition): (SourcePosition | undefined)[] {
  const { constructorArguments, properties, injections, value } = definition;
  const members = [...constructorArguments, ...properties];
  const values = [...members.map((one) => one.value), ...injections.flatMap((one) => one.values)].concat(value ?? []);
  for (const each of values) for (const child of childValues(each)) values.push(child);
  return [definition, ...members, ...injections, ...values].map(({ position }) => position);
}

/** The bean of each problem. One found before planning, such as a placeholder with no value, goes by its position. */
export function blameFinder(analysis: Analysis): (problem: Problem) => BeanNode | undefined {
  let nodesByPlace: Map<string, BeanNode> | undefined;
  return (problem) => {
    const planned = analysis.nodeOf(problem);
    if (planned ?? !problem.position) return planned;
    nodesByPlace ??= new Map(
      analysis.nodes.flatMap((node) => positionsIn(node.definition).map((one) => [placeKey(one), node] as const)),
    );
    return nodesByPlace.get(placeKey(problem.position));
  };
}
