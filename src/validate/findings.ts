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
  /** The covered errors become one warning, which lists their placeholders and ends with this sentence. */
  readonly whyUnchecked?: string;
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

function withSentence(finding: Finding, sentence: string): Finding {
  return { ...finding, problem: { ...finding.problem, message: `${finding.problem.message}\n${sentence}` } };
}

function firstOfEachSubject(findings: readonly Finding[]): Finding[] {
  const seen = new Set<string>();
  return findings.filter(
    ({ problem: { subject } }) => subject === undefined || (!seen.has(subject) && seen.add(subject)),
  );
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
    const covered = new Map<Doubt, Finding[]>(this.doubts.map((doubt) => [doubt, []]));
    for (const finding of distinct(this.reported)) {
      // No other warning can be the echo of a mistake.
      const isDoubtful = finding.severity === "error" || finding.problem.code === "unset-field";
      const doubts = isDoubtful ? this.doubts.filter((doubt) => doubt.covers(finding.problem)) : [];
      const quietest = doubts.find(({ excuse }) => !excuse) ?? doubts[0];
      (quietest ? covered.get(quietest)! : settled).push(finding);
    }
    for (const [{ excuse, cause, whyUnchecked }, findings] of covered) {
      if (findings.length === 0) continue;
      const names = listed(
        findings.flatMap(({ problem: { subject } }) => (subject === undefined ? [] : `"${subject}"`)),
      );
      const index = settled.findIndex(({ problem }) => problem === cause);
      if (index >= 0 && names !== "") {
        settled[index] = withSentence(settled[index]!, `Not reported, since this may supply them: ${names}.`);
      }
      if (whyUnchecked !== undefined) {
        const message = `Not checked: the values of ${names || "some placeholders"}. ${whyUnchecked}`;
        const { position } = findings[0]!.problem;
        settled.push({
          severity: "warning",
          problem: { code: "unchecked", message, position, subject: whyUnchecked },
          node: undefined,
        });
      }
      if (!excuse) continue;
      for (const finding of firstOfEachSubject(findings)) {
        settled.push({ ...withSentence(finding, excuse(finding.problem)), severity: "warning" });
      }
    }
    return settled;
  }
}
