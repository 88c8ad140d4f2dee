import * as yaml from "yaml";
import { exceptionFor } from "../errors/exceptions";
import { limitProblem, type Limits } from "../errors/limits";
import type { SourceText } from "../errors/position";
import { PropertyTable, type EntryRange, type PropertyEntries } from "./property-table";

type Format = "YAML" | "JSON";

/** Whatever limits.nesting says: the library recurses, and V8 aborts if a RegExp is compiled as the stack runs out. */
const DEEPEST = 200;
const PROFILE_KEY = /^spring\.(profiles|config\.activate\.on-profile)$/;

/** Where a value stands: under which key, where that is written, how deep, and whether an alias led there. */
interface Place {
  readonly key: string;
  readonly start: number;
  readonly depth: number;
  readonly aliased: boolean;
}

function rangeOf(node: unknown, start: number): EntryRange {
  const [valueStart = start, end = start] = (yaml.isNode(node) && node.range) || [];
  return { start: Math.min(start, valueStart), valueStart, end };
}

/** The text as written, since reading `007` or `1.10` as a number would change it. */
function scalarText(node: unknown): string | undefined {
  if (node === null) return "";
  if (!yaml.isScalar(node)) return undefined;
  return node.value === null ? "" : (node.source ?? String(node.value));
}

/** Turns documents into keys such as `a.b` and `list[0]`. */
class Flattener {
  readonly table: PropertyTable;
  readonly #targets = new Map<unknown, unknown>();
  /** Pairs that `<<` has copied, which count as expansion. */
  readonly #merged = new Set<yaml.Pair>();
  #expanded = 0;

  constructor(
    private readonly source: SourceText,
    private readonly limits: Limits,
  ) {
    this.table = new PropertyTable(source);
  }

  addDocument(document: yaml.Document.Parsed): void {
    const { contents } = document;
    if (scalarText(contents) === "") return;
    const start = contents?.range[0] ?? 0;
    if (!yaml.isMap(contents)) throw this.table.malformed("The file must hold keys with values at its top.", start);
    const anchors = new Map<string, unknown>();
    yaml.visit(document, {
      Node: (_, node) => {
        if (yaml.isAlias(node)) this.#targets.set(node, anchors.get(node.source));
        else if (node.anchor) anchors.set(node.anchor, node);
      },
    });
    this.#add(contents, { key: "", start, depth: 0, aliased: false });
  }

  /** Returns the text of a scalar. */
  #add(written: unknown, outer: Place): string | undefined {
    const node = this.#follow(written);
    const place = { ...outer, depth: outer.depth + 1, aliased: outer.aliased || node !== written };
    const text = scalarText(node);
    this.#checkLimits(place, text?.length ?? 0);
    if (text !== undefined) {
      this.table.note(place.key, rangeOf(node, place.start));
      this.table.set(place.key, text, rangeOf(written, place.start));
    } else if (yaml.isMap(node)) {
      for (const pair of this.#pairsOf(node, place)) this.#addPair(pair, place);
    } else if (yaml.isSeq(node)) {
      const texts = node.items.map((item, index) =>
        this.#add(item, { ...place, key: `${place.key}[${index}]`, start: rangeOf(item, place.start).valueStart }),
      );
      if (!texts.includes(undefined)) this.table.set(place.key, texts.join(","), rangeOf(written, place.start));
    }
    return text;
  }

