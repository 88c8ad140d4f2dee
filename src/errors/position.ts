/** A place in a file. Lines and columns count from 1; `endColumn` is one past the last character. */
export interface SourcePosition {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine?: number;
  readonly endColumn?: number;
}

/** The decoded text of a file, with its line ends already turned into "\n". */
export class SourceText {
  #text: string | (() => string);
  #lineStarts: number[] | undefined;

  /** Given a function, the text is decoded only if an error comes to need it. */
  constructor(
    readonly file: string,
    text: string | (() => string),
  ) {
    this.#text = text;
  }

  get text(): string {
    return typeof this.#text === "string" ? this.#text : (this.#text = this.#text());
  }

  span(start: number, end: number = start): SourceSpan {
    return new SourceSpan(this, start, end);
  }

  lineAt(offset: number): number {
    const starts = this.#starts();
    let low = 0;
    let high = starts.length;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  columnAt(offset: number): number {
    return offset - this.#starts()[this.lineAt(offset) - 1]! + 1;
  }

  #starts(): number[] {
    if (this.#lineStarts) return this.#lineStarts;
    const { text } = this;
    const starts = [0];
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
    return (this.#lineStarts = starts);
  }
}

/** A position kept as offsets, so that a start without errors never counts lines. */
export class SourceSpan implements SourcePosition {
  constructor(
    readonly source: SourceText,
    readonly start: number,
    readonly end: number,
  ) {}

  get file(): string {
    return this.source.file;
  }
  get line(): number {
    return this.source.lineAt(this.start);
  }
  get column(): number {
    return this.source.columnAt(this.start);
  }
  get endLine(): number {
    return this.source.lineAt(this.end);
  }
  get endColumn(): number {
    return this.source.columnAt(this.end);
  }

  toJSON(): SourcePosition {
    return plainPosition(this);
  }
}

/** A copy that holds none of the file's text, and so is safe to log. */
export function plainPosition({ file, line, column, endLine, endColumn }: SourcePosition): SourcePosition {
  return endLine === undefined ? { file, line, column } : { file, line, column, endLine, endColumn };
}
