// A start as far as the first ordinary bean, and then a plan for every bean in the place of its creation.
import { ClassPathXmlApplicationContext, type XmlApplicationContext } from "../context/xml-application-context";
import type { Problem } from "../errors/problem";
import { INTERNAL } from "../factory/options";
import { WEB_SCOPES } from "../factory/scope";
import type { BeanNode } from "../wiring/plan";
import type { Analysis, AnalysisOptions, Dependency } from "./analysis-types";
import { configuredScopes, isCounterpart, registerConverters } from "./container-settings";
import { dependenciesOf } from "./dependencies";
import { isFailedConversion } from "./doubts";
import { Findings } from "./findings";
import { inertClasses } from "./inert-classes";
import { InertGuard } from "./processor-guard";
import { RULES } from "./rules";
import { beanPaths } from "./start-order";

export type { Analysis, AnalysisOptions, Dependency } from "./analysis-types";

class ContextAnalysis implements Analysis {
  readonly context: XmlApplicationContext;
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];
  readonly nodes: BeanNode[] = [];
  readonly scopes = new Set(WEB_SCOPES);
  readonly #findings = new Findings();
  readonly #dependencies = new Map<BeanNode, readonly Dependency[]>();
  readonly #nodesByProblem = new Map<Problem, BeanNode>();

  constructor(
    locations: readonly string[],
    readonly options: AnalysisOptions,
  ) {
    const { assume: _, noClasses, base = "classpath", onProgress, ...contextOptions } = options;
    this.context = new ClassPathXmlApplicationContext(locations, {
      ...contextOptions,
      refresh: false,
      [INTERNAL]: { base, problems: this.#findings, classSource: (classpath) => inertClasses(classpath, options) },
    });
    const { context } = this;
    onProgress?.("reading bean files and types");
    const guard = new InertGuard(context.engine, this.#findings, noClasses ?? false);
    context.engine.requests.run((from) => context.prepareDefinitions(from, guard));
    this.#readSettings();
    this.#planBeans();
    for (const check of RULES) check(this);
    this.#settle();
  }

  get wiring(): Analysis["wiring"] {
    return this.context.engine.wiring;
  }

  get host(): Analysis["host"] {
    return this.context.engine.host;
  }

  get loader(): Analysis["loader"] {
    return this.context.loader;
  }

  dependencies(node: BeanNode): readonly Dependency[] {
    let dependencies = this.#dependencies.get(node);
    if (!dependencies) this.#dependencies.set(node, (dependencies = dependenciesOf(this.wiring, node)));
    return dependencies;
  }

  nodeOf(problem: Problem): BeanNode | undefined {
    return this.#nodesByProblem.get(problem);
  }

  error(problem: Problem, node?: BeanNode): void {
    this.#findings.error(problem, node);
  }

  warn(problem: Problem, node?: BeanNode): void {
    this.#findings.warn(problem, node);
  }

  #readSettings(): void {
    const { wiring } = this;
    const { doubts } = this.#findings;
    for (const name of this.context.engine.scopes.keys()) this.scopes.add(name);
    for (const node of wiring.nodesWithMethod("postProcessBeanFactory")) {
      const names = isCounterpart(wiring, node, "CustomScopeConfigurer") ? configuredScopes(wiring, node) : [];
      for (const name of names ?? []) this.scopes.add(name);
      if (names) continue;
      doubts.push({ covers: ({ code }) => code === "unknown-scope", excuse: `"${node.name}" may register it.` });
    }
    if (!registerConverters(wiring, (problem, node) => this.error(problem, node))) {
      doubts.push({ covers: isFailedConversion, excuse: "A converter whose types are not known may convert it." });
    }
    // Shapes that were predicted without the converters may differ with them.
    if (wiring.converters.length > 0) this.host.registry.touch();
  }

  #planBeans(): void {
    const { wiring } = this;
    for (const named of wiring.nodes()) {
      if (named.definition.abstract && named.problem) this.error(named.problem, named);
      if (named.definition.abstract) continue;
      const pending = [named];
      for (let node = pending.pop(); node; node = pending.pop()) {
        this.nodes.push(node);
        const { problems, warnings } = wiring.planOf(node);
        for (const problem of problems) this.error(problem, node);
        for (const warning of warnings) this.warn(warning, node);
        for (const { source, target } of this.dependencies(node).toReversed()) {
          if (source === "inner") pending.push(target!);
        }
      }
    }
  }

  #settle(): void {
    let pathTo: ((node: BeanNode) => string[]) | undefined;
    for (const { severity, problem, node } of this.#findings.settle()) {
      const needsPath = severity === "error" && node && !problem.path;
      const placed = needsPath ? { ...problem, path: (pathTo ??= beanPaths(this))(node) } : problem;
      (severity === "error" ? this.errors : this.warnings).push(placed);
      if (node) this.#nodesByProblem.set(placed, node);
    }
  }
}

/** Reads files as one context and checks it. It throws only for wrong options; mistakes are in the result. */
export function analyze(locations: readonly string[], options: AnalysisOptions = {}): Analysis {
  return new ContextAnalysis(locations, options);
}
