// Advisors are read from their definitions, not from running beans, so that a start and `validate` see the same.
import { overriddenNames } from "../definitions/host";
import type { Value } from "../definitions/values";
import { BeansException } from "../errors/exceptions";
import { SourceText, type SourcePosition } from "../errors/position";
import { didYouMean } from "../errors/suggest";
import { counterpartOf } from "../types/counterparts";
import { UNTYPED, type Member, type Type } from "../types/model";
import { findMember, hasKnownMembers, hasMethod, isCallable, isOpen } from "../types/relations";
import { exposedType, noSuchMethod } from "../wiring/bean-shape";
import type { BeanNode } from "../wiring/plan";
import { analyzeExpression, isExpression } from "../wiring/predict-value";
import { isClosed } from "../wiring/properties-of";
import type { Wiring } from "../wiring/wiring";
import type { BeanSource } from "./advisor";
import { Refusal, refuse, unknowable } from "./refusal";

export interface Text {
  readonly text: string;
  readonly position: SourcePosition | undefined;
}

/** The export of ours that a definition's class stands for, if any. */
export function ownClassOf({ definition }: BeanNode): string | undefined {
  const { className, abstract } = definition;
  return abstract || className === undefined ? undefined : counterpartOf(className)?.[1];
}

/** A bean that a setting names or holds. */
export interface Referent {
  readonly label: string;
  readonly type: Type;
  /** Unset for an object that was registered ready-made. */
  readonly settings: Settings | undefined;
  readonly source: BeanSource | undefined;
  readonly position: SourcePosition | undefined;
}

export function beanNamed(wiring: Wiring, { text: name, position }: Text, role: string): Referent {
  const found = wiring.find(name);
  if (!found) {
    const message = `No bean is named "${name}", which is to be the ${role}.${didYouMean(name, wiring.knownNames())}`;
    throw new Refusal({ code: "unknown-bean", message, position, subject: name });
  }
  if (found.node?.definition.abstract) refuse("abstract-bean", `The ${role} "${name}" is an abstract bean.`, position);
  const settings = found.node && new Settings(found.wiring, found.node);
  const type = wiring.typeOfBean(name) ?? UNTYPED;
  return { label: name, type, settings, source: { name: found.name }, position };
}

/** Whether the option `overrides` has replaced it. The container calls nothing on a replacement. */
export function isReplaced({ settings, source }: Referent): boolean {
  return settings !== undefined && source !== undefined && overriddenNames(settings.wiring.host).has(source.name);
}

/** The bean of the customary name, or else the only or the primary one of one of our interfaces. */
export function customaryBean(wiring: Wiring, name: string, typeName: string, role: string): Referent {
  const named = (text: string): Referent => beanNamed(wiring, { text, position: undefined }, role);
  if (wiring.find(name)) return named(name);
  const { all, primaries } = wiring.index.pool({ kind: "object", id: `beanwire#${typeName}`, name: typeName });
  const candidates = primaries.length > 0 ? primaries : all;
  if (candidates.length === 1) return named(candidates[0]!.name);
  if (candidates.length === 0 && wiring.index.problems.length > 0 && wiring.host.problems.thorough) unknowable();
  if (candidates.length === 0) refuse("no-candidate", `There is no ${role}. Define one as the bean "${name}".`);
  const names = candidates.map((candidate) => `"${candidate.name}"`).join(", ");
  refuse("ambiguous-candidates", `The ${role} could be any of ${names}. Name one, or make one primary.`);
}

/** Whether its class is known and surely does not have the method. */
export function lacksMethod({ classes }: Wiring, { type }: Referent, method: string): boolean {
  return isClosed(classes, type) && !hasMethod(classes, type, method);
}

/** A method that a setting names. Unset where the type leaves open whether there is one. */
export function namedMethod(wiring: Wiring, { type }: Referent, method: Text, role: string): Member | undefined {
  const member = findMember(wiring.classes, type, method.text);
  const mayBeCallable = isCallable(member) || (member && isOpen(member.type));
  if (mayBeCallable || !hasKnownMembers(wiring.classes, type)) return member;
  refuse("unknown-method", noSuchMethod(wiring, type, method.text, role), method.position);
}

