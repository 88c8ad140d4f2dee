import { exceptionFor } from "../errors/exceptions";
import { limitProblem, type Limits } from "../errors/limits";
import type { SourcePosition } from "../errors/position";
import { isStackOverflow } from "../resources/stack-overflow";
import type { BeanDefinition } from "./bean-definition";
import type { MapValue, PlaceholderUse, TextValue, Value } from "./values";

export interface Replacement {
  /** Null turns a value into `<null/>`, and unsets a name that may be left out. */
  readonly text: string | null;
  readonly placeholders?: readonly PlaceholderUse[];
}

/** Undefined leaves the text as it is. */
export type Replacer = (text: string, position: SourcePosition | undefined) => Replacement | undefined;

type Changes = Partial<BeanDefinition>;

const NAMES = ["parentName", "className", "factoryBeanName", "factoryMethodName", "scope"] as const;
const OWN_VALUES = ["value", "factoryTarget"] as const;

/** Like `map`, but gives back the same list where no item changed. */
function mapShared<Item>(items: readonly Item[], change: (item: Item) => Item): readonly Item[] {
  let copy: Item[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const changed = change(items[index]!);
    if (changed !== items[index]) (copy ??= [...items])[index] = changed;
  }
  return copy ?? items;
}

function withField<Holder, Key extends keyof Holder>(holder: Holder, key: Key, value: Holder[Key]): Holder {
  return holder[key] === value ? holder : { ...holder, [key]: value };
}

/**
 * Offers each text that may hold placeholders to a replacer. These are the ones that Spring offers: not bean or property
 * names, init and destroy methods, depends-on or type names. Values and inner beans are copied, never changed.
 */
export class DefinitionRewriter {
  #depth = 0;

  constructor(
    private readonly replace: Replacer,
    private readonly limits: Limits,
  ) {}

  /** The fields of a definition that change, if any do. */
  changesTo(definition: BeanDefinition, scope: "all" | "injections" = "all"): Changes | undefined {
    try {
      return scope === "all" ? this.#definition(definition) : this.#injections(definition);
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      // Only where limits.nesting was raised past what the stack holds, or code made an inner bean hold itself.
      const limits = { ...this.limits, nesting: Math.min(this.#depth, this.limits.nesting) };
      throw exceptionFor(limitProblem(limits, "nesting", "The values are nested deeper", definition.position));
    } finally {
      this.#depth = 0;
    }
  }

  #definition(definition: BeanDefinition): Changes | undefined {
    let changes: Changes | undefined;
    for (const field of NAMES) {
      const name = definition[field];
      const replaced = name === undefined ? undefined : this.replace(name, definition.position);
      if (replaced) (changes ??= {})[field] = replaced.text ?? undefined;
    }
    for (const field of OWN_VALUES) {
      const value = definition[field];
      const rewritten = value && this.#value(value, definition.position);
      if (rewritten !== value) (changes ??= {})[field] = rewritten;
    }
    const constructorArguments = this.#holders(definition.constructorArguments, definition);
    if (constructorArguments !== definition.constructorArguments) changes = { ...changes, constructorArguments };
    const properties = this.#holders(definition.properties, definition);
    if (properties !== definition.properties) changes = { ...changes, properties };
    const injected = this.#injections(definition);
    return injected ? { ...changes, ...injected } : changes;
  }

  #injections(definition: BeanDefinition): Changes | undefined {
    const injections = mapShared(definition.injections, (injection) =>
      withField(injection, "values", this.#values(injection.values, injection.position ?? definition.position)),
    );
    return injections === definition.injections ? undefined : { injections };
  }

  #holders<Holder extends { readonly value: Value; readonly position?: SourcePosition }>(
    holders: readonly Holder[],
    definition: BeanDefinition,
  ): readonly Holder[] {
    return mapShared(holders, (holder) =>
      withField(holder, "value", this.#value(holder.value, holder.position ?? definition.position)),
    );
  }

  #values(values: readonly Value[], around: SourcePosition | undefined): readonly Value[] {
    this.#depth++;
    const rewritten = mapShared(values, (value) => this.#value(value, around));
    this.#depth--;
    return rewritten;
  }

  #value(value: Value, around: SourcePosition | undefined): Value {
    const position = value.position ?? around;
    switch (value.kind) {
      case "text":
        return this.#text(value, position);
      case "ref":
      case "idref": {
        const replaced = this.replace(value.name, position);
        if (!replaced) return value;
        return replaced.text === null ? { kind: "null", position } : { ...value, name: replaced.text };
      }
      case "bean": {
        this.#depth++;
        const changes = this.#definition(value.definition);
        this.#depth--;
        return changes ? { ...value, definition: Object.assign(value.definition.clone(), changes) } : value;
      }
      case "list":
      case "set":
      case "array":
        return withField(value, "items", this.#values(value.items, position));
      case "map":
      case "props":
        return this.#map(value, position);
      case "constant":
        return withField(value, "field", this.#name(value.field, position));
      case "path": {
        const targeted = withField(value, "target", this.#value(value.target, position));
        return withField(targeted, "path", this.#name(value.path, position));
      }
      case "autowired": {
        const qualified = withField(value, "qualifier", value.qualifier && this.#name(value.qualifier, position));
        return withField(qualified, "preferredName", value.preferredName && this.#name(value.preferredName, position));
      }
      case "null":
      case "object":
        return value;
    }
  }

  #text(value: TextValue, position: SourcePosition | undefined): Value {
    const replaced = this.replace(value.text, position);
    if (!replaced) return value;
    if (replaced.text === null) return { kind: "null", position };
    const placeholders = [...(value.placeholders ?? []), ...(replaced.placeholders ?? [])];
    return { ...value, text: replaced.text, written: value.written ?? value.text, placeholders };
  }

  #map(value: MapValue, position: SourcePosition | undefined): MapValue {
    const entries = mapShared(value.entries, (entry) => this.#values(entry, position) as typeof entry);
    if (entries === value.entries) return value;
    // Props hold only text, so there a null means that the entry is absent.
    const kept = value.kind === "map" ? entries : entries.filter((entry) => entry.every(({ kind }) => kind !== "null"));
    return { ...value, entries: kept };
  }

  #name(name: string, position: SourcePosition | undefined): string {
    return this.replace(name, position)?.text ?? name;
  }
}
