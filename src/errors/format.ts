import { readFileSync } from "node:fs";
import path from "node:path";
import { SourceSpan, type SourcePosition } from "./position";
import type { Problem } from "./problem";
import { maskSource } from "./secrets";

const FRAME_WIDTH = 160;
/** How much text around a place is searched for the name that marks a secret. */
const MASK_REACH = 2000;
const LONGEST_PATH = 24;

/** Relative where the file is under the working folder, since terminals and editors link both. */
export function displayPath(file: string, from: string = process.cwd(), paths: path.PlatformPath = path): string {
  if (!paths.isAbsolute(file)) return file;
  const relative = paths.relative(from, file);
  return relative.split(paths.sep)[0] === ".." || paths.isAbsolute(relative) ? file : relative || ".";
}

export function formatPosition({ file, line, column }: SourcePosition): string {
  return `${displayPath(file)}:${line}:${column}`;
}

export function formatBeanPath(names: readonly string[]): string {
  if (names.length <= LONGEST_PATH) return names.join(" → ");
  const half = LONGEST_PATH / 2;
  return [...names.slice(0, half), `(${names.length - LONGEST_PATH} more)`, ...names.slice(-half)].join(" → ");
}

function locate(position: SourcePosition): { text: string; offset: number } | undefined {
  if (position instanceof SourceSpan) return { text: position.source.text, offset: position.start };
  let lines: string[];
  try {
    lines = new TextDecoder("utf-8", { fatal: true }).decode(readFileSync(position.file)).split(/\r\n?|\n/);
  } catch {
    return undefined; // A compiled context runs without its sources; the position alone must do.
  }
  if (position.line > lines.length) return undefined;
  const lineStart = lines.slice(0, position.line - 1).reduce((sum, line) => sum + line.length + 1, 0);
  return { text: lines.join("\n"), offset: lineStart + position.column - 1 };
}

/** The line of a position and a row of carets under it, or nothing where the file cannot be read. */
export function codeFrame(position: SourcePosition): string[] {
  const found = locate(position);
  if (!found) return [];
  const { line, column, endLine, endColumn } = position;
  const from = Math.max(0, found.offset - MASK_REACH);
  const nearby = maskSource(found.text.slice(from, found.offset + MASK_REACH));
  const indent = column > FRAME_WIDTH / 2 + 40 ? FRAME_WIDTH / 4 : column - 1;
  const start = found.offset - from - indent;
  const shown = nearby
    .slice(start, start + FRAME_WIDTH)
    .split("\n", 1)[0]!
    .replace(/\p{Cc}/gu, " ")
    .trimEnd();
  const wanted = endLine === undefined || endColumn === undefined ? 1 : endLine > line ? Infinity : endColumn - column;
  const carets = "^".repeat(Math.max(1, Math.min(wanted, shown.length - indent)));
  const gutter = String(line);
  return [`${gutter} | ${shown}`, `${" ".repeat(gutter.length)} | ${" ".repeat(indent)}${carets}`];
}

/** The lines under a problem's heading: cause, code frame, other places and the path of beans. */
export function problemDetails({ message, position, related = [], path: beans = [] }: Problem): string[] {
  return [
    ...message.split("\n"),
    ...(position ? codeFrame(position) : []),
    ...related.flatMap((place) => [
      `${place.message}: ${formatPosition(place.position)}`,
      ...codeFrame(place.position),
    ]),
    ...(beans.length > 1 ? [`needed by: ${formatBeanPath(beans)}`] : []),
  ];
}

export function formatProblem(problem: Problem, severity: "error" | "warning" = "error"): string {
  const heading = `${problem.position ? `${formatPosition(problem.position)} ` : ""}${severity} ${problem.code}`;
  return [heading, ...problemDetails(problem)].join("\n  ");
}

/** What was thrown, in a line. */
export function describeThrown(thrown: unknown): string {
  const { message, code } = Object(thrown) as { message?: unknown; code?: unknown };
  if (typeof message === "string" && message !== "") return message;
  if (typeof code === "string") return code;
  return (require("node:util") as typeof import("node:util")).format("%s", thrown);
}
