import { exceptionFor, type BeansException } from "../errors/exceptions";
import { SourceText, type SourcePosition } from "../errors/position";
import { isSecretName } from "../errors/secrets";

export interface PropertyEntry {
  readonly value: string;
  readonly position: SourcePosition;
}

export type PropertyEntries = Map<string, PropertyEntry>;

/** Offsets of an entry, and of the value inside it. */
export interface EntryRange {
  readonly start: number;
  readonly valueStart: number;
  readonly end: number;
}

/** Collects the entries of one file. Their positions show the file with its secrets starred out. */
export class PropertyTable {
  readonly entries: PropertyEntries = new Map();
  readonly #ranges: (readonly [key: string, range: EntryRange])[] = [];
  readonly #shown: SourceText;

  constructor(source: SourceText) {
    this.#shown = new SourceText(source.file, () => this.#mask(source.text));
  }

  /** Tells where a key's value is written, which `set` does too. */
  note(key: string, range: EntryRange): void {
    this.#ranges.push([key, range]);
  }

  set(key: string, value: string, range: EntryRange): void {
    this.note(key, range);
    this.entries.set(key, { value, position: this.#shown.span(range.start, range.end) });
  }

  malformed(message: string, start: number, end: number = start): BeansException {
    return exceptionFor({ code: "malformed-properties", message, position: this.#shown.span(start, end) });
  }

  #mask(text: string): string {
    const secrets = this.#ranges.filter(([key]) => isSecretName(key)).map(([, range]) => range);
    let masked = "";
    for (const { valueStart, end } of secrets.sort((left, right) => left.valueStart - right.valueStart)) {
      masked += text.slice(masked.length, valueStart);
      masked += text.slice(masked.length, end).replace(/\S/g, "*");
    }
    return masked + text.slice(masked.length);
  }
}
