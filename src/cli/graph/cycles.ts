interface Visit {
  readonly id: string;
  readonly order: number;
  readonly unexplored: string[];
  /** The earliest visit that can be reached from here and is not yet part of a finished group. */
  lowest: number;
  open: boolean;
}

/** The groups of nodes that all reach one another: Tarjan's algorithm, on a stack of its own. */
export function findCycles(successors: ReadonlyMap<string, readonly string[]>): string[][] {
  const visits = new Map<string, Visit>();
  const trail: Visit[] = [];
  const ungrouped: Visit[] = [];
  const cycles: string[][] = [];

  function enter(id: string): void {
    const order = visits.size;
    const visit = { id, order, lowest: order, open: true, unexplored: successors.get(id)?.toReversed() ?? [] };
    visits.set(id, visit);
    trail.push(visit);
    ungrouped.push(visit);
  }

  function leave(visit: Visit): void {
    trail.pop();
    const caller = trail.at(-1);
    if (caller) caller.lowest = Math.min(caller.lowest, visit.lowest);
    if (visit.lowest < visit.order) return;
    const group = ungrouped.splice(ungrouped.lastIndexOf(visit));
    for (const member of group) member.open = false;
    if (group.length > 1 || successors.get(visit.id)?.includes(visit.id)) cycles.push(group.map(({ id }) => id));
  }

  for (const root of successors.keys()) {
    if (!visits.has(root)) enter(root);
    for (let visit = trail.at(-1); visit; visit = trail.at(-1)) {
      const next = visit.unexplored.pop();
      const known = next === undefined ? undefined : visits.get(next);
      if (next === undefined) leave(visit);
      else if (!known) enter(next);
      else if (known.open) visit.lowest = Math.min(visit.lowest, known.order);
    }
  }
  return cycles;
}
