import { Failure } from "./failure";
import { placed } from "./tree";

export interface Token {
  readonly kind: "number" | "word" | "text" | "sign" | "end";
  /** As written; for a text, without its quotes. */
  readonly text: string;
  readonly at: number;
}

const SPACE = /\s*/y;
const PATTERNS = [
  ["number", /0x[\da-f]+l?|\d+(?:l|(?:\.\d+)?(?:e[+-]?\d+)?[df]?)/iy],
  ["sign", /[?!^$]\[|\?[.:]|[=!<>]=|&&|\|\||\+\+|--|[-+*/%^!<>=?:.,()[\]{}#@&]/y],
  ["word", /[\p{L}_$][\p{L}\p{N}_$]*/uy],
] as const;

export function syntaxError(message: string, at: number): never {
  throw new Failure({ code: "invalid-expression", message: placed(message, at) });
}

/** Reads one token ahead and no further, since what follows the closing brace of `#{…}` is plain text. */
export class Scanner {
  token: Token;
  #offset: number;

  constructor(
    readonly source: string,
    from: number,
  ) {
    this.#offset = from;
    this.token = this.#scan();
  }

  take(): Token {
    const { token } = this;
    this.token = this.#scan();
    return token;
  }

  sees(sign: string): boolean {
    return this.token.kind === "sign" && this.token.text === sign;
  }

  accept(sign: string): boolean {
    if (!this.sees(sign)) return false;
    this.take();
    return true;
  }

  expect(sign: string): void {
    if (!this.accept(sign)) this.unexpected(`"${sign}"`);
  }

  unexpected(wanted: string): never {
    const { kind, text, at } = this.token;
    if (this.sees("=")) syntaxError('An expression cannot assign. To compare, write "==".', at);
    const found = { end: "the end", text: "quoted text", number: "a number", word: `"${text}"`, sign: `"${text}"` }[
      kind
    ];
    return syntaxError(`Expected ${wanted}, but found ${found}.`, at);
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#offset;
    const text = pattern.exec(this.source)?.[0];
    this.#offset += text?.length ?? 0;
    return text;
  }

  #scan(): Token {
    this.#match(SPACE);
    const at = this.#offset;
    const first = this.source[at];
    if (first === undefined) return { kind: "end", text: "", at };
    if (first === "'" || first === '"') return { kind: "text", text: this.#quoted(first), at };
    for (const [kind, pattern] of PATTERNS) {
      const text = this.#match(pattern);
      if (text !== undefined) return { kind, text, at };
    }
    return syntaxError(`The character ${JSON.stringify(first)} has no meaning outside quotes.`, at);
  }

  /** A quote is escaped by doubling it; a backslash is an ordinary character. */
  #quoted(quote: string): string {
    const start = this.#offset;
    let end = this.source.indexOf(quote, start + 1);
    while (end >= 0 && this.source[end + 1] === quote) end = this.source.indexOf(quote, end + 2);
    if (end < 0) syntaxError(`The text that starts here has no closing ${quote}.`, start);
    this.#offset = end + 1;
    return this.source.slice(start + 1, end).replaceAll(quote + quote, quote);
  }
}
