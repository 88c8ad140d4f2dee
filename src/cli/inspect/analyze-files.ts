// What `inspect` and `graph` have in common: the analysis behind them, and how they speak of its errors.
import path from "node:path";
import { displayPath, formatProblem } from "../../errors/format";
import type { SourcePosition } from "../../errors/position";
import type { Problem } from "../../errors/problem";
import { analyze, type Analysis } from "../../validate/analysis";
import { outermost } from "../../wiring/bean-node";
import { EXIT_FAILED, plural, say } from "../output";
import type { Setup } from "../shared";
import type { AnalysisFlags } from "./flags";
import type { InspectReport, ReportedPosition, ReportedProblem } from "./schemas";

const MOST_ERRORS_SHOWN = 5;

export function analyzeFiles({ config, locations, options }: Setup, flags: AnalysisFlags): Analysis {
  const assume = [...(flags.assume ?? []), ...(config.assume ?? [])];
  return analyze(locations, { ...options, assume, noClasses: !flags.classes });
}

export function reportedPosition(position: SourcePosition | undefined): ReportedPosition | undefined {
  if (!position) return undefined;
  return { file: displayPath(position.file).replaceAll(path.sep, "/"), line: position.line, column: position.column };
}

export function reportedProblem(analysis: Analysis, problem: Problem): ReportedProblem {
  const node = analysis.nodeOf(problem);
  const { code, message, position } = problem;
  return { code, message, position: reportedPosition(position), bean: node && outermost(node).name };
}

export function reportHead(analysis: Analysis): Pick<InspectReport, "version" | "profiles" | "errors"> {
  return {
    version: 1,
    profiles: analysis.host.environment.getActiveProfiles(),
    errors: analysis.errors.map((problem) => reportedProblem(analysis, problem)),
  };
}

/** Sets the exit code too. */
export function tellErrors({ errors }: Analysis): void {
  if (errors.length === 0) return;
  for (const problem of errors.slice(0, MOST_ERRORS_SHOWN)) say(`${formatProblem(problem)}\n`);
  const rest = errors.length > MOST_ERRORS_SHOWN ? " `beanwire validate` lists them all." : "";
  say(`The configuration has ${plural(errors.length, "error")}, so the result may be incomplete.${rest}`);
  process.exitCode = EXIT_FAILED;
}
