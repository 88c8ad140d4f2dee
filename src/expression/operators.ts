import { JdkClass } from "./builtin";
import { fail, type Budget } from "./failure";
import { calculate, compareNumbers, isNumeric, isWhole, negate, type Arithmetic } from "./numbers";
import { matchesWhole } from "./regex";
import { repeatText } from "./text-methods";
import type { BinaryOperator, UnaryOperator } from "./tree";
import { areEqual, charge, compareValues, describeValue, itemsOf, plain, toBoolean, toText } from "./values";

export function applyUnary(operator: UnaryOperator, operand: unknown): unknown {
  if (operator === "!") return !toBoolean(operand);
  if (!isNumeric(operand)) fail(`"${operator}" needs a number, not ${describeValue(operand)}.`);
  return operator === "-" ? negate(operand) : operand;
}

function mismatch(operator: string, left: unknown, right: unknown): never {
  return fail(`"${operator}" cannot be applied to ${describeValue(left)} and ${describeValue(right)}.`);
}

function arithmetic(operator: Arithmetic, left: unknown, right: unknown, budget: Budget): unknown {
  if (isNumeric(left) && isNumeric(right)) return calculate(operator, left, right, budget);
  if (operator === "+" && (typeof left === "string" || typeof right === "string")) {
    const [start, end] = [toText(left, budget), toText(right, budget)];
    // Only what is added is charged, so that a long chain costs its length and not the square of it.
    budget.spend(Math.min(start.length, end.length));
    budget.afford(start.length + end.length);
    return start + end;
  }
  if (typeof left === "string" && isWhole(right)) {
    if (operator === "*") return charge(repeatText(left, Math.max(0, Number(right)), { budget }), budget);
    if (operator === "-" && left.length === 1) return String.fromCharCode(left.charCodeAt(0) - Number(right));
  }
  return mismatch(operator, left, right);
}

function isInstance(value: unknown, type: unknown): boolean {
  if (type instanceof JdkClass) return value !== null && (type.parts.isInstance?.(value) ?? false);
  if (typeof type !== "function") fail(`"instanceof" needs a class, as T(…) gives, not ${describeValue(type)}.`);
  return plain(value) instanceof type;
}

function isBetween(value: unknown, range: unknown): boolean {
  if (!Array.isArray(range) || range.length !== 2) fail('"between" needs a list of two bounds, such as {1, 10}.');
  const [low, high] = itemsOf(range);
  return compareValues(value, low) >= 0 && compareValues(value, high) <= 0;
}

export function applyBinary(
  operator: Exclude<BinaryOperator, "and" | "or">,
  left: unknown,
  right: unknown,
  budget: Budget,
): unknown {
  switch (operator) {
    case "==":
    case "!=": {
      const equal =
        isNumeric(left) && isNumeric(right) ? compareNumbers(left, right) === 0 : areEqual(left, right, budget);
      return equal === (operator === "==");
    }
    case "<":
      return compareValues(left, right) < 0;
    case "<=":
      return compareValues(left, right) <= 0;
    case ">":
      return compareValues(left, right) > 0;
    case ">=":
      return compareValues(left, right) >= 0;
    case "between":
      return isBetween(left, right);
    case "instanceof":
      return isInstance(left, right);
    case "matches":
      if (left === null || typeof right !== "string") return mismatch(operator, left, right);
      return matchesWhole(toText(left, budget), right, budget);
    default:
      return arithmetic(operator, left, right, budget);
  }
}
