import { limitProblem, type Limits } from "../errors/limits";
import type { Problem } from "../errors/problem";

/** Carries a problem out to the entry points, which add the place in the expression. */
export class Failure extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

export function fail(message: string): never {
  throw new Failure({ code: "expression-failed", message });
}

/** What one evaluation may still produce. */
export class Budget {
  #left: number;

  constructor(readonly limits: Limits) {
    this.#left = limits.expressionExpansion;
  }

  spend(amount: number): void {
    this.afford(amount);
    this.#left -= amount;
  }

  /** Fails before something of this size is made. */
  afford(amount: number): void {
    if (amount <= this.#left) return;
    const what = "The expression produces more characters, items and steps";
    throw new Failure(limitProblem(this.limits, "expressionExpansion", what));
  }

  /** One step into a value that lies `depth` collections deep. */
  enter(depth: number): void {
    this.spend(1);
    if (depth > this.limits.nesting) {
      throw new Failure(limitProblem(this.limits, "nesting", "A value in the expression is nested deeper"));
    }
  }
}
