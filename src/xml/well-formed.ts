import { exceptionFor } from "../errors/exceptions";
import type { Limits } from "../errors/limits";
import type { SourceSpan } from "../errors/position";
import { readDoctype } from "./doctype";
import { AMPERSAND, type Entities } from "./entities";
import { codePointName, FORBIDDEN_CHARACTER, overLimit, SPACE, type Cursor } from "./syntax";

/** Stand-ins for what would mislead the parser. XML forbids both, so no file holds them. */
export const PLACEHOLDER_BRACKET = "\u0001";
export const FILLER = "\u0002";

const pseudoAttribute = (name: string, value: string): string =>
  `${SPACE}+${name}${SPACE}*=${SPACE}*(?:"(?:${value})"|'(?:${value})')`;
const DECLARATION = new RegExp(
  `<\\?xml${pseudoAttribute("version", "1\\.[0-9]+")}(?:${pseudoAttribute("encoding", "[A-Za-z][\\w.-]*")})?` +
    `(?:${pseudoAttribute("standalone", "yes|no")})?${SPACE}*\\?>`,
  "y",
);
/** What follows "$<" in a placeholder: its end, or another placeholder inside it. */
const PLACEHOLDER_REST = /(?![/!?])[^<>]*(?:>|\$<)/y;
const BARE_LESS_THAN = 'A bare "<" is not allowed in XML. Write "&lt;".';

export interface XmlComment {
  readonly text: string;
  readonly position: SourceSpan;
  /** The offset of the element that follows it inside the same parent. */
  nextElement?: number;
}

export interface CheckedXml {
  /** The root element as the parser should see it, character for character in step with the text from `offset` on. */
  readonly markup: string;
  readonly offset: number;
  /** What the parser does not tell. For each start tag in turn: each attribute's start and end, then the tag's end. */
  readonly marks: readonly number[];
  readonly comments: readonly XmlComment[];
  /** The DOCTYPE, if it names a DTD. */
  readonly dtd: SourceSpan | undefined;
}

interface OpenTag {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

/** Throws at the first thing that is not well-formed XML. fast-xml-parser itself takes nearly anything. */
export function checkWellFormed(cursor: Cursor, entities: Entities, limits: Limits): CheckedXml {
  return new Checker(cursor, entities, limits).check();
}

class Checker {
  readonly #open: OpenTag[] = [];
  readonly #marks: number[] = [];
  readonly #comments: XmlComment[] = [];
  readonly #standIns: (readonly [offset: number, text: string])[] = [];
  /** For each attribute name, the start of the last tag that had it. */
  readonly #lastTagWith = new Map<string, number>();
  #commentsSettled = 0;
  #expanded = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly entities: Entities,
    private readonly limits: Limits,
  ) {}

  check(): CheckedXml {
    const { cursor } = this;
    const forbidden = FORBIDDEN_CHARACTER.exec(cursor.text);
    if (forbidden) {
      cursor.fail(`The character ${codePointName(forbidden[0])} is not allowed in XML. Remove it.`, forbidden.index);
    }
    const dtd = this.#prolog();
    const offset = cursor.at;
    this.#startTag();
    while (this.#open.length > 0) this.#content();
    const markup = this.#markup(offset, cursor.at);
    this.#miscellany();
    if (cursor.at < cursor.text.length) {
      cursor.fail("Only comments may follow the end of the root element. Move this inside it, or remove it.");
    }
    return { markup, offset, marks: this.#marks, comments: this.#comments, dtd };
  }

  #prolog(): SourceSpan | undefined {
    const { cursor } = this;
    if (/^<\?xml[ \t\n?]/.test(cursor.text) && !cursor.match(DECLARATION)) {
      cursor.fail('The XML declaration is not well formed. Write <?xml version="1.0" encoding="UTF-8"?>.', 0, 5);
    }
    this.#miscellany();
    const start = cursor.at;
    const namesDtd = cursor.sees("<!DOCTYPE") && readDoctype(cursor, this.entities);
    const dtd = namesDtd ? cursor.span(start, cursor.at) : undefined;
    this.#miscellany();
    if (cursor.at === cursor.text.length) cursor.fail("The file has no elements. It needs at least <beans/>.");
    if (!cursor.sees("<") || cursor.sees("</") || cursor.sees("<!")) {
      cursor.fail("Expected the root element, <beans>. Remove this, or put it in a comment: <!-- … -->.");
    }
    return dtd;
  }

  #miscellany(): void {
    const { cursor } = this;
    for (cursor.skipSpace(); ; cursor.skipSpace()) {
      if (cursor.sees("<!--")) this.#comment();
      else if (cursor.sees("<?")) cursor.readInstruction();
      else return;
    }
  }

