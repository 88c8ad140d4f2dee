import { z } from "zod";
import type { BeanDefinition } from "../../definitions/bean-definition";
import { unknownValue } from "../../definitions/document";
import type { Value } from "../../definitions/values";
import { Namespace, optional, required, type ElementDeclaration } from "../declarations";
import type { ElementNode } from "../nodes";
import type { ReaderContext } from "../reader-context";
import { readList, readMap, readProps } from "../value-parser";
import { propertiesFrom } from "./attribute-properties";
import { fromBeans, keyType, LIST_CONTENT, MAP_CONTENT, PROPS_CONTENT, propsValueType, valueType } from "./beans";
import { FILE_ATTRIBUTES, FILE_PROPERTIES } from "./property-files";

const PROPERTIES_FACTORY = "org.springframework.beans.factory.config.PropertiesFactoryBean";
const SORTED_CLASS = /^java\.util\.(Tree|concurrent\.ConcurrentSkipList)(Set|Map)$/;

const id = optional("The bean's name.");
const scope = optional("singleton (the default), prototype, or another scope.");

function scoped(definition: BeanDefinition, element: ElementNode): BeanDefinition {
  definition.scope = element.getAttribute("scope") || undefined;
  return definition;
}

function holding(value: Value, definition: BeanDefinition): BeanDefinition {
  definition.value = value;
  definition.product = true;
  return definition;
}

/** Among the beans, an element without an id is named by `fallback`; where it has none, Spring refuses it. */
function named(
  definition: BeanDefinition,
  element: ElementNode,
  context: ReaderContext,
  fallback?: string,
): BeanDefinition {
  if (context.isNested() || element.getAttribute("id")?.trim()) return definition;
  if (fallback?.trim()) context.registerBeanDefinition(fallback, definition);
  else if (fallback === undefined)
    context.lacks(`<${element.name}> needs an id where it stands among the beans.`, element);
  return definition;
}

function isSorted(element: ElementNode, attributeName: string, context: ReaderContext): boolean {
  const attribute = element.getAttributeNode(attributeName);
  const className = attribute?.value.trim();
  if (!className || className.startsWith("java.util.")) return SORTED_CLASS.test(className ?? "");
  const message = `"${attributeName}" can name only a collection of java.util, and "${className}" is none.`;
  context.report("unknown-class", `${message} Define a <bean> of that class instead.`, attribute, {
    subject: className,
  });
  return false;
}

function collection(kind: "list" | "set" | "map", description: string): ElementDeclaration {
  const classAttribute = `${kind}-class`;
  return {
    description,
    attributes: z.strictObject({
      id,
      scope,
      [classAttribute]: optional(
        "A collection class of java.util. TreeSet and TreeMap sort; the others keep the order.",
      ),
      ...(kind === "map" ? keyType : {}),
      ...valueType,
    }),
    content: fromBeans(kind === "map" ? MAP_CONTENT : LIST_CONTENT),
    parse(element, context) {
      const definition = context.newDefinition();
      const inside = context.inside(definition);
      const value = kind === "map" ? readMap(element, inside) : readList(element, kind, inside);
      holding(isSorted(element, classAttribute, context) ? { ...value, sorted: true } : value, definition);
      return named(scoped(definition, element), element, context);
    },
  };
}

function readPath(element: ElementNode, context: ReaderContext): Value {
  const { position } = element;
  const attribute = element.getAttributeNode("path");
  const [, name, path] = /^([^.]+)\.(.+)$/s.exec(attribute?.value.trim() ?? "") ?? [];
  if (name && path) return { kind: "path", target: { kind: "ref", name, position }, path, position };
  if (attribute) context.error('"path" must name a bean and then a property, as in "person.age".', attribute);
  return unknownValue(position);
}

export const util = new Namespace({
  prefix: "util",
  elements: {
    list: collection("list", "An array that is a bean."),
    set: collection("set", "A Set that is a bean."),
    map: collection("map", "A Map that is a bean."),
    properties: {
      description: "A plain object of texts that is a bean, from files and from the prop elements inside.",
      attributes: z.strictObject({ id, scope, ...FILE_ATTRIBUTES, ...propsValueType }),
      content: fromBeans(PROPS_CONTENT),
      parse(element, context) {
        const definition = scoped(context.newDefinition(PROPERTIES_FACTORY), element);
        const local = { name: "properties", value: readProps(element), position: element.position };
        definition.properties = [local, ...propertiesFrom(element, FILE_PROPERTIES)];
        return named(definition, element, context);
      },
    },
    constant: {
      description: "The value of a static field or an enum member.",
      attributes: z.strictObject({ id, "static-field": required('The class and its field, as in "shop.Level.HIGH".') }),
      parse(element, context) {
        const { position } = element;
        const field = element.getAttribute("static-field")?.trim();
        if (!field) context.lacks(`The static-field of <${element.name}> cannot be empty.`, element);
        const value: Value = field ? { kind: "constant", field, position } : unknownValue(position);
        return named(holding(value, context.newDefinition()), element, context, field);
      },
    },
    "property-path": {
      description: "The value of another bean's property.",
      attributes: z.strictObject({ id, path: required('The bean and the path, as in "person.address.city".') }),
      parse(element, context) {
        const definition = holding(readPath(element, context), context.newDefinition());
        return named(definition, element, context, element.getAttribute("path"));
      },
    },
  },
});
