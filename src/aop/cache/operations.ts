// What the caching decorators of one method say.
import { isProblem } from "../../errors/problem";
import { didYouMean } from "../../errors/suggest";
import type { Expression } from "../../expression/parse";
import type { Annotation } from "../../types/model";
import type { Wiring } from "../../wiring/wiring";
import { Options, refuseDecorator } from "../annotations";
import { Refusal } from "../refusal";
import type { Method } from "../subject";

export const CACHE_DECORATORS = ["Cacheable", "CachePut", "CacheEvict"];

const COMMON_OPTIONS = ["cacheNames", "key", "condition", "cacheManager", "keyGenerator"];
const OWN_OPTIONS: Record<string, string[]> = {
  Cacheable: ["unless", "sync"],
  CachePut: ["unless"],
  CacheEvict: ["allEntries", "beforeInvocation"],
};

export interface CacheOperation {
  readonly annotation: Annotation;
  readonly kind: "cacheable" | "put" | "evict-before" | "evict";
  readonly cacheNames: readonly string[];
  readonly key: Expression | undefined;
  readonly condition: Expression | undefined;
  readonly conditionNeedsResult: boolean;
  readonly unless: Expression | undefined;
  readonly allEntries: boolean;
  readonly sync: boolean;
  readonly cacheManager: string | undefined;
  readonly keyGenerator: string | undefined;
}

/** The names by which an expression can use each argument. */
export function argumentVariables({ signatures }: Method): string[][] {
  const { parameters } = signatures.reduce((a, b) => (b.parameters.length > a.parameters.length ? b : a));
  return parameters.map(({ name }, index) => [`p${index}`, `a${index}`, name]);
}

function variablesIn(expression: string): string[] {
  return [...expression.matchAll(/'[^']*'|"[^"]*"|#([\p{ID_Continue}$]+)/gu)].flatMap(([, name]) => name ?? []);
}

/** A misspelt variable would be null, and every call would then share one key. */
function parseOption(
  wiring: Wiring,
  text: string | undefined,
  variables: readonly string[],
  origin: string,
): Expression | undefined {
  if (!text) return undefined;
  const { namesIn, parseExpression } = require("../../expression/parse") as typeof import("../../expression/parse");
  const expression = parseExpression(text, wiring.host.limits);
  if (isProblem(expression)) throw new Refusal(expression);
  for (const name of variablesIn(text)) {
    if (variables.includes(name)) continue;
    const hint = name === "result" ? " The method has not run yet." : didYouMean(name, variables);
    throw new Refusal({ code: "invalid-expression", message: `There is no variable #${name} here.${hint}` });
  }
  for (const name of namesIn(expression).classes) {
    const resolved = wiring.resolveClass(name, origin);
    if (isProblem(resolved)) throw new Refusal(resolved);
  }
  return expression;
}

export function readOperation(wiring: Wiring, annotation: Annotation, method: Method): CacheOperation {
  const options = new Options(annotation, [...COMMON_OPTIONS, ...OWN_OPTIONS[annotation.name]!]);
  const eviction = options.get("beforeInvocation", "boolean") ? "evict-before" : "evict";
  const kind = annotation.name === "Cacheable" ? "cacheable" : annotation.name === "CachePut" ? "put" : eviction;
  const cacheNames = options.texts("cacheNames");
  if (cacheNames.length === 0) refuseDecorator(annotation, "needs the name of a cache.");
  const [key, keyGenerator] = [options.get("key", "string"), options.get("keyGenerator", "string")];
  if (key && keyGenerator) refuseDecorator(annotation, 'takes "key" or "keyGenerator", not both.');
  const before = ["root", "this", ...argumentVariables(method).flat()];
  const condition = options.get("condition", "string");
  const { file } = annotation.position;
  const after = [...before, "result"];
  const variables = kind === "put" || kind === "evict" ? after : before;
  return {
    annotation,
    kind,
    cacheNames,
    key: parseOption(wiring, key, variables, file),
    condition: parseOption(wiring, condition, variables, file),
    conditionNeedsResult: variablesIn(condition ?? "").includes("result"),
    unless: parseOption(wiring, options.get("unless", "string"), after, file),
    allEntries: options.get("allEntries", "boolean") ?? false,
    sync: options.get("sync", "boolean") ?? false,
    cacheManager: options.get("cacheManager", "string"),
    keyGenerator,
  };
}
