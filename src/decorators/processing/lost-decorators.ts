// A bean gets the decorators of one type, which is chosen before its Bean method runs.
import { isDeferredProxy } from "../../factory/deferred";
import type { Engine } from "../../factory/engine";
import { alternativesOf, awaited, declarationOf, findMember, membersOf } from "../../types/relations";
import type { BeanNode } from "../../wiring/plan";
import { markedMembers } from "../member-marks";
import { readerOf } from "../reading/decorator-reader";
import { ownAnnotations } from "../reading/flatten";
import { INJECTING, type DecoratorName } from "../reading/grammar";
import { definingMethod } from "./bean-class";

const APPLIED_BY_TYPE: readonly DecoratorName[] = [...INJECTING, "PostConstruct", "PreDestroy", "EventListener"];

/** Warns where a Bean method may return a class that has decorated members which the bean's type does not show, and says whether it did. */
export function warnOfLostDecorators(engine: Engine, node: BeanNode): boolean {
  const signature = definingMethod(engine, node)?.method.member.signatures?.[0];
  if (!signature) return false;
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
      engine.host.problems.warn({ code: "inactive-decorator", message, position, related });
      return true;
    }
  }
  return false;
}

/** Whether the bean's type is a class with this member, so that what the member's decorators mean has been settled. */
function showsMember({ wiring, classes }: Engine, node: BeanNode, member: string): boolean {
  const { instance } = wiring.shapeOf(node);
  return declarationOf(classes, instance)?.form === "class" && findMember(classes, instance, member) !== undefined;
}

/** The same for the singletons that methods have made, by the marks that decorators left on their classes. */
export function warnOfMarkedProducts(engine: Engine, names: readonly string[]): void {
  const { wiring, host } = engine;
  for (const name of names) {
    const node = wiring.node(name);
    const { ready, given, instance: bean } = engine.existingRecord(name) ?? {};
    if (!node || !ready || given || typeof bean !== "object" || bean === null || isDeferredProxy(bean)) continue;
    const marked = markedMembers(bean).filter(([member]) => !showsMember(engine, node, member));
    if (marked.length === 0) continue;
    // A method may hand on another bean, which has had its due.
    const holders = wiring.nodes().filter((other) => engine.existingRecord(other.name)?.instance === bean);
    const lost = marked.filter(([member]) => !holders.some((holder) => showsMember(engine, holder, member)));
    if (lost.length === 0) continue;
    const { factoryMethodName, position } = node.definition;
    const className = bean.constructor.name;
    const decorators = lost.map(([member, decorator]) => `${decorator} on "${member}"`).sort();
    const message =
      `The method "${factoryMethodName}" returned ${className}, whose ${decorators.join(" and ")} had no effect, ` +
      `since its class was not known before the method ran. Declare the method to return ${className}.`;
    host.problems.warn({ code: "inactive-decorator", message, position });
  }
}
