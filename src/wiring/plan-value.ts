import type { ListValue, MapValue, RefValue, Value } from "../definitions/values";
import { isProblem } from "../errors/problem";
import { ANY, STRING, UNTYPED, type Type } from "../types/model";
import { alternativesOf, isOpen, withoutNull } from "../types/relations";
import { elementType, fitsTuple } from "./convert-text";
import { findConverter } from "./converters";
import { asOptionsType, mismatch, missingOptions, optionTarget, refusesNull, type OptionsType } from "./mismatch";
import {
  bestOf,
  constantPlan,
  describeTarget,
  failPlan,
  startPlanning,
  type Planning,
  type Target,
  type ValuePlan,
} from "./plan";
import { planAutowired } from "./plan-autowired";
import { judge, planInnerBean, planReference, unknownBean } from "./plan-reference";
import { planConstant, planExpression, planText } from "./plan-text";
import { findStaticField, followPath, isExpression, predictValue } from "./predict-value";

/** How one written value becomes what its target needs. */
export function planValue(planning: Planning, value: Value, target: Target): ValuePlan {
  const { wiring, node } = planning;
  const { position } = value;
  const converted = (source: ValuePlan, type: Type): ValuePlan => {
    judge(planning, type, target, { exact: false, what: () => "this value", position });
    return { kind: "converted", source, target, position };
  };
  switch (value.kind) {
    case "text":
      return planText(planning, value, target);
    case "null":
      return refusesNull(target)
        ? failPlan(mismatch("invalid-value", target, "got null", position), planning)
        : constantPlan(null);
    case "ref":
      return planRef(planning, value, target);
    case "idref": {
      if (wiring.host.unresolved.has(value.name)) return constantPlan(undefined);
      if (wiring.find(value.name)) return planConstant(planning, value.name, target, position);
      return failPlan({ ...unknownBean(wiring, value.name, position), inDefinition: true }, planning);
    }
    case "bean": {
      const plan = planInnerBean(planning, value, target);
      if (plan.kind === "inner" && !plan.mismatch) checkContents(planning, plan.node, target);
      return plan;
    }
    case "list":
    case "set":
    case "array":
    case "map":
    case "props":
      return planCollection(planning, value, target);
    case "constant": {
      if (wiring.host.unresolved.has(value.field)) return constantPlan(undefined);
      const field = findStaticField(wiring, node, value);
      if (isProblem(field)) return failPlan(field, planning);
      if ("value" in field) return planConstant(planning, field.value, target, position);
      return converted({ kind: "static", resolved: field.resolved, member: field.member }, field.type);
    }
    case "path": {
      const source = planValue(planning, value.target, { ...target, type: ANY });
      if (wiring.host.unresolved.has(value.path)) return source;
      const reached = followPath(wiring, node, value);
      if (isProblem(reached)) return failPlan(reached, planning);
      return converted({ kind: "path", source, path: reached.steps, position }, reached.type);
    }
    case "autowired":
      return planAutowired(planning, target, value) ?? constantPlan(undefined);
    case "object":
      // The reader leaves an undefined object where it reported an element that it does not know.
      return value.value === undefined
        ? constantPlan(undefined)
        : planConstant(planning, value.value, target, position);
  }
}

function planRef(planning: Planning, value: RefValue, target: Target): ValuePlan {
  const { name, position } = value;
  if (isExpression(name) && !planning.wiring.host.unresolved.has(name)) {
    const source = planExpression(
      planning,
      { kind: "text", text: name, position },
      { type: STRING, owner: "A ref names a bean, so it", name: "" },
    );
    if (source.kind === "constant") return planReference(planning, { ...value, name: String(source.value) }, target);
    return { kind: "converted", source: { kind: "bean-named", source }, target, position };
  }
  const plan = planReference(planning, value, target);
  const found = plan.kind === "bean" && !plan.verified && !plan.mismatch ? planning.wiring.find(plan.name) : undefined;
  if (found?.node && found.wiring === planning.wiring) checkContents(planning, found.node, target);
  return plan;
}

let checkingContents = false;

/** A util:list is converted when it is injected. Its items are written down, so `validate` can try them beforehand. */
function checkContents(planning: Planning, node: Planning["node"], target: Target): void {
  const { value, valueTypeName } = node.definition;
  const isText = value?.kind === "text" && valueTypeName === "java.lang.String";
  if (!planning.wiring.host.problems.thorough || checkingContents || node.problem) return;
  if (!value || !(isText || "items" in value || "entries" in value)) return;
  const trial = startPlanning({ wiring: planning.wiring, node });
  checkingContents = true;
  try {
    planValue(trial, value, target);
  } finally {
    checkingContents = false;
  }
  planning.problems.push(
    ...trial.problems.filter(({ code }) => /^(invalid-value|type-mismatch|unknown-property)$/.test(code)),
  );
}

