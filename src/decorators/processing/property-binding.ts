// ConfigurationProperties: the keys under a prefix become ordinary values, which are converted and checked as any other.
import { BeanDefinition } from "../../definitions/bean-definition";
import { placeholderSources } from "../../definitions/placeholders";
import type { ConstructorArgument, PropertyValue, Value } from "../../definitions/values";
import { PlaceholderResolver, removeEscapes } from "../../environment/placeholders";
import type { SourcePosition } from "../../errors/position";
import { didYouMean } from "../../errors/suggest";
import type { Engine } from "../../factory/engine";
import type { ResolvedClass } from "../../types/class-source";
import { ANY, type ObjectType, type Parameter, type Type } from "../../types/model";
import { declarationOf, isOpen, membersOf, withoutNull } from "../../types/relations";
import type { BeanNode } from "../../wiring/plan";
import { isSimple } from "../../wiring/plan-autowired";
import { writableProperty } from "../../wiring/properties-of";
import type { Decoration } from "../reading/decorations";
import { readerOf } from "../reading/decorator-reader";
import { definingMethod, referenceTo } from "./bean-class";
import { propertyOf } from "./injected-values";
import { isVariable, PropertyKeys, type KeyMatch } from "./property-keys";
import { checkWithSchema } from "./property-schemas";

export interface Bound {
  readonly constructorArguments: readonly ConstructorArgument[];
  readonly properties: readonly PropertyValue[];
}

/** Deeper than any real file, and far from the end of the stack. Only a type that contains itself gets there. */
const DEEPEST = 100;

class Binder {
  readonly #resolver: PlaceholderResolver;
  readonly keys: PropertyKeys;
  #depth = 0;

  constructor(
    private readonly engine: Engine,
    private readonly decoration: Decoration,
  ) {
    const sources = placeholderSources(engine.host);
    this.#resolver = new PlaceholderResolver(sources, engine.host.limits);
    this.keys = PropertyKeys.under(sources, decoration.text("prefix")!);
  }

  bindClass(keys: PropertyKeys, type: ObjectType, parameters: readonly Parameter[]): Bound {
    const constructorArguments = parameters.flatMap(
      ({ name, type: wanted, optional, position }, index): ConstructorArgument[] => {
        const value = this.#value(keys.child(name), wanted);
        if (value) return [{ index, value, position: value.position }];
        if (optional || !isSimple(wanted)) return [];
        const key = `${this.decoration.text("prefix")}.${name}`;
        const message = `The constructor of ${type.name} needs "${name}", but no property gives it.`;
        const at = position ?? this.decoration.position;
        this.engine.host.problems.error({ code: "unresolved-placeholder", message, position: at, subject: key });
        return [{ index, value: { kind: "object", value: undefined } as const }];
      },
    );
    const given = new Set(constructorArguments.map(({ index }) => parameters[index!]!.name));
    return { constructorArguments, properties: this.#properties(keys, type, "", given) };
  }

  #properties(keys: PropertyKeys, type: Type, path: string, given = new Set<string>()): PropertyValue[] {
    const { classes } = this.engine;
    const members = (membersOf(classes, type) ?? []).filter(({ name }) => !name.startsWith("["));
    const names = new Set(members.flatMap((member) => propertyOf(member) ?? []));
    this.#warnOfSlips(keys, [...names, ...given]);
    return [...names].flatMap((name) => {
      const below = keys.child(name);
      if (below.isEmpty || given.has(name)) return [];
      const field = members.find((member) => member.name === name);
      const writable = writableProperty(classes, type, name);
      const wanted = withoutNull(writable?.target.type ?? field?.type ?? ANY);
      // An object that the class makes itself keeps the defaults of the fields that no key names.
      const isMade = field?.kind === "field" && !field.unset && !field.optional && field.type.kind === "object";
      if (isMade && !isSimple(wanted) && !below.exact) {
        return this.#nested(() => this.#properties(below, wanted, `${path}${name}.`)) ?? [];
      }
      const value = this.#value(below, wanted);
      return value ? [{ name: path + name, value, position: value.position }] : [];
    });
  }

  #value(keys: PropertyKeys, declared: Type): Value | undefined {
    const type = withoutNull(declared);
    const { exact } = keys;
    const position = this.#positionOf(keys.matches[0]);
    if (keys.isEmpty) return undefined;
    if (type.kind === "array" || type.kind === "set" || type.kind === "tuple") {
      const typeAt = (index: number): Type =>
        type.kind === "tuple" ? (type.elements[index] ?? type.rest ?? ANY) : type.element;
      const items = keys.items().flatMap((item, index) => this.#nested(() => this.#value(item, typeAt(index))) ?? []);
      if (items.length > 0) return { kind: "list", items, position };
    }
    if (exact || isSimple(type)) return exact && this.#text(exact);
    return this.#nested(() => this.#object(keys, type, position));
  }

