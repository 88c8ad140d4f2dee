const MOST_LISTED = 8;

/** "a, b and c", cut short where there are many. */
export function listed(items: Iterable<string>): string {
  const all = [...new Set(items)];
  const shown =
    all.length > MOST_LISTED ? [...all.slice(0, MOST_LISTED - 1), `${all.length - MOST_LISTED + 1} more`] : all;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}
