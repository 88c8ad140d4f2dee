import type { Statement, Suppression } from "../definitions/document";
import { ERROR_CODES, WARNING_CODES } from "../errors/codes";
import { didYouMean } from "../errors/suggest";
import type { ElementTree } from "./element-tree";
import type { ElementNode } from "./nodes";

const DIRECTIVE = "beanwire-disable-next";
const CODES: readonly string[] = [...ERROR_CODES, ...WARNING_CODES];

/** Reads the comments that switch rules off. A mistake in one is a warning, so that a comment never stops a start. */
export function readSuppressions({ root, comments }: ElementTree, problems: Statement[]): Suppression[] {
  const suppressions: Suppression[] = [];
  let endOf: Map<number, number> | undefined;
  for (const { text, position, nextElement } of comments) {
    if (!/^\s*beanwire-disable/.test(text)) continue;
    const warn = (message: string): void => {
      problems.push({ kind: "warning", problem: { code: "invalid-element", message, position } });
    };
    const [directive, ...codes] = text.split(/[\s,]+/).filter(Boolean);
    if (directive !== DIRECTIVE) warn(`"${directive}" switches nothing off. Write "${DIRECTIVE}".`);
    else if (nextElement === undefined) warn(`No element follows this "${DIRECTIVE}". Put it just before one.`);
    else {
      for (const code of codes) {
        if (!CODES.includes(code)) warn(`There is no rule "${code}" to switch off.${didYouMean(code, CODES)}`);
      }
      endOf ??= elementEnds(root);
      suppressions.push({ codes, start: nextElement, end: endOf.get(nextElement)! });
    }
  }
  return suppressions;
}

function elementEnds(root: ElementNode): Map<number, number> {
  const ends = new Map<number, number>();
  const pending = [root];
  for (const { position, end, children } of pending) {
    // The elements of an entity share the position of their parent, which comes first.
    if (!ends.has(position.start)) ends.set(position.start, end);
    for (const child of children) pending.push(child);
  }
  return ends;
}
