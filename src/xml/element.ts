import type { SourcePosition } from "../errors/position";

/** An attribute, with its entities decoded. */
export interface XmlAttribute {
  /** As written, with its prefix. */
  readonly name: string;
  readonly localName: string;
  /** "" for an attribute without a prefix. */
  readonly namespaceURI: string;
  readonly value: string;
  readonly position: SourcePosition;
}

/** An element of a bean file. */
export interface XmlElement {
  /** As written, with its prefix. */
  readonly name: string;
  readonly localName: string;
  /** "" for an element in no namespace. */
  readonly namespaceURI: string;
  /** Without the declarations of namespaces. */
  readonly attributes: readonly XmlAttribute[];
  readonly children: readonly XmlElement[];
  /** The text and CDATA directly inside it, untrimmed. */
  readonly text: string;
  /** Its start tag. */
  readonly position: SourcePosition;
  /** The value of an attribute without a prefix. */
  getAttribute(name: string): string | undefined;
}
