import { exceptionFor } from "../errors/exceptions";
import { limitProblem, type Limits } from "../errors/limits";
import type { SourceSpan } from "../errors/position";

/** The source of a pattern for an XML name, of up to 1,000 characters as in Java. It needs the `u` flag. */
export const NAME = String.raw`[\p{L}\p{Nl}_:][\p{L}\p{Nl}\p{Nd}\p{M}._:·\-]{0,999}`;
export const SPACE = "[ \\t\\n\\r]";
export const FORBIDDEN_CHARACTER = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

const NAME_HERE = new RegExp(NAME, "uy");

export function isBlank(text: string): boolean {
  return !/[^ \t\n\r]/.test(text);
}

/** Java's trim, which unlike JavaScript's keeps no-break spaces. */
export function trimSpace(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= 0x20) start++;
  while (end > start && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(start, end);
}

export function codePointName(character: string): string {
  return `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
}

export function malformed(message: string, position: SourceSpan): never {
  throw exceptionFor({ code: "malformed-xml", message, position });
}

export function overLimit(limits: Limits, name: keyof Limits, what: string, position: SourceSpan): never {
  throw exceptionFor(limitProblem(limits, name, what, position));
}

/** A place in XML text, which is a file's or an entity's. */
export class Cursor {
  at = 0;

  constructor(
    readonly text: string,
    readonly span: (start: number, end: number) => SourceSpan,
  ) {}

  sees(expected: string): boolean {
    return this.text.startsWith(expected, this.at);
  }

  skip(expected: string): boolean {
    const found = this.sees(expected);
    if (found) this.at += expected.length;
    return found;
  }

  skipSpace(): boolean {
    const start = this.at;
    for (let code = this.text.charCodeAt(start); code <= 0x20; code = this.text.charCodeAt(this.at)) this.at++;
    return this.at > start;
  }

  /** `pattern` must be sticky. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text) ?? undefined;
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  readName(): string | undefined {
    const start = (NAME_HERE.lastIndex = this.at);
    return NAME_HERE.test(this.text) ? this.text.slice(start, (this.at = NAME_HERE.lastIndex)) : undefined;
  }

  /** Passes over the comment that starts here, and returns what it says. */
  readComment(): string {
    const start = this.at;
    const dashes = this.text.indexOf("--", start + 4);
    if (dashes < 0) this.fail('This comment is never closed. End it with "-->".', start, start + 4);
    if (this.text[dashes + 2] !== ">") {
      const nested = this.text.startsWith("<!", dashes - 2);
      const mend = nested ? 'End the comment before this one with "-->".' : "Put a space between the dashes.";
      this.fail(`A comment cannot contain "--". ${mend}`, dashes, dashes + 2);
    }
    this.at = dashes + 3;
    return this.text.slice(start + 4, dashes);
  }

  /** Passes over the `<?…?>` that starts here. */
  readInstruction(): void {
    const start = this.at;
    this.at += 2;
    const target = this.readName();
    if (target?.toLowerCase() === "xml") {
      const message = "The XML declaration must be the very first thing in the file, in lower case.";
      this.fail(`${message} Remove what is before it, blank lines and comments too.`, start, this.at);
    }
    if (target === undefined || !(this.sees("?>") || this.skipSpace())) {
      this.fail('"<?" must be followed by a name. In text, write "&lt;?".', start, start + 2);
    }
    const end = this.text.indexOf("?>", this.at);
    if (end < 0) this.fail('This processing instruction is never closed. End it with "?>".', start, start + 2);
    this.at = end + 2;
  }

  fail(message: string, start: number = this.at, end: number = start + 1): never {
    const { length } = this.text;
    return malformed(message, this.span(Math.min(start, length), Math.min(end, length)));
  }
}
