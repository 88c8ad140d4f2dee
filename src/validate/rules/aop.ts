// Aspects, transactions, caching and scheduled tasks. It asks the same functions that a start does.
import type { Advisor } from "../../aop/advisor";
import { selectionOf } from "../../aop/advisor-beans";
import { CACHE_DECORATORS } from "../../aop/cache/operations";
import { matchMethod } from "../../aop/pointcut/match";
import { parsePointcut } from "../../aop/pointcut/parse";
import { attempt, Refusal } from "../../aop/refusal";
import { readTasks, warnIfInner } from "../../aop/scheduling/tasks";
import { ownClassOf, Settings } from "../../aop/settings";
import { methodsOf, type Subject } from "../../aop/subject";
import { chainOf, Weaving, type Woven } from "../../aop/weaving";
import { ownAnnotations } from "../../decorators/reading/flatten";
import { isProblem } from "../../errors/problem";
import type { Annotation, ObjectType } from "../../types/model";
import { declarationOf, isOpen } from "../../types/relations";
import { exposedType } from "../../wiring/bean-shape";
import type { BeanNode } from "../../wiring/plan";
import type { Analysis } from "../analysis-types";

interface Switch {
  readonly decorators: readonly string[];
  readonly element: string;
  readonly isOn: (weaving: Weaving) => boolean;
}

const SWITCHES: readonly Switch[] = [
  { decorators: ["Aspect"], element: "aop:aspectj-autoproxy", isOn: ({ findsAspects }) => findsAspects },
  {
    decorators: ["Transactional"],
    element: "tx:annotation-driven",
    isOn: ({ ownClasses }) => ownClasses.has("AnnotationTransactions") || ownClasses.has("TransactionInterceptor"),
  },
  {
    decorators: CACHE_DECORATORS,
    element: "cache:annotation-driven",
    isOn: ({ ownClasses }) => ownClasses.has("AnnotationCaching"),
  },
  {
    decorators: ["Scheduled"],
    element: "task:annotation-driven",
    isOn: ({ ownClasses }) => ownClasses.has("AnnotationScheduling"),
  },
];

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

/** Decorators that nothing will act on. One warning for each switch that is off says all there is to say. */
function warnOfInactive(analysis: Analysis, weaving: Weaving): void {
  const off = new Set(SWITCHES.filter(({ isOn }) => !isOn(weaving)));
  const warn = ({ name, position }: Annotation, why: string): void =>
    analysis.warn({ code: "inactive-decorator", message: `@${name}() has no effect, since ${why}.`, position });
  for (const type of new Set(analysis.nodes.map((node) => objectTypeOf(analysis, node)))) {
    const declaration = type && declarationOf(analysis.wiring.classes, type);
    for (const holder of declaration ? [declaration, ...(declaration.members ?? [])] : []) {
      if (!holder.annotations) continue;
      for (const one of off) {
        const [annotation] = ownAnnotations(holder.annotations, one.decorators);
        if (annotation && off.delete(one)) warn(annotation, `the context has no <${one.element}/>`);
      }
      if (!("kind" in holder) || (!holder.hidden && holder.signatures && holder.kind !== "accessor")) continue;
      for (const annotation of ownAnnotations(holder.annotations, ["Transactional", ...CACHE_DECORATORS])) {
        warn(annotation, `"${holder.name}" is not a public method, and only calls from other beans are advised`);
      }
    }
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
  warnOfInactive(analysis, weaving);
  if (weaving.ownClasses.has("ScheduledTask")) readTasks(wiring);
}
