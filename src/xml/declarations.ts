import { z } from "zod";
import type { BeanDefinition } from "../definitions/bean-definition";
import type { NamespaceHandler } from "./namespace-handler";
import type { AttributeNode, ElementNode } from "./nodes";
import type { ReaderContext } from "./reader-context";
import { trimSpace } from "./syntax";
import { SPRING_SCHEMAS } from "./uris";

/** One step in an element's content: any of these elements, in any order. */
export interface Particle {
  /** Local names. Those of the beans namespace may be written "beans:ref" in the declarations of another. */
  readonly elements: readonly string[];
  /** Also takes elements of other namespaces. */
  readonly foreign?: boolean;
  readonly atMostOne?: boolean;
  readonly required?: boolean;
}

/** What an element may hold and what it means. The grammar check and the XSDs are both made from these. */
export interface ElementDeclaration {
  readonly description: string;
  readonly attributes?: z.ZodObject<Record<string, z.ZodType<string | undefined>>>;
  /** Also takes attributes of other namespaces. */
  readonly foreignAttributes?: boolean;
  /** Unset: the element is empty. */
  readonly content?: readonly Particle[] | "text";
  /** For an element that may stand among the beans, or as a value. */
  readonly parse?: (element: ElementNode, context: ReaderContext) => BeanDefinition | undefined | void;
  /** For an element that may stand inside a `<bean>`. */
  readonly decorate?: (element: ElementNode, definition: BeanDefinition, context: ReaderContext) => void;
}

export interface NamespaceDeclaration {
  /** Its customary prefix, which is also the last segment of its URI. */
  readonly prefix: string;
  readonly elements?: Readonly<Record<string, ElementDeclaration>>;
  /** Elements that Spring has here and we do not, which are reported as unsupported rather than misspelt. */
  readonly unsupported?: readonly string[];
  /** Reads an attribute of this namespace on a `<bean>`. */
  readonly attribute?: (attribute: AttributeNode, context: ReaderContext) => void;
}

/** One of our own namespaces: a handler like a user's, whose grammar is declared. */
export class Namespace implements NamespaceHandler {
  readonly uri: string;
  readonly prefix: string;
  readonly elements: ReadonlyMap<string, ElementDeclaration>;
  readonly unsupported: readonly string[];
  readonly #attribute: NamespaceDeclaration["attribute"];

  constructor({ prefix, elements = {}, unsupported = [], attribute }: NamespaceDeclaration) {
    this.uri = SPRING_SCHEMAS + prefix;
    this.prefix = prefix;
    this.elements = new Map(Object.entries(elements));
    this.unsupported = unsupported;
    this.#attribute = attribute;
  }

  parse(element: ElementNode, context: ReaderContext): BeanDefinition | undefined | void {
    const declaration = this.elements.get(element.localName);
    if (declaration?.parse) return declaration.parse(element, context);
    if (!declaration) return context.unhandled(element);
    const place = declaration.decorate ? "It belongs directly inside a <bean>." : "It is part of another element.";
    context.error(`<${element.name}> cannot stand here. ${place}`, element);
  }

  decorate(node: ElementNode | AttributeNode, definition: BeanDefinition, context: ReaderContext): void {
    if ("value" in node) return this.#attribute ? this.#attribute(node, context) : context.unhandled(node);
    const declaration = this.elements.get(node.localName);
    if (declaration?.decorate) return declaration.decorate(node, definition, context);
    if (!declaration) return context.unhandled(node);
    const mend = declaration.parse ? " Put it in a <property> or a <constructor-arg>, or among the beans." : "";
    context.error(`<${node.name}> cannot stand directly inside a <bean>.${mend}`, node);
  }
}

/** An attribute that takes any text. */
export function optional(description: string): z.ZodOptional<z.ZodString> {
  return z.string().optional().describe(description);
}

export function required(description: string): z.ZodString {
  return z.string().describe(description);
}

export function oneOf(values: readonly string[], description: string): z.ZodType<string | undefined> {
  return z.enum(values).optional().describe(description);
}

/** XML Schema's boolean. Spring lets "1" pass, but takes only "true" for true. */
export function flag(description: string): z.ZodType<string | undefined> {
  return oneOf(["true", "false", "1", "0"], description);
}

/** As in Spring, an empty one is as good as none. */
export function integer(description: string): z.ZodType<string | undefined> {
  return z
    .string()
    .regex(/^([+-]?[0-9]+)?$/, "a whole number")
    .optional()
    .describe(description);
}

/** The values that an attribute is limited to, if it is. */
export function choicesOf(schema: z.ZodType): readonly string[] | undefined {
  const inner: unknown = schema instanceof z.ZodOptional ? schema.unwrap() : schema;
  return inner instanceof z.ZodEnum ? (inner.options as string[]) : undefined;
}

/** The value as the schema accepts it, or the schema's complaint. Space around a choice or a number is dropped. */
export function checkValue(schema: z.ZodType<string | undefined>, value: string): string | z.ZodError {
  if (schema.safeParse(value).success) return value;
  const { data, error } = schema.safeParse(trimSpace(value));
  return error ?? data!;
}