function planCollection(planning: Planning, value: ListValue | MapValue, target: Target): ValuePlan {
  const { wiring, node } = planning;
  const { position } = value;
  const type = withoutNull(target.type);
  const plan = (trial: Planning, to: Type): ValuePlan =>
    "items" in value
      ? planItems(trial, value, { ...target, type: to })
      : planEntries(trial, value, { ...target, type: to });
  if (findConverter(wiring, predictValue(wiring, node, value), type)) {
    return { kind: "converted", source: plan(planning, ANY), target, position };
  }
  const takes = (one: Type): boolean =>
    isOpen(one) ||
    one.kind === "array" ||
    one.kind === "set" ||
    ("items" in value
      ? one.kind === "tuple"
      : one.kind === "map" || one.kind === "record" || asOptionsType(wiring.classes, one) !== undefined);
  const takers = alternativesOf(type).filter(takes);
  // The direct call keeps the stack shallow for lists nested up to the limit.
  if (takers.length === 1 && "items" in value) return planItems(planning, value, { ...target, type: takers[0]! });
  if (takers.length > 0) return bestOf(planning, takers, plan);
  // Spring unwraps an array of one.
  if (value.kind === "array" && value.items.length === 1) return planValue(planning, value.items[0]!, target);
  plan(planning, ANY);
  return failPlan(mismatch("type-mismatch", target, `got a <${value.kind}>`, position), planning);
}

/** The items of something untyped are untyped; those of `unknown` may be anything. */
const contentsOfOpen = (type: Type): Type => (type.kind === "untyped" ? UNTYPED : ANY);

function planItems(planning: Planning, value: ListValue, target: Target): ValuePlan {
  const { type } = target;
  const typed = type.kind === "array" || type.kind === "set" || type.kind === "tuple" ? type : undefined;
  if (typed?.kind === "tuple" && !fitsTuple(typed, value.items.length)) {
    return failPlan(mismatch("type-mismatch", target, `got ${value.items.length} items`, value.position), planning);
  }
  const written = value.kind === "set" ? "set" : "array";
  const kind = !typed ? written : typed.kind === "set" ? "set" : "array";
  if (kind !== written) planning.cost++;
  const items: ValuePlan[] = [];
  for (const item of written === "set" ? withoutRepeats(value.items) : value.items) {
    const itemType = typed ? elementType(typed, items.length) : contentsOfOpen(type);
    items.push(planValue(planning, item, { ...target, type: itemType, optional: true }));
  }
  return { kind, items, sort: value.sorted ? "natural" : undefined };
}

/** A <set> drops what is written twice before anything is converted or created, even on the way to an array. */
function withoutRepeats(items: readonly Value[]): Value[] {
  const keyOf = (item: Value): unknown =>
    item.kind === "text"
      ? `${item.typeName}:${item.text}`
      : item.kind === "ref"
        ? `&${item.name}`
        : item.kind === "null"
          ? null
          : item;
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}

function planEntries(planning: Planning, value: MapValue, target: Target): ValuePlan {
  const { type } = target;
  if (type.kind === "array" || type.kind === "set") {
    planning.cost += 3;
    return { kind: type.kind, items: [planValue(planning, value, { ...target, type: type.element })] };
  }
  const options = asOptionsType(planning.wiring.classes, type);
  if (options) return planOptions(planning, value, target, options);
  if (type.kind === "untyped" && value.kind === "map") {
    const message = `The type of ${describeTarget(target)} is not known, so it gets a Map. For an options object, declare the type in TypeScript, JSDoc or a .d.ts file, or write <props>.`;
    planning.warnings.push({ code: "untyped-value", message, position: value.position });
  }
  const written = value.kind === "map" ? "map" : "record";
  const kind = type.kind === "map" || type.kind === "record" ? type.kind : written;
  if (kind !== written) planning.cost++;
  const keyType = type.kind === "map" ? type.key : kind === "record" ? STRING : ANY;
  const valueType = type.kind === "map" || type.kind === "record" ? type.value : contentsOfOpen(type);
  const entries = value.entries.map(([key, item]) => {
    const name = key.kind === "text" ? `${target.name}[${key.text}]` : target.name;
    return [
      planValue(planning, key, { ...target, type: keyType }),
      planValue(planning, item, { ...target, name, type: valueType, optional: true }),
    ] as const;
  });
  return { kind, entries, sort: value.sorted ? "natural" : undefined };
}

function planOptions(planning: Planning, value: MapValue, target: Target, options: OptionsType): ValuePlan {
  const before = planning.problems.length;
  const keys = new Set<unknown>();
  const entries = value.entries.map(([key, item]) => {
    const keyPlan = planValue(planning, key, { ...target, type: STRING });
    const name = keyPlan.kind === "constant" ? keyPlan.value : undefined;
    keys.add(name);
    const field = typeof name === "string" ? optionTarget(options, name, key.position) : { ...target, type: UNTYPED };
    return [keyPlan, isProblem(field) ? failPlan(field, planning) : planValue(planning, item, field)] as const;
  });
  planning.cost++;
  // A misspelt key already explains why a field is missing.
  const explained = planning.problems.slice(before).some(({ code }) => code === "unknown-property");
  const missing = explained || keys.has(undefined) ? undefined : missingOptions(options, keys);
  if (!missing) return { kind: "record", entries };
  // Among several types that might take the entries, the one that lacks nothing is meant.
  planning.cost += 100;
  return failPlan(mismatch("type-mismatch", target, missing, value.position), planning);
}
