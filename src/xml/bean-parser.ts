import { BeanDefinition } from "../definitions/bean-definition";
import type { MethodOverride, Qualifier } from "../definitions/values";
import { BeanMembers, readIndex } from "./bean-members";
import { decorateBean } from "./custom-nodes";
import { choice, isTrue, matchesWildcards } from "./defaults";
import type { ElementNode } from "./nodes";
import type { ReaderContext } from "./reader-context";
import { readMemberValue } from "./value-slots";
import { trimSpace } from "./syntax";
import { isBeansNamespace, isForEditors } from "./uris";

export interface ParsedBean {
  readonly name: string | undefined;
  readonly aliases: string[];
  readonly definition: BeanDefinition;
}

function splitNames(text: string | undefined): string[] {
  return text ? text.split(/[,; ]/).map(trimSpace).filter(Boolean) : [];
}

/** Reads a `<bean>`. Returns nothing for one that has no name and nothing to make one from. */
export function parseBean(element: ElementNode, context: ReaderContext): ParsedBean | undefined {
  const aliases = splitNames(element.getAttribute("name"));
  const id = element.getAttribute("id");
  const name = id?.trim() ? id : aliases.shift();
  const members = new BeanMembers(readAttributes(element, name, context));
  const inside = context.inside(members.definition, element);
  for (const child of element.children) {
    if (isBeansNamespace(child.namespaceURI)) readChild(child, members, inside);
  }

  const { className, parentName, factoryBeanName, factoryMethodName, methodOverrides, qualifiers } = members.definition;
  // Of the qualifiers of one type, the last counts.
  if (qualifiers.length > 1) {
    members.definition.qualifiers = [...new Map(qualifiers.map((one) => [one.typeName, one])).values()];
  }
  if (factoryMethodName !== undefined && methodOverrides.length > 0) {
    const message = "A bean that a factory method makes cannot have <lookup-method> or <replaced-method>.";
    context.report("invalid-definition", message, element);
  }
  if (name === undefined && (className ?? parentName ?? factoryBeanName) === undefined) {
    const message = 'A <bean> without a name needs "class", "parent" or "factory-bean".';
    if (!element.damaged) context.report("invalid-definition", message, element);
    return undefined;
  }
  decorate(element, members, context);
  return { name, aliases, definition: members.definition };
}

function readAttributes(element: ElementNode, name: string | undefined, context: ReaderContext): BeanDefinition {
  const { defaults } = context;
  const definition = new BeanDefinition(trimSpace(element.getAttribute("class") ?? "") || undefined);
  definition.position = element.position;
  definition.origin = context.scope.state.file;
  definition.parentName = element.getAttribute("parent") || undefined;
  definition.scope = readScope(element, context);
  definition.abstract = isTrue(element, "abstract");
  definition.primary = isTrue(element, "primary");
  definition.lazyInit = isTrue(element, "lazy-init", defaults.lazyInit);
  definition.autowire = choice(element, "autowire", defaults.autowire);
  definition.dependencyCheck = choice(element, "dependency-check", defaults.dependencyCheck);
  definition.factoryBeanName = element.getAttribute("factory-bean") || undefined;
  definition.factoryMethodName = element.getAttribute("factory-method") || undefined;

  const dependsOn = splitNames(element.getAttribute("depends-on"));
  if (dependsOn.length > 0) definition.dependsOn = dependsOn;
  const fitsPatterns = defaults.autowireCandidates?.some((pattern) => matchesWildcards(pattern, name ?? ""));
  definition.autowireCandidate = isTrue(element, "autowire-candidate", fitsPatterns ?? true);

  const initMethod = element.getAttribute("init-method");
  definition.initMethodName = (initMethod ?? defaults.initMethod) || undefined;
  definition.enforceInitMethod = initMethod !== undefined || defaults.initMethod === undefined;
  // An empty destroy-method is kept: it also turns off a parent's, and one that would be inferred.
  const destroyMethod = element.getAttribute("destroy-method");
  definition.destroyMethodName = destroyMethod ?? defaults.destroyMethod;
  definition.enforceDestroyMethod = destroyMethod !== undefined || defaults.destroyMethod === undefined;

  warnOfOldAttributes(element, "", context);
  return definition;
}

function readScope(element: ElementNode, context: ReaderContext): string | undefined {
  const scope = element.getAttribute("scope");
  const singleton = element.getAttributeNode("singleton");
  if (!singleton) return scope || undefined;
  const meant = singleton.value === "true" ? "singleton" : "prototype";
  if (scope && scope !== meant) context.error(`"singleton" contradicts scope="${scope}". Remove it.`, singleton);
  else context.warn("old-spelling", `"singleton" is an old spelling. Write scope="${meant}".`, singleton.position);
  return scope || meant;
}

