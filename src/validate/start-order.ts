import { MESSAGE_SOURCE } from "../context/messages";
import { CONVERSION_SERVICE } from "../context/start-beans";
import { POST_PROCESSOR_METHODS } from "../factory/post-processors";
import { findMember, hasMethod } from "../types/relations";
import { exposedType } from "../wiring/bean-shape";
import type { BeanNode } from "../wiring/plan";
import type { Wiring } from "../wiring/wiring";
import type { Analysis } from "./analysis-types";

/** A path shows at most this many beans, the nearest ones, so that long chains with many mistakes stay linear. */
const LONGEST_PATH = 24;

function byTier(wiring: Wiring, nodes: readonly BeanNode[]): BeanNode[] {
  const tierOf = (node: BeanNode): number => {
    const type = exposedType(wiring.shapeOf(node));
    if (findMember(wiring.classes, type, "priorityOrdered")) return 0;
    return hasMethod(wiring.classes, type, "getOrder") || node.definition.order !== undefined ? 1 : 2;
  };
  return nodes.toSorted((a, b) => tierOf(a) - tierOf(b));
}

/** The beans that a start asks for by itself, in its order. */
export function startOrder({ wiring, nodes }: Analysis): BeanNode[] {
  const processors = (...methods: string[]): BeanNode[] => byTier(wiring, wiring.nodesWithMethod(...methods));
  const special = (name: string): BeanNode | [] => wiring.node(wiring.host.registry.canonicalName(name)) ?? [];
  const analyzed = new Set(nodes);
  return [
    ...processors("postProcessBeanDefinitionRegistry"),
    ...processors("postProcessBeanFactory"),
    ...processors(...POST_PROCESSOR_METHODS),
    ...[MESSAGE_SOURCE, CONVERSION_SERVICE].flatMap(special),
    ...nodes.filter(({ outer, definition }) => !outer && definition.isSingleton() && !definition.lazyInit),
  ].filter((node) => analyzed.has(node));
}

/** For each bean, the beans through which a start first comes to it, outermost first and ending with itself. */
export function beanPaths(analysis: Analysis): (node: BeanNode) => string[] {
  const neededBy = new Map<BeanNode, BeanNode | undefined>();
  for (const entry of [...startOrder(analysis), ...analysis.nodes]) {
    const pending: [BeanNode, BeanNode | undefined][] = [[entry, entry.outer?.node]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [node, from] = next;
      if (neededBy.has(node)) continue;
      neededBy.set(node, from);
      for (const { target, deferred } of analysis.dependencies(node).toReversed()) {
        if (target && !deferred && !neededBy.has(target)) pending.push([target, node]);
      }
    }
  }
  return (node) => {
    const names: string[] = [];
    for (let at: BeanNode | undefined = node; at && names.length < LONGEST_PATH; at = neededBy.get(at)) {
      names.push(at.name);
    }
    return names.reverse();
  };
}
