// Wildcards over characters, packages and parameters. A regular expression could backtrack for ever on "*a*a*a*…".
import { GAP } from "./tree";

/** `gap` stands for any number of items. It takes at most (pattern × items) steps. */
export function matchesSequence<Part, Item, Gap>(
  pattern: ArrayLike<Part | Gap>,
  items: ArrayLike<Item>,
  gap: Gap,
  matches: (part: Part, item: Item) => boolean,
): boolean {
  let part = 0;
  let lastGap = -1;
  let afterGap = 0;
  for (let item = 0; item < items.length;) {
    if (pattern[part] === gap) {
      lastGap = part++;
      afterGap = item;
    } else if (part < pattern.length && matches(pattern[part] as Part, items[item]!)) {
      part++;
      item++;
    } else if (lastGap >= 0) {
      // The last gap takes one more item.
      part = lastGap + 1;
      item = ++afterGap;
    } else return false;
  }
  while (pattern[part] === gap) part++;
  return part === pattern.length;
}

/** "*" stands for any characters. */
export function matchesName(pattern: string, name: string): boolean {
  if (!pattern.includes("*")) return pattern === name;
  return matchesSequence(pattern, name, "*", (wanted: string, found) => wanted === found);
}

/** "*" stays within one segment, and ".." stands for any segments. */
export function matchesDottedName(pattern: string, name: string): boolean {
  const segments = pattern.split(".").map((segment) => segment || GAP);
  return matchesSequence(segments, name.split("."), GAP, matchesName);
}

export function hasWildcards(pattern: string): boolean {
  return pattern.includes("*") || pattern.includes(GAP);
}

export function lastSegment(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}
