import path from "node:path";
import { plainPosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import type { ProjectClasses } from "../types/project-classes";
import type { Analysis, Unseen } from "./analysis-types";
import type { Diagnostic, ValidateOptions } from "./diagnostic";
import { placeKey } from "./findings";
import { UNSEEN, unseenNote } from "./out-of-sight";
import { isSuppressed } from "./suppressed";

/** A diagnostic that still has the text of its file, for a code frame. */
export interface Entry {
  readonly severity: Diagnostic["severity"];
  readonly problem: Problem;
  /** Of its position, or else the file that was being checked. */
  readonly file: string;
  readonly profiles: string[];
}

/** What several analyses found, with comments and levels applied. A mistake that several of them meet is there once. */
export class Report {
  /** The bean files that were read. */
  readonly files = new Set<string>();
  /** Those, and the files that properties and types came from. */
  readonly inputs = new Set<string>();
  /** What the reader should know about the check itself. */
  readonly notes = new Set<string>();
  readonly profiles = new Set<string>();
  readonly #entries = new Map<string, Entry>();
  readonly #unseen: Unseen[] = [];
  readonly #beans = new Set<string>();

  constructor(private readonly rules: ValidateOptions["rules"]) {}

  get beanCount(): number {
    return this.#beans.size;
  }

  addAnalysis(analysis: Analysis, locations: readonly string[], profile?: string): void {
    const { documents } = analysis.loader;
    for (const file of documents.keys()) this.files.add(file);
    const sourceFiles = (analysis.wiring.classes as ProjectClasses).sourceFiles();
    for (const file of [...analysis.host.resources.filesRead, ...sourceFiles]) this.inputs.add(file);
    if (profile !== undefined) this.profiles.add(profile);
    for (const { outer, name, definition } of analysis.nodes) {
      if (!outer && !definition.infrastructure) this.#beans.add(`${placeKey(definition.position)} ${name}`);
    }
    for (const one of analysis.unseen) if (!isSuppressed(documents, "unchecked", one.position)) this.#unseen.push(one);
    const firstFile = documents.keys().next().value ?? locations[0]!;
    for (const severity of ["error", "warning"] as const) {
      for (const problem of severity === "error" ? analysis.errors : analysis.warnings) {
        const { position, code, subject } = problem;
        if (subject === UNSEEN || isSuppressed(documents, code, position)) continue;
        this.add(severity, problem, (code === "resource-not-found" ? subject : undefined) ?? firstFile, profile);
      }
    }
  }

  add(ownSeverity: Entry["severity"], problem: Problem, checkedFile: string, profile?: string): void {
    const { code, position, message, subject } = problem;
    const severity = this.rules?.[code] ?? ownSeverity;
    if (severity === "off") return;
    // Suggestions and lists of places differ from one context to the next.
    const key = `${code} ${placeKey(position)} ${position && subject !== undefined ? subject : message}`;
    const earlier = this.#entries.get(key);
    const file = position?.file ?? path.resolve(checkedFile);
    const isNew = !earlier || (earlier.severity === "warning" && severity === "error");
    const entry = isNew ? { severity, problem, file, profiles: [] } : earlier;
    this.#entries.set(key, entry);
    if (profile !== undefined && severity === entry.severity && !entry.profiles.includes(profile))
      entry.profiles.push(profile);
  }

  /** Files in the order in which they were read, and each from its top. */
  entries(): Entry[] {
    if (this.#unseen.length > 0) this.add("warning", unseenNote(this.#unseen), ".");
    const entries = [...this.#entries.values()];
    const ranks = new Map(
      [...new Set([...this.files, ...entries.map(({ file }) => file)])].map((file, rank) => [file, rank]),
    );
    return entries
      .map((entry) => ({
        entry,
        rank: ranks.get(entry.file)!,
        line: entry.problem.position?.line ?? 0,
        column: entry.problem.position?.column ?? 0,
      }))
      .sort((a, b) => a.rank - b.rank || a.line - b.line || a.column - b.column)
      .map(({ entry }) => entry);
  }
}

export function toDiagnostic({ severity, problem, file, profiles }: Entry): Diagnostic {
  const { code, message, position, related = [], path: beans = [] } = problem;
  return {
    severity,
    code,
    message,
    ...(position ? plainPosition(position) : { file, line: 1, column: 1 }),
    related: related.map((place) => ({ message: place.message, ...plainPosition(place.position) })),
    path: beans,
    ...(profiles.length > 0 && { profiles }),
  };
}
