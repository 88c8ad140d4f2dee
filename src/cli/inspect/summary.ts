import { describeType } from "../../types/describe";
import { isOpen } from "../../types/relations";
import type { Analysis, Dependency } from "../../validate/analysis";
import { exposedType } from "../../wiring/bean-shape";
import type { BeanNode } from "../../wiring/plan";
import { reportedPosition } from "./analyze-files";
import { writtenClass } from "./lineage";
import type { ReportedBean } from "./schemas";

/** A bean's needs of named beans, with those of its inner beans, whose places read "pool.settings". */
export function namedDependencies(analysis: Analysis, bean: BeanNode): Dependency[] {
  const found: Dependency[] = [];
  const pending = bean.definition.abstract ? [] : analysis.dependencies(bean).toReversed();
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.source !== "inner") {
      found.push(next);
      continue;
    }
    const { place, stage } = next;
    for (const inner of analysis.dependencies(next.target!).toReversed()) {
      pending.push({ ...inner, place: `${place}.${inner.place}`, stage });
    }
  }
  return found;
}

/** What holds for an inner bean as for a named one. */
export function identify(
  { wiring }: Analysis,
  node: BeanNode,
): Pick<ReportedBean, "name" | "aliases" | "class" | "type" | "scope" | "lazyInit" | "position"> {
  const { definition, name } = node;
  const type = definition.abstract ? undefined : exposedType(wiring.shapeOf(node));
  return {
    name,
    aliases: node.outer ? [] : [...wiring.host.registry.aliasesOf(name)],
    class: writtenClass(wiring, node),
    type: type && !isOpen(type) ? describeType(type) : undefined,
    scope: definition.scope ?? "singleton",
    lazyInit: definition.lazyInit,
    position: reportedPosition(definition.position),
  };
}

export function summarize(analysis: Analysis, node: BeanNode): ReportedBean {
  const { element, abstract, primary } = node.definition;
  const dependencies = [...new Set(namedDependencies(analysis, node).map(({ name }) => name))];
  return { ...identify(analysis, node), element, abstract, primary, dependencies };
}
