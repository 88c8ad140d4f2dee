import { BeansException, exceptionFor } from "../errors/exceptions";
import { describeThrown } from "../errors/format";
import type { Problem } from "../errors/problem";
import { maskValue } from "../errors/secrets";
import { Evaluation, type ExpressionRequest, type ExpressionScope } from "./evaluation";
import { Budget, Failure } from "./failure";
import { formatNumber, isNumeric } from "./numbers";
import { drive } from "./task";
import { placed, type Expression } from "./tree";
import { plain } from "./values";

export type { ExpressionRequest, ExpressionScope } from "./evaluation";

/** Besides our own failures, a user's `toString` or iterator may throw wherever a value is read. */
export function problemOf(error: unknown, at: number): Problem {
  const problem: Problem =
    error instanceof Failure
      ? error.problem
      : { code: "expression-failed", message: maskValue(describeThrown(error)), cause: error };
  return { ...problem, message: placed(problem.message, at) };
}

/** Gives the expression's value, with null for undefined. What is thrown into it passes unchanged. */
export function* evaluate(
  expression: Expression,
  scope: ExpressionScope,
): Generator<ExpressionRequest, unknown, unknown> {
  const evaluation = new Evaluation(scope, new Budget(scope.limits));
  const run = drive(evaluation.start(expression.root));
  let answer: unknown;
  for (;;) {
    let step: IteratorResult<ExpressionRequest, unknown>;
    try {
      step = run.next(answer);
      if (step.done) return scope.textWanted && isNumeric(step.value) ? formatNumber(step.value) : plain(step.value);
    } catch (error) {
      throw error instanceof BeansException ? error : exceptionFor(problemOf(error, evaluation.at));
    }
    answer = yield step.value;
  }
}

export function evaluateSync(
  expression: Expression,
  scope: ExpressionScope,
  answer: (request: ExpressionRequest) => unknown,
): unknown {
  const run = evaluate(expression, scope);
  let step = run.next();
  while (!step.done) step = run.next(answer(step.value));
  return step.value;
}
