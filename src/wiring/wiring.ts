import type { BeanDefinition } from "../definitions/bean-definition";
import type { DefinitionHost } from "../definitions/host";
import type { InnerBeanValue } from "../definitions/values";
import { isProblem, type Problem } from "../errors/problem";
import type { ClassSource, ResolvedClass } from "../types/class-source";
import { UNTYPED, type Type } from "../types/model";
import { declarationOf, hasMethod } from "../types/relations";
import { innerNode, namedNode, type Merged } from "./bean-node";
import { exposedType, predictShape, UNKNOWN_SHAPE } from "./bean-shape";
import { classReferences, evaluateClassName } from "./class-references";
import type { ConverterEntry } from "./converters";
import { javaType, type NamedType } from "./java-types";
import type { BeanNode, BeanPlan, BeanShape } from "./plan";
import { planBean } from "./plan-bean";
import { isExpression } from "./predict-value";
import { TypeIndex } from "./type-index";

/** A shape may depend on other beans' shapes. Past this many, the type is left for run time. */
const DEEPEST_PREDICTION = 150;

/** The callbacks that make the container look for a bean before it exists. */
const ANNOUNCED = /^(postProcess|getEarlyBeanReference$|onApplicationEvent$|isAutoStartup$)/;

function announcesAnything(classes: ClassSource, type: Type): boolean {
  return declarationOf(classes, type)?.members?.some(({ name }) => ANNOUNCED.test(name)) ?? false;
}

export interface FoundBean {
  readonly wiring: Wiring;
  /** Canonical, without "&". */
  readonly name: string;
  /** Unset for an object that was registered ready-made. */
  readonly node: BeanNode | undefined;
}

export function withoutFactoryPrefix(name: string): string {
  return name.startsWith("&") ? name.replace(/^&+/, "") : name;
}

/** Every wiring decision for one factory, as a function of its definitions and types. It runs no user code. */
export class Wiring {
  /** Objects registered ready-made. Their types are worked out only if asked for. */
  readonly externals = new Map<string, () => Type>();
  /** Product types that only a running FactoryBean could tell. */
  readonly learnedProducts = new Map<string, Type>();
  readonly converters: ConverterEntry[] = [];
  /** As in Spring, a conversion service makes commas separate the items of every kind of collection. */
  hasConversionService = false;
  /** Ids of the types, such as the context's, that autowiring fills without a bean. */
  readonly containerTypes = new Set<string>();
  /** The components and Bean methods that a condition ruled out, to explain a missing candidate. */
  readonly ruledOut: { readonly type: Type; readonly why: string }[] = [];
  /** Whether injected collections are sorted by order, which in Spring comes with annotation-config. */
  sortsCandidates = false;
  /** By the definition as it was registered, so that a long line of parents is merged once. */
  readonly merged = new Map<BeanDefinition, Merged>();
  readonly #classesByOrigin = new Map<string | undefined, Map<string, ResolvedClass | Problem>>();
  readonly #predicting = new Set<BeanNode>();
  #nodes = new Map<string, BeanNode>();
  #allNodes: readonly BeanNode[] | undefined;
  #announcing: readonly BeanNode[] | undefined;
  #index: TypeIndex | undefined;
  #version = -1;
  #prepared = false;

  constructor(
    readonly host: DefinitionHost,
    readonly classes: ClassSource,
    readonly parent: Wiring | undefined,
  ) {}

  /** By its canonical name, in this factory alone. */
  node(name: string): BeanNode | undefined {
    this.#dropStale();
    let node = this.#nodes.get(name);
    if (node) return node;
    const definition = this.host.registry.definitions.get(name);
    if (definition) this.#nodes.set(name, (node = namedNode(this, name, definition)));
    return node;
  }

