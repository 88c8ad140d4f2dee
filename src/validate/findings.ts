import { SourceSpan, type SourcePosition } from "../errors/position";
import type { Problem, ProblemReporter } from "../errors/problem";
import type { BeanNode } from "../wiring/plan";
import { listed } from "./wording";

/** Something that validation could not see, and that may make an error no error. */
export interface Doubt {
  covers(problem: Problem): boolean;
  /** The sentence that a covered error gains as it becomes a warning. Without one, the error is only an echo and goes. */
  readonly excuse?: (problem: Problem) => string;
  /** The problem that the covered errors echo. It gains the names that they were about. */
  readonly cause?: Problem;
}

export interface Finding {
  readonly severity: "error" | "warning";
  readonly problem: Problem;
  readonly node: BeanNode | undefined;
}

export function placeKey(position: SourcePosition | undefined): string {
  if (!position) return "";
  return `${position.file}:${position instanceof SourceSpan ? position.start : `${position.line}:${position.column}`}`;
}

function withSentence(problem: Problem, sentence: string): Problem {
  return { ...problem, message: `${problem.message}\n${sentence}` };
}

function distinct(findings: readonly Finding[]): Finding[] {
  const firstAt = new Map<string, { node: BeanNode | undefined; messages: Set<string> }>();
  return findings.filter(({ severity, problem: { code, message, position }, node }) => {
    const place = `${severity} ${code} ${placeKey(position)}`;
    const first = firstAt.get(place);
    // Two beans meet a mistake at the same place where they inherit it.
    if (first && (first.messages.has(message) || (node && first.node && node !== first.node))) return false;
    if (first) first.messages.add(message);
    else firstAt.set(place, { node, messages: new Set([message]) });
    return true;
  });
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
    const excused = new Set<string>();
    const echoes = new Map<Problem, string[]>();
    for (const finding of distinct(this.reported)) {
      const { severity, problem } = finding;
      const doubts = severity === "error" ? this.doubts.filter((doubt) => doubt.covers(problem)) : [];
      const { excuse, cause } = doubts.find((doubt) => !doubt.excuse) ?? doubts[0] ?? {};
      const { code, message, position, subject } = problem;
      if (doubts.length === 0) settled.push(finding);
      if (cause && subject !== undefined) (echoes.get(cause) ?? echoes.set(cause, []).get(cause)!).push(`"${subject}"`);
      const key = `${code} ${subject ?? placeKey(position) + message}`;
      if (!excuse || excused.has(key)) continue;
      excused.add(key);
      settled.push({ ...finding, severity: "warning", problem: withSentence(problem, excuse(problem)) });
    }
    return settled.map((finding) => {
      const names = echoes.get(finding.problem);
      const sentence = names && `Not reported, since this may supply them: ${listed(names)}.`;
      return sentence ? { ...finding, problem: withSentence(finding.problem, sentence) } : finding;
    });
  }
}
