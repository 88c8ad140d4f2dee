import type { ProcessorGuard } from "../context/processor-beans";
import type { BeansException } from "../errors/exceptions";
import type { Problem } from "../errors/problem";
import type { Engine } from "../factory/engine";
import { findMember } from "../types/relations";
import { exposedType } from "../wiring/bean-shape";
import type { BeanNode } from "../wiring/plan";
import { isCounterpart } from "./container-settings";
import { isMissingBean, isMissingKey, isNearMiss, isUnfilledValue } from "./doubts";
import type { Findings } from "./findings";
import { isBuiltIn, obstacleTo } from "./harmless";

export const COMPONENT_SCAN = "context:component-scan";

/** Lets our own post-processors run, and notes what each of the others might have done. */
export class InertGuard implements ProcessorGuard {
  /** A configurer did not run, so placeholders are left in the definitions. */
  leftPlaceholders = false;

  constructor(
    private readonly engine: Engine,
    private readonly findings: Findings,
    private readonly noClasses: boolean,
  ) {}

  mayRun(node: BeanNode): boolean {
    const { engine } = this;
    // Its scopes are read from its definition instead.
    if (isCounterpart(engine.wiring, node, "CustomScopeConfigurer")) return false;
    if (this.noClasses && node.definition.element === COMPONENT_SCAN) return false;
    const obstacle = obstacleTo(engine, node);
    if (obstacle === undefined) return true;
    const isOurs = isBuiltIn(engine, node);
    const fillsPlaceholders = this.#has(node, "resolvesPlaceholders");
    const needs = obstacle === node.name ? "code of yours" : `the bean "${obstacle}"`;
    const cause = isOurs ? `it needs ${needs}` : "it is code of yours";
    const effect = fillsPlaceholders ? "Placeholders are not checked." : "What it changes is not checked.";
    const message = `The post-processor "${node.name}" was not run, since ${cause}. ${effect}`;
    this.findings.warn({ code: "unchecked", message, position: node.definition.position });
    this.leftPlaceholders ||= fillsPlaceholders;
    if (isOurs && fillsPlaceholders) this.#doubtLaterKeys();
    else this.#doubtEverything(node);
    return false;
  }

  onFailure(node: BeanNode, { problem }: BeansException): void {
    this.findings.error({ ...problem, position: problem.position ?? node.definition.position }, node);
    if (this.#has(node, "resolvesPlaceholders")) {
      this.leftPlaceholders = true;
      this.#doubtLaterKeys();
    } else if (this.#has(node, "postProcessBeanDefinitionRegistry")) {
      this.findings.doubts.push({ covers: (one) => one !== problem && one.code === "no-candidate" });
    }
  }

  #has(node: BeanNode, member: string): boolean {
    const { wiring, classes } = this.engine;
    return findMember(classes, exposedType(wiring.shapeOf(node)), member) !== undefined;
  }

  /** What failed before a post-processor's turn would have stopped the start before it could help. */
  #isLater(): (problem: Problem) => boolean {
    const earlier = new Set(this.findings.reported.map(({ problem }) => problem));
    return (problem) => !earlier.has(problem);
  }

  #doubtLaterKeys(): void {
    const isLater = this.#isLater();
    this.findings.doubts.push({ covers: (problem) => isMissingKey(problem) && isLater(problem) });
  }

  #doubtEverything(node: BeanNode): void {
    const isLater = this.#isLater();
    const definesBeans = this.#has(node, "postProcessBeanDefinitionRegistry");
    const mayMend = (problem: Problem): boolean =>
      isMissingKey(problem) ||
      isUnfilledValue(problem) ||
      (isMissingBean(problem) && definesBeans) ||
      ((isMissingBean(problem) || problem.code === "unknown-scope") && !isNearMiss(problem));
    this.findings.doubts.push({
      covers: (problem) => mayMend(problem) && isLater(problem),
      excuse: () => `The post-processor "${node.name}", which was not run, may supply it.`,
    });
  }
}
