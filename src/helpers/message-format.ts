import { exceptionFor } from "../errors/exceptions";
import type { SourcePosition } from "../errors/position";
import { formatDate } from "./date-format";
import type { ParsedLocale } from "./locales";
import { formatNumber, unquote } from "./number-format";

/** A choice inside a choice is rare, and a third level unheard of. */
const DEEPEST_CHOICE = 32;

function isNumeric(value: unknown): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === "[object Date]";
}

/** Splits at each separator that stands outside quotes and braces. */
function splitOutside(text: string, separator: string): string[] {
  const parts = [""];
  let quoted = false;
  let depth = 0;
  for (const character of text) {
    if (character === "'") quoted = !quoted;
    else if (!quoted && character === "{") depth++;
    else if (!quoted && character === "}") depth--;
    if (character === separator && !quoted && depth <= 0) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts;
}

/** Fills in a pattern of Java's MessageFormat: `{0}`, `{0,number,#.##}`, `{0,choice,…}` and quotes. */
class MessageFormatter {
  constructor(
    private readonly args: readonly unknown[],
    private readonly locale: ParsedLocale,
    private readonly position: SourcePosition | undefined,
  ) {}

  format(pattern: string, depth: number): string {
    let result = "";
    let quoted = false;
    for (let at = 0; at < pattern.length; at++) {
      const character = pattern[at];
      if (character === "'" && pattern[at + 1] === "'") result += pattern[at++];
      else if (character === "'") quoted = !quoted;
      else if (character !== "{" || quoted) result += character;
      else {
        const end = this.#closingBrace(pattern, at);
        result += this.#argument(pattern.slice(at + 1, end), depth);
        at = end;
      }
    }
    return result;
  }

  #closingBrace(pattern: string, start: number): number {
    let quoted = false;
    let depth = 0;
    for (let at = start; at < pattern.length; at++) {
      if (pattern[at] === "'") quoted = !quoted;
      else if (!quoted && pattern[at] === "{") depth++;
      else if (!quoted && pattern[at] === "}" && --depth === 0) return at;
    }
    return this.#fail(`a "{" is never closed. For the character itself, write '{'`);
  }

  #argument(element: string, depth: number): string {
    const [index = "", written = "", ...rest] = element.split(",");
    if (!/^\d{1,9}$/.test(index)) this.#fail(`{${element}} must start with the number of an argument`);
    const type = written.trim().toLowerCase();
    if (!["", "number", "date", "time", "choice"].includes(type)) {
      this.#fail(`in {${element}}, the type must be number, date, time or choice`);
    }
    if (Number(index) >= this.args.length) return `{${index}}`;
    const value = this.args[Number(index)];
    if (value === null || value === undefined) return "null";
    if (type === "") return this.#plain(value);
    const style = rest.join(",");
    let text: string | undefined;
    if (type === "date" || type === "time") {
      const date = typeof value === "number" ? new Date(value) : value;
      if (!isDate(date) || Number.isNaN(date.getTime())) this.#fail(`argument ${index} is not a date`);
      text = formatDate(date, type, style, this.locale.tag);
    } else {
      if (!isNumeric(value)) this.#fail(`argument ${index} is not a number`);
      text = type === "number" ? formatNumber(value, style, this.locale) : this.#choose(value, style, depth);
    }
    return text ?? this.#fail(`the style in {${element}} is not understood`);
  }

  #plain(value: NonNullable<unknown>): string {
    if (isNumeric(value)) return formatNumber(value, "", this.locale)!;
    if (isDate(value)) return value.toLocaleString(this.locale.tag, { dateStyle: "short", timeStyle: "short" });
    try {
      return String(value);
    } catch {
      return Object.prototype.toString.call(value); // An object without a prototype has no text of its own.
    }
  }

  /** From "0#none|1#one|1<many", the last choice whose limit the value reaches, or else the first. */
  #choose(value: number | bigint, choices: string, depth: number): string | undefined {
    if (depth >= DEEPEST_CHOICE) this.#fail(`choices are nested deeper than ${DEEPEST_CHOICE} levels`);
    let chosen: string | undefined;
    for (const choice of splitOutside(choices, "|").filter((part) => part.trim() !== "")) {
      const [, written = "", relation, text = ""] = /^([^#<≤]*)([#<≤])([^]*)$/.exec(choice) ?? [];
      const limit = written.trim() === "" ? NaN : Number(written.replace("∞", "Infinity"));
      if (Number.isNaN(limit)) return undefined;
      if (chosen === undefined || (relation === "<" ? value > limit : value >= limit)) chosen = unquote(text);
    }
    return chosen?.includes("{") ? this.format(chosen, depth + 1) : chosen;
  }

  #fail(cause: string): never {
    const message = `The message cannot be formatted: ${cause}.`;
    throw exceptionFor({ code: "invalid-value", message, position: this.position });
  }
}

export function formatMessage(
  pattern: string,
  args: readonly unknown[],
  locale: ParsedLocale,
  position?: SourcePosition,
): string {
  return new MessageFormatter(args, locale, position).format(pattern, 0);
}
