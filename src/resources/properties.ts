import type { SourceText } from "../errors/position";
import { PropertyTable, type PropertyEntries } from "./property-table";

const ESCAPES = new Map([
  ["t", "\t"],
  ["n", "\n"],
  ["r", "\r"],
  ["f", "\f"],
]);

function isBlank(character: string | undefined): boolean {
  return character === " " || character === "\t" || character === "\f";
}

/** Reads the syntax of java.util.Properties. */
class PropertiesParser {
  readonly #text: string;
  readonly #table: PropertyTable;
  #at = 0;
  /** Where the first broken \u escape stands. */
  #fault: number | undefined;

  constructor(source: SourceText) {
    this.#text = source.text;
    this.#table = new PropertyTable(source);
  }

  parse(): PropertyEntries {
    for (; this.#at < this.#text.length; this.#at++) {
      this.#skipBlanks();
      const first = this.#peek();
      if (first === "#" || first === "!") this.#skipLine();
      else if (first !== undefined) this.#readEntry();
    }
    if (this.#fault === undefined) return this.#table.entries;
    const message = "\\u must be followed by four hexadecimal digits. For a backslash, as in a path, write \\\\.";
    throw this.#table.malformed(message, this.#fault, this.#fault + 2);
  }

  #readEntry(): void {
    const start = this.#at;
    const key = this.#readUntil((character) => character === "=" || character === ":" || isBlank(character));
    this.#skipBlanks();
    const separator = this.#peek();
    if (separator === "=" || separator === ":") this.#at++;
    this.#skipBlanks();
    const valueStart = this.#at;
    const value = this.#readPlainValue() ?? this.#readUntil(() => false);
    this.#table.set(key, value, { start, valueStart, end: this.#at });
  }

  /** Most values have no backslash, and are just the rest of their line. */
  #readPlainValue(): string | undefined {
    const start = this.#at;
    this.#skipLine();
    const value = this.#text.slice(start, this.#at);
    if (!value.includes("\\")) return value;
    this.#at = start;
    return undefined;
  }

  #readUntil(stops: (character: string) => boolean): string {
    let result = "";
    for (let character = this.#peek(); character !== undefined && !stops(character); character = this.#peek()) {
      this.#at++;
      result += character === "\\" ? this.#readEscape() : character;
    }
    return result;
  }

  #readEscape(): string {
    const start = this.#at - 1;
    const letter = this.#text[this.#at++]!;
    if (letter !== "u") return ESCAPES.get(letter) ?? letter;
    let digits = "";
    while (digits.length < 4 && /[\da-f]/i.test(this.#peek() ?? "")) digits += this.#text[this.#at++];
    if (digits.length < 4) this.#fault ??= start;
    return String.fromCharCode(parseInt(digits, 16));
  }

  /** The next character of the logical line, stepping over continuations, or undefined at its end. */
  #peek(): string | undefined {
    const text = this.#text;
    while (text[this.#at] === "\\" && (text[this.#at + 1] ?? "\n") === "\n") {
      this.#at = Math.min(this.#at + 2, text.length);
      while (isBlank(text[this.#at])) this.#at++;
    }
    return text[this.#at] === "\n" ? undefined : text[this.#at];
  }

  #skipBlanks(): void {
    while (isBlank(this.#peek())) this.#at++;
  }

  #skipLine(): void {
    const end = this.#text.indexOf("\n", this.#at);
    this.#at = end < 0 ? this.#text.length : end;
  }
}

/** The entries of a .properties file. Of a key that is given twice, the last value counts. */
export function parseProperties(source: SourceText): PropertyEntries {
  return new PropertiesParser(source).parse();
}
