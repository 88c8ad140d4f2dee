import type { SourcePosition } from "../errors/position";
import type { ConstructorArgument, Injection, MethodOverride, PropertyValue, Qualifier, Value } from "./values";

export type AutowireMode = "no" | "byName" | "byType" | "constructor" | "autodetect";
export type DependencyCheck = "none" | "objects" | "simple" | "all";

/** Shared by every definition, which is why the lists below are replaced and never changed in place. */
const NONE: readonly never[] = Object.freeze([]);

/** How to make one bean. It is inert data: nothing is loaded or checked until the bean is needed. */
export class BeanDefinition {
  /** Where it was written. */
  position: SourcePosition | undefined;
  /** @internal */ className: string | undefined;
  /** @internal The file that `className` is relative to. */ origin: string | undefined;
  /** @internal The element that it came from, under the usual prefix: "bean", "util:list". */ element = "bean";
  /** @internal */ parentName: string | undefined;
  /** @internal Unset where none was declared. */ scope: string | undefined;
  /** @internal Registers as a proxy in front of "scopedTarget.<name>". */ scopedProxy = false;
  /** @internal */ abstract = false;
  /** @internal */ lazyInit = false;
  /** @internal */ autowire: AutowireMode = "no";
  /** @internal */ dependencyCheck: DependencyCheck = "none";
  /** @internal */ dependsOn: readonly string[] = NONE;
  /** @internal */ autowireCandidate = true;
  /** @internal */ primary = false;
  /** @internal Its place among injected candidates and among post-processors. */ order: number | undefined;
  /** @internal */ qualifiers: readonly Qualifier[] = NONE;
  /** @internal */ factoryBeanName: string | undefined;
  /** @internal */ factoryMethodName: string | undefined;
  /** @internal The object whose factory method is called, where that is not a named bean. */
  factoryTarget: Value | undefined;
  /** @internal The bean is this value, and has no class. */ value: Value | undefined;
  /** @internal The type that `value` is converted to. */ valueTypeName: string | undefined;
  /** @internal What it makes is a FactoryBean's product, and so gets no callbacks. */ product = false;
  /** @internal */ initMethodName: string | undefined;
  /** @internal False for a file's default, which a class need not have. */ enforceInitMethod = true;
  /** @internal */ destroyMethodName: string | undefined;
  /** @internal */ enforceDestroyMethod = true;
  /** @internal Methods that run before afterPropertiesSet. */ postConstruct: readonly string[] = NONE;
  /** @internal Methods that run before destroy. */ preDestroy: readonly string[] = NONE;
  /** @internal */ constructorArguments: readonly ConstructorArgument[] = NONE;
  /** @internal */ injections: readonly Injection[] = NONE;
  /** @internal */ properties: readonly PropertyValue[] = NONE;
  /** @internal */ methodOverrides: readonly MethodOverride[] = NONE;
  /** @internal */ meta: readonly (readonly [key: string, value: string])[] = NONE;
  /** @internal */ description: string | undefined;
  /** @internal One of the container's own, which reports leave out and post-processors do not see. */
  infrastructure = false;

  constructor(className?: string) {
    this.className = className;
  }

  getBeanClassName(): string | undefined {
    return this.className;
  }
  setBeanClassName(className: string | undefined): void {
    this.className = className;
  }
  getParentName(): string | undefined {
    return this.parentName;
  }
  setParentName(name: string | undefined): void {
    this.parentName = name;
  }
  getScope(): string {
    return this.scope ?? "";
  }
  setScope(scope: string): void {
    this.scope = scope || undefined;
  }
  isSingleton(): boolean {
    return this.scope === undefined || this.scope === "singleton";
  }
  isPrototype(): boolean {
    return this.scope === "prototype";
  }
  isAbstract(): boolean {
    return this.abstract;
  }
  setAbstract(abstract: boolean): void {
    this.abstract = abstract;
  }
  isLazyInit(): boolean {
    return this.lazyInit;
  }
  setLazyInit(lazyInit: boolean): void {
    this.lazyInit = lazyInit;
  }
  getAutowireMode(): AutowireMode {
    return this.autowire;
  }
  setAutowireMode(mode: AutowireMode): void {
    this.autowire = mode;
  }
  getDependsOn(): string[] {
    return [...this.dependsOn];
  }
  setDependsOn(...names: string[]): void {
    this.dependsOn = names;
  }
  isAutowireCandidate(): boolean {
    return this.autowireCandidate;
  }
  setAutowireCandidate(candidate: boolean): void {
    this.autowireCandidate = candidate;
  }
  isPrimary(): boolean {
    return this.primary;
  }
  setPrimary(primary: boolean): void {
    this.primary = primary;
  }
  getFactoryBeanName(): string | undefined {
    return this.factoryBeanName;
  }
  setFactoryBeanName(name: string | undefined): void {
    this.factoryBeanName = name;
  }
  getFactoryMethodName(): string | undefined {
    return this.factoryMethodName;
  }
  setFactoryMethodName(name: string | undefined): void {
    this.factoryMethodName = name;
  }
  getInitMethodName(): string | undefined {
    return this.initMethodName;
  }
  setInitMethodName(name: string | undefined): void {
    this.initMethodName = name;
    this.enforceInitMethod = true;
  }
  getDestroyMethodName(): string | undefined {
    return this.destroyMethodName;
  }
  setDestroyMethodName(name: string | undefined): void {
    this.destroyMethodName = name;
    this.enforceDestroyMethod = true;
  }
  getDescription(): string | undefined {
    return this.description;
  }
  /** The value of a `<meta>` element. */
  getAttribute(key: string): string | undefined {
    return this.meta.findLast(([name]) => name === key)?.[1];
  }
  getPropertyValues(): MutablePropertyValues {
    return new MutablePropertyValues(this);
  }
  getConstructorArgumentValues(): ConstructorArgumentValues {
    return new ConstructorArgumentValues(this);
  }

