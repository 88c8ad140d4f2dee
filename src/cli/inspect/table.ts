import type { Paint } from "../output";

/** A longer cell sticks out, so that one long name does not widen every row. */
const WIDEST_COLUMN = 60;

/** Text from a file stays on its line and sends no escape sequence to the terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

const DOUBLE_WIDTH = /[\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/gu;

/** In the cells of a terminal. */
function textWidth(text: string): number {
  return [...text.replace(/\p{M}/gu, "")].length + (text.match(DOUBLE_WIDTH)?.length ?? 0);
}

/** Columns that are empty in every row are left out. */
export function formatTable(headings: readonly string[], rows: readonly (readonly string[])[], paint: Paint): string[] {
  if (rows.length === 0) return ["(none)"];
  const used = [...headings.keys()].filter((column) => rows.some((row) => row[column]));
  const table = [headings.map((heading) => heading.toUpperCase()), ...rows].map((row) =>
    used.map((column) => printable(row[column] ?? "")),
  );
  const widths = used.map((_, column) =>
    table.reduce((widest, row) => Math.max(widest, Math.min(textWidth(row[column]!), WIDEST_COLUMN)), 0),
  );
  const pad = (cell: string, column: number): string =>
    cell + " ".repeat(Math.max(0, widths[column]! - textWidth(cell)));
  const lines = table.map((row) => row.map(pad).join("  ").trimEnd());
  return lines.with(0, paint("bold", lines[0]!));
}
