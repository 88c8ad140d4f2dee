import { readerOf } from "../../decorators/reading/decorator-reader";
import { ownAnnotation } from "../../decorators/reading/flatten";
import { describeType } from "../../types/describe";
import type { Member, Type } from "../../types/model";
import { declarationOf, findMember, isOpen, membersOf, type Declarations } from "../../types/relations";
import type { BeanNode, BeanPlan } from "../../wiring/plan";
import { capitalize } from "../../wiring/property-path";
import type { Analysis } from "../analysis-types";
import { listed } from "../wording";

const CALLED_BY_CONTAINER =
  /^set(BeanName|BeanFactory|Environment|MessageSource|ApplicationContext|ApplicationEventPublisher)$/;

function promisesValue(type: Type): boolean {
  const alternatives = type.kind === "union" ? type.types : [type];
  return !isOpen(type) && alternatives.every(({ kind }) => kind !== "undefined" && kind !== "null");
}

function setterOf(classes: Declarations, type: Type, { name }: Member): Member | undefined {
  const plain = name.replace(/^_/, "");
  const setter = findMember(classes, type, `set${capitalize(plain)}`) ?? findMember(classes, type, plain);
  return setter?.kind === "field" ? undefined : setter;
}

/** A field, and the members through which it can be set. */
interface RequiredField {
  readonly field: Member;
  readonly members: readonly string[];
}

/** The user's own fields that wait for a value from outside. One with a decorator is that decorator's affair. */
function requiredFields(classes: Declarations, type: Type): RequiredField[] {
  return (membersOf(classes, type) ?? []).flatMap((field) => {
    if (!(field.unset || field.asserted) || !field.position || !promisesValue(field.type)) return [];
    const setter = setterOf(classes, type, field);
    // A field that some other method assigns, such as an init-method, is the class's own affair.
    if (!(field.unset || setter) || field.annotations?.length || setter?.annotations?.length) return [];
    if (setter && CALLED_BY_CONTAINER.test(setter.name)) return [];
    return { field, members: setter ? [field.name, setter.name] : [field.name] };
  });
}

function sets({ properties, injections, args }: BeanPlan, { field, members }: RequiredField): boolean {
  return (
    injections.some(({ member }) => members.includes(member)) ||
    properties.some(
      ({ name, write }) => name === field.name || ("member" in write && members.includes(write.member)),
    ) ||
    (!field.unset && args.some(({ name }) => name === field.name))
  );
}

function mendFor({ context, wiring }: Analysis, node: BeanNode, unset: readonly Member[], pronoun: string): string {
  const type = wiring.shapeOf(node).instance;
  if (
    type.kind === "object" &&
    ownAnnotation(declarationOf(wiring.classes, type)?.annotations, "ConfigurationProperties")
  ) {
    const prefix = readerOf(context.engine).ofClass(type).first("ConfigurationProperties")?.text("prefix");
    const keys = unset.map(({ name }) => name.replace(/(?<=[a-z\d])[A-Z]/g, (letter) => `-${letter.toLowerCase()}`));
    return `Set ${listed(keys.map((key) => `"${prefix ? `${prefix}.` : ""}${key}"`))} in the properties`;
  }
  return `Give ${pronoun} ${node.definition.element.startsWith("@") ? "@Autowired() or @Value()" : "a <property>"}`;
}

export function check(analysis: Analysis): void {
  const { wiring } = analysis;
  const fieldsByType = new Map<Type, RequiredField[]>();
  for (const node of analysis.nodes) {
    const plan = wiring.planOf(node);
    // A misspelt property, or a value in the wrong place, already explains why a field is left unset.
    if (plan.instantiation.kind !== "construct" || plan.argumentProblem) continue;
    if (plan.problems.some(({ code }) => code === "unknown-property" || code === "unsatisfied-dependency")) continue;
    const type = wiring.shapeOf(node).instance;
    let fields = fieldsByType.get(type);
    if (!fields) fieldsByType.set(type, (fields = requiredFields(wiring.classes, type)));
    const unset = fields.filter((one) => !sets(plan, one)).map(({ field }) => field);
    if (unset.length === 0) continue;
    const [noun, pronoun] = unset.length === 1 ? ["field", "it"] : ["fields", "each"];
    const message = `Nothing sets the required ${noun} ${listed(unset.map(({ name }) => `"${name}"`))} of ${describeType(type)}. ${mendFor(analysis, node, unset, pronoun)}, or mark ${pronoun} optional with "?".`;
    const related = [{ message: `"${unset[0]!.name}" is declared here`, position: unset[0]!.position! }];
    analysis.warn({ code: "unset-field", message, position: node.definition.position, related }, node);
  }
}
