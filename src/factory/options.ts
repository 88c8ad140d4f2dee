import { exceptionFor, type BeansException } from "../errors/exceptions";
import { DEFAULT_LIMITS, type Limits } from "../errors/limits";
import type { ProblemReporter } from "../errors/problem";
import { didYouMean } from "../errors/suggest";
import type { ClassSource } from "../types/class-source";
import type { BeanFactory } from "./bean-factory";
import type { Scope } from "./scope";

/** @internal The key of what only our own code passes in. */
export const INTERNAL = Symbol("beanwire internals");

/** @internal */
export interface InternalOptions {
  /** Where classes come from, in place of the user's project. */
  readonly classSource?: (classpath: readonly string[]) => ClassSource;
  readonly problems?: ProblemReporter;
  /** What a location with no prefix is relative to. */
  readonly base?: "classpath" | "filesystem";
  /** Hears of each stage as it ends, from "begin" to "ready". */
  readonly onStage?: (bean: string, stage: string) => void;
}

export interface FactoryOptions {
  /** Folders in which dotted class names and `classpath:` locations are looked up. */
  readonly classpath?: readonly string[];
  readonly profiles?: readonly string[];
  /** These come before environment variables and property files. */
  readonly properties?: Readonly<Record<string, string | number | boolean>>;
  /** A context or factory whose beans this one can use. */
  readonly parent?: BeanFactory;
  /** Classes by the name that `class="…"` gives them, for hosts in which we cannot load the very same class. */
  readonly classes?: Readonly<Record<string, unknown>>;
  /** Loads a module, given its file. It may return a promise under `create()`. */
  readonly importer?: (file: string) => unknown;
  /** Objects that take the place of the beans of these names. They get no callbacks. */
  readonly overrides?: Readonly<Record<string, unknown>>;
  readonly scopes?: Readonly<Record<string, Scope>>;
  /** Whether a later file may define a bean again. True by default. */
  readonly allowBeanDefinitionOverriding?: boolean;
  /** Milliseconds that closing waits for any one bean. 30,000 by default. */
  readonly closeTimeout?: number;
  readonly limits?: Partial<Limits>;
  /** Gets warnings, and the failures that closing went past. By default they go to `console.warn`. */
  readonly onWarning?: (warning: BeansException) => void;
  /** @internal */
  readonly [INTERNAL]?: InternalOptions;
}

/** What an option must be, and the test for it. A schema library would double the time of a start. */
export type OptionRules = Readonly<Record<string, readonly [expected: string, test: (value: unknown) => boolean]>>;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !(Symbol.iterator in value);

/** Values nest no deeper than this on Node's default stack. */
const DEEPEST_NESTING = 800;

export const RULES = {
  strings: ["an array of strings", (value) => Array.isArray(value) && value.every((item) => typeof item === "string")],
  record: ["a plain object", isRecord],
  function: ["a function", (value) => typeof value === "function"],
  boolean: ["true or false", (value) => typeof value === "boolean"],
  positive: ["a number above 0", (value) => typeof value === "number" && value > 0],
} as const satisfies OptionRules;

export const FACTORY_OPTION_RULES: OptionRules = {
  classpath: RULES.strings,
  profiles: RULES.strings,
  properties: [
    `an object of strings, numbers and booleans, with keys such as "db.host"`,
    (value) => isRecord(value) && Object.values(value).every((item) => item === null || typeof item !== "object"),
  ],
  parent: ["a context or a bean factory", (value) => isRecord(value) && "engine" in value],
  classes: RULES.record,
  importer: RULES.function,
  overrides: RULES.record,
  scopes: RULES.record,
  allowBeanDefinitionOverriding: RULES.boolean,
  closeTimeout: [
    "a number of milliseconds, or Infinity",
    (value) => RULES.positive[1](value) && ((value as number) < 2 ** 31 || value === Infinity),
  ],
  limits: RULES.record,
  onWarning: RULES.function,
};

export function checkOptions(options: unknown, rules: OptionRules, prefix = ""): void {
  const refuse = (message: string): never => {
    throw exceptionFor({ code: "invalid-options", message });
  };
  if (!isRecord(options)) return refuse("The options must be an object.");
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name))
      refuse(`There is no option "${prefix}${name}".${didYouMean(name, Object.keys(rules))}`);
    const [expected, test] = rules[name]!;
    if (value !== undefined && !test(value)) refuse(`The option "${prefix}${name}" must be ${expected}.`);
  }
}

export function limitsFrom(given: Partial<Limits> | undefined): Limits {
  if (!given) return DEFAULT_LIMITS;
  const rules: OptionRules = {
    ...Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, RULES.positive])),
    nesting: [
      `between 1 and ${DEEPEST_NESTING}`,
      (value) => RULES.positive[1](value) && (value as number) <= DEEPEST_NESTING,
    ],
  };
  checkOptions(given, rules, "limits.");
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}
