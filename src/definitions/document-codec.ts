// Documents as JSON, for the cache and for compiled contexts. A position is an index into one table of numbers.
import { exceptionFor } from "../errors/exceptions";
import type { SourcePosition, SourceSpan, SourceText } from "../errors/position";
import { BeanDefinition } from "./bean-definition";
import type { BeanDocument, Statement, Suppression } from "./document";
import type { Value } from "./values";

export const DOCUMENT_FORMAT = 1;

/** Plain JSON. Decoding leaves it unchanged, so it can be decoded many times. */
export interface StoredDocument {
  readonly format: number;
  /** The document's own file first. Empty where positions are offsets, which fit any file of the same content. */
  readonly files: readonly string[];
  /** For each position its start and length; or its file, line, column, end line and end column, 0 for none. */
  readonly positions: readonly number[];
  readonly statements: readonly unknown[];
  readonly suppressions: readonly Suppression[];
}

type Fields = Record<string, unknown>;
type MapFile = (file: string) => string;

/** The commonest things are stored as rows, with their position first. All else is stored as an object of its fields. */
type Row = readonly [position: number, ...rest: unknown[]];
const NO_POSITION = -1;
const OWN_FILE = 0;

/** The fields, of anything in a document, whose contents are more than plain data. */
const NESTED_FIELDS = new Set([
  ...["statements", "problem", "related", "value", "target", "items", "entries", "values", "factoryTarget"],
  ...["constructorArguments", "injections", "qualifiers", "methodOverrides"],
]);

function isPlainData(value: unknown): boolean {
  if (value === null || typeof value === "string" || typeof value === "boolean") return true;
  if (typeof value !== "object") return Number.isFinite(value) && !Object.is(value, -0);
  if (Array.isArray(value)) return Array.from(value).every(isPlainData);
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype !== null && Object.getPrototypeOf(prototype) === null && Object.values(value).every(isPlainData);
}

class Encoder {
  readonly positions: SourcePosition[] = [];
  readonly #indexes = new Map<SourcePosition, number>();
  readonly #blank = new BeanDefinition() as unknown as Fields;

  constructor(private readonly fileIndex: (file: string) => number) {}

  nested(part: unknown): unknown {
    if (typeof part !== "object" || part === null) return part;
    if (Array.isArray(part)) return part.map((item) => this.nested(item));
    const value = part as Value;
    if (value.kind === "object") return this.#object(value.value, value.position);
    const stored: Fields = {};
    for (const [key, field] of Object.entries(part)) {
      // What a handler threw is already told in the problem's message.
      if (field !== undefined && key !== "cause") stored[key] = this.#field(key, field);
    }
    return stored;
  }

  #field(key: string, field: unknown): unknown {
    if (key === "position") return this.#position(field as SourcePosition);
    if (key === "definition") return this.#definition(field as BeanDefinition);
    if (key === "origin") return this.fileIndex(field as string);
    if (key === "properties")
      return (field as BeanDefinition["properties"]).map((property) => this.#property(property));
    return NESTED_FIELDS.has(key) ? this.nested(field) : field;
  }

  #definition(definition: BeanDefinition): Fields {
    const stored: Fields = {};
    for (const [key, field] of Object.entries(definition)) {
      const blank = this.#blank[key];
      const isBlank = field === blank || (Array.isArray(field) && Array.isArray(blank) && field.length === 0);
      if (!isBlank) stored[key] = this.#field(key, field);
    }
    return stored;
  }

  /** `[position, name, text]` or `[position, name, bean, 1]` for a plain text or ref written in the same place. */
  #property(property: BeanDefinition["properties"][number]): unknown {
    const { name, value, position } = property;
    const isSimple =
      Object.keys(property).length === 3 && Object.keys(value).length === 3 && value.position === position;
    if (!position || !isSimple) return this.nested(property);
    if (value.kind === "text") return [this.#position(position), name, value.text];
    return value.kind === "ref" ? [this.#position(position), name, value.name, 1] : this.nested(property);
  }

  #object(value: unknown, position: SourcePosition | undefined): Fields {
    if (value === undefined || isPlainData(value)) {
      return { kind: "object", json: JSON.stringify(value), position: this.#position(position) };
    }
    const message = "This value is an object that code made, and cannot be stored. Define it as a bean instead.";
    throw exceptionFor({ code: "invalid-definition", message, position });
  }

  #position(position: SourcePosition | undefined): number {
    if (!position) return NO_POSITION;
    let index = this.#indexes.get(position);
    if (index === undefined) this.#indexes.set(position, (index = this.positions.push(position) - 1));
    return index;
  }
}

