import type { BeanDefinition } from "../../definitions/bean-definition";
import type { InnerBeanValue, Value } from "../../definitions/values";

/** Undefined leaves the bean as it is. */
type Rewrite = (inner: InnerBeanValue) => BeanDefinition | undefined;

/** Gives back the same list where no item changed. */
function mapShared<Item>(items: readonly Item[], change: (item: Item) => Item): readonly Item[] {
  const changed = items.map(change);
  return changed.some((item, index) => item !== items[index]) ? changed : items;
}

function rewritten(value: Value, rewrite: Rewrite): Value {
  const within = (inner: Value): Value => rewritten(inner, rewrite);
  if (value.kind === "bean") {
    const definition = rewrite(value);
    return definition ? { ...value, definition } : value;
  }
  if ("items" in value) {
    const items = mapShared(value.items, within);
    return items === value.items ? value : { ...value, items };
  }
  if ("entries" in value) {
    const entries = mapShared(value.entries, (entry) => mapShared(entry, within) as typeof entry);
    return entries === value.entries ? value : { ...value, entries };
  }
  if (value.kind !== "path") return value;
  const target = within(value.target);
  return target === value.target ? value : { ...value, target };
}

/** The fields of a definition that change with the beans directly inside it. Values are shared, and so are copied. */
export function rewriteInnerBeans(definition: BeanDefinition, rewrite: Rewrite): Partial<BeanDefinition> | undefined {
  let changes: Partial<BeanDefinition> | undefined;
  for (const field of ["constructorArguments", "properties"] as const) {
    const holders = mapShared<{ readonly value: Value }>(definition[field], (holder) => {
      const value = rewritten(holder.value, rewrite);
      return value === holder.value ? holder : { ...holder, value };
    });
    if (holders !== definition[field]) changes = { ...changes, [field]: holders };
  }
  for (const field of ["value", "factoryTarget"] as const) {
    const value = definition[field] && rewritten(definition[field], rewrite);
    if (value !== definition[field]) changes = { ...changes, [field]: value };
  }
  return changes;
}
