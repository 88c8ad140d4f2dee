// The definitions of components and of Bean methods.
import { BeanDefinition } from "../../definitions/bean-definition";
import type { Qualifier } from "../../definitions/values";
import { INFERRED } from "../../wiring/plan-bean";
import type { Decoration, Decorations } from "../reading/decorations";
import type { DecoratedMember, DecoratorReader } from "../reading/decorator-reader";
import type { BeanClass } from "./bean-class";
import { injectedArguments } from "./injected-values";

/** The `element` of such definitions. */
export const COMPONENT = "@Component";
export const BEAN_METHOD = "@Bean";

/** What a scan hands down to its components, such as the `default-*` attributes of its file. */
export interface ComponentDefaults {
  readonly lazyInit?: boolean;
  readonly autowire?: BeanDefinition["autowire"];
  readonly initMethod?: string;
  readonly destroyMethod?: string;
  /** For each component whose scope is not singleton. */
  readonly scopedProxy?: boolean;
}

export function qualifiersOf(decorations: Decorations): Qualifier[] {
  return decorations.named("Qualifier", "Named").flatMap((one) => {
    const value = one.text("name");
    return value ? [{ value, position: one.position }] : [];
  });
}

function lazinessOf(decorations: Decorations): boolean | undefined {
  const lazy = decorations.first("Lazy");
  return lazy && (lazy.flag("lazy") ?? true);
}

function proxyingOf(scope: Decoration | undefined): boolean | undefined {
  const mode = scope?.text("proxyMode") ?? "DEFAULT";
  return scope?.flag("proxy") ?? (mode === "DEFAULT" ? undefined : mode !== "NO");
}

function decorated(decorations: Decorations, defaults: ComponentDefaults): BeanDefinition {
  const definition = new BeanDefinition();
  const scope = decorations.first("Scope");
  definition.scope = scope?.text("name") || undefined;
  definition.scopedProxy = proxyingOf(scope) ?? (defaults.scopedProxy === true && !definition.isSingleton());
  definition.lazyInit = lazinessOf(decorations) ?? defaults.lazyInit ?? false;
  definition.primary = decorations.first("Primary") !== undefined;
  definition.dependsOn = decorations.named("DependsOn").flatMap((one) => one.texts("names"));
  definition.order = decorations.first("Order")?.number("order");
  definition.qualifiers = qualifiersOf(decorations);
  return definition;
}

export function componentDefinition(
  reader: DecoratorReader,
  { reference, resolved, type, decorations, position }: BeanClass,
  defaults: ComponentDefaults,
): BeanDefinition {
  const definition = decorated(decorations, defaults);
  Object.assign(definition, { className: reference.name, origin: reference.origin, element: COMPONENT, position });
  Object.assign(definition, { initMethodName: defaults.initMethod, enforceInitMethod: false });
  Object.assign(definition, { destroyMethodName: defaults.destroyMethod, enforceDestroyMethod: false });
  definition.autowire = defaults.autowire ?? "no";
  // The constructor of a ConfigurationProperties class waits for the properties.
  if (decorations.first("ConfigurationProperties")) return definition;
  const { constructors } = resolved;
  if (constructors.length === 1) {
    const parameters = reader.constructorParameters(type, constructors[0]!.parameters);
    definition.constructorArguments = injectedArguments(parameters, position);
  }
  const autowires = constructors.length > 1 || definition.constructorArguments.length > 0;
  if (autowires && definition.autowire === "no") definition.autowire = "constructor";
  return definition;
}

/** The bean's name, then its aliases. */
export function beanMethodNames({ member, decorations }: DecoratedMember): [string, ...string[]] {
  const [name = member.name, ...aliases] = decorations.first("Bean")!.texts("name").filter(Boolean);
  return [name, ...aliases];
}

/** `factoryBeanName` is unset for a static method. */
export function beanMethodDefinition(
  owner: BeanClass,
  { member, decorations, parameters }: DecoratedMember,
  factoryBeanName: string | undefined,
): BeanDefinition {
  const bean = decorations.first("Bean")!;
  const definition = decorated(decorations, { lazyInit: lazinessOf(owner.decorations) });
  const position = member.position ?? bean.position;
  Object.assign(definition, { element: BEAN_METHOD, position, factoryBeanName, factoryMethodName: member.name });
  definition.className = factoryBeanName === undefined ? owner.reference.name : undefined;
  definition.origin = owner.reference.origin;
  definition.initMethodName = bean.text("initMethod") || undefined;
  definition.destroyMethodName = bean.text("destroyMethod") ?? (definition.isPrototype() ? undefined : INFERRED);
  definition.autowireCandidate = bean.flag("autowireCandidate") ?? true;
  if (member.signatures?.length === 1) definition.constructorArguments = injectedArguments(parameters, position);
  if (parameters.length > 0) definition.autowire = "constructor";
  return definition;
}
