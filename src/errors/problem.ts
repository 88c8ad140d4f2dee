import type { ErrorCode } from "./codes";
import type { SourcePosition } from "./position";

/** A second place that helps to explain a problem, such as the definition that was overridden. */
export interface RelatedPlace {
  readonly message: string;
  readonly position: SourcePosition;
}

/** A mistake as inert data. Starting throws it; `validate` lists it. */
export interface Problem {
  readonly code: ErrorCode;
  /** The cause in a sentence or two, without the position, and with secrets masked. */
  readonly message: string;
  readonly position?: SourcePosition;
  readonly related?: readonly RelatedPlace[];
  /** What it is about, where a caller acts on that: a placeholder's key, a missing bean's name. */
  readonly subject?: string;
  /** The beans that led here, outermost first. */
  readonly path?: readonly string[];
  /** Spring counts it as a fault of the file, whatever its code, as with an idref to no bean. */
  readonly inDefinition?: boolean;
  readonly cause?: unknown;
}

export function isProblem(value: object): value is Problem {
  return "code" in value && "message" in value;
}

export interface ProblemReporter {
  /** Throws when starting. Under `validate` it returns, and the caller goes on as best it can. */
  error(problem: Problem): void;
  warn(problem: Problem): void;
  /** Whether anyone reads advisory warnings, so that a start can skip the work of finding them. */
  readonly thorough: boolean;
}
