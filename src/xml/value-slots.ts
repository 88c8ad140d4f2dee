import { unknownValue } from "../definitions/document";
import type { TextValue, Value } from "../definitions/values";
import type { SourcePosition } from "../errors/position";
import type { ElementNode } from "./nodes";
import type { ReaderContext, XmlNode } from "./reader-context";
import { isBeansNamespace } from "./uris";

export function textValue(text: string, position: SourcePosition, typeName?: string): TextValue {
  return typeName ? { kind: "text", text, typeName, position } : { kind: "text", text, position };
}

/** A reference to the bean `name`, which `node` gives. */
export function refValue(name: string, node: XmlNode, context: ReaderContext, position = node.position): Value {
  if (name.trim() !== "") return { kind: "ref", name, position };
  context.error(`"${node.name}" is empty, and needs the name of a bean.`, node);
  return unknownValue(position);
}

/** The children that are values, as opposed to what describes them. */
export function valueChildren({ children }: ElementNode): ElementNode[] {
  return children.filter(
    ({ namespaceURI, localName }) =>
      !isBeansNamespace(namespaceURI) || (localName !== "description" && localName !== "meta" && localName !== "key"),
  );
}

/** The three ways to give one value: an attribute with text, an attribute with a bean's name, or an element. */
export interface ValueSlot {
  readonly text: string;
  readonly ref: string;
  readonly elements: readonly ElementNode[];
  readonly typeName?: string;
}

/** The one value that `owner` gives in one of the slot's ways. */
export function readSlot(owner: ElementNode, slot: ValueSlot, context: ReaderContext): Value {
  const { position } = owner;
  const text = owner.getAttributeNode(slot.text);
  const ref = owner.getAttributeNode(slot.ref);
  const count = (text ? 1 : 0) + (ref ? 1 : 0) + slot.elements.length;
  if (count === 1) {
    if (text) return textValue(text.value, position, slot.typeName);
    if (ref) return refValue(ref.value, ref, context, position);
    return context.scope.state.readValue(slot.elements[0]!, context, slot.typeName);
  }
  if (count === 0) {
    const ways = `"${slot.text}", "${slot.ref}" or an element inside it`;
    context.lacks(`<${owner.name}> needs a ${slot.text}: give it ${ways}.`, owner);
  } else {
    const attributes = [text, ref].flatMap((attribute) => (attribute ? [`"${attribute.name}"`] : []));
    const [first, second] = [...attributes, ...slot.elements.map(({ name }) => `<${name}>`)];
    context.error(`<${owner.name}> takes one ${slot.text}, but has both ${first} and ${second}. Remove one.`, owner);
  }
  return unknownValue(position);
}

/** The value of a `<property>` or a `<constructor-arg>`. */
export function readMemberValue(element: ElementNode, context: ReaderContext): Value {
  return readSlot(element, { text: "value", ref: "ref", elements: valueChildren(element) }, context);
}
