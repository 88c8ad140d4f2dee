import { formatBeanPath, formatPosition, problemDetails } from "../../errors/format";
import type { SourcePosition } from "../../errors/position";
import type { Diagnostic } from "../../validate/diagnostic";
import { toDiagnostic, type Entry } from "../../validate/report";
import type { Paint } from "../output";
import { portablePath, repositoryRoot, type Outcome } from "./outcome";
import type { ValidateReport } from "./schemas";

function profileLines(profiles: readonly string[] = []): string[] {
  return profiles.length === 0 ? [] : [`under profile${profiles.length === 1 ? "" : "s"}: ${profiles.join("; ")}`];
}

/** A name from a file must not move the cursor, nor begin a line that a CI runner would obey. */
export function printable(line: string): string {
  return line
    .replace(/\p{Cc}/gu, " ")
    .replace(/^(\s*):(?=:)/, "$1\\:")
    .replaceAll("##[", "## [");
}

/** GitHub's runner obeys "##[command]" anywhere in a line. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value, undefined, 2).replaceAll("##[", "##\\u005b");
}

function textEntry({ severity, problem, profiles }: Entry, paint: Paint): string {
  const colour = severity === "error" ? "red" : "yellow";
  const place = problem.position ? `${paint("bold", printable(formatPosition(problem.position)))} ` : "";
  const details = [...problemDetails(problem), ...profileLines(profiles)].map((line) =>
    printable(line).replace(/(?<=^ +\| +)\^+$/, (carets) => paint(colour, carets)),
  );
  return [`${place}${paint(colour, severity)} ${problem.code}`, ...details].join("\n  ");
}

export function asText({ entries, summary, ok }: Outcome, paint: Paint): string {
  const closing = [...summary.slice(0, -1).map(printable), paint(ok ? "green" : "red", printable(summary.at(-1)!))];
  return [...entries.map((entry) => textEntry(entry, paint)), closing.join("\n")].join("\n\n");
}

export function asJson({ report, entries, ok, errors, warnings }: Outcome): string {
  const portable = <Place extends SourcePosition>(place: Place): Place => ({
    ...place,
    file: portablePath(place.file),
  });
  const json: ValidateReport = {
    version: 1,
    ok,
    errors,
    warnings,
    files: Array.from(report.files, (file) => portablePath(file)),
    notes: [...report.notes],
    diagnostics: entries.map(toDiagnostic).map(({ related, path, profiles, ...rest }) => ({
      ...portable(rest),
      related: related.map((place) => ({ ...portable(place) })),
      path: [...path],
      profiles: profiles && [...profiles],
    })),
  };
  return printableJson(json);
}

/** The message with what the text format shows under it, for formats that have one field for it all. */
export function fullMessage({ message, path, profiles }: Diagnostic, related: readonly string[] = []): string {
  const neededBy = path.length > 1 ? [`needed by: ${formatBeanPath(path)}`] : [];
  return [message, ...related, ...neededBy, ...profileLines(profiles)].join("\n");
}

function annotation(entry: Entry): string {
  const diagnostic = toDiagnostic(entry);
  const { severity, code, file, line, column, endLine, endColumn, related } = diagnostic;
  // GitHub takes columns only within one line, and counts the last one in.
  const columns =
    endLine === undefined || endLine === line
      ? { col: column, endColumn: endColumn && Math.max(column, endColumn - 1) }
      : {};
  const place = entry.problem.position && { file: portablePath(file, repositoryRoot()), line, endLine, ...columns };
  const properties = Object.entries({ ...place, title: `beanwire ${code}` })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`);
  const message = fullMessage(
    diagnostic,
    related.map((other) => `${other.message}: ${formatPosition(other)}`),
  );
  return `::${severity} ${properties.join(",")}::${message.replace(/[%\r\n]/g, encodeURIComponent)}`;
}

export function asGitHub({ entries }: Outcome): string {
  return entries.map(annotation).join("\n");
}
