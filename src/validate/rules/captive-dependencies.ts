import { WEB_SCOPES } from "../../factory/scope";
import { outermost } from "../../wiring/bean-node";
import type { BeanNode } from "../../wiring/plan";
import type { Analysis } from "../analysis-types";

function outlives({ definition: holder }: BeanNode, { definition: held }: BeanNode): boolean {
  return holder.isSingleton() ? !held.isSingleton() : holder.scope === "session" && held.scope === "request";
}

function describe(holder: BeanNode, held: BeanNode): string {
  const keeper = `The ${holder.definition.isSingleton() ? "singleton" : "session bean"} "${holder.name}"`;
  const scope = held.definition.getScope();
  if (held.definition.isPrototype()) {
    return `${keeper} gets one instance of the prototype "${held.name}", and keeps it. For a new one at each use, take it through a lookup-method or an ObjectProvider.`;
  }
  const failsAtStart = WEB_SCOPES.includes(scope) && holder.definition.isSingleton() && !holder.definition.lazyInit;
  const effect = failsAtStart
    ? `needs "${held.name}", which has ${scope} scope, at the start, when no ${scope} is active`
    : `keeps the first "${held.name}" that it gets, although that has ${scope} scope`;
  const mend = held.definition.element.startsWith("@")
    ? `Give "${held.name}" @Scope("${scope}", { proxy: true }).`
    : `Put <aop:scoped-proxy/> in "${held.name}".`;
  return `${keeper} ${effect}. ${mend}`;
}

export function check(analysis: Analysis): void {
  for (const node of analysis.nodes) {
    for (const { target, source, stage, deferred, position } of analysis.dependencies(node)) {
      if (!target || source !== "named" || deferred || stage === "depends-on") continue;
      // A scope that is not known has an error of its own.
      if (!target.definition.isPrototype() && !analysis.scopes.has(target.definition.getScope())) continue;
      const holder = outermost(node);
      if (!outlives(holder, target)) continue;
      const place = target.definition.position;
      const related = place && [{ message: `"${target.name}" is defined here`, position: place }];
      const message = describe(holder, target);
      analysis.warn(
        { code: "captive-dependency", message, position: position ?? node.definition.position, related },
        node,
      );
    }
  }
}
