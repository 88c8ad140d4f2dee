// What the aop, tx, cache and task namespaces share: each element becomes a bean that only holds its settings.
import type { BeanDefinition } from "../../definitions/bean-definition";
import { flag, oneOf, optional } from "../declarations";
import type { ElementNode } from "../nodes";
import { ReaderContext } from "../reader-context";
import { textValue } from "../value-slots";
import { asTextIfAny, propertiesFrom } from "./attribute-properties";

export const proxyTargetClass = flag("Has no effect: a proxy always stands for the whole class.");
export const order = optional("Its place among other advice: the lowest is furthest out.");
export const mode = oneOf(["proxy"], "Only proxies are supported.");

/** `table` leads from attributes to properties. Nothing needs the bean itself, so it is lazy. */
export function settingsBean(
  className: string,
  element: ElementNode,
  context: ReaderContext,
  table: Readonly<Record<string, string>> = {},
): BeanDefinition {
  const definition = new ReaderContext(context.scope, element).newDefinition(`beanwire.${className}`);
  definition.infrastructure = definition.lazyInit = true;
  addSettings(definition, element, table);
  return definition;
}

export function addSettings(
  definition: BeanDefinition,
  element: ElementNode,
  table: Readonly<Record<string, string>>,
): void {
  const readers = Object.entries(table).map(([attribute, property]) => [attribute, [property, asTextIfAny]] as const);
  definition.properties = [...definition.properties, ...propertiesFrom(element, Object.fromEntries(readers))];
}

export function addText(definition: BeanDefinition, name: string, text: string, { position }: ElementNode): void {
  definition.properties = [...definition.properties, { name, value: textValue(text, position), position }];
}

/** Reports each of these attributes that is empty; the grammar has reported those that are missing. */
export function hasAll(element: ElementNode, context: ReaderContext, ...names: string[]): boolean {
  const empty = names.filter((name) => !element.getAttribute(name)?.trim());
  for (const name of empty) context.lacks(`"${name}" of <${element.name}> cannot be empty.`, element);
  return empty.length === 0;
}

export function register(definition: BeanDefinition, element: ElementNode, context: ReaderContext): void {
  const id = element.getAttribute("id");
  if (id?.trim()) context.registerBeanDefinition(id, definition);
  else context.registerWithGeneratedName(definition);
}

/** A container has one bean of such a class, however many elements ask for it. */
export function registerOnce(definition: BeanDefinition, context: ReaderContext): void {
  context.registerIfAbsent(definition.className!, definition);
}

export function registerProxyCreator(element: ElementNode, context: ReaderContext): void {
  registerOnce(settingsBean("aop.AutoProxyCreator", element, context), context);
}
