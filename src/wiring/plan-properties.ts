import type { Injection, PropertyValue } from "../definitions/values";
import type { Problem } from "../errors/problem";
import { describeType } from "../types/describe";
import { ANY, UNTYPED, type Type } from "../types/model";
import { declarationOf, findMember, hasKnownMembers, isOpen, withoutNull } from "../types/relations";
import { convertText } from "./convert-text";
import { mismatch, quoteValue, refusalOf } from "./mismatch";
import { describeTarget, failPlan } from "./plan";
import type { InjectionPlan, PathStep, Planning, PropertyPlan, Target, ValuePlan } from "./plan";
import { isSimple, missingTypes, planAutowired } from "./plan-autowired";
import { planReference } from "./plan-reference";
import { planValue } from "./plan-value";
import {
  indexedTypes,
  isClosed,
  noSuchProperty,
  stepType,
  writableProperties,
  writableProperty,
} from "./properties-of";
import type { WritableProperty } from "./properties-of";
import { formatPath, parsePropertyPath } from "./property-path";

/** The container calls these itself. */
const AWARE_PROPERTIES = new Set(["beanName", "beanFactory", "applicationContext", "applicationEventPublisher"]);

/** The type that a bean's members are planned against. */
export interface Subject {
  readonly type: Type;
  /** The object is of exactly this type, so a member that the type lacks does not exist. */
  readonly exact: boolean;
  /** Its class could not be found, which has been said; nothing more is. */
  readonly broken: boolean;
}

/** A member that the declared type lacks may be on the object all the same. Only a near miss is surely a mistake. */
export function reportDoubt(planning: Planning, problem: Problem): void {
  if (problem.message.includes("Did you mean")) planning.problems.push(problem);
  else
    planning.warnings.push({
      ...problem,
      code: "unchecked",
      message: `${problem.message} The object's own class may have it.`,
    });
}

function withTypedKey(planning: Planning, type: Type, step: PathStep, property: PropertyValue): PathStep | Problem {
  const keyType = "key" in step && indexedTypes(planning.wiring.classes, type, step.key)?.key;
  if (!("key" in step) || !keyType) return step;
  const key = convertText(planning.wiring, step.key, { type: keyType });
  if (!("refused" in key)) return "value" in key ? { key: step.key, typedKey: key.value } : step;
  const target = { type: keyType, owner: `The key in "${property.name}"`, name: "" };
  return mismatch("invalid-value", target, refusalOf(quoteValue(step.key), key.refused), property.position);
}

function planProperty(planning: Planning, subject: Subject, property: PropertyValue): PropertyPlan | undefined {
  const { classes } = planning.wiring;
  const { name, position } = property;
  const owner = subject.broken ? `the bean "${planning.node.name}"` : describeType(subject.type);
  const via: PathStep[] = [];
  const planned = (write: PropertyPlan["write"], target: Target = { type: ANY, owner, name }): PropertyPlan => {
    return { name, via, write, value: planValue(planning, property.value, target), autowired: false, position };
  };
  const refused = (message: string): PropertyPlan | undefined =>
    property.optional ? undefined : planned(failPlan({ code: "unknown-property", message, position }, planning));

  const steps = parsePropertyPath(name);
  if (typeof steps === "string") return refused(steps);
  let type = subject.type;
  for (const written of steps) {
    const step = withTypedKey(planning, type, written, property);
    if ("code" in step) return planned(failPlan(step, planning));
    via.push(step);
    if (via.length === steps.length) break;
    const next = stepType(classes, type, step);
    if (typeof next === "string") return refused(next);
    type = withoutNull(next);
  }
  const last = via.pop()!;
  if ("key" in last) {
    const valueType = indexedTypes(classes, type, last.key)?.value;
    if (!valueType && isSimple(type))
      return refused(`"${formatPath(via)}" of ${owner} is ${describeType(type)}, which has no index.`);
    return planned(
      { kind: "late", step: last, converted: true },
      { type: valueType ?? ANY, optional: true, owner, name },
    );
  }
  const writable = writableProperty(classes, type, last.property);
  if (writable) return planned(writable.write, writable.target);
  const indexType = type.kind === "record" ? type.value : declarationOf(classes, type)?.indexType;
  if (indexType)
    return planned({ kind: "late", step: { key: last.property }, converted: true }, { type: indexType, owner, name });
  const certain = via.length === 0 ? subject.exact && hasKnownMembers(classes, type) : isClosed(classes, type);
  const message = noSuchProperty(classes, type, last.property);
  if (certain || findMember(classes, type, last.property) || isSimple(type)) return refused(message);
  if (hasKnownMembers(classes, type)) reportDoubt(planning, { code: "unknown-property", message, position });
  const untyped = subject.exact && !subject.broken && via.length === 0;
  return planned({ kind: "late", step: last, converted: false }, { type: untyped ? UNTYPED : ANY, owner, name });
}

