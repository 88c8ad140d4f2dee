// Runs a condition that the user gave to Conditional.
import { exceptionFor } from "../../errors/exceptions";
import { describeThrown } from "../../errors/format";
import type { SourcePosition } from "../../errors/position";
import { maskValue } from "../../errors/secrets";
import { isPromise } from "../../factory/user-calls";
import type { Condition, ConditionContext } from "../conditions";

export function evaluateCondition(
  condition: unknown,
  context: ConditionContext,
  name: string,
  position: SourcePosition,
): boolean {
  let answer: unknown;
  try {
    const isClass = typeof (condition as { prototype?: Partial<Condition> }).prototype?.matches === "function";
    answer = isClass
      ? new (condition as new () => Condition)().matches(context)
      : (condition as Condition["matches"])(context);
  } catch (cause) {
    const message = `The condition ${name} failed: ${maskValue(describeThrown(cause))}`;
    throw exceptionFor({ code: "invalid-decorator", message, position, cause });
  }
  if (typeof answer === "boolean") return answer;
  // The error below stands for its rejection too, which must not end the process.
  if (isPromise(answer)) answer.catch(() => undefined);
  const message = `The condition ${name} must return true or false, and cannot be async.`;
  throw exceptionFor({ code: "invalid-decorator", message, position });
}
