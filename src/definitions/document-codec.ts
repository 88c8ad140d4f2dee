// Documents as JSON, for the cache and for compiled contexts. All goes into one flat list, which JSON.parse reads
// faster than a tree: an object is the number of its shape, followed by the values of its fields.
import { exceptionFor } from "../errors/exceptions";
import type { SourcePosition, SourceSpan, SourceText } from "../errors/position";
import { BeanDefinition } from "./bean-definition";
import type { BeanDocument, Statement, Suppression } from "./document";
import type { ObjectValue } from "./values";

const DOCUMENT_FORMAT = 1;

type Cell = string | number | boolean | null;
/** An object's `kind`, "" where it has none, and the names of its other fields. */
type Shape = readonly [kind: string, ...fields: string[]];
type Fields = Record<string, unknown>;
type MapFile = (file: string) => string;

/** Plain JSON. Decoding leaves it unchanged, so it can be decoded many times. */
export interface StoredDocument {
  readonly format: number;
  /** The document's own file first. Empty where positions are offsets, which fit any file of the same content. */
  readonly files: readonly string[];
  readonly shapes: readonly Shape[];
  readonly cells: readonly Cell[];
  readonly suppressions: readonly Suppression[];
}

/** Where a shape's number could stand, these are followed by a list's length and items, a number, and a JSON text. */
const LIST = -1;
const NUMBER = -2;
const JSON_TEXT = -3;
/** In place of a position: the one before it again. */
const SAME_POSITION = 0;
const DEFINITION_KIND = "#definition";
const OWN_FILE = 0;

function isPlainData(value: unknown): boolean {
  if (value === null || typeof value === "string" || typeof value === "boolean") return true;
  if (typeof value !== "object") return Number.isFinite(value) && !Object.is(value, -0);
  if (Array.isArray(value)) return Array.from(value).every(isPlainData);
  // By depth, not identity: under a test runner there is more than one Object.prototype.
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype !== null && Object.getPrototypeOf(prototype) === null && Object.values(value).every(isPlainData);
}

/** Leads from the names of a shape, one by one, to its number. */
class ShapeTrie extends Map<string, ShapeTrie> {
  number: number | undefined;
}

abstract class Encoder {
  readonly cells: Cell[] = [];
  readonly shapes: Shape[] = [];
  readonly #trie = new ShapeTrie();
  readonly #blank = new BeanDefinition() as unknown as Fields;
  #lastPosition: SourcePosition | undefined;

  /** The first cell that it writes must not be SAME_POSITION. */
  protected abstract writePosition(position: SourcePosition): void;
  protected abstract fileNumber(file: string): number;

  write(part: unknown): void {
    if (typeof part === "number") this.cells.push(NUMBER, part);
    else if (typeof part !== "object" || part === null) this.cells.push(part as Cell);
    else if (!Array.isArray(part)) this.#writeObject(part as Fields);
    else {
      this.cells.push(LIST, part.length);
      for (const item of part) this.write(item);
    }
  }

  #writeObject(object: Fields): void {
    const shape = this.#shapeOf(object);
    this.cells.push(this.#numberOf(shape));
    for (let index = 1; index < shape.length; index++) {
      const key = shape[index]!;
      if (key === "position") this.#writePositionOnce(object[key] as SourcePosition);
      else if (key === "origin") this.cells.push(this.fileNumber(object[key] as string));
      else if (key === "value" && shape[0] === "object") this.#writeData(object as unknown as ObjectValue);
      else this.write(object[key]);
    }
  }

  #shapeOf(object: Fields): Shape {
    const isDefinition = object instanceof BeanDefinition;
    const shape: [string, ...string[]] = [isDefinition ? DEFINITION_KIND : ((object.kind as string | undefined) ?? "")];
    for (const key in object) {
      const field = object[key];
      // What a handler threw is already told in the problem's message.
      if (field === undefined || key === "kind" || key === "cause") continue;
      if (!isDefinition || field !== this.#blank[key]) shape.push(key);
    }
    return shape;
  }

  #numberOf(shape: Shape): number {
    let node = this.#trie;
    for (const name of shape) {
      if (!node.has(name)) node.set(name, new ShapeTrie());
      node = node.get(name)!;
    }
    return (node.number ??= this.shapes.push(shape) - 1);
  }

  #writePositionOnce(position: SourcePosition): void {
    if (position === this.#lastPosition) this.cells.push(SAME_POSITION);
    else this.writePosition((this.#lastPosition = position));
  }

  #writeData({ value, position }: ObjectValue): void {
    if (!isPlainData(value)) {
      const message = "This value is an object that code made, and cannot be stored. Define it as a bean instead.";
      throw exceptionFor({ code: "invalid-definition", message, position });
    }
    this.cells.push(JSON_TEXT, JSON.stringify(value));
  }
}

abstract class Decoder {
  #at = 0;
  #lastPosition: SourcePosition | undefined;