  #content(): void {
    const { cursor } = this;
    this.#text();
    const start = cursor.at;
    const kind = cursor.text[start + 1];
    if (kind === "/") this.#endTag();
    else if (kind === "?") {
      cursor.readInstruction();
      this.#standIns.push([start, FILLER.repeat(cursor.at - start)]);
    } else if (kind !== "!") this.#startTag();
    else if (cursor.sees("<!--")) this.#comment();
    else if (cursor.sees("<![CDATA[")) {
      const end = cursor.text.indexOf("]]>", start);
      if (end < 0) cursor.fail('This CDATA section is never closed. End it with "]]>".', start, start + 9);
      cursor.at = end + 3;
    } else cursor.fail('Expected "<!--" or "<![CDATA[". In text, write "&lt;!".', start, start + 2);
  }

  #comment(): void {
    const start = this.cursor.at;
    const text = this.cursor.readComment();
    this.#comments.push({ text, position: this.cursor.span(start, this.cursor.at) });
  }

  /** Moves to the next markup. */
  #text(): void {
    const { cursor } = this;
    cursor.skipSpace();
    const start = cursor.at;
    let end = cursor.text.indexOf("<", start);
    while (end >= 0 && startsPlaceholder(cursor.text, end)) {
      this.#standIns.push([end, PLACEHOLDER_BRACKET]);
      end = cursor.text.indexOf("<", end + 1);
    }
    if (end < 0) {
      const { name, start, end } = this.#open.at(-1)!;
      cursor.fail(`<${name}> is never closed. Add </${name}>.`, start, end);
    }
    cursor.at = end;
    if (end === start) return;
    const text = cursor.text.slice(start, end);
    const stray = text.indexOf("]]>");
    if (stray >= 0) cursor.fail('"]]>" is not allowed in text. Write "]]&gt;".', start + stray, start + stray + 3);
    this.#references(text, start, false);
  }

  #startTag(): void {
    const { cursor, limits } = this;
    const start = cursor.at++;
    const name = cursor.readName() ?? cursor.fail(BARE_LESS_THAN, start);
    if (this.#open.length >= limits.nesting) {
      overLimit(limits, "nesting", "Elements are nested deeper", cursor.span(start, cursor.at));
    }
    while (this.#commentsSettled < this.#comments.length) this.#comments[this.#commentsSettled++]!.nextElement = start;
    for (;;) {
      const spaced = cursor.skipSpace();
      if (cursor.skip("/>")) break;
      if (cursor.skip(">")) {
        this.#open.push({ name, start, end: cursor.at });
        break;
      }
      this.#attribute(name, start, spaced);
    }
    this.#marks.push(cursor.at);
  }

  #attribute(tag: string, tagStart: number, spaced: boolean): void {
    const { cursor } = this;
    const start = cursor.at;
    const name = cursor.readName() ?? this.#refuseInTag(tag, tagStart);
    const nameEnd = cursor.at;
    cursor.skipSpace();
    const hasEquals = cursor.skip("=");
    if (!spaced) {
      const mend = hasEquals ? "Put a space before it." : 'Inside a value, write a quote as "&quot;" or "&apos;".';
      cursor.fail(`This follows the closing quote of a value directly. ${mend}`, start, nameEnd);
    }
    if (!hasEquals) cursor.fail(`The attribute "${name}" has no value. Write ${name}="…".`, start, nameEnd);
    if (this.#lastTagWith.get(name) === tagStart) {
      cursor.fail(`<${tag}> has the attribute "${name}" twice. Remove one.`, start, nameEnd);
    }
    this.#lastTagWith.set(name, tagStart);
    cursor.skipSpace();
    this.#attributeValue(name);
    this.#marks.push(start, cursor.at);
  }

  #attributeValue(name: string): void {
    const { cursor } = this;
    const quote = cursor.text[cursor.at];
    if (quote !== '"' && quote !== "'") cursor.fail(`The value of "${name}" must be in straight quotes: ${name}="…".`);
    const start = cursor.at + 1;
    const end = cursor.text.indexOf(quote!, start);
    const unclosed = `The value of "${name}" has no closing quote. End it with ${quote}.`;
    if (end < 0) cursor.fail(unclosed);
    const value = cursor.text.slice(start, end);
    for (let at = value.indexOf("<"); at >= 0; at = value.indexOf("<", at + 1)) {
      if (startsPlaceholder(value, at)) continue;
      if (value[at - 1] === "$") cursor.fail('This placeholder has no ">". For a plain "<", write "&lt;".', start + at);
      // A value that runs past the end of its tag and into the next has lost its quote.
      if (value.slice(0, at).trimEnd().endsWith(">")) cursor.fail(unclosed);
      cursor.fail(BARE_LESS_THAN, start + at);
    }
    this.#references(value, start, true);
    cursor.at = end + 1;
  }

  #refuseInTag(tag: string, tagStart: number): never {
    const { cursor } = this;
    const found = cursor.text[cursor.at];
    if (found === undefined || found === "<") {
      const message = `The tag <${tag}> is not finished. End it with ">" or "/>", or write "&lt;" for a "<" in text.`;
      return cursor.fail(message, tagStart, tagStart + tag.length + 1);
    }
    const shown = /[!-~]/.test(found) ? `"${found}"` : codePointName(cursor.text.slice(cursor.at, cursor.at + 2));
    const mend = /\s/.test(found) ? "Replace it with an ordinary space." : 'Expected an attribute, ">" or "/>".';
    return cursor.fail(`The character ${shown} does not belong in the tag <${tag}>. ${mend}`);
  }

  #endTag(): void {
    const { cursor } = this;
    const start = cursor.at;
    const open = this.#open.pop()!;
    cursor.at += 2;
    const name = cursor.readName();
    cursor.skipSpace();
    if (name === undefined || !cursor.skip(">")) {
      cursor.fail(`This end tag is not well formed. Write </${open.name}>.`, start, cursor.at);
    }
    this.#commentsSettled = this.#comments.length;
    if (name === open.name) return;
    const mend = this.#open.some((outer) => outer.name === name)
      ? `Add </${open.name}>, or end its start tag with "/>".`
      : `Write </${open.name}>, or remove this tag.`;
    throw exceptionFor({
      code: "malformed-xml",
      message: `Found </${name}> while <${open.name}> is still open. ${mend}`,
      position: cursor.span(start, cursor.at),
      related: [{ message: "opened here", position: cursor.span(open.start, open.end) }],
    });
  }

  #references(text: string, offset: number, inAttribute: boolean): void {
    if (!text.includes("&")) return;
    const { cursor, limits } = this;
    for (const { 0: whole, 1: reference, index } of text.matchAll(AMPERSAND)) {
      const position = cursor.span(offset + index, offset + index + whole.length);
      const { length, hasMarkup } = this.entities.measure(reference, position);
      if (hasMarkup && inAttribute) {
        cursor.fail(`"${whole}" holds a "<", which an attribute cannot. Write "&lt;" in the entity.`, offset + index);
      }
      this.#expanded += length;
      if (this.#expanded > limits.entityExpansion) {
        overLimit(limits, "entityExpansion", "The entities of this file expand to more characters", position);
      }
    }
  }

  #markup(start: number, end: number): string {
    const { text } = this.cursor;
    const pieces: string[] = [];
    let copied = start;
    for (const [offset, standIn] of this.#standIns) {
      pieces.push(text.slice(copied, offset), standIn);
      copied = offset + standIn.length;
    }
    return pieces.join("") + text.slice(copied, end);
  }
}

/** Whether the "<" at `at` is that of a `$<key>`, our one exception to well-formed XML. */
function startsPlaceholder(text: string, at: number): boolean {
  PLACEHOLDER_REST.lastIndex = at + 1;
  return text[at - 1] === "$" && PLACEHOLDER_REST.test(text);
}
