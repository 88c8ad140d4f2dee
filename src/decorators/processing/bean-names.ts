// Who gets a name that several want: a bean file before a Bean method, and a Bean method before a component.
import path from "node:path";
import type { BeanDefinition } from "../../definitions/bean-definition";
import { SCOPED_TARGET_PREFIX, type DefinitionRegistry } from "../../definitions/registry";
import type { Problem } from "../../errors/problem";
import { withoutExtension } from "../../types/finding/paths";
import { decapitalize } from "../../wiring/property-path";
import { NAMING } from "../reading/grammar";
import type { BeanClass } from "./bean-class";

/** The definition that has a name, which for a scoped proxy is the one behind it. */
export function holderOf(registry: DefinitionRegistry, name: string): BeanDefinition | undefined {
  const canonical = registry.canonicalName(name);
  const definition = registry.definitions.get(canonical);
  return definition?.element === "aop:scoped-proxy"
    ? registry.definitions.get(SCOPED_TARGET_PREFIX + canonical)
    : definition;
}

export function removeWithTarget(registry: DefinitionRegistry, name: string): void {
  for (const one of [name, SCOPED_TARGET_PREFIX + name]) if (registry.definitions.has(one)) registry.remove(one);
}

export function givenNames({ decorations }: BeanClass): string[] {
  return [...new Set(decorations.named(...NAMING).flatMap((one) => one.text("name") || []))];
}

/** A class's name with a lower-case first letter; and Spring's spelling, which keeps "URLService" as it is. */
export function defaultNames({ type, position }: BeanClass): string[] {
  const fileName = path.basename(withoutExtension(position?.file ?? "default"));
  const name =
    type.name === "default" ? fileName.replace(/[-._](.)/g, (_, next: string) => next.toUpperCase()) : type.name;
  return [...new Set([name.charAt(0).toLowerCase() + name.slice(1), decapitalize(name)])];
}

export function duplicateComponent(name: string, { type, position }: BeanClass, earlier: BeanDefinition): Problem {
  const message = `Two components are named "${name}". Give one of them another name, as in @Component("other${type.name}").`;
  const related = earlier.position ? [{ message: "the other one", position: earlier.position }] : [];
  return { code: "duplicate-bean", message, position, related, subject: name };
}
