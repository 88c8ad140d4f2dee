import { describeType } from "../../types/describe";
import type { Member, Type } from "../../types/model";
import { alternativesOf, isOpen, membersOf, type Declarations } from "../../types/relations";
import type { BeanPlan } from "../../wiring/plan";
import type { Analysis } from "../analysis-types";
import { listed } from "../wording";

/** The user's own fields whose type promises a value. One with a decorator is that decorator's affair. */
function requiredFields(classes: Declarations, type: Type): Member[] {
  return (membersOf(classes, type) ?? []).filter(
    ({ unset, abstract, position, annotations, type: fieldType }) =>
      unset &&
      !abstract &&
      position &&
      !annotations?.length &&
      !isOpen(fieldType) &&
      !(fieldType.kind === "union" ? fieldType.types : alternativesOf(fieldType)).some(
        ({ kind }) => kind === "undefined" || kind === "null",
      ),
  );
}

function sets({ properties, injections }: BeanPlan, { name: field }: Member): boolean {
  return (
    injections.some(({ member }) => member === field) ||
    properties.some(({ name, write }) => name === field || ("member" in write && write.member === field))
  );
}

export function check(analysis: Analysis): void {
  const { wiring } = analysis;
  const fieldsByType = new Map<Type, Member[]>();
  for (const node of analysis.nodes) {
    const plan = wiring.planOf(node);
    // A misspelt property, or a value in the wrong place, already explains why a field is left unset.
    if (plan.instantiation.kind !== "construct" || plan.argumentProblem) continue;
    if (plan.problems.some(({ code }) => code === "unknown-property" || code === "unsatisfied-dependency")) continue;
    const type = wiring.shapeOf(node).instance;
    let fields = fieldsByType.get(type);
    if (!fields) fieldsByType.set(type, (fields = requiredFields(wiring.classes, type)));
    const unset = fields.filter((field) => !sets(plan, field));
    if (unset.length === 0) continue;
    const [noun, pronoun] = unset.length === 1 ? ["field", "it"] : ["fields", "each"];
    const message = `Nothing sets the required ${noun} ${listed(unset.map(({ name }) => `"${name}"`))} of ${describeType(type)}. Give ${pronoun} a <property>, or mark ${pronoun} optional with "?".`;
    const related = [{ message: `"${unset[0]!.name}" is declared here`, position: unset[0]!.position! }];
    analysis.warn({ code: "unset-field", message, position: node.definition.position, related }, node);
  }
}