export function sourceOf({ source, position }: Referent): BeanSource {
  return (
    source ??
    refuse("invalid-definition", "This cannot be an inner bean here. Give it an id and refer to it.", position)
  );
}

function propertiesIn({ text, position }: Text): (readonly [string, Text])[] {
  const { parseProperties } = require("../resources/properties") as typeof import("../resources/properties");
  try {
    const entries = parseProperties(new SourceText("", text));
    return Array.from(entries, ([key, { value }]) => [key, { text: value, position }]);
  } catch (error) {
    if (!(error instanceof BeansException)) throw error;
    refuse("invalid-value", `The text is not in .properties syntax: ${error.problem.message}`, position);
  }
}

/** The properties of a definition. */
export class Settings {
  constructor(
    readonly wiring: Wiring,
    readonly node: BeanNode,
    /** How to reach the running bean, if there is a way. */
    readonly source: BeanSource | undefined = node.outer ? undefined : { name: node.name },
  ) {}

  get ownClass(): string | undefined {
    return ownClassOf(this.node);
  }

  get position(): SourcePosition | undefined {
    return this.node.definition.position;
  }

  value(name: string): Value | undefined {
    const { properties, injections } = this.node.definition;
    const value =
      properties.findLast((one) => one.name === name)?.value ??
      injections.find((one) => one.member === name)?.values[0];
    return value?.kind === "null" ? undefined : value;
  }

  text(name: string): Text | undefined {
    const value = this.value(name);
    return value && this.#asText(value, name);
  }

  /** From a list, or from a text with commas in it. */
  texts(name: string): Text[] {
    const value = this.value(name);
    if (!value) return [];
    if ("items" in value) return value.items.map((item) => this.#asText(item, name));
    const { text, position } = this.#asText(value, name);
    return text.split(",").flatMap((part) => (part.trim() ? [{ text: part.trim(), position }] : []));
  }

  /** From `<props>` or `<map>`, or from a text in .properties syntax. */
  entries(name: string): (readonly [string, Text])[] {
    const value = this.value(name);
    if (!value) return [];
    if ("entries" in value)
      return value.entries.map(([key, one]) => [this.#asText(key, name).text, this.#asText(one, name)]);
    return propertiesIn(this.#asText(value, name));
  }

  number(name: string): number | undefined {
    const { text, position } = this.text(name) ?? {};
    if (!text) return undefined;
    return /^[+-]?\d+$/.test(text)
      ? Number(text)
      : refuse("invalid-value", `"${name}" must be a whole number, not "${text}".`, position);
  }

  /** From the property `name`, or from the name in `nameProperty`. */
  bean(name: string, nameProperty: string, role: string): Referent | undefined {
    const { wiring, node, source } = this;
    const value = this.value(name);
    if (!value) {
      const named = this.text(nameProperty);
      return named && beanNamed(wiring, named, role);
    }
    const { position } = value;
    if (value.kind === "ref") {
      // The plan of this bean reports that.
      if (!wiring.find(value.name) && wiring.host.problems.thorough) unknowable();
      return beanNamed(wiring, { text: value.name, position }, role);
    }
    if (value.kind !== "bean")
      refuse("invalid-definition", `"${name}" must be a bean or a reference to one.`, position);
    const inner = wiring.innerNode(node, value);
    const holder = source && !source.path && wiring.shapeOf(node).product ? `&${source.name}` : source?.name;
    const within = holder === undefined ? undefined : { name: holder, path: [...(source?.path ?? []), name] };
    const type = exposedType(wiring.shapeOf(inner));
    return { label: inner.name, type, settings: new Settings(wiring, inner, within), source: within, position };
  }

  #asText(value: Value, name: string): Text {
    const { position = this.position } = value;
    if (value.kind === "idref") return { text: value.name, position };
    if (value.kind === "text") {
      if (this.wiring.host.unresolved.has(value.text)) unknowable();
      if (!isExpression(value.text)) return { text: value.text.trim(), position };
      const { constant } = analyzeExpression(this.wiring, value.text, this.node.definition.origin);
      if (constant) return { text: String(constant.value), position };
    }
    refuse(
      "invalid-definition",
      `"${name}" is read before any bean exists, so it must be text. Placeholders may be used.`,
      position,
    );
  }
}
