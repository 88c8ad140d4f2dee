// From the text of a pointcut to a matcher: fills in named pointcuts, and tells parameters from types.
import { ownAnnotation } from "../../decorators/reading/flatten";
import { limitProblem } from "../../errors/limits";
import { isProblem } from "../../errors/problem";
import { didYouMean } from "../../errors/suggest";
import { UNTYPED, type Member, type ObjectType, type Type } from "../../types/model";
import { isOpen, membersOf, withoutNull } from "../../types/relations";
import type { Wiring } from "../../wiring/wiring";
import { textArgument } from "../annotations";
import { Refusal, refusePointcut } from "../refusal";
import type { KnownTypes } from "./known-types";
import type { Capture, Matcher } from "./match";
import { parsePointcut } from "./parse";
import { GAP, type Pointcut, type TypePattern } from "./tree";
import { namesInPattern } from "./type-patterns";
import { lastSegment } from "./wildcards";

const DEEPEST_REFERENCE = 500;

export interface PointcutContext {
  readonly wiring: Wiring;
  readonly types: KnownTypes;
  /** The file that it is written in. */
  readonly origin: string | undefined;
  /** The class whose named pointcuts it can use without naming the class. */
  readonly aspect?: Type;
  /** The parameters of the advice that it may bind. */
  readonly parameters?: ReadonlyMap<string, Type>;
}

interface Scope {
  readonly owner: Type | undefined;
  readonly names: ReadonlyMap<string, Capture>;
  /** The named pointcuts that are being filled in. */
  readonly inside: readonly string[];
  readonly mayBind: boolean;
}

class Resolution {
  readonly bound = new Set<string>();
  #size = 0;
  #depth = 0;

  constructor(private readonly context: PointcutContext) {}

