// The graph as the page walks it.
import type { GraphEdge, GraphNode, GraphReport } from "../../inspect/schemas";

const FARTHEST = 2;

export interface Bean {
  readonly number: number;
  readonly node: GraphNode;
  readonly needs: Connection[];
  readonly neededBy: Connection[];
}

export interface Connection {
  readonly edge: GraphEdge;
  readonly other: Bean;
}

export function linkBeans({ nodes, edges }: GraphReport): Bean[] {
  const beans = nodes.map((node, number): Bean => ({ number, node, needs: [], neededBy: [] }));
  const byId = new Map(beans.map((bean) => [bean.node.id, bean]));
  for (const edge of edges) {
    const [from, to] = [byId.get(edge.from)!, byId.get(edge.to)!];
    from.needs.push({ edge, other: to });
    to.neededBy.push({ edge, other: from });
  }
  return beans;
}

/** What a bean needs and what needs it, up to two steps away and up to `most` beans. */
export function surroundings(centre: Bean, most: number): { beans: Bean[]; complete: boolean } {
  const found = new Set([centre]);
  const sides = (["needs", "neededBy"] as const).map((direction) => ({ direction, seen: new Set([centre]) }));
  const queue = sides.map((side) => ({ side, bean: centre, steps: 1 }));
  for (const { side, bean, steps } of queue) {
    for (const { other } of bean[side.direction]) {
      if (side.seen.has(other)) continue;
      if (found.size === most && !found.has(other)) return { beans: [...found], complete: false };
      found.add(other);
      side.seen.add(other);
      if (steps < FARTHEST) queue.push({ side, bean: other, steps: steps + 1 });
    }
  }
  return { beans: [...found], complete: true };
}

/** The best matches come first: the name itself, then names that hold the text, then aliases, types and classes. */
export function search(beans: readonly Bean[], text: string): Bean[] {
  const wanted = text.trim().toLowerCase();
  const holds = (field: string | undefined): boolean => field?.toLowerCase().includes(wanted) ?? false;
  const exact = beans.filter(({ node }) => node.name.toLowerCase() === wanted);
  const byName = beans.filter(({ node }) => holds(node.name));
  const others = beans.filter(({ node }) => [...node.aliases, node.type, node.class].some(holds));
  return [...new Set([...exact, ...byName, ...others])];
}
