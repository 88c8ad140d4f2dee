// A <tx:advice> that reaches nothing leaves methods without their transaction, and a start cannot tell.
import { matchesName } from "../../aop/pointcut/wildcards";
import { attempt } from "../../aop/refusal";
import { ownClassOf, Settings } from "../../aop/settings";
import { methodsOf } from "../../aop/subject";
import type { Weaving } from "../../aop/weaving";
import { nearest } from "../../errors/suggest";
import { exposedType } from "../../wiring/bean-shape";
import type { BeanNode } from "../../wiring/plan";
import type { Analysis } from "../analysis-types";

/** Files list such verbs whether or not any method has them yet, and many are one letter from another. */
const CUSTOMARY = new Set(
  "add create del delete edit exec find get insert is list load modify put query read remove save search select set update".split(
    " ",
  ),
);

function methodNames({ wiring, nodes }: Analysis, weaving: Weaving): string[] {
  const names = nodes.flatMap((node) => {
    const type = exposedType(wiring.shapeOf(node));
    if (type.kind !== "object" || type.id.startsWith("beanwire#")) return [];
    return methodsOf(weaving.subjectOf(node, type)).map(({ name }) => name);
  });
  return [...new Set(names)];
}

/** The pattern that was probably meant, where this one matches nothing. */
function meantBy(pattern: string, methods: readonly string[]): string | undefined {
  const [, before, stem, after] = /^(\*?)([^*]+)(\*?)$/.exec(pattern) ?? [];
  if (stem === undefined || methods.some((name) => matchesName(pattern, name))) return undefined;
  if ((before || after) && CUSTOMARY.has(stem)) return undefined;
  const candidates = methods.flatMap((name) => {
    const words = name.split(/(?=\p{Lu})/u);
    const starts = before ? words.keys() : [0];
    const ends = after ? words.map((_, index) => index + 1) : [words.length];
    return [...starts].flatMap((start) => ends.map((end) => words.slice(start, end).join("")));
  });
  const near = nearest(stem, candidates);
  return near && `${before}${near}${after}`;
}

function isUsed(analysis: Analysis, weaving: Weaving, node: BeanNode): boolean {
  if (node.outer || weaving.adviceBeans.has(node.name) || analysis.hasUnseenBeans) return true;
  // An advisor that could not be read may be the one.
  if (analysis.host.unresolved.size > 0) return true;
  return analysis.nodes.some((other) => analysis.dependencies(other).some(({ target }) => target === node));
}

export function checkTransactionAdvice(analysis: Analysis, weaving: Weaving): void {
  const { wiring, nodes } = analysis;
  let methods: string[] | undefined;
  for (const node of nodes.filter((one) => /^Transaction(Interceptor|ProxyFactoryBean)$/.test(ownClassOf(one) ?? ""))) {
    const { position } = node.definition;
    if (ownClassOf(node) === "TransactionInterceptor" && !isUsed(analysis, weaving, node)) {
      const message = `No advisor uses the transaction advice "${node.name}", so it has no effect. Add <aop:advisor advice-ref="${node.name}" pointcut="…"/> to an <aop:config>.`;
      analysis.warn({ code: "unmatched-pointcut", message, position });
      continue;
    }
    const entries = attempt(wiring, position, () => new Settings(wiring, node).entries("transactionAttributes"));
    for (const [pattern, text] of entries ?? []) {
      const meant = meantBy(pattern, (methods ??= methodNames(analysis, weaving)));
      if (meant === undefined || entries!.some(([other]) => other === meant)) continue;
      const message = `"${pattern}" matches no method of any bean. Did you mean "${meant}"?`;
      analysis.warn({ code: "unmatched-pointcut", message, position: text.position });
    }
  }
}
