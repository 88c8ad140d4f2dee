import type { ErrorCode } from "./codes";
import { formatProblem } from "./format";
import { plainPosition, type SourcePosition } from "./position";
import type { Problem } from "./problem";

/** The root of every error that the container throws. `message` is the whole report, code frame included. */
export class BeansException extends Error {
  override name = "BeansException";
  /** Stable across releases; docs/diagnostics.md lists them. */
  readonly code: ErrorCode;
  readonly position: SourcePosition | undefined;
  /** The beans that were being created, outermost first. */
  readonly path: readonly string[];
  readonly #problem: Problem;

  constructor(problem: Problem) {
    super(formatProblem(problem), "cause" in problem ? { cause: problem.cause } : undefined);
    this.code = problem.code;
    this.position = problem.position && plainPosition(problem.position);
    this.path = problem.path ?? [];
    this.#problem = problem;
  }

  /** @internal */
  get problem(): Problem {
    return this.#problem;
  }
}

export class BeanDefinitionStoreException extends BeansException {
  override name = "BeanDefinitionStoreException";
}

export class CannotLoadBeanClassException extends BeansException {
  override name = "CannotLoadBeanClassException";
}

export class NoSuchBeanDefinitionException extends BeansException {
  override name = "NoSuchBeanDefinitionException";
}

export class NoUniqueBeanDefinitionException extends NoSuchBeanDefinitionException {
  override name = "NoUniqueBeanDefinitionException";
}

export class BeanNotOfRequiredTypeException extends BeansException {
  override name = "BeanNotOfRequiredTypeException";
}

export class TypeMismatchException extends BeansException {
  override name = "TypeMismatchException";
}

export class InvalidPropertyException extends BeansException {
  override name = "InvalidPropertyException";
}

export class BeanCreationException extends BeansException {
  override name = "BeanCreationException";
}

export class BeanCurrentlyInCreationException extends BeanCreationException {
  override name = "BeanCurrentlyInCreationException";
}

export class BeanIsAbstractException extends BeanCreationException {
  override name = "BeanIsAbstractException";
}

function classFor(code: ErrorCode): typeof BeansException {
  switch (code) {
    case "unknown-class":
    case "unknown-export":
    case "class-load-failed":
      return CannotLoadBeanClassException;
    case "unknown-bean":
    case "unknown-parent":
    case "no-candidate":
    case "duplicate-class":
      return NoSuchBeanDefinitionException;
    case "ambiguous-candidates":
      return NoUniqueBeanDefinitionException;
    case "invalid-value":
    case "type-mismatch":
      return TypeMismatchException;
    case "unknown-property":
      return InvalidPropertyException;
    case "circular-dependency":
      return BeanCurrentlyInCreationException;
    case "abstract-bean":
      return BeanIsAbstractException;
    case "not-instantiable":
    case "missing-types":
    case "unknown-method":
    case "unknown-scope":
    case "argument-mismatch":
    case "unsatisfied-dependency":
    case "invalid-expression":
    case "invalid-pointcut":
    case "creation-failed":
    case "expression-failed":
    case "async-required":
    case "scope-inactive":
      return BeanCreationException;
    case "invalid-options":
    case "context-closed":
    case "listener-failed":
    case "task-failed":
    case "close-failed":
    case "close-timeout":
    case "message-not-found":
      return BeansException;
    default:
      return BeanDefinitionStoreException;
  }
}

/** The exception that Spring throws for this kind of problem. */
export function exceptionFor(problem: Problem): BeansException {
  return problem.inDefinition ? new BeanDefinitionStoreException(problem) : new (classFor(problem.code))(problem);
}