  text(text: string, scope: Scope): Matcher {
    const { limits } = this.context.wiring.host;
    if ((this.#size += text.length) > limits.expressionExpansion) {
      throw new Refusal(
        limitProblem(limits, "expressionExpansion", "With those that it names, the pointcut is longer"),
      );
    }
    const parsed = parsePointcut(text, limits);
    if (isProblem(parsed)) throw new Refusal(parsed);
    return this.#nested(parsed, scope);
  }

  #nested(pointcut: Pointcut, scope: Scope): Matcher {
    if (++this.#depth > DEEPEST_REFERENCE)
      refusePointcut("The pointcut and those that it names are nested too deeply.");
    const matcher = this.#resolve(pointcut, scope);
    this.#depth--;
    return matcher;
  }

  #resolve(pointcut: Pointcut, scope: Scope): Matcher {
    switch (pointcut.kind) {
      case "execution":
        for (const pattern of [pointcut.returns, pointcut.declaringType, ...pointcut.parameters]) {
          if (pattern && pattern !== GAP) this.#checkPattern(pattern);
        }
        return pointcut;
      case "within":
        this.#checkPattern(pointcut.type);
        return pointcut;
      case "bean":
        return pointcut;
      case "this":
      case "target":
        return { kind: pointcut.kind, capture: this.#bind(this.#capture(pointcut.name, scope), scope) };
      case "args": {
        const captures = pointcut.names.map((name) =>
          name === GAP ? GAP : this.#bind(this.#capture(name, scope), scope),
        );
        return { kind: "args", captures };
      }
      case "reference":
        return this.#reference(pointcut.name, pointcut.names, scope);
      case "not":
        return { kind: "not", operand: this.#nested(pointcut.operand, { ...scope, mayBind: false }) };
      case "and":
      case "or": {
        const inner = pointcut.kind === "or" ? { ...scope, mayBind: false } : scope;
        return { kind: pointcut.kind, operands: pointcut.operands.map((operand) => this.#nested(operand, inner)) };
      }
      default: {
        const capture = scope.names.get(pointcut.name);
        if (!capture) return { kind: pointcut.kind, name: pointcut.name, parameter: undefined };
        const name = decoratorName(pointcut.name, capture);
        return { kind: pointcut.kind, name, parameter: this.#bind(capture, scope).parameter };
      }
    }
  }

  #checkPattern(pattern: TypePattern): void {
    for (const name of namesInPattern(pattern)) this.context.types.check(name, this.context.origin);
  }

  #capture(name: string, { names }: Scope): Capture {
    const capture = names.get(name);
    if (capture) return capture;
    const { types, origin } = this.context;
    if (/^[a-z]\w*$/.test(name) && !types.isKnown(name)) {
      refusePointcut(`"${name}" is neither a parameter of the advice nor a type.${didYouMean(name, names.keys())}`);
    }
    types.check(name.replace(/(\[\])+$/, ""), origin);
    return { wanted: [name], parameter: undefined };
  }

  #bind(capture: Capture, { mayBind }: Scope): Capture {
    const { parameter } = capture;
    if (parameter === undefined) return capture;
    if (!mayBind) refusePointcut(`"${parameter}" cannot be bound under "or" or "not", where it may have no value.`);
    if (this.bound.has(parameter)) refusePointcut(`The pointcut binds "${parameter}" twice.`);
    this.bound.add(parameter);
    return capture;
  }

  #reference(name: string, given: readonly string[], scope: Scope): Matcher {
    const { owner, member } = this.#namedPointcut(name, scope);
    const key = `${owner.id}.${member.name}`;
    if (scope.inside.includes(key)) refusePointcut(`The pointcut ${name}() refers to itself.`);
    const parameters = member.signatures?.[0]?.parameters ?? [];
    if (parameters.length !== given.length) {
      refusePointcut(`The pointcut ${name}() has ${parameters.length} parameters, but is given ${given.length}.`);
    }
    const names = new Map(
      parameters.map(({ name: own, type }, index): [string, Capture] => {
        const { wanted, parameter } = this.#capture(given[index]!, scope);
        return [own, { wanted: [type, ...wanted], parameter }];
      }),
    );
    const text = textArgument(ownAnnotation(member.annotations, "Pointcut")!);
    return this.text(text, { owner, names, inside: [...scope.inside, key], mayBind: scope.mayBind });
  }

  #namedPointcut(name: string, scope: Scope): { owner: ObjectType; member: Member } {
    const { wiring, types, origin } = this.context;
    const method = lastSegment(name);
    const className = name.slice(0, -method.length - 1);
    const owner = (method === name ? scope.owner : types.find(className, origin)) ?? UNTYPED;
    const resolved = owner.kind === "object" && method !== name ? wiring.classes.classOfType(owner.id) : undefined;
    const members = [...(membersOf(wiring.classes, owner) ?? []), ...(resolved?.statics ?? [])];
    const named = members.filter(({ annotations }) => ownAnnotation(annotations, "Pointcut"));
    const member = named.find((one) => one.name === method);
    if (member && owner.kind === "object") return { owner, member };
    const hint =
      wiring.find(name)?.node?.definition.element === "aop:pointcut"
        ? " An <aop:pointcut> can only be named in pointcut-ref."
        : didYouMean(method, [...named.map((one) => one.name), "execution", "within", "target", "args", "bean"]);
    refusePointcut(`"${name}" is neither a designator nor a method with @Pointcut().${hint}`);
  }
}

/** As in Java, the type of the parameter says which decorator is meant. */
function decoratorName(written: string, { wanted }: Capture): string {
  const [first] = wanted.filter((one) => typeof one === "string" || !isOpen(one));
  const type = typeof first === "object" ? withoutNull(first) : undefined;
  if (typeof first === "string") return first;
  if (type?.kind === "object" && /^[\w$]+$/.test(type.name)) return type.name;
  refusePointcut(`The type of "${written}" must be an interface that has the same name as the decorator.`);
}

/** Throws a Refusal. `bound` are the parameters that every match gives a value. */
export function resolvePointcut(text: string, context: PointcutContext): { matcher: Matcher; bound: Set<string> } {
  const resolution = new Resolution(context);
  const names = new Map<string, Capture>();
  for (const [parameter, type] of context.parameters ?? []) names.set(parameter, { wanted: [type], parameter });
  const matcher = resolution.text(text, { owner: context.aspect, names, inside: [], mayBind: true });
  return { matcher, bound: resolution.bound };
}
