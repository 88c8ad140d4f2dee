import { createRequire } from "node:module";
import type { DefinitionHost } from "../definitions/host";
import { DefinitionRegistry } from "../definitions/registry";
import { Environment } from "../environment/environment";
import { BeansException, exceptionFor } from "../errors/exceptions";
import { formatProblem } from "../errors/format";
import type { Problem, ProblemReporter } from "../errors/problem";
import { ResourceLoader } from "../resources/resource-loader";
import type { ClassSource } from "../types/class-source";
import { INTERNAL, limitsFrom, type FactoryOptions } from "./options";

/** Advice that only `validate` gives. A start would repeat it every time. */
const ADVISORY = new Set(["old-spelling", "unchecked", "bean-overridden"]);

/** Errors that are reported and gone past, because there is no caller to throw them to. */
const FAILURES = new Set(["close-failed", "close-timeout", "listener-failed", "task-failed"]);

export function startReporter({ onWarning }: FactoryOptions): ProblemReporter {
  const said = new Set<string>();
  return {
    thorough: false,
    error(problem: Problem): never {
      throw exceptionFor(problem);
    },
    warn(problem: Problem): void {
      if (ADVISORY.has(problem.code) || said.has(problem.message)) return;
      const isFailure = FAILURES.has(problem.code);
      if (!isFailure) said.add(problem.message);
      const text = formatProblem(problem, isFailure ? "error" : "warning");
      if (onWarning) onWarning(Object.assign(new BeansException(problem), { message: text }));
      else console.warn(text);
    },
  };
}

export function createHost(options: FactoryOptions): DefinitionHost {
  const { classpath, profiles, properties, parent } = options;
  const problems = options[INTERNAL]?.problems ?? startReporter(options);
  const limits = limitsFrom(options.limits);
  const registry = new DefinitionRegistry(problems);
  registry.allowOverriding = options.allowBeanDefinitionOverriding ?? true;
  const inherited = parent?.engine.host;
  return {
    registry,
    environment: new Environment({ profiles, properties, limits, parent: inherited?.environment }),
    resources: new ResourceLoader({
      classpath: classpath ?? inherited?.resources.classpath,
      limits,
      base: options[INTERNAL]?.base,
    }),
    limits,
    problems,
    unresolved: new Set(),
    overrides: Object.keys(options.overrides ?? {}),
  };
}

export function createClassSource(options: FactoryOptions, classpath: readonly string[]): ClassSource {
  const given = options[INTERNAL]?.classSource;
  if (given) return given(classpath);
  // Out of a bundler's sight, since a compiled context brings its own classes.
  const { ProjectClasses } = createRequire(__filename)(
    "../types/project-classes",
  ) as typeof import("../types/project-classes");
  return new ProjectClasses({ classpath, classes: options.classes, importer: options.importer });
}
