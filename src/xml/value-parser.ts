import { unknownValue } from "../definitions/document";
import type { ListValue, MapValue, Value } from "../definitions/values";
import { parseBean } from "./bean-parser";
import { parseCustomElement } from "./custom-nodes";
import { isTrue } from "./defaults";
import type { ElementNode } from "./nodes";
import type { ReaderContext } from "./reader-context";
import { trimSpace } from "./syntax";
import { isBeansNamespace } from "./uris";
import { readSlot, refValue, textValue, valueChildren } from "./value-slots";

/** Reads an element that stands for a value. `typeName` is that of the collection around it, for a `<value>`. */
export function readValue(element: ElementNode, context: ReaderContext, typeName?: string): Value {
  const { localName, position } = element;
  if (!isBeansNamespace(element.namespaceURI)) return readCustomValue(element, context);
  switch (localName) {
    case "value":
      return textValue(element.text, position, element.getAttribute("type")?.trim() || typeName);
    case "null":
      return { kind: "null", position };
    case "ref":
    case "idref":
      return readReference(element, context);
    case "bean": {
      const bean = parseBean(element, context);
      return bean ? { kind: "bean", name: bean.name, definition: bean.definition, position } : unknownValue(position);
    }
    case "list":
    case "set":
    case "array":
      return withMerge(readList(element, localName, context), element, context);
    case "map":
      return withMerge(readMap(element, context), element, context);
    case "props":
      return withMerge(readProps(element), element, context);
    default:
      context.error(`<${element.name}> is not a value.`, element);
      return unknownValue(position);
  }
}

function withMerge(value: ListValue | MapValue, element: ElementNode, context: ReaderContext): Value {
  return isTrue(element, "merge", context.defaults.merge) ? { ...value, merge: true } : value;
}

function readCustomValue(element: ElementNode, context: ReaderContext): Value {
  const { position } = element;
  const { statements } = context.scope;
  const before = statements.length;
  const definition = parseCustomElement(element, context);
  if (definition) return { kind: "bean", name: element.getAttribute("id") || undefined, definition, position };
  if (!statements.slice(before).some(({ kind }) => kind === "error")) {
    context.lacks(`<${element.name}> gives no value, so it cannot stand here. Move it among the beans.`, element);
  }
  return unknownValue(position);
}

function readReference(element: ElementNode, context: ReaderContext): Value {
  const { position } = element;
  const given = ["bean", "local", "parent"].flatMap((name) => element.getAttributeNode(name) ?? []);
  const attribute = given.find(({ value }) => value !== "") ?? given[0];
  if (!attribute) {
    context.lacks(`<${element.name}> needs "bean", the name of a bean.`, element);
    return unknownValue(position);
  }
  for (const { name, position } of given.filter((other) => other !== attribute && other.value !== "")) {
    context.warn("invalid-attribute", `"${name}" has no effect beside "${attribute.name}". Remove one.`, position);
  }
  if (attribute.localName === "local") {
    context.warn("old-spelling", '"local" is an old spelling. Write "bean".', attribute.position);
  }
  const ref = refValue(attribute.value, attribute, context, position);
  if (ref.kind !== "ref") return ref;
  if (element.localName === "idref") return { kind: "idref", name: ref.name, position };
  return attribute.localName === "parent" ? { ...ref, toParent: true } : ref;
}

export function readList(element: ElementNode, kind: ListValue["kind"], context: ReaderContext): ListValue {
  const typeName = element.getAttribute("value-type")?.trim() || undefined;
  const items: Value[] = [];
  context.scope.state.filler.fill(() => {
    for (const child of valueChildren(element)) items.push(readValue(child, context, typeName));
  });
  return { kind, items, typeName, position: element.position };
}

export function readMap(element: ElementNode, context: ReaderContext): MapValue {
  const keyType = element.getAttribute("key-type")?.trim();
  const valueType = element.getAttribute("value-type")?.trim();
  const entries: [Value, Value][] = [];
  context.scope.state.filler.fill(() => {
    for (const entry of valueChildren(element)) {
      entries.push([readKey(entry, keyType, context), readEntryValue(entry, valueType, context)]);
    }
  });
  return { kind: "map", entries, position: element.position };
}

function readKey(entry: ElementNode, typeName: string | undefined, context: ReaderContext): Value {
  const key = entry.children.find((child) => child.localName === "key" && isBeansNamespace(child.namespaceURI));
  const elements = key ? valueChildren(key) : [];
  if (key && elements.length === 0) {
    context.lacks(`<${key.name}> is empty. Put a <value>, a <ref> or a <null/> in it.`, key);
    return unknownValue(key.position);
  }
  return readSlot(entry, { text: "key", ref: "key-ref", elements, typeName }, context);
}

function readEntryValue(entry: ElementNode, typeName: string | undefined, context: ReaderContext): Value {
  const ownType = entry.getAttributeNode("value-type");
  if (ownType && !entry.getAttributeNode("value") && !entry.damaged) {
    context.error('"value-type" on an entry goes only with the attribute "value". Remove it.', ownType);
  }
  const elements = valueChildren(entry);
  return readSlot(
    entry,
    { text: "value", ref: "value-ref", elements, typeName: ownType?.value.trim() || typeName },
    context,
  );
}

export function readProps(element: ElementNode): MapValue {
  const entries = element.children.map(
    (prop) =>
      [
        textValue(prop.getAttribute("key") ?? "", prop.position),
        textValue(trimSpace(prop.text), prop.position),
      ] as const,
  );
  return { kind: "props", entries, position: element.position };
}
