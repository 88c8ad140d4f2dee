import { SCOPED_TARGET_PREFIX } from "../definitions/registry";
import type { TextValue, Value } from "../definitions/values";
import type { Problem } from "../errors/problem";
import { didYouMean } from "../errors/suggest";
import { PropertyResourceConfigurer, type PropertySet } from "./properties-loader";

/** The value of each key. A list in YAML or JSON is one value, though it was flattened to a key for each item. */
function valuesOf({ entries, format }: PropertySet): Map<string, Value> {
  const texts = new Map<string, TextValue>();
  for (const [key, { value, position }] of entries) texts.set(key, { kind: "text", text: value, position });
  const values = new Map<string, Value>(texts);
  if (format !== "YAML" && format !== "JSON") return values;
  for (const [key, { position }] of texts) {
    const items: Value[] = [];
    for (let item = `${key}[0]`; texts.has(item); item = `${key}[${items.length}]`) {
      items.push(texts.get(item)!);
      values.delete(item);
    }
    if (items.length > 0) values.set(key, { kind: "list", items, position });
  }
  return values;
}

/** What `<context:property-override>` defines: each line `bean.property=value` sets a property of a bean. */
export class PropertyOverrideConfigurer extends PropertyResourceConfigurer {
  beanNameSeparator: string = ".";
  /** Pass over keys that name no bean or property. */
  ignoreInvalidKeys: boolean = false;

  postProcessBeanFactory(): void {
    const { registry, problems } = this.host;
    for (const [key, value] of new Map(this.load().sets.flatMap((set) => [...valuesOf(set)]))) {
      const problem = this.#override(key, value);
      if (problem && !this.ignoreInvalidKeys) problems.error({ ...problem, position: value.position });
    }
    registry.touch();
  }

  #override(key: string, value: Value): Problem | undefined {
    const separator = this.beanNameSeparator || ".";
    const split = key.indexOf(separator);
    const name = key.slice(split + separator.length);
    if (split <= 0 || name === "") {
      return { code: "malformed-properties", message: `The key "${key}" must have the form bean${separator}property.` };
    }
    const beanName = key.slice(0, split);
    const { definitions } = this.host.registry;
    const definition = definitions.get(SCOPED_TARGET_PREFIX + beanName) ?? definitions.get(beanName);
    if (!definition) return this.#unknownBean(key, beanName);
    const property = { name, value, position: value.position, optional: this.ignoreInvalidKeys };
    const { properties } = definition;
    const index = properties.findIndex((other) => other.name === name);
    definition.properties = index < 0 ? [...properties, property] : properties.with(index, property);
    return undefined;
  }

  #unknownBean(key: string, beanName: string): Problem {
    const { registry } = this.host;
    const cause = registry.aliases.has(beanName)
      ? `"${beanName}" is only an alias. Write "${registry.canonicalName(beanName)}".`
      : `no bean is named "${beanName}".${didYouMean(beanName, registry.definitions.keys())}`;
    return { code: "unknown-bean", message: `"${key}" overrides nothing: ${cause}`, subject: beanName };
  }
}
