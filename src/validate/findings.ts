import { SourceSpan, type SourcePosition } from "../errors/position";
import type { Problem, ProblemReporter } from "../errors/problem";
import type { BeanNode } from "../wiring/plan";

/** Something that validation could not see, and that may make an error no error. */
export interface Doubt {
  covers(problem: Problem): boolean;
  /** The sentence that a covered error gains as it becomes a warning. Without one, the error is only an echo and goes. */
  readonly excuse?: string;
}

export interface Finding {
  readonly severity: "error" | "warning";
  readonly problem: Problem;
  readonly node: BeanNode | undefined;
}

function placeKey(position: SourcePosition | undefined): string {
  if (!position) return "";
  return `${position.file}:${position instanceof SourceSpan ? position.start : `${position.line}:${position.column}`}`;
}

/** Collects all that is reported, and then keeps one finding for each cause. */
export class Findings implements ProblemReporter {
  readonly thorough = true;
  readonly reported: Finding[] = [];
  readonly doubts: Doubt[] = [];

  error(problem: Problem, node?: BeanNode): void {
    // "Cannot know" travels as a failure through the plans, and is never one.
    if (problem.code !== "unchecked") this.reported.push({ severity: "error", problem, node });
  }

  warn(problem: Problem, node?: BeanNode): void {
    this.reported.push({ severity: "warning", problem, node });
  }

  settle(): Finding[] {
    const settled: Finding[] = [];
    const firstAt = new Map<string, { node: BeanNode | undefined; messages: Set<string> }>();
    const excused = new Set<string>();
    for (const finding of this.reported) {
      const { severity, problem, node } = finding;
      const { code, message, position, subject } = problem;
      const place = `${severity} ${code} ${placeKey(position)}`;
      const first = firstAt.get(place);
      // Two beans meet a mistake at the same place where they inherit it.
      if (first && (first.messages.has(message) || (node && first.node && node !== first.node))) continue;
      if (first) first.messages.add(message);
      else firstAt.set(place, { node, messages: new Set([message]) });

      const doubts = severity === "error" ? this.doubts.filter((doubt) => doubt.covers(problem)) : [];
      if (doubts.length === 0) settled.push(finding);
      if (doubts.length === 0 || doubts.some(({ excuse }) => excuse === undefined)) continue;
      const cause = subject === undefined ? `${place} ${message}` : `${code} ${subject}`;
      if (excused.has(cause)) continue;
      excused.add(cause);
      settled.push({ severity: "warning", problem: { ...problem, message: `${message}\n${doubts[0]!.excuse}` }, node });
    }
    return settled;
  }
}
