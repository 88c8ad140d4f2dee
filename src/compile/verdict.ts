// Which of validation's errors stop a build. One module serves every profile and environment, so not all of them can.
import path from "node:path";
import type { ErrorCode } from "../errors/codes";
import type { Problem } from "../errors/problem";
import type { Analysis } from "../validate/analysis";
import { keyMatcher } from "../validate/assumed-keys";
import type { ValidateOptions } from "../validate/diagnostic";
import { placeKey } from "../validate/findings";
import { Report } from "../validate/report";
import { NO_PROFILE, statementsIn, type ProfileRun } from "./profile-runs";

/** What another profile, switched on as well or instead, may put right. */
const PROFILE_MAY_MEND: readonly ErrorCode[] = [
  "unknown-bean",
  "unknown-parent",
  "no-candidate",
  "unsatisfied-dependency",
  "ambiguous-candidates",
  "invalid-expression",
];

export interface Verdict {
  readonly errors: Problem[];
  readonly warnings: Problem[];
}

function withNote(problem: Problem, note: string): Problem {
  return { ...problem, message: `${problem.message}\n${note}` };
}

function importPlaces({ loader }: Analysis): Set<string> {
  const statements = [...loader.documents.values()].flatMap((document) => [...statementsIn(document.statements)]);
  return new Set(statements.flatMap(([one]) => (one.kind === "import" ? [placeKey(one.position)] : [])));
}

/** A property or a properties file that only the machine which runs the application need have. */
function belongsToDeployment({ code, subject = "", position }: Problem): boolean {
  if (code === "unresolved-placeholder") return true;
  return (
    code === "resource-not-found" && position !== undefined && (/^file:/i.test(subject) || path.isAbsolute(subject))
  );
}

function unnamedClasses({ nodes, host }: Analysis): Problem[] {
  return nodes.flatMap(({ definition: { className, position } }) => {
    if (className === undefined || !host.unresolved.has(className)) return [];
    const message = `The class "${className}" must be known to compile it. Give its placeholder a value with -D.`;
    return [{ code: "unresolved-placeholder", message, position } satisfies Problem];
  });
}

/** The places of the beans that have no error in this analysis. */
function soundBeans(analysis: Analysis): Set<string> {
  const faulty = new Set(analysis.errors.map((problem) => analysis.nodeOf(problem)));
  return new Set(analysis.nodes.filter((node) => !faulty.has(node)).map((node) => placeKey(node.definition.position)));
}

export function judge(
  allRuns: readonly ProfileRun[],
  { assume, rules }: Pick<ValidateOptions, "assume" | "rules">,
): Verdict {
  const isAssumed = keyMatcher(assume);
  const runs = allRuns.filter(({ reason }) => reason !== "mixed");
  const sound = new Set(runs.flatMap(({ analysis }) => [...soundBeans(analysis)]));
  const errors = new Map<string, Problem>();
  const warnings = new Map<string, Problem>();
  const add = (list: Map<string, Problem>, problem: Problem, note?: string): void => {
    const key = `${problem.code} ${placeKey(problem.position)} ${problem.subject ?? problem.message}`;
    if (!list.has(key)) list.set(key, note ? withNote(problem, note) : problem);
  };
  for (const { profiles, analysis, reason } of runs) {
    const hasNone = profiles.join() === NO_PROFILE;
    const under = hasNone ? "with no profile" : `under the profile ${profiles.join(",")}`;
    const imports = importPlaces(analysis);
    const unnamed = unnamedClasses(analysis);
    for (const problem of unnamed) add(errors, problem);
    // It applies the config file's levels, and the comments that switch rules off.
    const report = new Report(rules);
    report.addAnalysis(analysis, [""]);
    for (const { severity, problem } of report.entries()) {
      const place = placeKey(problem.position);
      const bean = analysis.nodeOf(problem)?.definition.position;
      const mayBeMended = reason !== "named" && PROFILE_MAY_MEND.includes(problem.code);
      if (belongsToDeployment(problem) && !imports.has(place)) {
        if (isAssumed(problem.subject ?? "") || unnamed.some((one) => placeKey(one.position) === place)) continue;
        add(warnings, problem, "It is needed only when the application runs. --assume says that it will be there.");
      } else if (severity === "warning") add(warnings, problem);
      else if (mayBeMended && bean && sound.has(placeKey(bean))) {
        add(warnings, problem, `The compiled context will not start ${under}${hasNone ? "" : " alone"}.`);
      } else add(errors, problem, hasNone ? undefined : `This happens ${under}.`);
    }
  }
  return { errors: [...errors.values()], warnings: [...warnings.values()] };
}
