// The advice of a class with @Aspect().
import { ownAnnotation } from "../../decorators/reading/flatten";
import { ADVICE } from "../../decorators/reading/homes";
import type { Annotation, Member } from "../../types/model";
import { membersOf } from "../../types/relations";
import type { Advisor, Reading } from "../advisor";
import { checkCalled, inheritedAnnotations, Options, refuseDecorator, textArgument } from "../annotations";
import { resolvePointcut } from "../pointcut/resolve";
import { attempt } from "../refusal";
import type { Referent } from "../settings";
import { methodAdvisor, orderOfBean } from "./advice-method";
import { ADVICE_KINDS, outcomeOptionOf } from "./wrappers";

function readAdvice(reading: Reading, aspect: Referent, { name }: Member, annotation: Annotation): Advisor {
  const { position } = annotation;
  const kind = ADVICE_KINDS[ADVICE.indexOf(annotation.name)]!;
  const outcomeOption = outcomeOptionOf(kind);
  const options = new Options(annotation, outcomeOption ? ["pointcut", outcomeOption] : ["pointcut"]);
  const text = options.get("pointcut", "string") ?? refuseDecorator(annotation, "needs a pointcut.");
  const outcome = outcomeOption && options.get(outcomeOption, "string");
  return methodAdvisor(reading, {
    kind,
    aspect,
    method: { text: name, position },
    pointcut: { text, position },
    outcome: outcome ? { text: outcome, position } : undefined,
    argumentNames: [],
    position,
  });
}

/** A mistake in a named pointcut is reported where it is written, before any advice that uses it. */
function hasSoundPointcuts({ wiring, types }: Reading, aspect: Referent, members: readonly Member[]): boolean {
  const verdicts = members.map(({ annotations, signatures }) => {
    const annotation = ownAnnotation(annotations, "Pointcut");
    if (!annotation) return true;
    const parameters = new Map(signatures?.[0]?.parameters.map(({ name, type }) => [name, type]));
    const context = { wiring, types, origin: annotation.position.file, aspect: aspect.type, parameters };
    return attempt(wiring, annotation.position, () => {
      const { bound } = resolvePointcut(textArgument(annotation), context);
      const unbound = [...parameters.keys()].find((name) => !bound.has(name));
      return unbound === undefined || refuseDecorator(annotation, `does not bind its parameter "${unbound}".`);
    });
  });
  return verdicts.every(Boolean);
}

/** By kind and then by name, as in Spring from 5.2.7 on. */
export function decoratedAdvisors(reading: Reading, aspect: Referent): Advisor[] {
  const { wiring } = reading;
  const { type } = aspect;
  const members = (membersOf(wiring.classes, type) ?? []).toSorted((a, b) => (a.name < b.name ? -1 : 1));
  if (type.kind !== "object" || !hasSoundPointcuts(reading, aspect, members)) return [];
  for (const annotation of inheritedAnnotations(wiring.classes, type, undefined, ["Aspect"])) {
    attempt(wiring, annotation.position, () => checkCalled(annotation));
  }
  const order = orderOfBean(reading, aspect);
  const rank = ({ name }: Annotation): number => ADVICE.indexOf(name);
  return members
    .flatMap((member) =>
      inheritedAnnotations(wiring.classes, type, member.name, ADVICE).map((annotation) => ({
        member,
        annotation,
      })),
    )
    .sort((a, b) => rank(a.annotation) - rank(b.annotation))
    .flatMap(({ member, annotation }) => {
      const advisor = attempt(wiring, annotation.position, () => readAdvice(reading, aspect, member, annotation));
      return advisor ? [{ ...advisor, ...order }] : [];
    });
}
