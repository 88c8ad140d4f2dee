import {
  BeanCreationException,
  BeansException,
  CannotLoadBeanClassException,
  exceptionFor,
} from "../errors/exceptions";
import { describeThrown, formatBeanPath } from "../errors/format";
import type { SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import { maskValue } from "../errors/secrets";
import { pathTo, type Creation } from "./creation";

/** Errors that already say which bean failed, so that the beans above it pass them on as they are. */
const blamed = new WeakSet<BeansException>();

export function describeStage({ stage, member }: Creation): string {
  return member === undefined ? stage : `${stage} "${member}"`;
}

/** As in Spring, what stops a bean is a BeanCreationException; the specific error, or the user's, is its cause. */
export function blame(creation: Creation, error: unknown): BeansException {
  if (error instanceof BeansException && blamed.has(error)) return error;
  const path = pathTo(creation);
  const position = creation.position ?? creation.node?.definition.position;
  let result: BeansException;
  if (error instanceof BeansException) {
    const problem = { ...error.problem, position: error.problem.position ?? position, path };
    const placed = new (error.constructor as typeof BeansException)(problem);
    const standsAlone = placed instanceof BeanCreationException || placed instanceof CannotLoadBeanClassException;
    // Node prints the cause's stack under an uncaught error, which would repeat the whole report.
    if (!standsAlone) placed.stack = `${placed.name}: ${problem.message}`;
    result = standsAlone ? placed : new BeanCreationException({ ...problem, cause: placed });
  } else {
    const where = creation.stage === "" ? "" : ` in its ${describeStage(creation)}`;
    const message = `The bean "${path.at(-1)}" failed${where}: ${maskValue(describeThrown(error))}`;
    result = exceptionFor({ code: "creation-failed", message, position, path, cause: error });
  }
  blamed.add(result);
  return result;
}

export function asyncRequired(what: string): BeansException {
  const message = `${what} Start the context with its asynchronous create(), as in "await ClassPathXmlApplicationContext.create(…)". Ask for a lazy or prototype bean with "await getBeanAsync(…)", also before a proxy or provider first uses it.`;
  return exceptionFor({ code: "async-required", message });
}

export function contextClosed(name?: string): BeansException {
  const message =
    name === undefined ? "The context is closed." : `The bean "${name}" cannot be created: the context is closing.`;
  return exceptionFor({ code: "context-closed", message });
}

export type CycleCause = "constructor" | "unshared" | "depends-on";

const CYCLE_ADVICE: Readonly<Record<CycleCause, string>> = {
  constructor:
    "A bean cannot be handed out before it is constructed. Inject one of them through a property, or with @Lazy().",
  unshared: "Only singletons can refer to each other.",
  "depends-on": "Each of them must be started before the next.",
};

/** `names` ends with the name that it starts with. */
export function cycleProblem(names: readonly string[], cause: CycleCause, position?: SourcePosition): Problem {
  const message = `These beans need each other: ${formatBeanPath(names)}. ${CYCLE_ADVICE[cause]}`;
  return { code: "circular-dependency", message, position };
}

export function cycleError(from: Creation, name: string, cause: CycleCause): BeansException {
  const path = pathTo(from);
  const start = path.lastIndexOf(name);
  return exceptionFor(cycleProblem(start < 0 ? [name, ...path, name] : [...path.slice(start), name], cause));
}
