import type { SourceSpan } from "../errors/position";
import type { XmlAttribute, XmlElement } from "./element";

/** The grammar check mends nodes in place, so that the rest of the reader sees only what is allowed. */
export interface AttributeNode extends XmlAttribute {
  localName: string;
  namespaceURI: string;
  value: string;
  readonly position: SourceSpan;
}

export class ElementNode implements XmlElement {
  children: ElementNode[] = [];
  text = "";
  /** Something in it was reported and dropped, so what it now lacks is no news. */
  damaged = false;

  constructor(
    readonly name: string,
    public localName: string,
    public namespaceURI: string,
    public attributes: AttributeNode[],
    readonly position: SourceSpan,
    /** The offset just past its end tag. */
    readonly end: number,
  ) {}

  getAttributeNode(name: string): AttributeNode | undefined {
    for (const attribute of this.attributes) {
      if (attribute.localName === name && attribute.namespaceURI === "") return attribute;
    }
    return undefined;
  }

  getAttribute(name: string): string | undefined {
    return this.getAttributeNode(name)?.value;
  }
}
