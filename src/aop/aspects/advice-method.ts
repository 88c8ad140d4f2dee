// A method of an aspect as advice: what each of its parameters receives, and the call itself.
import { exceptionFor } from "../../errors/exceptions";
import type { SourcePosition } from "../../errors/position";
import { isProblem } from "../../errors/problem";
import { didYouMean } from "../../errors/suggest";
import { UNTYPED, type Parameter, type Type } from "../../types/model";
import { awaited, findMember, isCallable, isOpen, membersOf, withoutNull } from "../../types/relations";
import type { Advice, Advisor, Call, Reading, Site } from "../advisor";
import { annotationValue } from "../annotations";
import { instanceTest, type InstanceTest } from "../pointcut/instance-tests";
import type { Binding, Match } from "../pointcut/match";
import { parsePointcut } from "../pointcut/parse";
import { resolvePointcut } from "../pointcut/resolve";
import { placed, Refusal, refuse, unknowable } from "../refusal";
import { namedMethod, sourceOf, type Referent, type Text } from "../settings";
import { labelOf, promisesOf, type Method, type Subject } from "../subject";
import { Execution, placeOf, ProceedingExecution } from "./join-point";
import { outcomeOptionOf, wrapCall, type AdviceKind, type Invoker } from "./wrappers";

export interface AdviceDeclaration {
  readonly kind: AdviceKind;
  readonly aspect: Referent;
  readonly method: Text;
  readonly pointcut: Text;
  /** The parameter that `returning` or `throwing` names. */
  readonly outcome: Text | undefined;
  readonly argumentNames: readonly string[];
  readonly position: SourcePosition | undefined;
}

/** A name stands for what the pointcut binds to it. */
type Slot = { readonly kind: "join-point" | "outcome" | "nothing" } | { readonly kind: "bound"; readonly name: string };

const JOIN_POINT_METHOD = /^(get(Args|Signature|This|Target)|to(Short)?String|proceed)$/;

function parametersOf(
  { wiring }: Reading,
  { aspect, method, argumentNames, position }: AdviceDeclaration,
): Parameter[] {
  const declared = namedMethod(wiring, aspect, method, "advice")?.signatures?.[0]?.parameters;
  if (!declared) {
    return (argumentNames.length > 0 ? argumentNames : ["joinPoint"]).map((name) => ({ name, type: UNTYPED }));
  }
  if (argumentNames.length === 0) return [...declared];
  // The join point's name may be left out.
  const skipped = declared.length - argumentNames.length;
  if (skipped !== 0 && skipped !== 1) {
    const counts = `${argumentNames.length} argument names are given, but "${method.text}" has ${declared.length} parameters.`;
    refuse("argument-mismatch", counts, position);
  }
  return declared.map((parameter, index) => ({ ...parameter, name: argumentNames[index - skipped] ?? parameter.name }));
}

/** The user may describe it by an interface of their own. */
function mayBeJoinPoint({ wiring }: Reading, declared: Type): boolean {
  const type = withoutNull(declared);
  if (type.kind !== "object") return isOpen(type);
  const members = membersOf(wiring.classes, type);
  return members
    ? members.every(({ name, optional }) => optional || JOIN_POINT_METHOD.test(name))
    : /JoinPoint$/.test(type.name);
}

function slotsOf(
  reading: Reading,
  advice: AdviceDeclaration,
  parameters: readonly Parameter[],
  bound: ReadonlySet<string>,
): Slot[] {
  const { kind, method, outcome, position } = advice;
  return parameters.map(({ name, type, optional, rest }, index): Slot => {
    if (name === outcome?.text) return { kind: "outcome" };
    if (bound.has(name)) return { kind: "bound", name };
    if (index === 0 && mayBeJoinPoint(reading, type)) {
      const wanted = withoutNull(type);
      const isOurs = wanted.kind === "object" && wanted.id.startsWith("beanwire#");
      const proceeds = isOurs && findMember(reading.wiring.classes, wanted, "proceed");
      if (kind === "around" || !proceeds) return { kind: "join-point" };
      refuse(
        "argument-mismatch",
        `Only around advice can proceed, so "${method.text}" must take a JoinPoint.`,
        position,
      );
    }
    if (optional || rest) return { kind: "nothing" };
    const attribute = outcomeOptionOf(kind);
    const mend = `Bind it in the pointcut, as in "args(${name})"${attribute ? `, or name it in "${attribute}"` : ""}.`;
    refuse(
      "argument-mismatch",
      `Nothing gives the parameter "${name}" of the advice "${method.text}" a value. ${mend}`,
      position,
    );
  });
}

function boundValue(binding: Binding, { proxy, target }: Site): Invoker {
  if (binding.kind === "argument") {
    const { index } = binding;
    return binding.rest ? (args) => args.slice(index) : (args) => args[index];
  }
  const value =
    binding.kind === "annotation" ? annotationValue(binding.annotation) : binding.kind === "this" ? proxy : target;
  return () => value;
}

