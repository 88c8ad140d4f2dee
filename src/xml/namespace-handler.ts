import type { BeanDefinition } from "../definitions/bean-definition";
import type { XmlAttribute, XmlElement } from "./element";

/** Gives meaning to the elements and attributes of one XML namespace. It runs for every profile, active or not. */
export interface NamespaceHandler {
  /**
   * Reads an element that stands among the beans or in the place of a value. The definition that it returns is
   * registered under the element's `id` or a generated name; in the place of a value it is an inner bean.
   */
  parse?(element: XmlElement, context: ParserContext): BeanDefinition | undefined | void;

  /** Reads an element inside a `<bean>`, or an attribute on it. It may change the definition or return another. */
  decorate?(
    node: XmlElement | XmlAttribute,
    definition: BeanDefinition,
    context: ParserContext,
  ): BeanDefinition | undefined | void;
}

/** What a namespace handler can ask of the reader. */
export interface ParserContext {
  /** Whether the node is part of another bean. */
  isNested(): boolean;
  getContainingBeanDefinition(): BeanDefinition | undefined;
  registerBeanDefinition(name: string, definition: BeanDefinition): void;
  registerWithGeneratedName(definition: BeanDefinition): void;
  registerAlias(name: string, alias: string): void;
  /** Reads a `<bean>`, or an element of another namespace that defines one, without registering it. */
  parseBean(element: XmlElement): BeanDefinition | undefined;
  /** Reads a `<value>`, `<ref>`, `<list>`, `<bean>` or the like, as a value for a property or an argument. */
  parseValue(element: XmlElement): unknown;
  /** Reports a mistake at a node, by default the one being read. It returns, so that later mistakes are found too. */
  error(message: string, node?: XmlElement | XmlAttribute): void;
}
