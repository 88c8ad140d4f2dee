// A start as far as the first ordinary bean, and then a plan for every bean in the place of its creation.
import {
  ClassPathXmlApplicationContext,
  XML_OPTION_RULES,
  type XmlApplicationContext,
} from "../context/xml-application-context";
import { BeansException } from "../errors/exceptions";
import type { Problem } from "../errors/problem";
import { INTERNAL } from "../factory/options";
import { WEB_SCOPES } from "../factory/scope";
import type { BeanNode } from "../wiring/plan";
import type { Wiring } from "../wiring/wiring";
import type { Analysis, AnalysisOptions, Dependency, Unseen } from "./analysis-types";
import { keyMatcher, leaveUnresolved } from "./assumed-keys";
import { configuredScopes, isCounterpart, registerConverters } from "./container-settings";
import { dependenciesOf } from "./dependencies";
import { isFailedConversion, isMissingKey, isThroughAlias } from "./doubts";
import { Findings } from "./findings";
import { createAlone, obstacleTo } from "./harmless";
import { inertClasses } from "./inert-classes";
import { placedAtCause } from "./inheritance";
import {
  doubtsFromClassless,
  doubtsFromUnseen,
  findUnseen,
  isOnlyLacking,
  isUncheckedNamespace,
  mayBeInAJar,
  unseenNote,
} from "./out-of-sight";
import { InertGuard } from "./processor-guard";
import { RULES } from "./rules";
import { beanPaths } from "./start-order";
import {
  doubtFromLostParts,
  doubtFromUnknownSettings,
  doubtsFromRefusedMarkup,
  mayBeInUnreadFile,
  sourceAt,
  unreadFiles,
} from "./unread-definitions";

export type { Analysis, AnalysisOptions, Dependency } from "./analysis-types";

const PROGRESS_STEP = 5000;

/** How many names, over all missing beans, are compared in the search for one that is near. */
const NAMES_COMPARED = 2_000_000;

/** Each suggestion goes through every name, which is quadratic where thousands of references are missing. */
function limitSuggestions(wiring: Wiring): void {
  const knownNames = wiring.knownNames.bind(wiring);
  let left = Math.max(10, NAMES_COMPARED / (wiring.host.registry.definitions.size + 1));
  wiring.knownNames = (): Iterable<string> => (left-- > 0 ? knownNames() : []);
}