function invokerOf(advice: AdviceDeclaration, slots: readonly Slot[], match: Match, next: Call, site: Site): Invoker {
  const { text: name, position } = advice.method;
  const advise = site.methodOf(sourceOf(advice.aspect), name);
  if (!advise) {
    const message = `The aspect "${advice.aspect.label}" has no method "${name}".`;
    throw exceptionFor({ code: "unknown-method", message, position });
  }
  const place = placeOf(site, next);
  const values = slots.map((slot): Invoker => {
    if (slot.kind === "bound") return boundValue(match.bindings.get(slot.name)!, site);
    if (slot.kind !== "join-point") return slot.kind === "outcome" ? (_, outcome) => outcome : () => undefined;
    return advice.kind === "around"
      ? (args) => new ProceedingExecution(place, args)
      : (args) => new Execution(place, args);
  });
  // The usual counts are spelt out, so that a call builds no array.
  const [first, second] = values;
  if (!first) return () => advise();
  if (!second) return (args, outcome) => advise(first(args, outcome));
  if (values.length === 2) return (args, outcome) => advise(first(args, outcome), second(args, outcome));
  return (args, outcome) => advise(...values.map((value) => value(args, outcome)));
}

function warnIfUnawaited({ wiring }: Reading, advice: AdviceDeclaration, subject: Subject, method: Method): void {
  const signatures = findMember(wiring.classes, advice.aspect.type, advice.method.text)?.signatures;
  if (method.promises !== "never" || !signatures || promisesOf(wiring.classes, signatures) !== "always") return;
  const effect = advice.kind === "around" ? "its callers get a promise" : "nothing waits for the advice";
  const message = `The advice "${advice.method.text}" is async but ${labelOf(subject, method)} is not, so ${effect}.`;
  wiring.host.problems.warn({ code: "synchronous-method", message, position: advice.position });
}

/** With no class to look at, the grammar is all that can be checked. */
function checkGrammarAlone({ wiring }: Reading, { text, position }: Text): never {
  const parsed = parsePointcut(text, wiring.host.limits);
  if (isProblem(parsed)) throw new Refusal({ ...parsed, position });
  unknowable();
}

export function methodAdvisor(reading: Reading, advice: AdviceDeclaration): Advisor {
  const { wiring, types } = reading;
  const { kind, aspect, pointcut, outcome } = advice;
  const problem = aspect.settings?.wiring.shapeOf(aspect.settings.node).problem;
  if (problem && wiring.host.problems.thorough) checkGrammarAlone(reading, pointcut);
  if (problem) throw new Refusal(problem);
  const parameters = parametersOf(reading, advice);
  const outcomeType = outcome && parameters.find(({ name }) => name === outcome.text)?.type;
  if (outcome && !outcomeType) {
    const hint = didYouMean(
      outcome.text,
      parameters.map(({ name }) => name),
    );
    refuse(
      "argument-mismatch",
      `The advice "${advice.method.text}" has no parameter "${outcome.text}".${hint}`,
      outcome.position,
    );
  }
  const bindable = new Map(
    parameters.filter(({ name }) => name !== outcome?.text).map(({ name, type }) => [name, type]),
  );
  const context = { wiring, types, origin: pointcut.position?.file, aspect: aspect.type, parameters: bindable };
  const { matcher, bound } = placed(pointcut.position, () => resolvePointcut(pointcut.text, context));
  const slots = slotsOf(reading, advice, parameters, bound);
  const label = `${kind} ${aspect.label}.${advice.method.text}`;

  const adviceFor = (subject: Subject, method: Method, match: Match): Advice | undefined => {
    const returned = method.signatures.length === 1 ? awaited(method.signatures[0]!.returns) : UNTYPED;
    const declared = kind === "after-returning" ? returned : UNTYPED;
    const accepts: InstanceTest = outcomeType ? instanceTest(wiring.classes, outcomeType, declared) : true;
    if (!accepts) return undefined;
    warnIfUnawaited(reading, advice, subject, method);
    const wrap = (next: Call, site: Site): Call => {
      const invoke = invokerOf(advice, slots, match, next, site);
      const filtered: Invoker = accepts === true ? invoke : (args, value) => accepts(value) && invoke(args, value);
      return wrapCall(kind, next, filtered, method);
    };
    return { label, needs: [sourceOf(aspect)], wrap };
  };
  return { matcher, adviceFor, pointcutPosition: pointcut.position };
}

/** An aspect or interceptor that has getOrder(), or the Order decorator, is placed by it. */
export function orderOfBean(
  { wiring }: Reading,
  { type, source, settings }: Referent,
): Pick<Advisor, "order" | "orderedBy"> {
  const definition = settings?.node.definition;
  const asks = isCallable(findMember(wiring.classes, type, "getOrder")) && definition?.isSingleton() !== false;
  return { order: definition?.order, orderedBy: asks ? source : undefined };
}