/** `prefix` is "default-" for the attributes of `<beans>`. */
export function warnOfOldAttributes(element: ElementNode, prefix: "" | "default-", context: ReaderContext): void {
  for (const { namespaceURI, localName, value, position } of element.attributes) {
    if (namespaceURI !== "") continue;
    if (localName === `${prefix}dependency-check`) {
      const message = `"${localName}" is an old spelling. Remove it; validate reports required fields that nothing sets.`;
      context.warn("old-spelling", message, position);
    } else if (value === "autodetect" && localName === `${prefix}autowire`) {
      context.warn("old-spelling", '"autodetect" is an old spelling. Write "constructor" or "byType".', position);
    }
  }
}

function readChild(child: ElementNode, members: BeanMembers, context: ReaderContext): void {
  const { definition } = members;
  switch (child.localName) {
    case "property":
      return readProperty(child, members, context);
    case "constructor-arg":
      return readArgument(child, members, context);
    case "description":
      definition.description = child.text;
      return;
    case "meta":
      definition.meta = append(definition.meta, keyAndValue(child));
      return;
    case "qualifier":
      definition.qualifiers = append(definition.qualifiers, readQualifier(child, context));
      return;
    default: {
      const override = readMethodOverride(child, context);
      if (override) definition.methodOverrides = append(definition.methodOverrides, override);
    }
  }
}

/** An empty list is the one that all definitions share; any other was made here, and may grow in place. */
function append<Item>(list: readonly Item[], item: Item): readonly Item[] {
  if (list.length === 0) return [item];
  (list as Item[]).push(item);
  return list;
}

function keyAndValue(element: ElementNode): [key: string, value: string] {
  return [element.getAttribute("key") ?? "", element.getAttribute("value") ?? ""];
}

function readProperty(element: ElementNode, members: BeanMembers, context: ReaderContext): void {
  const name = element.getAttribute("name");
  if (!name) return context.lacks(`The name of a <${element.name}> cannot be empty.`, element);
  members.addProperty({ name, value: readMemberValue(element, context), position: element.position }, element, context);
}

function readArgument(element: ElementNode, members: BeanMembers, context: ReaderContext): void {
  const index = element.getAttributeNode("index");
  const argument = {
    index: index?.value ? readIndex(index.value, index, context) : undefined,
    name: element.getAttribute("name") || undefined,
    typeName: element.getAttribute("type") || undefined,
    value: readMemberValue(element, context),
    position: element.position,
  };
  members.addArgument(argument, element, context);
}

function readQualifier(element: ElementNode, context: ReaderContext): Qualifier {
  const type = element.getAttributeNode("type");
  if (type?.value === "") context.error("The type of a qualifier cannot be empty. Name one, or leave it out.", type);
  for (const child of element.children) {
    if (keyAndValue(child).includes("")) context.lacks(`<${child.name}> needs a key and a value.`, child);
  }
  return {
    typeName: type?.value || undefined,
    value: element.getAttribute("value") || undefined,
    attributes: element.children.length > 0 ? element.children.map(keyAndValue) : undefined,
    position: element.position,
  };
}

function readMethodOverride(element: ElementNode, context: ReaderContext): MethodOverride | undefined {
  const { position } = element;
  const method = element.getAttribute("name");
  if (!method) return void context.lacks(`<${element.name}> needs the name of a method.`, element);
  if (element.localName === "lookup-method") {
    return { kind: "lookup", method, bean: element.getAttribute("bean") || undefined, position };
  }
  const bean = element.getAttribute("replacer");
  if (!bean) return void context.lacks(`<${element.name}> needs "replacer", the name of a bean.`, element);
  const argumentTypes = element.children
    .map((child) => trimSpace(child.getAttribute("match") ?? "") || trimSpace(child.text))
    .filter(Boolean);
  return { kind: "replace", method, bean, argumentTypes, position };
}

function decorate(element: ElementNode, members: BeanMembers, context: ReaderContext): void {
  // Spring meets attributes in the order of their names, and so that is the order in which p: properties are set.
  const attributes = element.attributes
    .filter(({ namespaceURI }) => namespaceURI !== "" && !isForEditors(namespaceURI))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  for (const attribute of attributes) decorateBean(attribute, members, context);
  for (const child of element.children) {
    if (!isBeansNamespace(child.namespaceURI)) decorateBean(child, members, context);
  }
}
