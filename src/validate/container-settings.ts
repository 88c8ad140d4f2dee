// What the beans that set a container up would register, read from their definitions since they hold the user's objects.
import type { Value } from "../definitions/values";
import { CONVERSION_SERVICE } from "../context/start-beans";
import { isProblem, type Problem } from "../errors/problem";
import { converterTypes } from "../factory/converter";
import { isOpen } from "../types/relations";
import type { BeanNode } from "../wiring/plan";
import { predictValue } from "../wiring/predict-value";
import type { Wiring } from "../wiring/wiring";

export function isCounterpart(wiring: Wiring, node: BeanNode, name: string): boolean {
  const { resolved } = wiring.shapeOf(node);
  return resolved?.builtIn === true && resolved.name === name;
}

/** A property's value, or that of the util: bean which it refers to, with the bean that holds it. */
function writtenValue(wiring: Wiring, node: BeanNode, property: string): [Value, BeanNode] | undefined {
  const value = node.definition.properties.find(({ name }) => name === property)?.value;
  const holder =
    value?.kind === "ref" ? wiring.find(value.name)?.node : value?.kind === "bean" && wiring.innerNode(node, value);
  return holder && holder.definition.value ? [holder.definition.value, holder] : value && [value, node];
}

/** Unset where only running the configurer would tell. */
export function configuredScopes(wiring: Wiring, configurer: BeanNode): string[] | undefined {
  const [scopes] = writtenValue(wiring, configurer, "scopes") ?? [];
  if (!scopes) return [];
  if (!("entries" in scopes)) return undefined;
  const names = scopes.entries.flatMap(([key]) => (key.kind === "text" && !/[$#][{<]/.test(key.text) ? key.text : []));
  return names.length === scopes.entries.length ? names : undefined;
}

/** Gives the wiring the converters' types. False where some cannot be known. */
export function registerConverters(wiring: Wiring, report: (problem: Problem, node: BeanNode) => void): boolean {
  const found = wiring.find(CONVERSION_SERVICE);
  const service = found?.wiring === wiring ? found.node : undefined;
  if (!service || service.definition.abstract) return true;
  if (!isCounterpart(wiring, service, "ConversionServiceFactoryBean")) return !wiring.shapeOf(service).problem;
  wiring.hasConversionService = true;
  const [converters, holder] = writtenValue(wiring, service, "converters") ?? [];
  if (!converters || !holder) return true;
  let complete = true;
  for (const item of "items" in converters ? converters.items : [converters]) {
    const type = predictValue(wiring, holder, item);
    const types = isOpen(type) ? undefined : converterTypes(wiring.classes, type);
    if (types && isProblem(types)) report({ ...types, position: item.position }, service);
    // What the user's converter gives cannot be known, and no plan looks at it.
    if (types && !isProblem(types)) wiring.converters.push({ ...types, convert: () => undefined });
    else complete = false;
  }
  return complete;
}
