// What the caching decorators of one method say.
import type { SourcePosition } from "../../errors/position";
import { isProblem } from "../../errors/problem";
import { didYouMean } from "../../errors/suggest";
import type { Expression } from "../../expression/parse";
import { UNTYPED, type Annotation, type Type } from "../../types/model";
import { awaited } from "../../types/relations";
import type { Wiring } from "../../wiring/wiring";
import { Options, refuseDecorator } from "../annotations";
import { Refusal, refuse } from "../refusal";
import { labelOf, type Method, type Subject } from "../subject";

const COMMON_OPTIONS = ["cacheNames", "key", "condition", "cacheManager", "keyGenerator"];
const OWN_OPTIONS: Record<string, string[]> = {
  Cacheable: ["unless", "sync"],
  CachePut: ["unless"],
  CacheEvict: ["allEntries", "beforeInvocation"],
};

export interface CacheExpression {
  readonly parsed: Expression;
  /** Starts a message: `The key "#id" of @Cacheable() on Catalog.find`. */
  readonly label: string;
  readonly position: SourcePosition;
  /** The properties that it reads and that their types declare. */
  readonly declared: ReadonlySet<string>;
}

export interface CacheOperation {
  readonly annotation: Annotation;
  readonly kind: "cacheable" | "put" | "evict-before" | "evict";
  readonly cacheNames: readonly string[];
  readonly key: CacheExpression | undefined;
  readonly condition: CacheExpression | undefined;
  readonly conditionNeedsResult: boolean;
  readonly unless: CacheExpression | undefined;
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

function variableTypes(method: Method): Map<string, Type> {
  const [signature, overload] = method.signatures;
  const types = new Map<string, Type>([
    ["root", UNTYPED],
    ["this", UNTYPED],
  ]);
  argumentVariables(method).forEach((names, index) => {
    const { type = UNTYPED, rest = false } = (overload ? undefined : signature!.parameters[index]) ?? {};
    for (const name of names) types.set(name, rest ? { kind: "array", element: type } : type);
  });
  return types;
}

function variablesIn(expression: string): string[] {
  return [...expression.matchAll(/'[^']*'|"[^"]*"|#([\p{ID_Continue}$]+)/gu)].flatMap(([, name]) => name ?? []);
}

/** A misspelt variable would be null, and every call would then share one key. */
function parseOption(
  wiring: Wiring,
  text: string,
  variables: ReadonlyMap<string, Type>,
  { label, position }: Pick<CacheExpression, "label" | "position">,
): CacheExpression {
  const { namesIn, parseExpression } = require("../../expression/parse") as typeof import("../../expression/parse");
  const expression = parseExpression(text, wiring.host.limits);
  if (isProblem(expression)) throw new Refusal(expression);
  for (const name of variablesIn(text)) {
    if (variables.has(name)) continue;
    const hint = name === "result" ? " The method has not run yet." : didYouMean(name, variables.keys());
    throw new Refusal({ code: "invalid-expression", message: `There is no variable #${name} here.${hint}` });
  }
  for (const name of namesIn(expression).classes) {
    const resolved = wiring.resolveClass(name, position.file);
    if (isProblem(resolved)) throw new Refusal(resolved);
  }
  const { checkNames } = require("./check-names") as typeof import("./check-names");
  const { declared, errors, doubts } = checkNames(wiring, expression, variables);
  if (errors.length > 0) refuse("invalid-expression", `${label} is wrong. ${errors[0]}`);
  const { problems } = wiring.host;
  for (const doubt of problems.thorough ? doubts : []) {
    problems.warn({ code: "unknown-property", message: `${label} may fail. ${doubt}`, position });
  }
  return { parsed: expression, label, position, declared };
}

export function readOperation(
  wiring: Wiring,
  annotation: Annotation,
  subject: Subject,
  method: Method,
): CacheOperation {
  const options = new Options(annotation, [...COMMON_OPTIONS, ...OWN_OPTIONS[annotation.name]!]);
  const eviction = options.get("beforeInvocation", "boolean") ? "evict-before" : "evict";
  const kind = annotation.name === "Cacheable" ? "cacheable" : annotation.name === "CachePut" ? "put" : eviction;
  const cacheNames = options.texts("cacheNames");
  if (cacheNames.length === 0) refuseDecorator(annotation, "needs the name of a cache.");
  const [key, keyGenerator] = [options.get("key", "string"), options.get("keyGenerator", "string")];
  if (key && keyGenerator) refuseDecorator(annotation, 'takes "key" or "keyGenerator", not both.');
  const before = variableTypes(method);
  const condition = options.get("condition", "string");
  const [signature, overload] = method.signatures;
  const after = new Map([...before, ["result", overload ? UNTYPED : awaited(signature!.returns)]]);
  const parse = (option: string, known: ReadonlyMap<string, Type>): CacheExpression | undefined => {
    const text = options.get(option, "string");
    const label = `The ${option} "${text}" of @${annotation.name}() on ${labelOf(subject, method)}`;
    return text ? parseOption(wiring, text, known, { label, position: annotation.position }) : undefined;
  };
  const variables = kind === "put" || kind === "evict" ? after : before;
  return {
    annotation,
    kind,
    cacheNames,
    key: parse("key", variables),
    condition: parse("condition", variables),
    conditionNeedsResult: variablesIn(condition ?? "").includes("result"),
    unless: parse("unless", after),
    allEntries: options.get("allEntries", "boolean") ?? false,
    sync: options.get("sync", "boolean") ?? false,
    cacheManager: options.get("cacheManager", "string"),
    keyGenerator,
  };
}
