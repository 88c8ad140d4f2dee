// Look-ups by type. Declared types answer most; what a factory made is asked itself, once it exists.
import { BeanNotOfRequiredTypeException, BeansException, exceptionFor } from "../errors/exceptions";
import { isProblem } from "../errors/problem";
import type { Class } from "../types/class-source";
import { describeType } from "../types/describe";
import { UNTYPED, type Type } from "../types/model";
import { isOpen, matchDeclared } from "../types/relations";
import { TypeName } from "../types/type-named";
import { ambiguity } from "../wiring/choose-candidate";
import { javaType } from "../wiring/java-types";
import { describeValue, isInstanceOf, typeOfValue } from "../wiring/runtime-types";
import type { Candidate } from "../wiring/type-index";
import type { BeanType } from "./bean-type";
import type { Creation } from "./creation";
import { isDeferredProxy } from "./deferred";
import type { Engine } from "./engine";
import type { Steps } from "./steps";
import { methodOf } from "./user-calls";

const BUILT_IN_CLASSES = new Set(["String", "Number", "Boolean", "Object", "Map", "Set", "RegExp", "Date", "URL"]);

function declaredType(engine: Engine, type: BeanType): Type | undefined {
  if (!(type instanceof TypeName)) {
    const isBuiltIn = Reflect.get(globalThis, type.name) === type;
    if (isBuiltIn && type.name === "Array") return javaType("List")!.type;
    return isBuiltIn && BUILT_IN_CLASSES.has(type.name) ? javaType(type.name)!.type : engine.classes.typeOfClass(type);
  }
  // A relative name is relative to whichever bean file has such a module beside it.
  const origins = new Set(Array.from(engine.host.registry.definitions.values(), ({ origin }) => origin));
  const attempts = [...origins, undefined].values();
  const first = engine.wiring.namedType(type.name, attempts.next().value);
  if (!isProblem(first)) return first.type;
  for (const origin of attempts) {
    const named = engine.wiring.namedType(type.name, origin);
    if (!isProblem(named)) return named.type;
  }
  const inherited = engine.parent && declaredType(engine.parent, type);
  if (inherited) return inherited;
  throw exceptionFor(first);
}

/** The class that a FactoryBean says it makes. */
function toldClass(factory: unknown): Class | undefined {
  const told = methodOf(factory, "getObjectType")?.call(factory);
  return typeof told === "function" ? (told as Class) : undefined;
}

/** Starts the FactoryBeans whose product type is not declared and asks them, as Spring does before autowiring. */
export function* probeFactoryBeans(engine: Engine, from: Creation): Steps<void> {
  const { wiring } = engine;
  const unasked = wiring.index.untoldProducts.filter((name) => !engine.probed.has(name));
  let learned = false;
  for (const name of unasked) {
    const record = engine.record(name);
    if (engine.probed.has(name) || record.creation || record.given) continue;
    engine.probed.add(name);
    if (!wiring.node(name)?.definition.isSingleton()) continue;
    try {
      const told = toldClass(yield engine.obtain(`&${name}`, from));
      const type = told && engine.classes.typeOfClass(told);
      if (type) wiring.learnedProducts.set(name, type);
      learned ||= type !== undefined;
    } catch (error) {
      if (!(error instanceof BeansException && error.code === "circular-dependency")) throw error;
    }
  }
  if (learned) engine.host.registry.touch();
}