  constructor(
    private readonly stored: StoredDocument,
    protected readonly files: readonly string[],
  ) {}

  protected abstract readPosition(firstCell: number): SourcePosition;

  document(): BeanDocument {
    const { suppressions } = this.stored;
    return { file: this.files[OWN_FILE]!, statements: this.#read() as Statement[], suppressions };
  }

  protected number(): number {
    return this.stored.cells[this.#at++] as number;
  }

  #read(): unknown {
    const { cells, shapes } = this.stored;
    const cell = cells[this.#at++];
    if (typeof cell !== "number") return cell;
    if (cell >= 0) return this.#readObject(shapes[cell]!);
    if (cell === NUMBER) return this.number();
    if (cell === JSON_TEXT) return JSON.parse(cells[this.#at++] as string);
    const items = new Array<unknown>(this.number());
    for (let index = 0; index < items.length; index++) items[index] = this.#read();
    return items;
  }

  #readObject(shape: Shape): object {
    const kind = shape[0];
    const object = (kind === DEFINITION_KIND ? new BeanDefinition() : {}) as Fields;
    if (kind !== DEFINITION_KIND && kind !== "") object.kind = kind;
    for (let index = 1; index < shape.length; index++) {
      const key = shape[index]!;
      if (key === "position") object.position = this.#readPositionOnce();
      else object[key] = key === "origin" ? this.files[this.number()] : this.#read();
    }
    return object;
  }

  #readPositionOnce(): SourcePosition | undefined {
    const cell = this.number();
    return cell === SAME_POSITION ? this.#lastPosition : (this.#lastPosition = this.readPosition(cell));
  }
}

/** A position is its length plus one, and its distance from the one before. */
class OffsetEncoder extends Encoder {
  #start = 0;

  protected writePosition({ start, end }: SourceSpan): void {
    this.cells.push(end - start + 1, start - this.#start);
    this.#start = start;
  }

  protected fileNumber(): number {
    return OWN_FILE;
  }
}

class OffsetDecoder extends Decoder {
  #start = 0;

  constructor(
    stored: StoredDocument,
    private readonly source: SourceText,
  ) {
    super(stored, [source.file]);
  }

  protected readPosition(lengthPlusOne: number): SourcePosition {
    this.#start += this.number();
    return this.source.span(this.#start, this.#start + lengthPlusOne - 1);
  }
}

/** A position is its line, column, end line and end column (0 for none), and the number of its file. */
class LineEncoder extends Encoder {
  constructor(readonly files: string[]) {
    super();
  }

  protected writePosition({ file, line, column, endLine = 0, endColumn = 0 }: SourcePosition): void {
    this.cells.push(line, column, endLine, endColumn, this.fileNumber(file));
  }

  protected fileNumber(file: string): number {
    const known = this.files.indexOf(file);
    return known < 0 ? this.files.push(file) - 1 : known;
  }
}

class LineDecoder extends Decoder {
  protected readPosition(line: number): SourcePosition {
    const column = this.number();
    const endLine = this.number();
    const endColumn = this.number();
    const file = this.files[this.number()]!;
    return endLine === 0 ? { file, line, column } : { file, line, column, endLine, endColumn };
  }
}

function requireFormat({ format }: StoredDocument): void {
  if (format === DOCUMENT_FORMAT) return;
  const message = `These bean definitions are stored in format ${format}, and this beanwire reads format ${DOCUMENT_FORMAT}.`;
  throw exceptionFor({ code: "compiled-format", message: `${message} Run "beanwire compile" again.` });
}

/** For a document whose positions are all spans of its own file, as our reader makes them. */
export function encodeWithOffsets({ statements, suppressions }: BeanDocument): StoredDocument {
  const encoder = new OffsetEncoder();
  encoder.write(statements);
  return { format: DOCUMENT_FORMAT, files: [], shapes: encoder.shapes, cells: encoder.cells, suppressions };
}

/** The source's text is not asked for until a line or a column is. */
export function decodeWithOffsets(stored: StoredDocument, source: SourceText): BeanDocument {
  requireFormat(stored);
  return new OffsetDecoder(stored, source).document();
}

/** For use where the sources are absent. Suppressions are left out, since they are offsets into those. */
export function encodeWithLines(document: BeanDocument, mapFile: MapFile = (file) => file): StoredDocument {
  const encoder = new LineEncoder([document.file]);
  encoder.write(document.statements);
  const files = encoder.files.map((file) => mapFile(file));
  return { format: DOCUMENT_FORMAT, files, shapes: encoder.shapes, cells: encoder.cells, suppressions: [] };
}

export function decodeWithLines(stored: StoredDocument, mapFile: MapFile = (file) => file): BeanDocument {
  requireFormat(stored);
  const files = stored.files.map((file) => mapFile(file));
  return new LineDecoder(stored, files).document();
}
