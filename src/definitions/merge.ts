import type { Problem } from "../errors/problem";
import type { BeanDefinition } from "./bean-definition";
import type { ConstructorArgument, Value } from "./values";

type Report = (problem: Problem) => void;

function mergeValues(parent: Value, child: Value, report: Report): Value {
  if (!("merge" in child) || !child.merge || parent.kind === "null") return child;
  const listLike = ({ kind }: Value): boolean => kind === "list" || kind === "array";
  if (parent.kind === child.kind || (listLike(parent) && listLike(child)) || parent.kind + child.kind === "propsmap") {
    if ("items" in parent && "items" in child) return { ...child, items: [...parent.items, ...child.items] };
    if ("entries" in parent && "entries" in child) return { ...child, entries: [...parent.entries, ...child.entries] };
  }
  report({
    code: "invalid-definition",
    message: `A <${child.kind}> cannot be merged with the ${parent.kind} that the parent bean gives.`,
    position: child.position,
    related: parent.position && [{ message: "the parent's value", position: parent.position }],
  });
  return child;
}

/** The child's entry takes the place of the parent's with the same key; entries without a key add up. */
function overlay<T extends { readonly value: Value }>(
  parents: readonly T[],
  children: readonly T[],
  keyOf: (entry: T) => string | number | undefined,
  report: Report,
): readonly T[] {
  if (parents.length === 0) return children;
  const merged = [...parents];
  for (const child of children) {
    const key = keyOf(child);
    const index = key === undefined ? -1 : parents.findIndex((parent) => keyOf(parent) === key);
    if (index < 0) merged.push(child);
    else merged[index] = { ...child, value: mergeValues(parents[index]!.value, child.value, report) };
  }
  return merged;
}

const argumentKey = ({ index, name }: ConstructorArgument): string | number | undefined => index ?? name;

const FACTORY_WORDS = new Map([
  ["list", "List"],
  ["set", "Set"],
  ["map", "Map"],
]);

/** A util:list, util:set or util:map as the factory bean that it is in Spring, whose properties a child may set. */
function asFactoryBean(definition: BeanDefinition): BeanDefinition {
  const { value, position } = definition;
  const word = value && definition.product ? FACTORY_WORDS.get(value.kind) : undefined;
  if (!value || !word) return definition;
  const factory = definition.clone();
  factory.className = `org.springframework.beans.factory.config.${word}FactoryBean`;
  factory.value = undefined;
  factory.product = false;
  factory.properties = [{ name: `source${word}`, value, position }];
  if ("sorted" in value && value.sorted) {
    const sortedClass: Value = { kind: "text", text: `java.util.Tree${word}`, position };
    factory.properties = [...factory.properties, { name: `target${word}Class`, value: sortedClass, position }];
  }
  return factory;
}

/** As in Spring, a child never inherits abstract, lazy-init, autowire, depends-on, primary or autowire-candidate. */
export function mergeDefinitions(written: BeanDefinition, child: BeanDefinition, report: Report): BeanDefinition {
  const parent = asFactoryBean(written);
  const merged = child.clone();
  merged.parentName = undefined;
  if (child.className === undefined) {
    merged.className = parent.className;
    merged.origin = parent.className === undefined ? child.origin : parent.origin;
    merged.value ??= parent.value;
    merged.product ||= parent.product;
  }
  merged.scope ??= parent.scope;
  merged.factoryBeanName ??= parent.factoryBeanName;
  merged.factoryMethodName ??= parent.factoryMethodName;
  if (child.initMethodName === undefined) {
    merged.initMethodName = parent.initMethodName;
    merged.enforceInitMethod = parent.enforceInitMethod;
  }
  if (child.destroyMethodName === undefined) {
    merged.destroyMethodName = parent.destroyMethodName;
    merged.enforceDestroyMethod = parent.enforceDestroyMethod;
  }
  merged.constructorArguments = overlay(parent.constructorArguments, child.constructorArguments, argumentKey, report);
  merged.properties = overlay(parent.properties, child.properties, ({ name }) => name, report);
  merged.qualifiers = [...parent.qualifiers, ...child.qualifiers];
  merged.methodOverrides = [...parent.methodOverrides, ...child.methodOverrides];
  merged.meta = [...parent.meta, ...child.meta];
  return merged;
}
