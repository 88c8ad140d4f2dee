import { XMLParser, type X2jOptions } from "fast-xml-parser";
import { BeansException } from "../errors/exceptions";
import type { Limits } from "../errors/limits";
import type { SourceSpan, SourceText } from "../errors/position";
import { AMPERSAND, Entities } from "./entities";
import { ElementNode, type AttributeNode } from "./nodes";
import { Cursor, malformed, overLimit } from "./syntax";
import { customaryUri, XML_URI } from "./uris";
import { checkWellFormed, FILLER, PLACEHOLDER_BRACKET, type CheckedXml, type XmlComment } from "./well-formed";

export interface ElementTree {
  readonly root: ElementNode;
  readonly comments: readonly XmlComment[];
  /** The DOCTYPE, if it names a DTD. */
  readonly dtd: SourceSpan | undefined;
}

const TEXT = "#text";
const CDATA = "#cdata";
const ATTRIBUTES = ":@";
const ATTRIBUTE_PREFIX = "@_";
const ESCAPE = "#";
const METADATA = XMLParser.getMetaDataSymbol() as symbol;

const OPTIONS: X2jOptions = {
  preserveOrder: true,
  captureMetaData: true,
  ignoreAttributes: false,
  attributeNamePrefix: ATTRIBUTE_PREFIX,
  textNodeName: TEXT,
  cdataPropName: CDATA,
  trimValues: false,
  parseTagValue: false,
  processEntities: false,
  jPath: false,
  maxNestedTags: Infinity,
  // The parser refuses or renames elements that are called like a member of every object.
  transformTagName: (name) => (name in Object.prototype || name === "prototype" ? ESCAPE + name : name),
};

/** A node in fast-xml-parser's ordered form: its first key is its name, and holds its content. */
type ParsedNode = Record<string | symbol, unknown>;
/** Prefix to URI, inheriting from the scope around it. The default namespace is under "". */
type Scope = Record<string, string | undefined>;

/** One pass over parsed markup, which is the file's or an entity's. */
interface Pass {
  readonly checked: CheckedXml;
  /** An entity's elements have no place of their own, and take that of the element that refers to it. */
  readonly pinned?: SourceSpan;
  nextMark: number;
}

/** Throws a BeansException for XML that is not well formed or is over a limit. Nothing external is opened. */
export function parseElementTree(source: SourceText, limits: Limits): ElementTree {
  return new TreeBuilder(source, limits).build();
}

class TreeBuilder {
  readonly #entities: Entities;
  readonly #parser = new XMLParser(OPTIONS);
  readonly #parsedEntities = new Map<string, { checked: CheckedXml; node: ParsedNode }>();

  constructor(
    private readonly source: SourceText,
    private readonly limits: Limits,
  ) {
    this.#entities = new Entities(limits);
  }

  build(): ElementTree {
    const { checked, node } = this.#parse(new Cursor(this.source.text, (start, end) => this.source.span(start, end)));
    const scope = Object.assign(Object.create(null) as Scope, { "": "", xml: XML_URI });
    const root = this.#element(node, keyOf(node), { checked, nextMark: 0 }, scope, 1);
    return { root, comments: checked.comments, dtd: checked.dtd };
  }

  #parse(cursor: Cursor): { checked: CheckedXml; node: ParsedNode } {
    const checked = checkWellFormed(cursor, this.#entities, this.limits);
    return { checked, node: (this.#parser.parse(checked.markup) as ParsedNode[])[0]! };
  }

  #parseEntity(name: string, markup: string, usedAt: SourceSpan): { checked: CheckedXml; node: ParsedNode } {
    try {
      const parsed = this.#parse(new Cursor(`<entity>${markup}</entity>`, () => usedAt));
      this.#parsedEntities.set(name, parsed);
      return parsed;
    } catch (thrown) {
      if (!(thrown instanceof BeansException) || thrown.code !== "malformed-xml") throw thrown;
      const message = `The entity "&${name};", used in this element, is not well formed. ${thrown.problem.message}`;
      return malformed(message, usedAt);
    }
  }

  #element(node: ParsedNode, key: string, pass: Pass, outer: Scope, depth: number): ElementNode {
    const { offset, marks } = pass.checked;
    const raw = (node[ATTRIBUTES] ?? {}) as Record<string, string>;
    const written = Object.keys(raw).map((prefixed): AttributeNode => {
      const position = pass.pinned ?? this.source.span(marks[pass.nextMark]!, marks[pass.nextMark + 1]!);
      pass.nextMark += 2;
      const name = prefixed.slice(ATTRIBUTE_PREFIX.length);
      const value = this.#entities.decodeAttribute(raw[prefixed]!);
      return { name, localName: localPart(name), namespaceURI: "", value, position };
    });
    const { startIndex, endIndex } = node[METADATA] as { startIndex: number; endIndex: number };
    const tagEnd = marks[pass.nextMark++]!;
    const position = pass.pinned ?? this.source.span(offset + startIndex, tagEnd);
    if (depth > this.limits.nesting) overLimit(this.limits, "nesting", "Elements are nested deeper", position);

    const scope = declareNamespaces(written, outer);
    const name = key.startsWith(ESCAPE) ? key.slice(ESCAPE.length) : key;
    const uri = name.includes(":") ? resolvePrefix(name, scope, position) : scope[""]!;
    const end = pass.pinned?.end ?? offset + endIndex;
    const element = new ElementNode(name, localPart(name), uri, resolveAttributes(written, scope), position, end);
    this.#fill(element, node[key] as ParsedNode[], pass, scope, depth);
    return element;
  }