class Decoder {
  constructor(
    private readonly positions: readonly SourcePosition[],
    private readonly files: readonly string[],
  ) {}

  nested(stored: unknown): unknown {
    if (typeof stored !== "object" || stored === null) return stored;
    if (Array.isArray(stored)) return stored.map((item) => this.nested(item));
    const { kind, json, position } = stored as { kind?: string; json?: string; position: number };
    if (kind === "object")
      return { kind, value: json && (JSON.parse(json) as unknown), position: this.positions[position] };
    return this.#fill({}, stored as Fields);
  }

  #fill(target: object, stored: Fields): object {
    for (const key in stored) (target as Fields)[key] = this.#field(key, stored[key]);
    return target;
  }

  #field(key: string, stored: unknown): unknown {
    if (key === "position") return this.positions[stored as number];
    if (key === "definition") return this.#fill(new BeanDefinition(), stored as Fields);
    if (key === "origin") return this.files[stored as number];
    if (key === "properties") return (stored as unknown[]).map((property) => this.#property(property));
    return NESTED_FIELDS.has(key) ? this.nested(stored) : stored;
  }

  #property(stored: unknown): unknown {
    if (!Array.isArray(stored)) return this.nested(stored);
    const row = stored as unknown as Row;
    const position = this.positions[row[0]];
    const value = row[3] ? { kind: "ref", name: row[2], position } : { kind: "text", text: row[2], position };
    return { name: row[1], value, position };
  }
}

function decode(stored: StoredDocument, positions: readonly SourcePosition[], files: readonly string[]): BeanDocument {
  const statements = new Decoder(positions, files).nested(stored.statements) as Statement[];
  return { file: files[OWN_FILE]!, statements, suppressions: stored.suppressions };
}

function requireFormat({ format }: StoredDocument): void {
  if (format === DOCUMENT_FORMAT) return;
  const message = `These bean definitions are stored in format ${format}, and this beanwire reads format ${DOCUMENT_FORMAT}.`;
  throw exceptionFor({ code: "compiled-format", message: `${message} Run "beanwire compile" again.` });
}

/** For a document whose positions are all spans of its own file, as our reader makes them. */
export function encodeWithOffsets({ statements, suppressions }: BeanDocument): StoredDocument {
  const encoder = new Encoder(() => OWN_FILE);
  const stored = encoder.nested(statements) as unknown[];
  const positions: number[] = [];
  for (const { start, end } of encoder.positions as SourceSpan[]) positions.push(start, end - start);
  return { format: DOCUMENT_FORMAT, files: [], positions, statements: stored, suppressions };
}

/** The source's text is not asked for until a position is. */
export function decodeWithOffsets(stored: StoredDocument, source: SourceText): BeanDocument {
  requireFormat(stored);
  const table = stored.positions;
  const spans: SourceSpan[] = [];
  for (let at = 0; at < table.length; at += 2) spans.push(source.span(table[at]!, table[at]! + table[at + 1]!));
  return decode(stored, spans, [source.file]);
}

/** For use where the sources are absent. Suppressions are left out, since they are offsets into those. */
export function encodeWithLines(document: BeanDocument, mapFile: MapFile = (file) => file): StoredDocument {
  const files = [document.file];
  const fileIndex = (file: string): number => (files.includes(file) ? files.indexOf(file) : files.push(file) - 1);
  const encoder = new Encoder(fileIndex);
  const statements = encoder.nested(document.statements) as unknown[];
  const positions: number[] = [];
  for (const { file, line, column, endLine = 0, endColumn = 0 } of encoder.positions) {
    positions.push(fileIndex(file), line, column, endLine, endColumn);
  }
  return {
    format: DOCUMENT_FORMAT,
    files: files.map((file) => mapFile(file)),
    positions,
    statements,
    suppressions: [],
  };
}

export function decodeWithLines(stored: StoredDocument, mapFile: MapFile = (file) => file): BeanDocument {
  requireFormat(stored);
  const files = stored.files.map((file) => mapFile(file));
  const table = stored.positions;
  const positions: SourcePosition[] = [];
  for (let at = 0; at < table.length; at += 5) {
    const start = { file: files[table[at]!]!, line: table[at + 1]!, column: table[at + 2]! };
    positions.push(table[at + 3] ? { ...start, endLine: table[at + 3], endColumn: table[at + 4] } : start);
  }
  return decode(stored, positions, files);
}
