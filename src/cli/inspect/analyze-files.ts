// What `inspect` and `graph` have in common: the analysis behind them, and how they speak of its errors.
import path from "node:path";
import { displayPath, formatProblem } from "../../errors/format";
import type { SourcePosition } from "../../errors/position";
import type { Problem } from "../../errors/problem";
import { analyze, type Analysis } from "../../validate/analysis";
import { Report } from "../../validate/report";
import { outermost } from "../../wiring/bean-node";
import type { BeanNode } from "../../wiring/plan";
import { EXIT_FAILED, plural, say } from "../output";
import type { Setup } from "../shared";
import { blameFinder } from "./blame";
import type { AnalysisFlags } from "./flags";
import type { InspectReport, ReportedPosition, ReportedProblem } from "./schemas";

const MOST_ERRORS_SHOWN = 5;

export interface Inspection {
  readonly analysis: Analysis;
  /** Those that `validate` reports: the config's levels and the files' comments apply. */
  readonly errors: readonly Problem[];
  readonly nodeOf: (problem: Problem) => BeanNode | undefined;
}

export function analyzeFiles({ config, locations, options }: Setup, flags: AnalysisFlags): Inspection {
  const analysis = analyze(locations, {
    ...options,
    assume: [...(config.assume ?? []), ...(flags.assume ?? [])],
    noClasses: !flags.classes,
    declaredScopes: config.scopes,
    declaredNamespaces: Object.keys(config.namespaceHandlers ?? {}),
  });
  const report = new Report(config.rules);
  report.addAnalysis(analysis, locations);
  const errors = report.entries().flatMap(({ severity, problem }) => (severity === "error" ? problem : []));
  return { analysis, errors, nodeOf: blameFinder(analysis) };
}

export function reportedPosition(position: SourcePosition | undefined): ReportedPosition | undefined {
  if (!position) return undefined;
  return { file: displayPath(position.file).replaceAll(path.sep, "/"), line: position.line, column: position.column };
}

export function reportedProblem(problem: Problem, node: BeanNode | undefined): ReportedProblem {
  const { code, message, position } = problem;
  return { code, message, position: reportedPosition(position), bean: node && outermost(node).name };
}

export function reportHead({
  analysis,
  errors,
  nodeOf,
}: Inspection): Pick<InspectReport, "version" | "profiles" | "errors"> {
  return {
    version: 1,
    profiles: analysis.host.environment.getActiveProfiles(),
    errors: errors.map((problem) => reportedProblem(problem, nodeOf(problem))),
  };
}

/** Sets the exit code too. */
export function tellErrors({ analysis, errors }: Inspection): void {
  if (analysis.hasUnseenBeans)
    say("There may be more beans: something in the files defines beans in a way that was not followed.");
  if (errors.length === 0) return;
  for (const problem of errors.slice(0, MOST_ERRORS_SHOWN)) say(`${formatProblem(problem)}\n`);
  const rest = errors.length > MOST_ERRORS_SHOWN ? " `beanwire validate` lists them all." : "";
  say(`The configuration has ${plural(errors.length, "error")}, so the result may be incomplete.${rest}`);
  process.exitCode = EXIT_FAILED;
}
