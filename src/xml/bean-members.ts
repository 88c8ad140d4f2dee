import type { BeanDefinition } from "../definitions/bean-definition";
import type { ConstructorArgument, PropertyValue } from "../definitions/values";
import type { SourcePosition } from "../errors/position";
import type { RelatedPlace } from "../errors/problem";
import type { ReaderContext, XmlNode } from "./reader-context";

export function firstGiven(position: SourcePosition | undefined): { related: RelatedPlace[] } {
  return { related: position ? [{ message: "first given here", position }] : [] };
}

/** Up to this length a list is searched and copied; a longer one is indexed and grows in place. */
const SHORT_LIST = 16;

/** Adds to one of a definition's lists and finds its items by key, in constant time however long it gets. */
class KeyedList<Item> {
  /** The long list that the index is for. A user's handler may have put another in its place. */
  #own: Item[] | undefined;
  #index: Map<string | number, Item> | undefined;

  constructor(private readonly keysOf: (item: Item) => (string | number | undefined)[]) {}

  find(list: readonly Item[], key: string | number): Item | undefined {
    return list === this.#own ? this.#index!.get(key) : list.findLast((item) => this.keysOf(item).includes(key));
  }

  add(list: readonly Item[], item: Item): readonly Item[] {
    if (list.length < SHORT_LIST) return list.concat([item]);
    if (list !== this.#own) {
      this.#own = [...list];
      this.#index = new Map();
      for (const known of list) this.#note(known);
    }
    this.#own.push(item);
    this.#note(item);
    return this.#own;
  }

  #note(item: Item): void {
    for (const key of this.keysOf(item)) if (key !== undefined) this.#index!.set(key, item);
  }
}

/** Adds properties and arguments to a bean that is being read, and treats those given twice as Spring does. */
export class BeanMembers {
  readonly #properties = new KeyedList<PropertyValue>(({ name }) => [name]);
  readonly #arguments = new KeyedList<ConstructorArgument>(({ index, name }) => [index, name]);

  constructor(public definition: BeanDefinition) {}

  addProperty(property: PropertyValue, node: XmlNode, context: ReaderContext): void {
    const { properties } = this.definition;
    const earlier = this.#properties.find(properties, property.name);
    if (!earlier) {
      this.definition.properties = this.#properties.add(properties, property);
      return;
    }
    const what = `The property "${property.name}"`;
    // Spring compares an attribute's name as written, so "p:dao-ref" and "p:first-name" replace an earlier value.
    const replaces = "value" in node && node.localName !== property.name;
    if (replaces) this.definition.properties = properties.with(properties.indexOf(earlier), property);
    reportRepeat(what, replaces, earlier.position, node, context);
  }

  addArgument(argument: ConstructorArgument, node: XmlNode, context: ReaderContext): void {
    const { index, name } = argument;
    const key = index ?? name;
    let list = this.definition.constructorArguments;
    const earlier = key === undefined ? undefined : this.#arguments.find(list, key);
    const replaces = index === undefined && !("value" in node);
    if (earlier && !(replaces && earlier.index !== undefined)) {
      const what = `The constructor argument ${index === undefined ? `"${name}"` : `at index ${index}`}`;
      reportRepeat(what, replaces, earlier.position, node, context);
      if (!replaces) return;
      list = list.filter((known) => known !== earlier);
    }
    this.definition.constructorArguments = this.#arguments.add(list, argument);
  }
}

function reportRepeat(
  what: string,
  replaces: boolean,
  first: SourcePosition | undefined,
  node: XmlNode,
  context: ReaderContext,
): void {
  const message = `${what} is given twice on this bean${replaces ? ", and this one wins" : ""}. Remove one.`;
  if (replaces) context.warn("duplicate-property", message, node.position, firstGiven(first));
  else context.report("duplicate-property", message, node, firstGiven(first));
}

/** A whole number from 0 up, as Java reads one; otherwise the mistake is reported. */
export function readIndex(text: string, node: XmlNode, context: ReaderContext): number | undefined {
  if (/^\+?\d+$/.test(text) && Number(text) < 2 ** 31) return Number(text);
  context.error("The index of a constructor argument must be a whole number, counting from 0.", node);
  return undefined;
}
