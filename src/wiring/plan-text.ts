import type { TextValue } from "../definitions/values";
import { BeansException } from "../errors/exceptions";
import { isProblem } from "../errors/problem";
import { isSecretName } from "../errors/secrets";
import { ANY } from "../types/model";
import { isOpen, withoutNull } from "../types/relations";
import { convertText, type TextTarget } from "./convert-text";
import { convertValue } from "./convert-value";
import { mismatch, quoteValue, refusalOf } from "./mismatch";
import { looksLikeScalar } from "./parse-scalars";
import { constantPlan, describeTarget, failPlan, type Planning, type Target, type ValuePlan } from "./plan";
import { judge, suitability } from "./plan-reference";
import { analyzeExpression, isExpression, originOf } from "./predict-value";
import { isObject, typeOfValue } from "./runtime-types";

function refusedText(planning: Planning, value: TextValue, target: Target, why: string): ValuePlan {
  const { wiring } = planning;
  const keys = value.placeholders?.map(({ key }) => key) ?? [];
  const quoted = quoteValue(value.text, target.name, ...keys);
  const from = keys.length > 0 ? ` (from ${keys.map((key) => `\${${key}}`).join(", ")})` : "";
  // A suggestion would give a masked value away.
  const reason = quoted === JSON.stringify(value.text) ? why : why.replace(/ Did you mean.*/s, "");
  const beanType = wiring.typeOfBean(value.text.trim());
  const meantRef =
    beanType && ["declared", "structural", "convertible"].includes(suitability(wiring, beanType, target.type));
  const hint = meantRef ? `. Did you mean ref=${JSON.stringify(value.text.trim())}?` : "";
  return failPlan(mismatch("invalid-value", target, refusalOf(quoted + from, reason) + hint, value.position), planning);
}

function planPlainText(planning: Planning, value: TextValue, target: Target & TextTarget): ValuePlan {
  const { text, position } = value;
  const conversion = convertText(
    planning.wiring,
    text,
    value.placeholders?.some(({ list }) => list) ? { ...target, isList: true } : target,
  );
  if ("refused" in conversion) return refusedText(planning, value, target, conversion.refused);
  if (target.type.kind === "untyped" && looksLikeScalar(text)) {
    const message = `The type of ${describeTarget(target)} is not known, so its value stays text. Declare the type in TypeScript, JSDoc or a .d.ts file, or write type="int", "double", "boolean" or "String" on a <value> or <constructor-arg>.`;
    planning.warnings.push({ code: "untyped-value", message, position });
  }
  if (withoutNull(target.type).kind !== "string") planning.cost += "value" in conversion ? 1 : 2;
  return "value" in conversion ? constantPlan(conversion.value) : { kind: "fresh", ...conversion };
}

/** A value that is known now. A scalar is converted now too, so that a mistake shows before anything runs. */
export function planConstant(
  planning: Planning,
  value: unknown,
  target: Target,
  position: TextValue["position"],
): ValuePlan {
  const { wiring } = planning;
  if (isOpen(target.type)) return constantPlan(value);
  if (typeof value === "string") return planPlainText(planning, { kind: "text", text: value, position }, target);
  if (isObject(value) || wiring.converters.length > 0)
    return { kind: "converted", source: constantPlan(value), target, position };
  if (typeOfValue(wiring.classes, value).kind !== withoutNull(target.type).kind) planning.cost++;
  try {
    const converted = convertValue(wiring, value, target);
    return isObject(converted)
      ? { kind: "converted", source: constantPlan(value), target, position }
      : constantPlan(converted);
  } catch (error) {
    if (!(error instanceof BeansException)) throw error;
    return failPlan({ ...error.problem, position }, planning);
  }
}

export function planExpression(planning: Planning, value: TextValue, target: Target): ValuePlan {
  const { position } = value;
  const origin = originOf(value, planning.node);
  const { expression, type, problems, constant } = analyzeExpression(planning.wiring, value.text, origin);
  const keys = value.placeholders?.map(({ key }) => key) ?? [];
  if (problems.length > 0 && [target.name, ...keys].some(isSecretName)) {
    // The expression's own problem would quote a part of the secret.
    const message = `The value of ${describeTarget(target)} holds "#{", so it is read as an expression, which fails. If it is meant as text, write "#{'#'}{" in the place of "#{".`;
    return failPlan({ code: "invalid-expression", message, position }, planning);
  }
  if (!expression) return failPlan({ ...problems[0]!, position }, planning);
  const placed = problems.map((problem) => ({ ...problem, position }));
  planning.problems.push(...placed);
  const textWanted = withoutNull(target.type).kind === "string";
  const isFinal = constant && !isObject(constant.value) && !(textWanted && typeof constant.value === "number");
  if (isFinal) return planConstant(planning, constant.value, target, position);
  judge(planning, type, target, { exact: false, what: () => "the expression's result", position });
  return {
    kind: "converted",
    source: { kind: "expression", expression, origin, textWanted, foreseen: placed[0], position },
    target,
    position,
  };
}

export function planText(planning: Planning, value: TextValue, target: Target): ValuePlan {
  const { wiring, node } = planning;
  const { text, typeName, position } = value;
  if (wiring.host.unresolved.has(text)) return constantPlan(undefined);
  const origin = originOf(value, node);
  const plan = (to: Target & TextTarget): ValuePlan =>
    isExpression(text) ? planExpression(planning, value, to) : planPlainText(planning, value, to);
  if (typeName === undefined) return plan({ ...target, origin });
  const named = wiring.namedType(typeName, origin);
  if (isProblem(named)) return failPlan({ ...named, position }, planning);
  const source = plan({ ...target, ...named, optional: target.optional || isOpen(target.type), origin });
  if (source.kind === "fail" || isOpen(target.type)) return source;
  if (source.kind === "constant") return planConstant(planning, source.value, target, position);
  judge(planning, named.type === ANY ? target.type : named.type, target, {
    exact: false,
    what: () => "this value",
    position,
  });
  return { kind: "converted", source, target, position };
}
