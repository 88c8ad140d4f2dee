import { FACTORY_OPTION_RULES, RULES, type FactoryOptions, type OptionRules } from "../factory/options";

export interface ContextOptions extends FactoryOptions {
  /** How many independent beans an asynchronous start may create side by side. 1 by default. */
  readonly concurrency?: number;
  /** False leaves the context unstarted, for `refresh()` or `refreshAsync()`. */
  readonly refresh?: boolean;
}

/** @internal */
export const CONTEXT_OPTION_RULES: OptionRules = {
  ...FACTORY_OPTION_RULES,
  concurrency: [
    "a whole number above 0, or Infinity",
    (value) => (Number.isInteger(value) || value === Infinity) && (value as number) > 0,
  ],
  refresh: RULES.boolean,
};