  #fill(element: ElementNode, content: ParsedNode[], pass: Pass, scope: Scope, depth: number): void {
    for (const node of content) {
      const key = keyOf(node);
      if (key === TEXT) this.#addText(element, node[TEXT] as string, scope, depth);
      else if (key === CDATA) element.text += (node[CDATA] as ParsedNode[])[0]![TEXT] as string;
      else element.children.push(this.#element(node, key, pass, scope, depth + 1));
    }
    // So that a large file is not held twice over. An entity's nodes are needed again at its next use.
    if (!pass.pinned) content.length = 0;
  }

  #addText(element: ElementNode, parsed: string, scope: Scope, depth: number): void {
    const text = parsed.replaceAll(FILLER, "").replaceAll(PLACEHOLDER_BRACKET, "<");
    let added = 0;
    for (const { 0: whole, 1: name, index } of text.includes("&") ? text.matchAll(AMPERSAND) : []) {
      const markup = this.#entities.markupOf(name!);
      if (markup === undefined) continue;
      element.text += this.#entities.decodeText(text.slice(added, index));
      added = index + whole.length;
      const pinned = element.position;
      const { checked, node } = this.#parsedEntities.get(name!) ?? this.#parseEntity(name!, markup, pinned);
      this.#fill(element, node.entity as ParsedNode[], { checked, pinned, nextMark: 1 }, scope, depth);
    }
    element.text += this.#entities.decodeText(text.slice(added));
  }
}

function keyOf(node: ParsedNode): string {
  for (const key in node) return key;
  return TEXT;
}

function localPart(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

function declaresNamespace(name: string): boolean {
  return name === "xmlns" || name.startsWith("xmlns:");
}

function declareNamespaces(attributes: readonly AttributeNode[], outer: Scope): Scope {
  let scope = outer;
  for (const { name, value, position } of attributes) {
    if (!declaresNamespace(name)) continue;
    if (name !== "xmlns") {
      requireQualifiedName(name, position);
      if (value === "") malformed(`${name} needs the URI of a namespace.`, position);
    }
    if (scope === outer) scope = Object.create(outer) as Scope;
    scope[name === "xmlns" ? "" : localPart(name)] = value;
  }
  return scope;
}

function resolveAttributes(written: AttributeNode[], scope: Scope): AttributeNode[] {
  if (written.every(({ name, localName }) => name === localName && name !== "xmlns")) return written;
  const attributes = written.filter(({ name }) => !declaresNamespace(name));
  const seen = new Set<string>();
  for (const attribute of attributes) {
    const { name, localName, position } = attribute;
    if (name === localName) continue;
    attribute.namespaceURI = resolvePrefix(name, scope, position);
    const key = `${localName} ${attribute.namespaceURI}`;
    if (seen.has(key)) malformed(`"${name}" is given twice, under two prefixes. Remove one.`, position);
    seen.add(key);
  }
  return attributes;
}

function requireQualifiedName(name: string, position: SourceSpan): void {
  if (/^[^:]+:[\p{L}\p{Nl}_][^:]*$/u.test(name)) return;
  const mend = /:\d/.test(name) ? ` Write "${name.replace(":", ":_")}".` : "";
  malformed(`"${name}" is not a name: it needs a prefix, one colon, and then a letter or "_".${mend}`, position);
}

function resolvePrefix(name: string, scope: Scope, position: SourceSpan): string {
  requireQualifiedName(name, position);
  const prefix = name.slice(0, name.indexOf(":"));
  const uri = scope[prefix];
  if (uri !== undefined) return uri;
  const mend = `Add xmlns:${prefix}="${customaryUri(prefix) ?? "…"}" to <beans>.`;
  return malformed(`The prefix "${prefix}" of "${name}" is not bound to a namespace. ${mend}`, position);
}