  nodes(): readonly BeanNode[] {
    this.#dropStale();
    return (this.#allNodes ??= Array.from(this.host.registry.definitions.keys(), (name) => this.node(name)!));
  }

  innerNode(outer: BeanNode, value: InnerBeanValue): BeanNode {
    let node = outer.inner?.get(value);
    if (!node) (outer.inner ??= new Map()).set(value, (node = innerNode(this, outer, value)));
    return node;
  }

  /** By any of its names, here or in a parent. */
  find(name: string): FoundBean | undefined {
    const canonical = this.host.registry.canonicalName(withoutFactoryPrefix(name));
    if (this.externals.has(canonical)) return { wiring: this, name: canonical, node: undefined };
    const node = this.node(canonical);
    return node ? { wiring: this, name: canonical, node } : this.parent?.find(canonical);
  }

  *knownNames(): Iterable<string> {
    yield* this.host.registry.definitions.keys();
    yield* this.host.registry.aliases.keys();
    yield* this.externals.keys();
    if (this.parent) yield* this.parent.knownNames();
  }

  /** The type of what `getBean(name)` gives; unset where there is no such bean. */
  typeOfBean(name: string): Type | undefined {
    const found = this.find(name);
    return found?.wiring.typeOfFound(found, name.startsWith("&"));
  }

  typeOfFound({ name, node }: FoundBean, factoryItself: boolean): Type {
    if (!node) return this.externals.get(name)!();
    const shape = this.shapeOf(node);
    return factoryItself ? shape.instance : exposedType(shape);
  }

  shapeOf(node: BeanNode): BeanShape {
    if (node.shape) return node.shape;
    if (this.#predicting.has(node) || this.#predicting.size > DEEPEST_PREDICTION) return UNKNOWN_SHAPE;
    this.#predicting.add(node);
    try {
      return (node.shape = predictShape(this, node));
    } finally {
      this.#predicting.delete(node);
    }
  }

  planOf(node: BeanNode): BeanPlan {
    return (node.plan ??= planBean(this, node));
  }

  get index(): TypeIndex {
    this.#dropStale();
    return (this.#index ??= new TypeIndex(this));
  }

  /** The beans that are known, before they exist, to have one of these ANNOUNCED callbacks, in the order of definition. */
  nodesWithMethod(...methods: string[]): BeanNode[] {
    this.#dropStale();
    this.#announcing ??= this.nodes().filter((node) => {
      if (node.definition.abstract || node.definition.element === "aop:scoped-proxy") return false;
      return announcesAnything(this.classes, exposedType(this.shapeOf(node)));
    });
    return this.#announcing.filter((node) =>
      methods.some((name) => hasMethod(this.classes, exposedType(this.shapeOf(node)), name)),
    );
  }

  resolveClass(name: string, origin: string | undefined): ResolvedClass | Problem {
    if (this.host.unresolved.has(name)) return { code: "unchecked", message: "Its placeholder has no value here." };
    let known = this.#classesByOrigin.get(origin);
    if (!known) this.#classesByOrigin.set(origin, (known = new Map()));
    let resolved = known.get(name);
    if (resolved) return resolved;
    if (isExpression(name)) {
      const evaluated = evaluateClassName(this.host, name);
      known.set(name, (resolved = typeof evaluated === "string" ? this.resolveClass(evaluated, origin) : evaluated));
      return resolved;
    }
    this.#dropStale();
    if (!this.#prepared) {
      this.#prepared = true;
      this.classes.prepare(classReferences(this));
    }
    known.set(name, (resolved = this.classes.resolve({ name, origin })));
    return resolved;
  }

  /** What a `type=` attribute names. */
  namedType(name: string, origin: string | undefined): NamedType | Problem {
    const java = javaType(name);
    if (java) return java;
    const resolved = this.resolveClass(name, origin);
    return isProblem(resolved) ? resolved : { type: resolved.type ?? resolved.valueType ?? UNTYPED };
  }

  #dropStale(): void {
    if (this.#version === this.host.registry.version) return;
    this.#version = this.host.registry.version;
    this.#nodes = new Map();
    this.merged.clear();
    this.#allNodes = this.#announcing = this.#index = undefined;
    this.#prepared = false;
  }
}
