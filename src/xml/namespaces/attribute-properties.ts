import type { PropertyValue, Value } from "../../definitions/values";
import type { AttributeNode, ElementNode } from "../nodes";
import { trimSpace } from "../syntax";
import { textValue } from "../value-slots";

/** The property that an attribute sets, and how its text becomes a value. Without a value, it sets nothing. */
export type AttributeProperty = readonly [property: string, read: (attribute: AttributeNode) => Value | undefined];

export function asText({ value, position }: AttributeNode): Value {
  return textValue(value, position);
}

export function asTextIfAny(attribute: AttributeNode): Value | undefined {
  return attribute.value === "" ? undefined : asText(attribute);
}

export function asRef({ value, position }: AttributeNode): Value | undefined {
  return value === "" ? undefined : { kind: "ref", name: value, position };
}

export function asBoolean({ value, position }: AttributeNode): Value {
  return textValue(String(value === "true"), position, "boolean");
}

export function asInteger({ value, position }: AttributeNode): Value | undefined {
  return value === "" ? undefined : textValue(value, position, "int");
}

/** A list of the texts between commas. A comma inside a placeholder belongs to the placeholder. */
export function asList({ value, position }: AttributeNode): Value | undefined {
  const texts = [""];
  let depth = 0;
  for (const [piece] of value.matchAll(/\$[{<]|[^]/g)) {
    if (piece.length > 1) depth++;
    else if (depth > 0 && (piece === "}" || piece === ">")) depth--;
    if (piece === "," && depth === 0) texts.push("");
    else texts[texts.length - 1] += piece;
  }
  const items = texts.map(trimSpace).flatMap((text) => (text ? [textValue(text, position)] : []));
  return items.length > 0 ? { kind: "list", items, position } : undefined;
}

/** The properties that an element's attributes stand for, in the order of the table. */
export function propertiesFrom(
  element: ElementNode,
  table: Readonly<Record<string, AttributeProperty>>,
): PropertyValue[] {
  return Object.entries(table).flatMap(([attributeName, [name, read]]) => {
    const attribute = element.getAttributeNode(attributeName);
    const value = attribute && read(attribute);
    return value ? [{ name, value, position: attribute.position }] : [];
  });
}
