import type { SourcePosition } from "./position";
import type { Problem } from "./problem";

/** Bounds on what a file may make us do. Each is far above what real files need. */
export interface Limits {
  /** Bytes in one file. */
  readonly fileSize: number;
  /** Levels of elements, placeholders or brackets inside one another. */
  readonly nesting: number;
  /** Files in one chain of imports. */
  readonly importDepth: number;
  /** Characters that the entities of one file expand to. */
  readonly entityExpansion: number;
  /** Characters that the placeholders of one text expand to. */
  readonly placeholderExpansion: number;
  /** Characters, items and steps that one expression may produce. */
  readonly expressionExpansion: number;
}

export const DEFAULT_LIMITS: Limits = {
  fileSize: 64 * 1024 * 1024,
  nesting: 500,
  importDepth: 200,
  entityExpansion: 10_000_000,
  placeholderExpansion: 1_000_000,
  expressionExpansion: 1_000_000,
};

/** `what` finishes the sentence "… than the limit", as in "The file is larger". */
export function limitProblem(limits: Limits, name: keyof Limits, what: string, position?: SourcePosition): Problem {
  const message = `${what} than the limit of ${limits[name]}. If that is meant, raise limits.${name}.`;
  return { code: "limit-exceeded", message, position };
}