  /** @internal A shallow copy, which is enough because values and lists are never changed in place. */
  clone(): BeanDefinition {
    return Object.assign(new BeanDefinition(), this);
  }
}

/** Stands for another bean among a definition's values, as `ref` does in XML. */
export class RuntimeBeanReference {
  constructor(readonly beanName: string) {}

  getBeanName(): string {
    return this.beanName;
  }
}

/** Values handed out by `get`, so that giving one back to `add` loses nothing. */
const handedOut = new WeakSet<object>();

function holdsDefinitions(given: unknown): boolean {
  if (given instanceof RuntimeBeanReference || given instanceof BeanDefinition) return true;
  if (given instanceof Map) return [...given].some(holdsDefinitions);
  return (Array.isArray(given) || given instanceof Set) && [...given].some(holdsDefinitions);
}

function toValue(given: unknown, position: SourcePosition | undefined): Value {
  if (typeof given === "string") return { kind: "text", text: given, position };
  if (given === null || given === undefined) return { kind: "null", position };
  if (handedOut.has(given)) return given as Value;
  if (given instanceof RuntimeBeanReference) return { kind: "ref", name: given.beanName, position };
  if (given instanceof BeanDefinition) return { kind: "bean", definition: given, position };
  if (!holdsDefinitions(given)) return { kind: "object", value: given, position };
  if (given instanceof Map) {
    const entries = [...given].map(([key, item]) => [toValue(key, position), toValue(item, position)] as const);
    return { kind: "map", entries, position };
  }
  const items = Array.from(given as Iterable<unknown>, (item) => toValue(item, position));
  return { kind: given instanceof Set ? "set" : "list", items, position };
}

function fromValue(value: Value): unknown {
  if (value.kind === "text" && value.typeName === undefined) return value.text;
  if (value.kind === "null") return null;
  if (value.kind === "ref" && !value.toParent && !value.deferred) return new RuntimeBeanReference(value.name);
  if (value.kind === "bean") return value.definition;
  if (value.kind === "object") return value.value;
  handedOut.add(value);
  return value;
}

/** A definition's properties. A string is text to convert; a RuntimeBeanReference or BeanDefinition is a bean. */
export class MutablePropertyValues {
  readonly #definition: BeanDefinition;

  /** @internal */
  constructor(definition: BeanDefinition) {
    this.#definition = definition;
  }

  /** Replaces a property of the same name. */
  add(name: string, value: unknown): this {
    const { properties, position } = this.#definition;
    const added = { name, value: toValue(value, position), position };
    const index = properties.findIndex((property) => property.name === name);
    this.#definition.properties = index < 0 ? [...properties, added] : properties.with(index, added);
    return this;
  }

  addPropertyValue(name: string, value: unknown): void {
    this.add(name, value);
  }

  contains(name: string): boolean {
    return this.#definition.properties.some((property) => property.name === name);
  }

  get(name: string): unknown {
    const found = this.#definition.properties.find((property) => property.name === name);
    return found && fromValue(found.value);
  }

  getPropertyValues(): { name: string; value: unknown }[] {
    return this.#definition.properties.map(({ name, value }) => ({ name, value: fromValue(value) }));
  }

  removePropertyValue(name: string): void {
    this.#definition.properties = this.#definition.properties.filter((property) => property.name !== name);
  }
}

/** A definition's constructor or factory-method arguments. */
export class ConstructorArgumentValues {
  readonly #definition: BeanDefinition;

  /** @internal */
  constructor(definition: BeanDefinition) {
    this.#definition = definition;
  }

  addIndexedArgumentValue(index: number, value: unknown): void {
    const { constructorArguments, position } = this.#definition;
    const others = constructorArguments.filter((argument) => argument.index !== index);
    this.#definition.constructorArguments = [...others, { index, value: toValue(value, position), position }];
  }

  addGenericArgumentValue(value: unknown): void {
    const { constructorArguments, position } = this.#definition;
    this.#definition.constructorArguments = [...constructorArguments, { value: toValue(value, position), position }];
  }

  getArgumentCount(): number {
    return this.#definition.constructorArguments.length;
  }
}