/** The properties that nothing has set, and that are not the class's private affair. */
function unsetProperties({ wiring, node }: Planning, { type }: Subject): WritableProperty[] {
  const { properties, injections } = node.definition;
  const parameters = declarationOf(wiring.classes, type)?.constructors?.flatMap((one) => one.parameters) ?? [];
  return writableProperties(wiring.classes, type).filter(({ name, member }) => {
    if (AWARE_PROPERTIES.has(name) || properties.some((one) => one.name === name)) return false;
    if (injections.some((one) => one.member === member.name)) return false;
    if (member.kind !== "field") return !member.hidden;
    // The constructor has filled a field of its parameter's name, if it was given anything.
    const constructed = parameters.some(
      (one) => one.name === name && (!one.optional || node.definition.constructorArguments.length > 0),
    );
    return (
      !constructed &&
      (!member.hidden || member.unset === true || member.optional === true || member.type.kind === "untyped")
    );
  });
}

function autowireByType(planning: Planning, { member, target }: WritableProperty): ValuePlan | undefined {
  const { position } = planning.node.definition;
  const { kind } = withoutNull(target.type);
  if (kind === "untyped" && member.hidden) {
    // A .d.ts file erases the types of private fields, most of which are no dependencies.
    planning.warnings.push({ ...missingTypes(describeTarget(target), position), code: "untyped-value" });
    return undefined;
  }
  if (kind === "any" || kind === "parameter" || kind === "function") return undefined;
  return planAutowired(planning, target, { required: false, ignoresName: true, position });
}

function planAutowiredProperties(planning: Planning, subject: Subject): PropertyPlan[] {
  const { wiring, node } = planning;
  const { autowire, position } = node.definition;
  if (autowire === "no" || autowire === "constructor" || subject.broken) return [];
  const byName = autowire === "byName";
  if (!byName && (subject.type.kind === "untyped" || declarationOf(wiring.classes, subject.type)?.reflected)) {
    const value = failPlan(missingTypes(`The bean "${node.name}"`, position), planning);
    return [{ name: "", via: [], write: value, value, autowired: true, position }];
  }
  return unsetProperties(planning, subject).flatMap((property) => {
    const { name, write, target } = property;
    if (isSimple(target.type) || (byName && !wiring.find(name))) return [];
    const value = byName
      ? planReference(planning, { kind: "ref", name, position }, target, "the bean of the property's name")
      : autowireByType(planning, property);
    return value ? [{ name, via: [], write, value, autowired: true, position }] : [];
  });
}

export function planProperties(planning: Planning, subject: Subject): PropertyPlan[] {
  const autowired = planAutowiredProperties(planning, subject);
  const written = planning.node.definition.properties.flatMap((one) => planProperty(planning, subject, one) ?? []);
  return autowired.length === 0 ? written : [...written, ...autowired];
}

function planInjection(planning: Planning, { type }: Subject, injection: Injection): InjectionPlan[] {
  const { member: name, position } = injection;
  const member = findMember(planning.wiring.classes, type, name);
  const owner = describeType(type);
  const parameters = member?.kind === "method" ? (member.signatures?.[0]?.parameters ?? []) : undefined;
  const values: ValuePlan[] = [];
  for (const [index, value] of injection.values.entries()) {
    const target: Target = parameters
      ? { type: UNTYPED, name, ...parameters[index], owner: `${owner}.${name}` }
      : { type: member?.writeType ?? member?.type ?? UNTYPED, optional: member?.optional, owner, name };
    const plan =
      value.kind === "autowired" ? planAutowired(planning, target, value) : planValue(planning, value, target);
    // Without an optional dependency a field keeps its initial value, and a method is not called unless it can do without.
    if (!plan && !(parameters && target.optional)) return [];
    values.push(plan ?? { kind: "constant", value: undefined });
  }
  return [{ member: name, call: parameters !== undefined, values, position }];
}

/** The old dependency-check attribute, as an injection that fails. */
function planDependencyCheck(
  planning: Planning,
  subject: Subject,
  properties: readonly PropertyPlan[],
): InjectionPlan[] {
  const { dependencyCheck, position } = planning.node.definition;
  if (dependencyCheck === "none" || isOpen(subject.type)) return [];
  const unset = unsetProperties(planning, subject).filter(({ name, target }) => {
    const checked = dependencyCheck === "all" || isSimple(target.type) === (dependencyCheck === "simple");
    return checked && !properties.some((one) => one.name === name);
  });
  if (unset.length === 0) return [];
  const message = `dependency-check="${dependencyCheck}" wants a value for ${unset.map(({ name }) => `"${name}"`).join(", ")}.`;
  const values = [failPlan({ code: "unsatisfied-dependency", message, position }, planning)];
  return [{ member: unset[0]!.name, call: false, values, position }];
}

export function planInjections(
  planning: Planning,
  subject: Subject,
  properties: readonly PropertyPlan[],
): InjectionPlan[] {
  const { injections, dependencyCheck } = planning.node.definition;
  if (injections.length === 0 && dependencyCheck === "none") return [];
  return [
    ...injections.flatMap((injection) => planInjection(planning, subject, injection)),
    ...planDependencyCheck(planning, subject, properties),
  ];
}
