interface Visit<T> {
  readonly node: T;
  readonly successors: readonly T[];
  /** Its place among the open nodes. */
  readonly place: number;
  next: number;
  lowest: number;
}

const CLOSED = Infinity;

/** The groups of nodes that lie on cycles together, by Tarjan's method on a stack of its own. */
export function stronglyConnected<T>(nodes: Iterable<T>, successorsOf: (node: T) => readonly T[]): T[][] {
  const groups: T[][] = [];
  const places = new Map<T, number>();
  const open: T[] = [];
  const visits: Visit<T>[] = [];
  const begin = (node: T): void => {
    const place = open.push(node) - 1;
    places.set(node, place);
    visits.push({ node, successors: successorsOf(node), place, next: 0, lowest: place });
  };
  for (const root of nodes) {
    if (!places.has(root)) begin(root);
    for (let visit = visits.at(-1); visit; visit = visits.at(-1)) {
      if (visit.next < visit.successors.length) {
        const successor = visit.successors[visit.next++]!;
        const place = places.get(successor);
        if (place === undefined) begin(successor);
        else visit.lowest = Math.min(visit.lowest, place);
        continue;
      }
      visits.pop();
      const caller = visits.at(-1);
      if (caller) caller.lowest = Math.min(caller.lowest, visit.lowest);
      if (visit.lowest < visit.place) continue;
      const group = open.splice(visit.place);
      for (const member of group) places.set(member, CLOSED);
      if (group.length > 1 || visit.successors.includes(visit.node)) groups.push(group);
    }
  }
  return groups;
}
