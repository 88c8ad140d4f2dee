import type { BeanDefinition } from "../definitions/bean-definition";
import { overriddenNames } from "../definitions/host";
import type { Problem } from "../errors/problem";
import type { Type } from "../types/model";
import {
  alternativesOf,
  ancestorsOf,
  asCollection,
  intersectedParts,
  isOpen,
  matchDeclared,
  typeKey,
  withoutNull,
} from "../types/relations";
import { isAssignable } from "../types/structural";
import type { Wiring } from "./wiring";

export interface Candidate {
  /** With "&" in front where it is a FactoryBean itself that matches. */
  readonly name: string;
  readonly type: Type;
  /** Unset for an object that was registered ready-made. */
  readonly definition: BeanDefinition | undefined;
  readonly wiring: Wiring;
  /** Its place in the order of definition. */
  readonly rank: number;
}

/** The beans that may be injected for one type, arranged so that choosing does not scan them. */
export interface CandidatePool {
  readonly all: readonly Candidate[];
  readonly primaries: readonly Candidate[];
  readonly byName: ReadonlyMap<string, Candidate>;
}

/** One factory's beans by the types that they were declared to have. */
export class TypeIndex {
  readonly entries: Candidate[] = [];
  /** Beans whose own class may be more than their declared type: what factories make, and ready-made objects. */
  readonly dynamic: Candidate[] = [];
  /** FactoryBeans whose product's type is not declared. */
  readonly untoldProducts: string[] = [];
  /** Why the types of some beans are not known at all. */
  readonly problems: Problem[] = [];
  readonly #byKey = new Map<string, Candidate[]>();
  readonly #keysByType = new Map<Type, readonly string[]>();
  readonly #pools = new Map<string, CandidatePool>();

  constructor(private readonly wiring: Wiring) {
    const overridden = overriddenNames(wiring.host);
    for (const node of wiring.nodes()) {
      const { name, definition } = node;
      if (definition.abstract || wiring.externals.has(name) || wiring.host.registry.aliases.has(name)) continue;
      const { instance, product, problem } = wiring.shapeOf(node);
      if (problem && !overridden.has(name)) this.problems.push(problem);
      if (product && isOpen(product) && !definition.product) this.untoldProducts.push(name);
      const made = product !== undefined || definition.factoryMethodName !== undefined || instance.kind !== "object";
      this.#add(name, product ?? instance, definition, made && definition.element !== "aop:scoped-proxy");
      if (product && !definition.product) this.#add(`&${name}`, instance, definition, false);
    }
    for (const [name, typeOf] of wiring.externals) this.#add(name, typeOf(), undefined, true);
  }

  /** In the order of definition. A FactoryBean itself matches only where its product does not. */
  matching(wanted: Type): Candidate[] {
    const type = withoutNull(wanted);
    const found = new Set(alternativesOf(type).flatMap((one) => this.#matchingOne(one)));
    const ordered = type.kind === "union" ? [...found].sort((a, b) => a.rank - b.rank) : [...found];
    return ordered.filter(({ name, rank }) => !(name.startsWith("&") && found.has(this.entries[rank - 1]!)));
  }

  /** The autowire candidates here and in parent contexts. */
  pool(type: Type): CandidatePool {
    const key = typeKey(type);
    let pool = this.#pools.get(key);
    if (pool) return pool;
    const { parent, host } = this.wiring;
    const inherited = parent?.index.pool(type).all.filter(({ name }) => !host.registry.isNameInUse(name)) ?? [];
    const own = this.matching(type).filter(({ definition }) => definition?.autowireCandidate !== false);
    const all = [...own, ...inherited];
    const primaries = all.filter(({ definition }) => definition?.primary);
    this.#pools.set(key, (pool = { all, primaries, byName: new Map(all.map((one) => [one.name, one])) }));
    return pool;
  }

  #matchingOne(type: Type): readonly Candidate[] {
    const { classes } = this.wiring;
    if (isOpen(type)) return this.entries;
    if (type.kind !== "object") {
      return this.#byKey.get(type.kind)?.filter((one) => isAssignable(classes, one.type, type)) ?? [];
    }
    const [part] = intersectedParts(classes, type);
    const related = this.#byKey.get((part ?? type).id) ?? [];
    if (!type.args && !part) return related;
    const exact = related.filter((one) => matchDeclared(classes, one.type, type) === "exact");
    return exact.length > 0 ? exact : related.filter((one) => matchDeclared(classes, one.type, type));
  }

  #add(name: string, type: Type, definition: BeanDefinition | undefined, dynamic: boolean): void {
    const candidate = { name, type, definition, wiring: this.wiring, rank: this.entries.length };
    this.entries.push(candidate);
    if (dynamic) this.dynamic.push(candidate);
    for (const key of this.#keysOf(type)) {
      const related = this.#byKey.get(key);
      if (related) related.push(candidate);
      else this.#byKey.set(key, [candidate]);
    }
  }

  #keysOf(type: Type): readonly string[] {
    if (type.kind !== "object") return [type.kind];
    const { classes } = this.wiring;
    let keys = this.#keysByType.get(type);
    if (keys) return keys;
    keys = ancestorsOf(classes, type).map(({ id }) => id);
    const { kind } = asCollection(classes, type);
    if (kind !== "object") keys = [...keys, kind];
    this.#keysByType.set(type, keys);
    return keys;
  }
}