  #object(keys: PropertyKeys, type: Type, position: SourcePosition): Value | undefined {
    const { classes } = this.engine;
    const mapOf = (entries: (readonly [string, Value | undefined])[]): Value | undefined => {
      const pairs = entries.flatMap(([key, value]) => (value ? [[literal(key, position), value] as const] : []));
      return pairs.length > 0 ? { kind: "map", entries: pairs, position } : undefined;
    };
    if (type.kind === "map" || type.kind === "record" || isOpen(type)) {
      const element = "value" in type ? (type.value as Type) : ANY;
      const whole = isSimple(element) && withoutNull(element).kind !== "array";
      return mapOf(Array.from(keys.entries(whole), ([key, below]) => [key, this.#value(below, element)]));
    }
    if (type.kind !== "object") return undefined;
    const declaration = declarationOf(classes, type);
    const reference = declaration?.form === "class" ? referenceTo(classes, type) : undefined;
    if (reference) {
      const bound = this.bindClass(keys, type, declaration!.constructors?.[0]?.parameters ?? []);
      return {
        kind: "bean",
        position,
        definition: Object.assign(new BeanDefinition(reference.name), { position }, bound),
      };
    }
    const members = membersOf(classes, type) ?? [];
    this.#warnOfSlips(
      keys,
      members.map(({ name }) => name),
    );
    return mapOf(members.map(({ name, type: wanted }) => [name, this.#value(keys.child(name), wanted)]));
  }

  #nested<T>(bind: () => T): T | undefined {
    if (this.#depth >= DEEPEST) {
      const message = `The properties under "${this.decoration.text("prefix")}" are nested more than ${DEEPEST} deep.`;
      return void this.engine.host.problems.error({
        code: "limit-exceeded",
        message,
        position: this.decoration.position,
      });
    }
    this.#depth++;
    try {
      return bind();
    } finally {
      this.#depth--;
    }
  }

  #positionOf(match: KeyMatch | undefined): SourcePosition {
    return match?.source.positionOf?.(match.key) ?? this.decoration.position;
  }

  #text(match: KeyMatch): Value {
    const { key, source } = match;
    const position = this.#positionOf(match);
    const { text, missing, problem } = this.#resolver.resolve(String(source.getProperty(key) ?? ""), key);
    const failure = problem ?? (missing[0] && this.#resolver.describeMissing(missing[0]));
    if (failure) this.engine.host.problems.error({ ...failure, position });
    if (failure) return { kind: "object", value: undefined, position };
    const value = literal(removeEscapes(text), position);
    return value.kind === "text"
      ? { ...value, written: `\${${key}}`, placeholders: [{ key, source: source.name }] }
      : value;
  }

  /** A key that no member takes is passed over, as in Spring Boot. One that nearly fits is worth a word. */
  #warnOfSlips(keys: PropertyKeys, names: readonly string[]): void {
    const { problems } = this.engine.host;
    if (!problems.thorough) return;
    const taken = new Set(names.flatMap((name) => keys.child(name).matches.map(({ key }) => key)));
    for (const match of keys.matches) {
      const written = /^\.([^.[]+)/.exec(match.rest)?.[1];
      if (written === undefined || taken.has(match.key) || isVariable(match)) continue;
      const suggestion = didYouMean(written.replace(/[-_]/g, ""), names);
      const message = `Nothing takes the property "${match.key}".${suggestion}`;
      if (suggestion) problems.warn({ code: "unknown-property", message, position: this.#positionOf(match) });
    }
  }
}

/** A text that is final: what looks like an expression or a placeholder in it is neither. */
function literal(text: string, position: SourcePosition): Value {
  return /[$#]/.test(text) ? { kind: "object", value: text, position } : { kind: "text", text, position };
}

/** Unset where neither the bean's class nor its Bean method has ConfigurationProperties. */
export function bindProperties(
  engine: Engine,
  node: BeanNode,
  type: ObjectType,
  constructed: ResolvedClass | undefined,
): Bound | undefined {
  const { method, owner } = definingMethod(engine, node) ?? {};
  const onMethod = method?.decorations.first("ConfigurationProperties");
  const decoration = onMethod ?? readerOf(engine).ofClass(type).first("ConfigurationProperties");
  if (!decoration) return undefined;
  if (decoration.items("schema").length > 0) checkWithSchema(engine, node, decoration, onMethod && owner);
  const binder = new Binder(engine, decoration);
  const isOpenToBinding = constructed?.constructors.length === 1 && node.definition.constructorArguments.length === 0;
  return binder.bindClass(binder.keys, type, isOpenToBinding ? constructed.constructors[0]!.parameters : []);
}
