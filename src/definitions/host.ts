import type { Environment } from "../environment/environment";
import type { Limits } from "../errors/limits";
import type { ProblemReporter } from "../errors/problem";
import type { ResourceLoader } from "../resources/resource-loader";
import { SCOPED_TARGET_PREFIX, type DefinitionRegistry } from "./registry";

/** What readers and definition post-processors work on. A factory has one; it runs none of the user's code. */
export interface DefinitionHost {
  readonly registry: DefinitionRegistry;
  readonly environment: Environment;
  readonly resources: ResourceLoader;
  readonly limits: Limits;
  readonly problems: ProblemReporter;
  /**
   * Texts and names whose placeholders were reported and left as written, which happens only under `validate`.
   * Nothing more is said about them.
   */
  readonly unresolved: Set<string>;
  /** The names in the `overrides` option. */
  readonly overrides?: readonly string[];
}

/** The definitions that will never be built, because an override takes their place. */
export function overriddenNames({ registry, overrides = [] }: DefinitionHost): Set<string> {
  const names = overrides.map((name) => registry.canonicalName(name));
  return new Set(names.flatMap((name) => [name, SCOPED_TARGET_PREFIX + name]));
}
