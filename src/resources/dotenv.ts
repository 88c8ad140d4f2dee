import type { SourceText } from "../errors/position";
import { PropertyTable, type PropertyEntries } from "./property-table";

const KEY = /(?:export[ \t]+)?([\w.-]+)(?:[ \t]*=|:[ \t])[ \t]*/y;
const NEXT_ENTRY = /^[^\S\n]*(?=[^\s#])/gm;

/** Where a quoted value closes, which may be lines later, or -1. */
function closingQuote(text: string, start: number): number {
  const quote = text[start]!;
  let close = text.indexOf(quote, start + 1);
  let escaped = -1;
  for (; close >= 0 && text[close - 1] === "\\"; close = text.indexOf(quote, close + 1)) {
    if (escaped < 0 && /^[ \t]*(\n|$)/.test(text.slice(close + 1, close + 80))) escaped = close; // As in 'C:\data\'.
  }
  const endsLine = close >= 0 && /^[ \t]*(#|\n|$)/.test(text.slice(close + 1, close + 80));
  return endsLine || escaped < 0 ? close : escaped;
}

/**
 * The entries of a .env file. dotenv reads each value; the entries are found here, because it tells no positions
 * and passes in silence over what it cannot read.
 */
export function parseDotenv(source: SourceText): PropertyEntries {
  const { parse } = require("dotenv") as typeof import("dotenv");
  const { text } = source;
  const table = new PropertyTable(source);
  const lineEnd = (from: number): number => (text.includes("\n", from) ? text.indexOf("\n", from) : text.length);
  NEXT_ENTRY.lastIndex = 0;
  while (NEXT_ENTRY.test(text)) {
    const start = (KEY.lastIndex = NEXT_ENTRY.lastIndex);
    const key = KEY.exec(text)?.[1];
    if (key === undefined) {
      throw table.malformed('Expected NAME=value here. A comment starts with "#".', start, lineEnd(start));
    }
    const valueStart = KEY.lastIndex;
    const close = /["'`]/.test(text[valueStart] ?? "") ? closingQuote(text, valueStart) : valueStart;
    const end = lineEnd(Math.max(close, valueStart));
    const runsOn = end > lineEnd(valueStart) && !/^\s*(#|$)/.test(text.slice(close + 1, end));
    table.set(key, parse(`VALUE=${text.slice(valueStart, end)}`).VALUE ?? "", { start, valueStart, end });
    if (close < 0 || runsOn) throw table.malformed(`The quote in the value of ${key} is never closed.`, valueStart);
    NEXT_ENTRY.lastIndex = end;
  }
  return table.entries;
}
