import type { BeanDefinition } from "../definitions/bean-definition";
import type { ConstructorArgument, PropertyValue } from "../definitions/values";
import type { SourcePosition } from "../errors/position";
import type { RelatedPlace } from "../errors/problem";
import type { ReaderContext, XmlNode } from "./reader-context";

export function firstGiven(position: SourcePosition | undefined): { related: RelatedPlace[] } {
  return { related: position ? [{ message: "first given here", position }] : [] };
}

/** A list that grows in place, with an index by key. It starts afresh if a user's handler has replaced the list. */
class KeyedList<Item> {
  items: Item[] = [];
  #byKey = new Map<string | number | undefined, Item>();

  constructor(private readonly keyOf: (item: Item) => string | number | undefined) {}

  /** Returns the earlier item of the same key. */
  find(current: readonly Item[], item: Item): Item | undefined {
    if (current !== this.items && (current.length > 0 || this.items.length > 0)) {
      this.items = [...current];
      this.#byKey = new Map(current.map((known) => [this.keyOf(known), known]));
    }
    const key = this.keyOf(item);
    return key === undefined ? undefined : this.#byKey.get(key);
  }

  add(item: Item): readonly Item[] {
    this.#byKey.set(this.keyOf(item), item);
    this.items.push(item);
    return this.items;
  }
}

/** Adds properties and arguments to a bean that is being read, and refuses those that are given twice. */
export class BeanMembers {
  #properties: KeyedList<PropertyValue> | undefined;
  #arguments: KeyedList<ConstructorArgument> | undefined;

  constructor(public definition: BeanDefinition) {}

  addProperty(property: PropertyValue, node: XmlNode, context: ReaderContext): void {
    const list = (this.#properties ??= new KeyedList(({ name }) => name));
    const earlier = list.find(this.definition.properties, property);
    if (!earlier) this.definition.properties = list.add(property);
    else {
      const message = `The property "${property.name}" is set twice on this bean. Remove one.`;
      context.report("duplicate-property", message, node, firstGiven(earlier.position));
    }
  }

  addArgument(argument: ConstructorArgument, node: XmlNode, context: ReaderContext): void {
    const list = (this.#arguments ??= new KeyedList(({ index, name }) => index ?? name));
    const earlier = list.find(this.definition.constructorArguments, argument);
    if (earlier && (argument.index !== undefined || "value" in node)) {
      const which = argument.index === undefined ? `"${argument.name}"` : `at index ${argument.index}`;
      const message = `The constructor argument ${which} is given twice. Remove one.`;
      return context.report("duplicate-property", message, node, firstGiven(earlier.position));
    }
    // Of two <constructor-arg> elements with one name, Spring keeps the later.
    if (earlier) list.items.splice(list.items.indexOf(earlier), 1);
    this.definition.constructorArguments = list.add(argument);
  }
}

/** A whole number from 0 up, as Java reads one; otherwise the mistake is reported. */
export function readIndex(text: string, node: XmlNode, context: ReaderContext): number | undefined {
  if (/^\+?\d+$/.test(text) && Number(text) < 2 ** 31) return Number(text);
  context.error("The index of a constructor argument must be a whole number, counting from 0.", node);
  return undefined;
}
