import type { InnerBeanValue, RefValue } from "../definitions/values";
import type { SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import { didYouMean } from "../errors/suggest";
import { describeType } from "../types/describe";
import type { Type } from "../types/model";
import { alternativesOf, asCollection, isOpen, isSameClass, matchDeclared, withoutNull } from "../types/relations";
import { isAssignable } from "../types/structural";
import { findConverter } from "./converters";
import { asOptionsType, mismatch } from "./mismatch";
import { constantPlan, failPlan } from "./plan";
import type { BeanNode, Fit, Planning, Target, ValuePlan } from "./plan";
import { isClosed } from "./properties-of";
import type { Wiring } from "./wiring";

/** From best to worst. "convertible" and "unknown" are settled at run time. */
export type Suitability = "declared" | "structural" | "convertible" | "unknown" | "no";

const COSTS: Readonly<Record<Suitability, number>> = { declared: 0, structural: 2, convertible: 3, unknown: 1, no: 10 };

const SCALARS = new Set(["string", "number", "boolean", "bigint", "literal", "enum"]);

function mayConvert(wiring: Wiring, source: Type, target: Type): boolean {
  const from = asCollection(wiring.classes, source);
  if (from.kind === "string" || from.kind === "null" || from.kind === "undefined") return target.kind !== "function";
  switch (target.kind) {
    case "array":
    case "set":
    case "tuple":
      if (from.kind === "array" || from.kind === "set" || from.kind === "tuple") return true;
      return target.kind !== "tuple" && suitability(wiring, source, target.element) !== "no";
    case "map":
    case "record":
      return from.kind === "map" || from.kind === "record";
    case "object":
      return (from.kind === "map" || from.kind === "record") && asOptionsType(wiring.classes, target) !== undefined;
    case "promise":
      return true;
    case "string":
      return SCALARS.has(from.kind);
    case "number":
    case "bigint":
      return from.kind === "number" || from.kind === "bigint";
    default:
      return false;
  }
}

/** `exact`: the value will be of the source type itself, and not of some subtype. */
export function suitability(wiring: Wiring, given: Type, wanted: Type, exact = true): Suitability {
  const { classes } = wiring;
  const source = withoutNull(given);
  const target = withoutNull(wanted);
  if (isOpen(target)) return "declared";
  if (isOpen(source)) return "unknown";
  if (source.kind === "union") {
    return source.types.every((one) => suitability(wiring, one, target, exact) === "no") ? "no" : "unknown";
  }
  const targets = alternativesOf(target);
  if (targets.some((one) => one.kind === "object" && matchDeclared(classes, source, one))) return "declared";
  if (findConverter(wiring, source, target)) return "convertible";
  if (isAssignable(classes, source, target)) {
    // What a collection holds, and which literal a scalar is, shows only at run time.
    if (source.kind === "object") return "structural";
    return source.kind === target.kind && !/^(array|set|map|record|tuple|enum|literal)$/.test(source.kind)
      ? "declared"
      : "unknown";
  }
  if (targets.some((one) => mayConvert(wiring, source, one))) return "convertible";
  const mayBeSubtype =
    !exact &&
    source.kind === "object" &&
    targets.some(
      (one) =>
        matchDeclared(classes, one, source) ||
        (one.kind === "object" && !isClosed(classes, source) && !isClosed(classes, one)),
    );
  return mayBeSubtype ? "unknown" : "no";
}

/** Judges a value of type `source` for a target, and counts the cost. `what` names the value in a message. */
export function judge(
  planning: Planning,
  source: Type,
  target: Target,
  { exact, what, position }: { exact: boolean; what: () => string; position: SourcePosition | undefined },
): Fit {
  const found = suitability(planning.wiring, source, target.type, exact);
  planning.cost += isOpen(target.type) ? 1 : COSTS[found];
  if (found !== "no") return { target, position, verified: found === "declared" || found === "structural" };
  const sameName = describeType(source) === describeType(withoutNull(target.type));
  const given = `${what()} is of ${sameName ? "a type of that name from another module" : `type ${describeType(source)}`}`;
  const problem = mismatch("type-mismatch", target, given, position);
  planning.problems.push(problem);
  return { target, position, verified: false, mismatch: problem };
}

function isExact(wiring: Wiring, node: BeanNode | undefined): boolean {
  if (!node) return false;
  const { resolved, product } = wiring.shapeOf(node);
  return resolved !== undefined && product === undefined && node.definition.factoryMethodName === undefined;
}

export function unknownBean(wiring: Wiring, name: string, position?: SourcePosition): Problem {
  const canonical = wiring.host.registry.canonicalName(name);
  const profile = wiring.host.registry.dormant.get(canonical);
  if (profile !== undefined) {
    const message = `No bean is named "${name}" here. It is defined under the profile "${profile}", which is not active.`;
    return { code: "unknown-bean", message, position, subject: canonical };
  }
  const message =
    canonical === name
      ? `No bean is named "${name}".${didYouMean(name, wiring.knownNames())}`
      : `"${name}" is an alias of "${canonical}", but no bean has that name.${didYouMean(canonical, wiring.knownNames())}`;
  return { code: "unknown-bean", message, position, subject: canonical };
}

export function abstractBean(name: string, position?: SourcePosition): Problem {
  return { code: "abstract-bean", message: `The bean "${name}" is abstract: it can only be a parent.`, position };
}

export function notAFactoryBean(name: string, position?: SourcePosition): Problem {
  return { code: "type-mismatch", message: `"&${name}" asks for a FactoryBean, but "${name}" is not one.`, position };
}

export function planReference(planning: Planning, ref: RefValue, target: Target, reason?: string): ValuePlan {
  const { wiring } = planning;
  const { toParent, position } = ref;
  if (wiring.host.unresolved.has(ref.name)) return constantPlan(undefined);
  const found = (toParent ? wiring.parent : wiring)?.find(ref.name);
  if (!found) {
    const message = `"${ref.name}" is to come from the parent context, but there is none.`;
    const orphan: Problem = { code: "unknown-bean", message, position, subject: ref.name };
    const from = toParent ? wiring.parent : wiring;
    return failPlan(from ? unknownBean(from, ref.name, position) : orphan, planning);
  }
  if (found.node?.definition.abstract) return failPlan(abstractBean(found.name, position), planning);
  const wantsFactory = ref.name.startsWith("&");
  const name = wantsFactory ? `&${found.name}` : found.name;
  const type = found.wiring.typeOfFound(found, wantsFactory);
  if (wantsFactory && found.node && isExact(found.wiring, found.node)) {
    return failPlan(notAFactoryBean(found.name, position), planning);
  }
  if (isSameClass(type, target.type) && !ref.deferred)
    return { kind: "bean", name, toParent, reason, target, position, verified: true };
  const exact = isExact(found.wiring, found.node);
  const fit = judge(planning, type, target, { exact, what: () => `the bean "${ref.name}"`, position });
  const plan: ValuePlan = { kind: "bean", name, toParent, reason, ...fit };
  return ref.deferred ? { kind: "deferred", source: plan, type } : plan;
}

export function planInnerBean(planning: Planning, value: InnerBeanValue, target: Target): ValuePlan {
  const { wiring } = planning;
  const node = wiring.innerNode(planning.node, value);
  const { instance, product } = wiring.shapeOf(node);
  const position = value.position ?? node.definition.position;
  const fit = judge(planning, product ?? instance, target, {
    exact: isExact(wiring, node),
    what: () => "this bean",
    position,
  });
  const plan: ValuePlan = { kind: "inner", node, ...fit };
  return node.definition.scopedProxy && !fit.mismatch
    ? { kind: "deferred", source: plan, type: product ?? instance }
    : plan;
}
