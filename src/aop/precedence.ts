import type { Advisor } from "./advisor";

/** In one aspect the first declared is further out, unless either of two is after-advice: then the last declared is. */
function precedes({ declared: a }: Advisor, { declared: b }: Advisor): boolean {
  if (!a || !b || a.aspect !== b.aspect) return false;
  return a.isAfter || b.isAfter ? a.index > b.index : a.index < b.index;
}

/** Outermost first. Spring's rule for one aspect can go round in a circle; then, as there, it is dropped for all. */
export function byPrecedence(advisors: readonly Advisor[], orderOf: (advisor: Advisor) => number): Advisor[] {
  const orders = new Map(advisors.map((advisor) => [advisor, orderOf(advisor)]));
  const byOrder = advisors.toSorted((a, b) => orders.get(a)! - orders.get(b)!);
  const left = [...byOrder];
  const sorted: Advisor[] = [];
  while (left.length > 0) {
    const peers = left.filter((advisor) => orders.get(advisor) === orders.get(left[0]!));
    const next = peers.findIndex((advisor) => !peers.some((other) => precedes(other, advisor)));
    if (next < 0) return byOrder;
    sorted.push(...left.splice(next, 1));
  }
  return sorted;
}
