// Parts of the files that could not be read, and the errors that are only their echo.
import type { Statement } from "../definitions/document";
import type { ErrorCode } from "../errors/codes";
import { SourceSpan, type SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import type { Analysis } from "./analysis-types";
import { isMissingBean, isMissingKey, isNearMiss } from "./doubts";
import type { Doubt } from "./findings";

const REFUSALS: readonly ErrorCode[] = ["unknown-element", "invalid-element", "unknown-namespace", "invalid-alias"];

export function statementsOf(roots: readonly Statement[]): Statement[] {
  const statements = [...roots];
  for (const statement of statements) {
    if (statement.kind === "profile") for (const inner of statement.statements) statements.push(inner);
  }
  return statements;
}

export function sourceAt(position: SourcePosition | undefined): string {
  return position instanceof SourceSpan ? position.source.text.slice(position.start, position.end) : "";
}

/** The names that some markup may give to beans. */
export function namesGivenIn(markup: string): string[] {
  const attributes = markup.matchAll(/(?:^|\s)(?:id|name|alias)\s*=\s*["']?([^"'<>]*)/gi);
  return [...attributes].flatMap(([, names]) => names!.split(/[\s,;]+/));
}

export function hasConfigurer({ wiring }: Analysis): boolean {
  return wiring
    .nodesWithMethod("postProcessBeanFactory")
    .some((node) => /Placeholder/.test(wiring.shapeOf(node).resolved?.name ?? ""));
}

/** Whatever a file that we know nothing of might have supplied. */
export function mayBeInUnreadFile(analysis: Analysis): (problem: Problem) => boolean {
  const configured = hasConfigurer(analysis);
  return (problem) =>
    (isMissingBean(problem) || problem.code === "unknown-scope" || (isMissingKey(problem) && !configured)) &&
    !isNearMiss(problem);
}

/** The failures to import, and to read the named files themselves. */
export function unreadFiles({ loader }: Analysis, problems: readonly Problem[]): Problem[] {
  if (problems.length === 0) return [];
  const statements = statementsOf([...loader.documents.values()].flatMap((document) => document.statements));
  const imports = new Set(
    statements.flatMap((one) => (one.kind === "import" || one.kind === "profile" ? one.position : [])),
  );
  return problems.filter(({ code, position }) => {
    if (code === "import-cycle") return false;
    return !position || imports.has(position) || (code === "bad-encoding" && position.file.endsWith(".xml"));
  });
}

/** Markup that is there but was refused: its text tells which names it was to define. */
function refusedMarkup({ loader }: Analysis, { code, position }: Problem): string {
  if (!(position instanceof SourceSpan)) return "";
  const isWholeFile = loader.documents.get(position.file)?.statements.every(({ kind }) => kind === "error");
  if (isWholeFile) return position.source.text;
  // A stray attribute may be a misspelt id.
  if (code === "unknown-attribute") return sourceAt(position).replace(/^[^=]*/, "id");
  return REFUSALS.includes(code) ? sourceAt(position) : "";
}

export function doubtsFromRefusedMarkup(analysis: Analysis, problems: readonly Problem[]): Doubt[] {
  const markup = [...new Set(problems.map((problem) => refusedMarkup(analysis, problem)))].join("\n");
  if (markup.trim() === "") return [];
  const names = new Set(namesGivenIn(markup));
  const own = new Set(problems);
  const hidesImports = /<(\w+:)?(import|component-scan)\b|\sresource\s*=/.test(markup)
    ? mayBeInUnreadFile(analysis)
    : undefined;
  const hidesClasses = /\sclass\s*=/.test(markup);
  const hidesKeys = /placeholder/i.test(markup);
  const covers = (problem: Problem): boolean =>
    (isMissingBean(problem) && (problem.subject === undefined ? hidesClasses : names.has(problem.subject))) ||
    (isMissingKey(problem) && hidesKeys) ||
    (!own.has(problem) && hidesImports?.(problem) === true);
  return [{ covers }];
}

const ECHOES_OF_A_LOST_PART: readonly ErrorCode[] = ["argument-mismatch", "not-instantiable", "unset-field"];

/** An element or attribute that the reader could make nothing of may be just what its bean now lacks. */
export function doubtFromLostParts({ nodes }: Analysis, problems: readonly Problem[]): Doubt {
  const spanOf = ({ position }: { readonly position?: SourcePosition }): SourceSpan | [] =>
    position instanceof SourceSpan ? position : [];
  const isLost = (problem: Problem): boolean =>
    /^unknown-(element|attribute)$/.test(problem.code) && !isNearMiss(problem) && !problem.message.includes("<beans>");
  const lost = new Set(problems.filter(isLost).flatMap(spanOf));
  const beans = lost.size === 0 ? [] : nodes.flatMap(({ definition }) => spanOf(definition));
  const places = [...beans, ...lost].sort((a, b) => (a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1));
  // The bean that a part belongs to is taken to be the last one that starts before it.
  const damaged = new Set<SourcePosition | undefined>(
    places.filter((place, index) => lost.has(places[index + 1]!) && places[index + 1]!.file === place.file),
  );
  return { covers: ({ code, position }) => ECHOES_OF_A_LOST_PART.includes(code) && damaged.has(position) };
}

/** A helper bean that lacks a setting may have it under a name that is misspelt, or that only Spring's class knows. */
export function doubtFromUnknownSettings({ nodes }: Analysis): Doubt {
  const unsure = nodes.filter(
    ({ plan, problem }) => !problem && plan?.problems.some(({ code }) => code === "unknown-property"),
  );
  const places = new Set(unsure.map(({ definition }) => definition.position));
  return {
    covers: ({ code, message, position }) =>
      code === "invalid-definition" && message.includes("needs") && places.has(position),
  };
}