/** Answers for one type, which hold until a bean or a definition comes or goes. */
export class TypeQuery {
  readonly #declared: Type | undefined;
  #found: { readonly generation: number; readonly candidates: readonly Candidate[] } | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly type: BeanType,
  ) {
    this.#declared = declaredType(engine, type);
  }

  /** In this factory alone, in the order of definition. */
  candidates(): readonly Candidate[] {
    const { engine } = this;
    const { index } = engine.wiring;
    const generation = engine.generation + engine.host.registry.version;
    if (this.#found?.generation === generation) return this.#found.candidates;
    // As in Spring, there is no answer while some bean's class is missing: it might be of the type.
    const unknownClass = index.problems.find(({ code }) => code === "unknown-class" || code === "unknown-export");
    if (unknownClass && !engine.slice) throw exceptionFor(unknownClass);
    const found = new Set(this.#declared ? index.matching(this.#declared) : []);
    const replaced =
      engine.replacedNames.size > 0 ? index.entries.filter(({ name }) => engine.replacedNames.has(name)) : [];
    for (const candidate of this.#declared ? [...index.dynamic, ...replaced] : index.entries) {
      const matches = this.#matchesLive(candidate.name);
      if (matches) found.add(candidate);
      else if (matches === false && engine.replacedNames.has(candidate.name)) found.delete(candidate);
    }
    const candidates = [...found].sort((a, b) => a.rank - b.rank);
    this.#found = { generation, candidates };
    return candidates;
  }

  /** The one bean to give for the type, here or in a parent. */
  uniqueName(): string {
    const all = this.candidates();
    const eligible = all.length > 1 ? all.filter(({ definition }) => definition?.autowireCandidate !== false) : all;
    const rivals = eligible.length > 0 ? eligible : all;
    const chosen = rivals.length > 1 ? rivals.filter(({ definition }) => definition?.primary) : rivals;
    if (chosen.length === 1) return chosen[0]!.name;
    if (rivals.length > 0) throw exceptionFor(ambiguity(`One ${this.#name} was asked for`, rivals));
    throw exceptionFor(
      this.#copyProblem() ?? { code: "no-candidate", message: `No bean is of the type ${this.#name}.` },
    );
  }

  /** Throws unless the bean is of the type. */
  check(name: string, bean: unknown): void {
    if (bean === null || this.#isInstance(bean)) return;
    const { engine } = this;
    const owner = engine.ownerOf(name);
    const predicted = owner.record(name).replaced ? UNTYPED : (owner.wiring.typeOfBean(name) ?? UNTYPED);
    const declared = this.#declared;
    if (declared?.kind === "object" && matchDeclared(engine.classes, predicted, declared)) return;
    // An object of no known class, such as a literal, can only be judged by its members.
    if (declared && typeOfValue(engine.classes, bean).kind !== "object" && isInstanceOf(engine.classes, bean, declared))
      return;
    const message = `The bean "${name}" is ${describeValue(bean)}, not of the type ${this.#name}.`;
    const position = owner.wiring.find(name)?.node?.definition.position;
    throw new BeanNotOfRequiredTypeException(this.#copyProblem() ?? { code: "type-mismatch", message, position });
  }

  /** Whether the bean of this name is known to be of the type, without creating it. */
  matches(name: string): boolean {
    return this.candidates().some((candidate) => candidate.name === name);
  }

  get #name(): string {
    return this.#declared && this.type instanceof TypeName ? describeType(this.#declared) : this.type.name;
  }

  #copyProblem(): { code: "duplicate-class"; message: string } | undefined {
    const message =
      this.#declared || this.type instanceof TypeName ? undefined : this.engine.classes.explainCopy(this.type);
    return message === undefined ? undefined : { code: "duplicate-class", message };
  }

  #isInstance(value: unknown): boolean {
    const { classes } = this.engine;
    const declared = this.#declared;
    if (!(this.type instanceof TypeName) && Object(value) instanceof this.type) return true;
    if (!declared || isOpen(declared)) return declared !== undefined;
    const actual = typeOfValue(classes, value);
    return declared.kind === "object"
      ? matchDeclared(classes, actual, declared) !== undefined
      : actual.kind === declared.kind;
  }

  /** Unset where the bean does not exist yet. */
  #matchesLive(name: string): boolean | undefined {
    const record = this.engine.existingRecord(name);
    if (!record?.ready) return record?.madePrototype && this.#isInstance(Object.create(record.madePrototype));
    if (!record.isFactory || name.startsWith("&")) return record.instance !== null && this.#isInstance(record.instance);
    const product = record.product?.ready ? record.product.instance : undefined;
    if (isDeferredProxy(product)) return undefined;
    if (product !== undefined && product !== null) return this.#isInstance(product);
    const told = toldClass(record.instance);
    return told?.prototype ? this.#isInstance(Object.create(told.prototype as object)) : undefined;
  }
}
