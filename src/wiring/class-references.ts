import type { BeanDefinition } from "../definitions/bean-definition";
import { childValues, type Value } from "../definitions/values";
import type { ClassReference } from "../types/class-source";
import { javaType } from "./java-types";
import type { Wiring } from "./wiring";

/** The values that a definition holds directly. */
export function definitionValues(definition: BeanDefinition): Value[] {
  const values: Value[] = [];
  for (const { value } of definition.constructorArguments) values.push(value);
  for (const { value } of definition.properties) values.push(value);
  for (const injection of definition.injections) values.push(...injection.values);
  if (definition.value) values.push(definition.value);
  if (definition.factoryTarget) values.push(definition.factoryTarget);
  return values;
}

/** Every class that the definitions name, once each, so that their types can be read in one go. */
export function classReferences(wiring: Wiring): ClassReference[] {
  const namesByOrigin = new Map<string | undefined, Set<string>>();
  const add = (name: string | undefined, origin: string | undefined): void => {
    if (name === undefined) return;
    const names = namesByOrigin.get(origin);
    if (names) names.add(name);
    else namesByOrigin.set(origin, new Set([name]));
  };
  const addType = (name: string | undefined, origin: string | undefined): void => {
    if (name !== undefined && !javaType(name)) add(name, origin);
  };
  const nodes = wiring.nodes();
  for (const node of nodes) {
    const { definition } = node;
    if (definition.abstract) continue;
    add(definition.className, definition.origin);
    for (const { typeName } of definition.constructorArguments) addType(typeName, definition.origin);
    const values = definitionValues(definition);
    for (const value of values) {
      if (value.kind === "ref") continue;
      const origin = value.position?.file ?? definition.origin;
      if (value.kind === "text") addType(value.typeName, origin);
      else if (value.kind === "constant") addType(value.field.slice(0, value.field.lastIndexOf(".")), origin);
      else if (value.kind !== "bean") for (const child of childValues(value)) values.push(child);
      else if (!node.problem) nodes.push(wiring.innerNode(node, value));
    }
  }
  return [...namesByOrigin].flatMap(([origin, names]) => Array.from(names, (name) => ({ name, origin })));
}