  #addPair([name, pair]: readonly [string, yaml.Pair], place: Place): void {
    const key = place.key === "" || name.startsWith("[") ? place.key + name : `${place.key}.${name}`;
    const start = rangeOf(pair.key, place.start).valueStart;
    this.#add(pair.value, { ...place, key, start, aliased: place.aliased || this.#merged.has(pair) });
  }

  /** A mapping's own pairs, and those that `<<` brings in under other names. */
  #pairsOf(map: yaml.YAMLMap, place: Place): Map<string, yaml.Pair> {
    const pairs = new Map<string, yaml.Pair>();
    const bases: unknown[] = [];
    for (const pair of map.items) {
      const key = this.#follow(pair.key);
      const { valueStart, end } = rangeOf(pair.key, place.start);
      if (!yaml.isScalar(key)) throw this.table.malformed("A key must be plain text.", valueStart, end);
      const name = key.source ?? String(key.value);
      if (pairs.has(name)) throw this.table.malformed(`The key "${name}" is given twice.`, valueStart, end);
      if (name !== "<<" || key.type !== "PLAIN") pairs.set(name, pair);
      else bases.push(...(yaml.isSeq(pair.value) ? pair.value.items : [pair.value]));
    }
    for (const written of bases) {
      const base = this.#follow(written);
      if (!yaml.isMap(base)) throw this.table.malformed('"<<" takes a mapping.', rangeOf(written, 0).valueStart);
      const inner = { ...place, depth: place.depth + 1, aliased: true };
      this.#checkLimits(inner, base.items.length);
      for (const [name, pair] of this.#pairsOf(base, inner)) {
        if (!pairs.has(name)) pairs.set(name, pair);
        this.#merged.add(pair);
      }
    }
    return pairs;
  }

  #follow(node: unknown): unknown {
    if (!yaml.isAlias(node)) return node;
    const target = this.#targets.get(node);
    if (target) return target;
    const message = 'This alias has no anchor before it. Put quotes around a value that starts with "*".';
    throw this.table.malformed(message, rangeOf(node, 0).valueStart);
  }

  #checkLimits({ key, start, depth, aliased }: Place, length: number): void {
    const { limits, source } = this;
    checkDepth(depth, source, limits, start);
    // The fixed part stands for the memory of an entry, so that many empty values count too.
    if (aliased) this.#expanded += key.length + length + 32;
    if (this.#expanded <= limits.entityExpansion) return;
    const what = "The aliases expand to more characters";
    throw exceptionFor(limitProblem(limits, "entityExpansion", what, source.span(start)));
  }
}

function checkDepth(depth: number, source: SourceText, limits: Limits, offset: number): void {
  if (depth <= Math.min(limits.nesting, DEEPEST)) return;
  const position = source.span(offset);
  if (depth > limits.nesting) throw exceptionFor(limitProblem(limits, "nesting", "The values nest deeper", position));
  throw exceptionFor({ code: "limit-exceeded", message: `The values nest deeper than ${DEEPEST} levels.`, position });
}

/** Goes through the library's stages one by one, to stop deep nesting before the stage that recurses. */
function readDocuments(source: SourceText, limits: Limits, format: Format): yaml.Document.Parsed[] {
  const parser = new yaml.Parser();
  const tokens: yaml.CST.Token[] = [];
  for (const lexeme of new yaml.Lexer().lex(source.text)) {
    tokens.push(...parser.next(lexeme));
    // The document is on the stack too.
    checkDepth(parser.stack.length - 1, source, limits, parser.offset);
  }
  tokens.push(...parser.end());
  // The library's own check for repeated keys takes quadratic time.
  const composer = new yaml.Composer({ schema: format === "JSON" ? "json" : "core", uniqueKeys: false });
  return [...composer.compose(tokens, true, source.text.length)];
}

/** The library reads JSON as the YAML that it also is, and so lets through some text that is not JSON. */
function checkJson(text: string, table: PropertyTable, faultOffset: number | undefined): void {
  try {
    if (text.trim() !== "") JSON.parse(text);
  } catch (error) {
    // Node's message may quote the file, secrets included, and does not always have a position.
    const offset = /JSON at position (\d+)/.exec((error as Error).message)?.[1];
    const message =
      "This is not valid JSON. Check quotes, commas and brackets; JSON has no comments or trailing commas.";
    throw table.malformed(message, Number(offset ?? faultOffset ?? Math.max(0, text.search(/,\s*\]/))));
  }
}

/** The entries of a YAML or JSON file, flattened as Spring Boot does. Later documents override earlier ones. */
export function parseTree(source: SourceText, limits: Limits, format: Format): PropertyEntries {
  const flattener = new Flattener(source, limits);
  const { table } = flattener;
  const documents = readDocuments(source, limits, format);
  const [fault] = documents.flatMap(({ errors, warnings }) => [
    ...errors,
    ...warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED"),
  ]);
  if (format === "JSON") checkJson(source.text, table, fault?.pos[0]);
  if (fault) {
    // What follows a colon or stands in quotes is text from the file, which may be a secret.
    const cause = fault.message.replace(/(: | "[^"]{2}| \\)[^]*/, "");
    throw table.malformed(`This is not valid ${format}: ${cause}.`, fault.pos[0]);
  }
  for (const document of documents) flattener.addDocument(document);
  const conditional = documents.length > 1 && [...table.entries].find(([key]) => PROFILE_KEY.test(key));
  if (!conditional) return table.entries;
  const message = "A document cannot be limited to a profile. Give it its own file, named inside <beans profile>.";
  throw exceptionFor({ code: "malformed-properties", message, position: conditional[1].position });
}
