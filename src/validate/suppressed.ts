import type { BeanDocument, Suppression } from "../definitions/document";
import { SourceSpan, type SourcePosition } from "../errors/position";

const rangesByDocument = new WeakMap<BeanDocument, Map<string, readonly Suppression[]>>();

/** The outermost ranges in which a code is off. They follow one another, and so can be searched by halves. */
function rangesFor(document: BeanDocument, code: string): readonly Suppression[] {
  const known = rangesByDocument.get(document) ?? new Map<string, readonly Suppression[]>();
  rangesByDocument.set(document, known);
  if (known.has(code)) return known.get(code)!;
  const ranges: Suppression[] = [];
  for (const range of document.suppressions.toSorted((a, b) => a.start - b.start)) {
    const applies = range.codes.length === 0 || range.codes.includes(code);
    if (applies && range.start >= (ranges.at(-1)?.end ?? 0)) ranges.push(range);
  }
  known.set(code, ranges);
  return ranges;
}

/** Whether a comment has switched this code off at this place. */
export function isSuppressed(
  documents: ReadonlyMap<string, BeanDocument>,
  code: string,
  position?: SourcePosition,
): boolean {
  const document = position && documents.get(position.file);
  if (!document || !(position instanceof SourceSpan)) return false;
  const ranges = rangesFor(document, code);
  for (let [low, high] = [0, ranges.length]; low < high;) {
    const middle = (low + high) >>> 1;
    if (position.start < ranges[middle]!.start) high = middle;
    else if (position.start >= ranges[middle]!.end) low = middle + 1;
    else return true;
  }
  return false;
}
