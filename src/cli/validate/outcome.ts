import path from "node:path";
import { displayPath } from "../../errors/format";
import { realPathOf } from "../../types/observed-files";
import type { Entry, Report } from "../../validate/report";
import { listed } from "../../validate/wording";
import { plural } from "../output";

export interface Outcome {
  readonly report: Report;
  readonly entries: readonly Entry[];
  readonly errors: number;
  readonly warnings: number;
  readonly ok: boolean;
  /** The notes, and then the counts in a line. */
  readonly summary: readonly string[];
}

export function outcomeOf(report: Report, maxWarnings = Infinity): Outcome {
  const entries = report.entries();
  const errors = entries.filter(({ severity }) => severity === "error").length;
  const warnings = entries.length - errors;
  const counts = entries.length === 0 ? "No problems" : `${plural(errors, "error")} and ${plural(warnings, "warning")}`;
  const profiles = report.profiles.size === 0 ? "" : `, under the profiles ${listed(report.profiles)}`;
  const extent =
    report.files.size === 0
      ? ""
      : ` in ${plural(report.files.size, "file")} with ${plural(report.beanCount, "bean")}${profiles}`;
  const excess = warnings > maxWarnings ? ` That is more warnings than the ${maxWarnings} allowed.` : "";
  const summary = [...report.notes, `${counts}${extent}.${excess}`];
  return { report, entries, errors, warnings, ok: errors === 0 && excess === "", summary };
}

/** As other programs want it: relative where it is under `from`, and with "/" on every system. */
export function portablePath(file: string, from: string = process.cwd(), paths: path.PlatformPath = path): string {
  return displayPath(file, from, paths).replaceAll(paths.sep, "/");
}

/** GitHub places a finding by its path from the repository's root, wherever the step runs. */
export function repositoryRoot(): string {
  const workspace = process.env.GITHUB_WORKSPACE;
  // The paths of findings start from the working folder, which has no links in it.
  return workspace ? realPathOf(workspace) : process.cwd();
}
