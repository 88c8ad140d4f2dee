import type { ErrorPattern, TransactionDefinition } from "./definition";

/** Java's roots all stand for Error, each a little further from the thrown class than the one before. */
const JAVA_ROOTS = ["RuntimeException", "Exception", "Throwable"];

interface Ancestor {
  readonly prototype: object;
  readonly names: readonly string[];
}

function ancestorsOf(error: unknown): Ancestor[] {
  const ancestors: Ancestor[] = [];
  if (typeof error !== "object" || error === null) return ancestors;
  let prototype = Object.getPrototypeOf(error) as object | null;
  for (; prototype && Object.getPrototypeOf(prototype); prototype = Object.getPrototypeOf(prototype) as object) {
    const names: unknown[] = [prototype.constructor?.name];
    // An error's own `name` survives minification, where its class's name does not.
    if (ancestors.length === 0 && Object.hasOwn(error, "name")) names.push((error as Error).name);
    ancestors.push({ prototype, names: names.filter((name) => typeof name === "string") });
  }
  return ancestors;
}

/** The steps from the thrown class up to the one that matches, or -1. */
function distance(pattern: ErrorPattern, ancestors: readonly Ancestor[]): number {
  if (typeof pattern !== "string") return ancestors.findIndex(({ prototype }) => prototype === pattern.prototype);
  const text = pattern.trim();
  const simple = text.split(/[.#]/).at(-1) ?? text;
  // As in Spring, a bare name may be a part of the class's name. Classes here have no package to compare.
  const matches = (name: string): boolean => (simple === text ? name.includes(text) : name === simple);
  const index = ancestors.findIndex(({ names }) => names.some(matches));
  const root = JAVA_ROOTS.indexOf(text.replace(/^java\.lang\./, ""));
  const isError = ancestors.at(-1)?.names.includes("Error");
  return index < 0 && root >= 0 && isError ? ancestors.length + root : index;
}

/** The rule nearest to the error's class decides. A tie, or no rule, rolls back. */
export function rollsBackOn(error: unknown, { rollbackFor = [], noRollbackFor = [] }: TransactionDefinition): boolean {
  if (noRollbackFor.length === 0) return true;
  const ancestors = ancestorsOf(error);
  const nearest = (patterns: readonly ErrorPattern[]): number =>
    Math.min(...patterns.map((pattern) => distance(pattern, ancestors)).filter((steps) => steps >= 0));
  return nearest(rollbackFor) <= nearest(noRollbackFor);
}
