// How the reading of aspects, transactions, caches and tasks gives up, and where that becomes a problem.
import type { ErrorCode } from "../errors/codes";
import type { SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import type { Wiring } from "../wiring/wiring";

/** Unwinds the reading of a pointcut or of advice. Whoever catches it knows the position. */
export class Refusal extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

export function refuse(code: ErrorCode, message: string, position?: SourcePosition): never {
  throw new Refusal({ code, message, position });
}

/** What cannot be known here, for a reason that has been reported. */
export function unknowable(): never {
  refuse("unchecked", "It cannot be checked here.");
}

export function refusePointcut(message: string): never {
  refuse("invalid-pointcut", message);
}

/** Reports a Refusal: a start then throws, and validation goes on without the result. */
export function attempt<T>(wiring: Wiring, position: SourcePosition | undefined, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    wiring.host.problems.error({ ...error.problem, position: error.problem.position ?? position });
    return undefined;
  }
}

/** Gives a Refusal its place. */
export function placed<T>(position: SourcePosition | undefined, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof Refusal && !error.problem.position ? new Refusal({ ...error.problem, position }) : error;
  }
}
