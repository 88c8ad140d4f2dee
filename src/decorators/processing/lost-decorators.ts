// A bean gets the decorators of one type, which is chosen before its Bean method runs.
import type { Engine } from "../../factory/engine";
import { alternativesOf, awaited, membersOf } from "../../types/relations";
import type { BeanNode } from "../../wiring/plan";
import { readerOf } from "../reading/decorator-reader";
import { ownAnnotations } from "../reading/flatten";
import { INJECTING, type DecoratorName } from "../reading/grammar";
import { definingMethod } from "./bean-class";

const APPLIED_BY_TYPE: readonly DecoratorName[] = [...INJECTING, "PostConstruct", "PreDestroy", "EventListener"];

/** Warns where a Bean method may return a class that has decorated members which the bean's type does not show. */
export function warnOfLostDecorators(engine: Engine, node: BeanNode): void {
  const signature = definingMethod(engine, node)?.method.member.signatures?.[0];
  if (!signature) return;
  const { instance } = engine.wiring.shapeOf(node);
  const applied = instance.kind === "object" ? readerOf(engine).members(instance) : [];
  for (const made of alternativesOf(awaited(signature.makes ?? signature.returns))) {
    if (made.kind !== "object" || (instance.kind === "object" && made.id === instance.id)) continue;
    for (const { name, annotations } of membersOf(engine.classes, made) ?? []) {
      const [lost] = ownAnnotations(annotations, APPLIED_BY_TYPE);
      if (!lost || applied.some(({ member }) => member.name === name)) continue;
      const { factoryMethodName, position } = node.definition;
      const message =
        `The Bean method "${factoryMethodName}" may return ${made.name}, whose ${lost.name} on "${name}" has no effect, ` +
        "since its class is not known before the method runs. Give each class a Bean method that is declared to return it.";
      const related = [{ message: "the decorator", position: lost.position }];
      return engine.host.problems.warn({ code: "inactive-decorator", message, position, related });
    }
  }
}
