// Aspects, transactions, caching and scheduled tasks. It asks the same functions that a start does.
import type { Advisor } from "../../aop/advisor";
import { selectionOf } from "../../aop/advisor-beans";
import { matchMethod } from "../../aop/pointcut/match";
import { parsePointcut } from "../../aop/pointcut/parse";
import { attempt, Refusal } from "../../aop/refusal";
import { readTasks, warnIfInner } from "../../aop/scheduling/tasks";
import { ownClassOf, Settings } from "../../aop/settings";
import { methodsOf, type Subject } from "../../aop/subject";
import { chainOf, Weaving, type Woven } from "../../aop/weaving";
import { inactiveFeatures } from "../../decorators/processing/inactive-features";
import { isProblem } from "../../errors/problem";
import type { ObjectType } from "../../types/model";
import { isOpen } from "../../types/relations";
import { exposedType } from "../../wiring/bean-shape";
import type { BeanNode } from "../../wiring/plan";
import type { Analysis } from "../analysis-types";
import { checkTransactionAdvice } from "./transaction-advice";

function objectTypeOf({ wiring }: Analysis, node: BeanNode): ObjectType | undefined {
  const type = exposedType(wiring.shapeOf(node));
  return type.kind === "object" && !node.definition.infrastructure ? type : undefined;
}

/** The proxies that will stand in front of a bean, outermost first. */
function proxiesOf(analysis: Analysis, node: BeanNode): Woven[] {
  const { wiring } = analysis;
  const weaving = Weaving.of(wiring);
  const type = objectTypeOf(analysis, node);
  const listed = ownClassOf(node)?.endsWith("ProxyFactoryBean")
    ? attempt(wiring, node.definition.position, () => weaving.advisorsOfFactory(node))
    : undefined;
  if (!type) return [];
  const proxies = [weaving.weave(node, type, false), listed && weaving.apply(listed, weaving.subjectOf(node, type))];
  return proxies.filter((woven) => woven !== undefined);
}

/** Each advised method of a bean with its advice, outermost first. */
export function adviceOf(analysis: Analysis, node: BeanNode): { method: string; advice: string[] }[] {
  const byMethod = new Map<string, string[]>();
  for (const woven of proxiesOf(analysis, node)) {
    for (const method of woven.methods.keys()) {
      const labels = chainOf(woven, method).map(({ advisor, advice, test }) => {
        const isPlacedLater = advisor.order === undefined && advisor.orderedBy;
        return (
          advice.label + (test ? " (if the arguments fit)" : "") + (isPlacedLater ? " (placed by getOrder())" : "")
        );
      });
      byMethod.set(method.name, [...(byMethod.get(method.name) ?? []), ...labels]);
    }
  }
  return Array.from(byMethod, ([method, advice]) => ({ method, advice }));
}

/** A start never reads one that no advice uses. What its names mean depends on that advice, so only its grammar counts. */
function checkPointcutBean({ wiring, host }: Analysis, node: BeanNode): void {
  const settings = new Settings(wiring, node);
  attempt(wiring, settings.position, () => {
    if (settings.ownClass !== "AspectJExpressionPointcut") return void selectionOf(Weaving.of(wiring), settings);
    const { text = "", position } = settings.text("expression") ?? {};
    const parsed = parsePointcut(text, host.limits);
    if (isProblem(parsed)) throw new Refusal({ ...parsed, position });
  });
}

function warnOfUnmatched(analysis: Analysis, weaving: Weaving, used: ReadonlySet<Advisor>): void {
  const { wiring, nodes } = analysis;
  const unused = weaving.advisors.filter((advisor) => advisor.pointcutPosition && !used.has(advisor));
  if (unused.length === 0) return;
  const subjects: Subject[] = [];
  for (const node of nodes) {
    const shape = wiring.shapeOf(node);
    // A bean whose type is not known may be the one that is meant.
    if (!node.definition.infrastructure && isOpen(exposedType(shape))) return;
    const type = objectTypeOf(analysis, node);
    if (type && weaving.mayAdvise(node, type, false)) subjects.push(weaving.subjectOf(node, type));
    if (shape.product && shape.instance.kind === "object" && weaving.mayAdvise(node, shape.instance, true)) {
      subjects.push(weaving.subjectOf(node, shape.instance, true));
    }
  }
  const matches = ({ matcher }: Advisor): boolean =>
    subjects.some((subject) => methodsOf(subject).some((method) => matchMethod(matcher, subject, method)));
  for (const { pointcutPosition: position } of unused.filter((advisor) => !matches(advisor))) {
    analysis.warn({
      code: "unmatched-pointcut",
      message: "This pointcut matches no public method of any bean.",
      position,
    });
  }
}

export function check(analysis: Analysis): void {
  const { wiring, nodes } = analysis;
  const weaving = Weaving.of(wiring);
  const used = new Set<Advisor>();
  for (const node of nodes) {
    if (ownClassOf(node)?.endsWith("Pointcut")) checkPointcutBean(analysis, node);
    if (weaving.ownClasses.has("AnnotationScheduling")) warnIfInner(wiring, node);
    for (const { advisors } of proxiesOf(analysis, node)) for (const advisor of advisors) used.add(advisor);
  }
  warnOfUnmatched(analysis, weaving, used);
  for (const problem of inactiveFeatures(wiring, nodes)) analysis.warn(problem);
  checkTransactionAdvice(analysis, weaving);
  if (weaving.ownClasses.has("ScheduledTask")) readTasks(wiring);
}
