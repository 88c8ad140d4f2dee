import type { AutowiredValue } from "../definitions/values";
import type { SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import { didYouMean } from "../errors/suggest";
import { describeType } from "../types/describe";
import { ANY, type Type } from "../types/model";
import {
  allowsNull,
  alternativesOf,
  hasKnownMembers,
  isOpen,
  matchDeclared,
  membersOf,
  withoutNull,
} from "../types/relations";
import { isAssignable } from "../types/structural";
import { outermost } from "./bean-node";
import { ambiguity, chooseCandidate, listNames } from "./choose-candidate";
import { constantPlan, describeTarget, failPlan, startPlanning } from "./plan";
import type { Planning, Target, ValuePlan } from "./plan";
import { planReference } from "./plan-reference";
import { predictValue } from "./predict-value";
import type { Candidate } from "./type-index";

const PROVIDER_TYPE_ID = "beanwire#ObjectProvider";

export interface Dependency extends Omit<AutowiredValue, "kind"> {
  /** Spring breaks a tie by name for parameters and decorated members, but not for autowire="byType". */
  readonly ignoresName?: boolean;
}

const SIMPLE_KINDS = new Set(["string", "number", "boolean", "bigint", "symbol", "literal", "enum", "class"]);
const SIMPLE_GLOBALS = new Set(["global#URL", "global#Date", "global#Locale"]);

/** Values rather than collaborators, which autowiring by name or type leaves alone. */
export function isSimple(declared: Type): boolean {
  const type = withoutNull(declared);
  if (type.kind === "union") return type.types.every(isSimple);
  if (type.kind === "array") return isSimple(type.element);
  return type.kind === "object" ? SIMPLE_GLOBALS.has(type.id) : SIMPLE_KINDS.has(type.kind);
}

export function missingTypes(what: string, position: SourcePosition | undefined): Problem {
  const message = `${what} cannot be autowired by type, because its type is not known. Declare it in TypeScript, JSDoc or a .d.ts file, or name the bean with ref. If it is declared, the import of its type does not resolve here.`;
  return { code: "missing-types", message, position };
}

/** The type of the beans that a collection gathers. */
function gatheredType(type: Type): Type | undefined {
  if (type.kind === "array" || type.kind === "set") return type.element;
  if (type.kind === "record" || (type.kind === "map" && type.key.kind === "string")) return type.value;
  return undefined;
}

function isQualified({ wiring, name, definition }: Candidate, qualifier: string | undefined): boolean {
  if (qualifier === undefined || wiring.host.registry.canonicalName(qualifier) === name) return true;
  return (
    definition?.qualifiers.some(
      ({ value, typeName, attributes }) =>
        value === qualifier ||
        attributes?.some(([key, text]) => key === "value" && text === qualifier) ||
        (value === undefined && typeName === qualifier),
    ) ?? false
  );
}

function isSelf({ wiring, node }: Planning, candidate: Candidate): boolean {
  if (candidate.wiring !== wiring || node.outer) return false;
  return candidate.name === node.name || candidate.definition?.factoryBeanName === node.name;
}

function reference(
  planning: Planning,
  { name }: Candidate,
  target: Target,
  reason: string,
  at?: SourcePosition,
): ValuePlan {
  return planReference(planning, { kind: "ref", name, position: at }, target, reason);
}

function planAll(planning: Planning, target: Target, element: Type, dependency: Dependency): ValuePlan | undefined {
  const { wiring } = planning;
  const admitted = wiring.index
    .pool(element)
    .all.filter(
      (one) => isQualified(one, dependency.qualifier) && !(one.wiring === wiring && one.name === planning.node.name),
    );
  // As in Spring, the beans that a configuration makes count for it only when there are no others.
  const others = admitted.filter((one) => !isSelf(planning, one));
  const candidates = others.length > 0 ? others : admitted;
  if (candidates.length === 0) return undefined;
  const reason = `one of all the beans of type ${describeType(element)}`;
  const items = candidates.map((one) =>
    reference(planning, one, { ...target, type: element }, reason, dependency.position),
  );
  const sort = wiring.sortsCandidates ? "order" : undefined;
  const { kind } = withoutNull(target.type);
  if (kind !== "map" && kind !== "record") return { kind: kind === "set" ? "set" : "array", items, sort };
  return { kind, entries: items.map((item, index) => [constantPlan(candidates[index]!.name), item]), sort };
}

function planOne(planning: Planning, target: Target, dependency: Dependency): ValuePlan | undefined {
  const { wiring } = planning;
  const { qualifier, position } = dependency;
  const type = withoutNull(target.type);
  const pool = wiring.index.pool(type);
  const wantedName = dependency.ignoresName ? undefined : target.name;
  const qualified = (one: Candidate): boolean => isQualified(one, qualifier);
  const admits = (one: Candidate): boolean => qualified(one) && !isSelf(planning, one);
  let choice = chooseCandidate(wiring, pool, admits, wantedName);
  // A bean is its own dependency only as a last resort.
  if (choice === "none") choice = chooseCandidate(wiring, pool, qualified, wantedName);
  if (choice === "none") return undefined;
  if (choice === "ambiguous") {
    const others = pool.all.filter(admits);
    const needs = `${describeTarget(target)} needs one ${describeType(type)}`;
    return failPlan({ ...ambiguity(needs, others.length > 0 ? others : pool.all), position }, planning);
  }
  const reason = qualifier === undefined ? choice.reason : `it matches the qualifier "${qualifier}"`;
  return reference(planning, choice.candidate, target, reason, position);
}

/** Whether the one list or set bean that would be chosen is written with items of this type. */
function isOnlyListOf(planning: Planning, type: Type, element: Type): boolean {
  if ((type.kind !== "array" && type.kind !== "set") || element.kind !== "object" || isSimple(element)) return false;
  const choice = chooseCandidate(planning.wiring, planning.wiring.index.pool(type), (one) => !isSelf(planning, one));
  if (typeof choice === "string") return false;
  const { wiring, name } = choice.candidate;
  const node = wiring.find(name)?.node;
  const value = node?.definition.value;
  if (!node || !value || !("items" in value) || value.items.length === 0) return false;
  return value.items.every((item) => matchDeclared(wiring.classes, predictValue(wiring, node, item), element));
}

function explainAbsence({ wiring, node }: Planning, type: Type, qualifier: string | undefined): string {
  const { index, classes } = wiring;
  const fitting = index.matching(type).filter(({ name }) => name !== outermost(node).name);
  if (qualifier !== undefined && fitting.length > 0) {
    const known = fitting.flatMap(({ name, definition }) => [
      name,
      ...(definition?.qualifiers.map((q) => q.value ?? "") ?? []),
    ]);
    return `none of ${listNames(fitting)} matches the qualifier "${qualifier}".${didYouMean(qualifier, known)}`;
  }
  if (fitting.length > 0) return `${listNames(fitting)} is not an autowire candidate.`;
  const absent = "no bean has that type.";
  if (isSimple(type) && node.definition.element.startsWith("@")) {
    return `${absent} For a setting, use @Value("\${key}"), which @Parameter() can put on a parameter.`;
  }
  const ruledOut = wiring.ruledOut.filter((one) => type.kind === "object" && matchDeclared(classes, one.type, type));
  if (ruledOut.length > 0) return [absent, ...ruledOut.map(({ why }) => why)].join("\n");
  if (type.kind !== "object" || !membersOf(classes, type)?.some(({ optional }) => !optional)) return absent;
  const lookalike = index.entries
    .slice(0, 1000)
    .find(
      (one) => one.name !== node.name && hasKnownMembers(classes, one.type) && isAssignable(classes, one.type, type),
    );
  if (!lookalike) return absent;
  return `${absent} "${lookalike.name}" has its members, but autowiring needs ${describeType(lookalike.type)} to declare "implements ${type.name}".`;
}

function planProvider(planning: Planning, target: Target, provided: Type, dependency: Dependency): ValuePlan {
  // What a provider cannot give is an error only when it is asked for.
  const aside = startPlanning(planning);
  const one = planAutowired(aside, { ...target, type: provided }, { ...dependency, required: true })!;
  const all = planAll(aside, { ...target, type: { kind: "array", element: provided } }, provided, dependency);
  return { kind: "provider", one, all: all ?? { kind: "array", items: [] } };
}

/** The beans for a target, by its type. Unset where there are none and none is required. */
export function planAutowired(planning: Planning, target: Target, dependency: Dependency): ValuePlan | undefined {
  const { wiring } = planning;
  const { preferredName, position } = dependency;
  const type = withoutNull(target.type);
  if (dependency.deferred) {
    const source = planAutowired(planning, target, { ...dependency, deferred: false });
    return source && source.kind !== "fail" ? { kind: "deferred", source, type } : source;
  }
  if (type.kind === "object" && type.id === PROVIDER_TYPE_ID) {
    return planProvider(planning, target, type.args?.[0] ?? ANY, dependency);
  }
  if (preferredName !== undefined && wiring.find(preferredName)) {
    const reason = `the bean named "${preferredName}"`;
    return planReference(planning, { kind: "ref", name: preferredName, position }, target, reason);
  }
  if (type.kind === "untyped") return failPlan(missingTypes(describeTarget(target), position), planning);
  if (type.kind === "object" && wiring.containerTypes.has(type.id)) return { kind: "container", typeId: type.id };

  const required = dependency.required ?? !(target.optional || allowsNull(target.type));
  const element = gatheredType(type);
  const gathered =
    element && !isOpen(element) && !isSimple(element) ? planAll(planning, target, element, dependency) : undefined;
  // A list bean's type does not say what it holds, so where nothing need be found, its written items must.
  const mayGoWithout = element && !required && !dependency.qualifier;
  const plan =
    gathered ??
    (mayGoWithout && !isOnlyListOf(planning, type, element) ? undefined : planOne(planning, target, dependency));
  if (plan) return plan;
  if (element && required && dependency.mayBeEmpty && !dependency.qualifier && !isSimple(element)) {
    if (type.kind === "map" || type.kind === "record") return { kind: type.kind, entries: [] };
    return { kind: type.kind === "set" ? "set" : "array", items: [] };
  }

  // The bean that was meant may be one whose class could not be found.
  const [hidden] = wiring.index.problems;
  if (hidden && required) return failPlan(hidden, planning);
  if (!required) return undefined;
  const wanted = element && alternativesOf(element).every((one) => !isSimple(one)) ? element : type;
  const message = `${describeTarget(target)} needs ${describeType(type)}, but ${explainAbsence(planning, wanted, dependency.qualifier)}`;
  return failPlan({ code: "no-candidate", message, position }, planning);
}