class ContextAnalysis implements Analysis {
  readonly context: XmlApplicationContext;
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];
  readonly nodes: BeanNode[] = [];
  readonly scopes = new Set(WEB_SCOPES);
  unseen: readonly Unseen[] = [];
  readonly #findings = new Findings();
  readonly #dependencies = new Map<BeanNode, readonly Dependency[]>();
  readonly #nodesByProblem = new Map<Problem, BeanNode>();

  constructor(
    locations: readonly string[],
    readonly options: AnalysisOptions,
  ) {
    const { base = "classpath", onProgress } = options;
    const contextOptions = Object.entries(options).filter(([name]) => Object.hasOwn(XML_OPTION_RULES, name));
    this.context = new ClassPathXmlApplicationContext(locations, {
      ...Object.fromEntries(contextOptions),
      refresh: false,
      [INTERNAL]: {
        base,
        problems: this.#findings,
        classSource: options[INTERNAL]?.classSource ?? ((classpath) => inertClasses(classpath, options)),
      },
    });
    onProgress?.("reading bean files and types");
    this.#prepareDefinitions();
    this.#readSettings();
    limitSuggestions(this.wiring);
    this.#planBeans();
    this.#readPropertyFiles();
    for (const check of RULES) check(this);
    this.#settle();
  }

  get hasUnseenBeans(): boolean {
    return this.unseen.length > 0;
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

  #prepareDefinitions(): void {
    const { context, options } = this;
    const guard = new InertGuard(context.engine, this.#findings, options.noClasses ?? false);
    try {
      context.engine.requests.run((from) => context.prepareDefinitions(from, guard));
      const isAssumed = keyMatcher(options.assume);
      const anyKey = guard.leftPlaceholders || options.noClasses;
      if (anyKey || options.assume?.length) leaveUnresolved(this.host, (key) => anyKey || isAssumed(key));
    } catch (error) {
      if (!(error instanceof BeansException)) throw error;
      this.error(error.problem);
    }
    this.#raiseDoubts();
  }

  /** Before the beans are planned, so that the problems so far are those of reading the files. */
  #raiseDoubts(): void {
    const { doubts, reported } = this.#findings;
    const problems = reported.flatMap(({ severity, problem }) => (severity === "error" ? problem : []));
    const isAssumedKey = keyMatcher(this.options.assume);
    const isAssumed = (problem: Problem): boolean => isMissingKey(problem) && isAssumedKey(problem.subject);
    const unread = unreadFiles(this, problems);
    const isExcused = (problem: Problem): boolean => isAssumed(problem) || mayBeInAJar(this, problem);
    const unseen = findUnseen(this, problems);
    for (const { position } of unread.filter(isExcused)) unseen.push({ label: sourceAt(position), position });
    this.unseen = unseen;
    if (unseen.length > 0) this.warn(unseenNote(unseen));
    const refused = problems.filter((problem) => !isUncheckedNamespace(this, problem));
    doubts.push({ covers: isAssumed }, ...doubtsFromRefusedMarkup(this, refused), ...doubtsFromClassless(this));
    doubts.push(...doubtsFromUnseen(this, unseen));
    const cause = unread.find((problem) => !isExcused(problem));
    const isEcho = cause && mayBeInUnreadFile(this);
    if (isEcho) doubts.push({ cause, covers: (problem) => isEcho(problem) && !unread.includes(problem) });
  }

  #readSettings(): void {
    const { wiring } = this;
    const { doubts } = this.#findings;
    for (const name of [...this.context.engine.scopes.keys(), ...(this.options.declaredScopes ?? [])])
      this.scopes.add(name);
    for (const node of wiring.nodesWithMethod("postProcessBeanFactory")) {
      const names = isCounterpart(wiring, node, "CustomScopeConfigurer") ? configuredScopes(wiring, node) : [];
      for (const name of names ?? []) this.scopes.add(name);
      if (names) continue;
      doubts.push({ covers: ({ code }) => code === "unknown-scope", excuse: () => `"${node.name}" may register it.` });
    }
    if (!registerConverters(wiring, (problem, node) => this.error(problem, node))) {
      doubts.push({
        covers: isFailedConversion,
        excuse: () => "A converter whose types are not known may convert it.",
      });
    }
    // Shapes that were predicted without the converters may differ with them.
    if (wiring.converters.length > 0) this.host.registry.touch();
  }

  #planBeans(): void {
    const { wiring, options } = this;
    const all = wiring.nodes();
    const named = all.filter(({ name, definition }) => !definition.abstract && !this.context.engine.isOverridden(name));
    for (const node of all) if (node.definition.abstract && node.problem) this.error(node.problem, node);
    // Autowiring passes on the problem of a bean whose type is not known, which is that bean's to report.
    const owners = new Map(named.map((node) => [wiring.shapeOf(node).problem, node]));
    for (const [index, first] of named.entries()) {
      if (index % PROGRESS_STEP === 0) options.onProgress?.(`checking bean ${index + 1} of ${named.length}`);
      const pending = [first];
      for (let node = pending.pop(); node; node = pending.pop()) {
        this.nodes.push(node);
        const { problems, warnings } = wiring.planOf(node);
        for (const problem of problems) {
          const isOwn = problem === node.shape?.problem || !owners.has(problem);
          if (isOwn && !isThroughAlias(problem) && !isOnlyLacking(this, node, problem))
            this.error(placedAtCause(wiring, node, problem), node);
        }
        for (const warning of warnings) this.warn(warning, node);
        for (const { source, target } of this.dependencies(node).toReversed()) {
          if (source === "inner") pending.push(target!);
        }
      }
    }
    const [untold] = this.#findings.reported.some(({ problem }) => problem.code === "no-candidate")
      ? wiring.index.untoldProducts
      : [];
    if (untold === undefined) return;
    const excuse = (): string => `The FactoryBean "${untold}" may make one: declare what its getObject() returns.`;
    this.#findings.doubts.push({ covers: ({ code }) => code === "no-candidate", excuse });
  }

  /** Only creating a PropertiesFactoryBean tells whether its files are there and well formed. */
  #readPropertyFiles(): void {
    const { engine } = this.context;
    for (const node of this.nodes) {
      if (!isCounterpart(this.wiring, node, "PropertiesFactoryBean") || node.plan?.problems.length) continue;
      if (obstacleTo(engine, node) !== undefined) continue;
      try {
        engine.requests.run((from) => createAlone(engine, node, from));
      } catch (error) {
        if (!(error instanceof BeansException)) throw error;
        // Any other failure is that of a bean which it needs, and is in that bean's plan.
        if (error.code === "creation-failed") this.error(error.problem, node);
      }
    }
  }

  #settle(): void {
    const { doubts, reported } = this.#findings;
    doubts.push(
      doubtFromUnknownSettings(this),
      doubtFromLostParts(
        this,
        reported.map(({ problem }) => problem),
      ),
    );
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
