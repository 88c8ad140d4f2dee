// Whether a pointcut matches a method, and what it then binds.
import type { Annotation, Parameter, Signature, Type } from "../../types/model";
import { awaited, declarationOf } from "../../types/relations";
import type { Method, Subject } from "../subject";
import { instanceTest, isOfType, type Wanted } from "./instance-tests";
import { GAP, type AnnotationDesignator, type Execution, type Gap, type TypePattern } from "./tree";
import { annotationNamed, matchesType } from "./type-patterns";
import { matchesName, matchesSequence } from "./wildcards";

/** What a value must be, and the parameter of the advice that receives it, if any. */
export interface Capture {
  readonly wanted: readonly Wanted[];
  readonly parameter: string | undefined;
}

/** A pointcut whose references have been filled in, and whose names are known to be types or parameters. */
export type Matcher =
  | Execution
  | { readonly kind: "within"; readonly type: TypePattern }
  | { readonly kind: "this" | "target"; readonly capture: Capture }
  | { readonly kind: AnnotationDesignator; readonly name: string; readonly parameter: string | undefined }
  | { readonly kind: "args"; readonly captures: readonly (Capture | Gap)[] }
  | { readonly kind: "bean"; readonly pattern: string }
  /** The pointcuts that are not written as expressions. */
  | { readonly kind: "test"; readonly test: (method: Method, subject: Subject) => boolean }
  | { readonly kind: "not"; readonly operand: Matcher }
  | { readonly kind: "and" | "or"; readonly operands: readonly Matcher[] };

export type Binding =
  | { readonly kind: "argument"; readonly index: number; readonly rest: boolean }
  | { readonly kind: "this" | "target" }
  | { readonly kind: "annotation"; readonly annotation: Annotation };

export type ArgumentTest = (args: readonly unknown[]) => boolean;
type Verdict = boolean | ArgumentTest;

export interface Match {
  /** Set where only the arguments of a call can tell. */
  readonly test: ArgumentTest | undefined;
  readonly bindings: ReadonlyMap<string, Binding>;
}

function combine(kind: "and" | "or", verdicts: readonly Verdict[]): Verdict {
  const decisive = kind === "or";
  if (verdicts.includes(decisive)) return decisive;
  const tests = verdicts.filter((verdict) => typeof verdict === "function");
  if (tests.length <= 1) return tests[0] ?? !decisive;
  return decisive ? (args) => tests.some((test) => test(args)) : (args) => tests.every((test) => test(args));
}

/** As in Java, a rest parameter is one parameter, of an array. */
function declaredType({ type, rest }: Parameter): Type {
  return rest ? { kind: "array", element: type } : type;
}

class Matching {
  readonly bindings = new Map<string, Binding>();

  constructor(
    private readonly subject: Subject,
    private readonly method: Method,
  ) {}

  verdict(matcher: Matcher): Verdict {
    const { subject, method } = this;
    const { classes } = subject;
    switch (matcher.kind) {
      case "execution":
        return this.#execution(matcher);
      case "within":
        return matchesType(classes, matcher.type, method.owner);
      case "this":
      case "target":
        this.#bind(matcher.capture.parameter, { kind: matcher.kind });
        return matcher.capture.wanted.every((wanted) => isOfType(classes, subject.type, wanted));
      case "@annotation":
        return this.#annotated(matcher, method.member.annotations);
      case "@within":
        return this.#annotated(matcher, declarationOf(classes, method.owner)?.annotations);
      case "@target":
        return this.#annotated(matcher, declarationOf(classes, subject.type)?.annotations);
      case "args":
        for (const signature of method.signatures) {
          const verdict = this.#args(matcher.captures, signature);
          if (verdict) return verdict;
        }
        return false;
      case "bean":
        return subject.names.some((name) => matchesName(matcher.pattern, name));
      case "test":
        return matcher.test(method, subject);
      case "not": {
        const verdict = this.verdict(matcher.operand);
        return typeof verdict === "function" ? (args) => !verdict(args) : !verdict;
      }
      default:
        return combine(
          matcher.kind,
          matcher.operands.map((operand) => this.verdict(operand)),
        );
    }
  }

  #bind(parameter: string | undefined, binding: Binding): void {
    if (parameter !== undefined) this.bindings.set(parameter, binding);
  }

  #annotated(wanted: { name: string; parameter: string | undefined }, annotations?: readonly Annotation[]): boolean {
    const annotation = annotationNamed(annotations, wanted.name);
    if (annotation) this.#bind(wanted.parameter, { kind: "annotation", annotation });
    return annotation !== undefined;
  }

  #execution({ annotations, modifiers, returns, declaringType, name, parameters }: Execution): boolean {
    const { method } = this;
    const matches = (pattern: TypePattern, type: Type): boolean => matchesType(this.subject.classes, pattern, type);
    const isAnnotated = (wanted: string): boolean => annotationNamed(method.member.annotations, wanted) !== undefined;
    const matchesReturn = (pattern: TypePattern, type: Type): boolean =>
      pattern.kind === "not"
        ? !matchesReturn(pattern.operand, type)
        : matches(pattern, type) || matches(pattern, awaited(type));
    return (
      matchesName(name, method.name) &&
      modifiers.every((modifier) => (modifier.name === "public") !== modifier.negated) &&
      annotations.every((annotation) => isAnnotated(annotation.name) !== annotation.negated) &&
      (!declaringType || method.declaringTypes.some((type) => matches(declaringType, type))) &&
      method.signatures.some(
        (signature) =>
          matchesReturn(returns, signature.returns) &&
          matchesSequence(parameters, signature.parameters.map(declaredType), GAP, matches),
      )
    );
  }

  #args(captures: readonly (Capture | Gap)[], { parameters }: Signature): Verdict {
    const gap = captures.indexOf(GAP);
    if (gap < 0 ? parameters.length !== captures.length : parameters.length < captures.length - 1) return false;
    const verdicts = captures.flatMap((capture, place): Verdict[] => {
      if (capture === GAP) return [];
      const index = gap < 0 || place < gap ? place : parameters.length - (captures.length - place);
      const parameter = parameters[index]!;
      const rest = parameter.rest ?? false;
      this.#bind(capture.parameter, { kind: "argument", index, rest });
      return capture.wanted.map((wanted) => {
        const test = instanceTest(this.subject.classes, wanted, declaredType(parameter));
        return typeof test === "function" ? (args) => test(rest ? args.slice(index) : args[index]) : test;
      });
    });
    return combine("and", verdicts);
  }
}

/** Spring first asks this of the bean's own class, so `within(Base)` misses what a subclass inherits. */
function rulesOutClass(matcher: Matcher, subject: Subject): boolean {
  if (matcher.kind === "within") return !matchesType(subject.classes, matcher.type, subject.type);
  if (matcher.kind === "and") return matcher.operands.some((operand) => rulesOutClass(operand, subject));
  return matcher.kind === "or" && matcher.operands.every((operand) => rulesOutClass(operand, subject));
}

export function matchMethod(matcher: Matcher, subject: Subject, method: Method): Match | undefined {
  const matching = new Matching(subject, method);
  const verdict = matching.verdict(matcher);
  if (!verdict || rulesOutClass(matcher, subject)) return undefined;
  return { test: verdict === true ? undefined : verdict, bindings: matching.bindings };
}
