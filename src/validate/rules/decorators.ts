import type { ConditionOutcome } from "../../decorators/processing/conditions";
import { ANNOTATION_PROCESSOR, existingRegistrar } from "../../decorators/processors";
import { flatten, ownName } from "../../decorators/reading/flatten";
import { INJECTING } from "../../decorators/reading/grammar";
import type { BeanDefinition } from "../../definitions/bean-definition";
import type { Problem } from "../../errors/problem";
import type { Annotation, TypeDeclaration } from "../../types/model";
import { declarationOf } from "../../types/relations";
import { capitalize } from "../../wiring/property-path";
import type { Analysis } from "../analysis-types";
import { Findings } from "../findings";

/** The decorators that a bean of a bean file would act on. */
const NEED_PROCESSING = new Set<string | undefined>([
  ...INJECTING,
  ...["PostConstruct", "PreDestroy", "EventListener", "Lookup", "Parameter", "Bean", "ConfigurationProperties"],
  ...["ComponentScan", "Import", "ImportResource", "PropertySource", "EnableAutoConfiguration"],
]);

function outcomesOf({ context }: Analysis): readonly ConditionOutcome[] {
  return existingRegistrar(context.engine)?.conditions.outcomes ?? [];
}

/** Every condition that was met with, in the order of evaluation. */
export function conditionsOf(
  analysis: Analysis,
): Pick<ConditionOutcome, "subject" | "condition" | "outcome" | "reason">[] {
  return outcomesOf(analysis).map(({ subject, condition, outcome, reason }) => ({
    subject,
    condition,
    outcome,
    reason,
  }));
}

function reportUnevaluated(analysis: Analysis): void {
  const { problems } = analysis.host;
  for (const { subject, condition, outcome, position, subjectPosition } of outcomesOf(analysis)) {
    if (outcome !== "not evaluated") continue;
    const message = `${condition} on ${subject} was not evaluated, since it is code of yours. It is taken to hold.`;
    analysis.warn({ code: "unchecked", message, position });
    // Beans under opposite conditions are all defined here, and only here.
    const covers = ({ code, related = [] }: Problem): boolean =>
      code === "ambiguous-candidates" &&
      related.some(
        (place) =>
          place.position === subjectPosition ||
          (!subject.includes(".") && place.position.file === subjectPosition?.file),
      );
    if (problems instanceof Findings)
      problems.doubts.push({ covers, excuse: () => `${condition} may rule one of them out.` });
  }
}

/** A member that the definition sets itself loses nothing. */
function firstIdle(declaration: TypeDeclaration, { properties }: BeanDefinition): Annotation | undefined {
  const { annotations, members = [], constructors = [] } = declaration;
  const given = new Set(properties.flatMap(({ name }) => [name, `set${capitalize(name)}`]));
  const unset = members.filter(({ name }) => !given.has(name));
  const places = [{ annotations }, ...constructors.flatMap(({ parameters }) => parameters), ...unset];
  return places
    .flatMap((place) => place.annotations ?? [])
    .find((applied) => flatten([applied]).some((part) => NEED_PROCESSING.has(ownName(part))));
}

function reportIdleDecorators(analysis: Analysis): void {
  const { wiring } = analysis;
  const seen = new Set<TypeDeclaration>();
  for (const node of analysis.nodes) {
    const declaration = declarationOf(wiring.classes, wiring.shapeOf(node).instance);
    if (!declaration || seen.has(declaration) || node.definition.value) continue;
    const idle = firstIdle(declaration, node.definition);
    if (!idle) continue;
    seen.add(declaration);
    const message = `${declaration.name} has ${idle.name}, but nothing switches decorators on. Add <context:annotation-config/>.`;
    const related = [{ message: "the decorator", position: idle.position }];
    analysis.warn({ code: "inactive-decorator", message, position: node.definition.position, related }, node);
  }
}

export function check(analysis: Analysis): void {
  reportUnevaluated(analysis);
  if (!analysis.host.registry.definitions.has(ANNOTATION_PROCESSOR)) reportIdleDecorators(analysis);
}
