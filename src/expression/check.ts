import type { Limits } from "../errors/limits";
import { isProblem, type Problem } from "../errors/problem";
import { didYouMean } from "../errors/suggest";
import type { ClassSource, ResolvedClass } from "../types/class-source";
import { BOOLEAN, NUMBER, STRING, UNTYPED, type Type } from "../types/model";
import { asCollection, withoutNull } from "../types/relations";
import { problemOf } from "./evaluate";
import { Evaluation } from "./evaluation";
import { Budget, Failure } from "./failure";
import { jdkClass } from "./jdk-classes";
import { commonType, itemType, methodType, propertyType, resultOf, typeOfValue, UNKNOWN } from "./member-types";
import type { Known } from "./member-types";
import { complete, descend, drive, type Task } from "./task";
import { placed, type BinaryOperator, type Expression, type Node, type NodeOf, type Step } from "./tree";
import { plain, toBoolean } from "./values";

export interface CheckScope {
  readonly classes: ClassSource;
  readonly limits: Limits;
  /** Undefined where there is no such bean, and UNTYPED where its type is not known. */
  beanType(name: string): Type | undefined;
  classNamed(name: string): ResolvedClass | Problem;
  beanNames(): Iterable<string>;
}

export interface ExpressionCheck {
  readonly type: Type;
  readonly problems: Problem[];
  /** Set where the expression needs no bean, no class of the user's and no changing value. */
  readonly constant?: { readonly value: unknown };
}

const NOT_CONSTANT = new Error("The value is known only at run time.");

/** Gives up at the first thing that the text alone does not fix. Whatever fails before that fails at run time too. */
class ConstantEvaluation extends Evaluation {
  protected override leaveConstants(): never {
    throw NOT_CONSTANT;
  }
}

/** Stands for `#root`, whose properties are the beans. */
const ROOT: Known = { type: UNTYPED };

interface Place {
  /** `#this`. */
  readonly item: Known;
  /** What bare names are properties of. */
  readonly owner: Known;
  /** In a branch that may not run. */
  readonly guarded: boolean;
  /** Behind an `instanceof`, so that a value may have more members than its type says. */
  readonly narrowed: boolean;
}

function operationType(operator: BinaryOperator, left: Type, right: Type): Type {
  if (!"+-*/%^".includes(operator)) return BOOLEAN;
  const kinds = [withoutNull(left).kind, withoutNull(right).kind];
  if (kinds.every((kind) => kind === "number")) return NUMBER;
  return kinds.includes("string") && operator === "+" ? STRING : UNTYPED;
}

/** Undefined where only the running application can tell. */
function truthOf({ constant }: Known): boolean | undefined {
  try {
    return constant && toBoolean(constant.value);
  } catch {
    return undefined;
  }
}

class Checker {
  readonly problems: Problem[] = [];
  readonly #reported = new Set<string>();
  /** Shared by all attempts to fold, since each node is tried again for each node above it. */
  #budget: Budget | undefined;
  #folds = 0;
  #instanceTests = 0;

  constructor(private readonly scope: CheckScope) {
    this.#budget = new Budget(scope.limits);
  }

  *infer(node: Node, place: Place): Task<Known> {
    return this.#fold(node, place) ?? (yield* descend(this.#node(node, place)));
  }

  #report(problem: Problem, at: number): Known {
    if (!this.#reported.has(problem.message)) this.problems.push({ ...problem, message: placed(problem.message, at) });
    this.#reported.add(problem.message);
    return UNKNOWN;
  }

  #fold(node: Node, place: Place): Known | undefined {
    if (node.kind === "literal") return { type: typeOfValue(node.value), constant: node };
    if (!this.#budget) return undefined;
    const isWholeExpression = this.#folds++ === 0;
    const evaluation = new ConstantEvaluation({ limits: this.scope.limits, containsBean: () => false }, this.#budget);
    try {
      const { done, value } = drive(evaluation.start(node)).next();
      return done ? { type: typeOfValue(value), constant: { value } } : undefined;
    } catch (error) {
      if (error === NOT_CONSTANT) return undefined;
      const problem = problemOf(error, evaluation.at);
      if (error instanceof Failure && error.problem.code === "limit-exceeded") {
        this.#budget = undefined;
        if (!isWholeExpression) return undefined;
        this.problems.push(problem);
      } else if (!place.guarded) {
        this.problems.push({ code: "invalid-expression", message: problem.message });
      }
      return UNKNOWN;
    }
  }

  *#all(nodes: readonly (Node | undefined)[], place: Place): Task<Known[]> {
    const known: Known[] = [];
    for (const node of nodes) if (node) known.push(yield* this.infer(node, place));
    return known;
  }

  *#node(node: Node, place: Place): Task<Known> {
    switch (node.kind) {
      case "literal":
        return UNKNOWN;
      case "template":
        yield* this.#all(node.parts, place);
        return { type: STRING };
      case "list": {
        const types = (yield* this.#all(node.items, place)).map(({ type }) => type);
        // Lists of lists are left untyped, so that a type is never as deep as an expression may be.
        const flat = types.every((type) => type.kind !== "array");
        return { type: { kind: "array", element: flat ? commonType(types) : UNTYPED } };
      }
      case "map":
        yield* this.#all(node.entries.flat(), place);
        return { type: { kind: "map", key: UNTYPED, value: UNTYPED } };
      case "array":
        yield* this.#all([node.size, ...(node.items ?? [])], place);
        return { type: { kind: "array", element: UNTYPED } };
      case "name":
        return this.#property(place.owner, node.name, place, node.at);
      case "bean":
        return this.#bean(node.name, place, node.at);
      case "variable":
        return node.name === "this" ? place.item : node.name === "root" ? ROOT : UNKNOWN;
      case "type":
        return this.#class(node.name, node.at);
      case "new":
        yield* this.#all(node.args, place);
        return this.#construction(node);
      case "unary": {
        const { type } = yield* this.infer(node.operand, place);
        if (node.operators.at(-1) === "!") return { type: BOOLEAN };
        return withoutNull(type).kind === "number" ? { type: NUMBER } : UNKNOWN;
      }
      case "operation":
        return yield* this.#operation(node, place);
      case "choice":
        return yield* this.#choice(node, place);
      case "path": {
        let known = yield* this.infer(node.head, place);
        for (const step of node.steps) {
          known = yield* this.#step(known, step, step.safe ? { ...place, guarded: true } : place);
        }
        return known;
      }
    }
  }

  #bean(name: string, place: Place, at: number): Known {
    const type = this.scope.beanType(name);
    if (type || place.guarded) return { type: type ?? UNTYPED };
    const message = `No bean is named "${name}".${didYouMean(name, this.scope.beanNames())}`;
    return this.#report({ code: "unknown-bean", message, subject: name }, at);
  }

  #class(name: string, at: number): Known {
    const served = jdkClass(name);
    if (served) return { type: UNTYPED, constant: { value: served } };
    const resolved = this.scope.classNamed(name);
    return isProblem(resolved) ? this.#report(resolved, at) : { type: resolved.valueType ?? UNTYPED, resolved };
  }

  #construction({ name, at }: NodeOf<"new">): Known {
    const served = jdkClass(name);
    if (served?.parts.create) return { type: resultOf(served.parts.create) };
    const { resolved } = this.#class(name, at);
    if (served || (resolved && !resolved.valueType)) {
      return this.#report({ code: "not-instantiable", message: `${name} cannot be made with "new".` }, at);
    }
    return { type: resolved?.type ?? UNTYPED };
  }

  /** The place for what runs only if the tests seen since `instanceTests` allow it. */
  #behindTests(place: Place, instanceTests: number): Place {
    return { ...place, guarded: true, narrowed: place.narrowed || this.#instanceTests > instanceTests };
  }

  *#operation({ first, rest }: NodeOf<"operation">, place: Place): Task<Known> {
    const instanceTests = this.#instanceTests;
    let last = yield* this.infer(first, place);
    let { type } = last;
    for (const { operator, node } of rest) {
      if (operator === "instanceof") this.#instanceTests++;
      if (operator === "and" || operator === "or") {
        const truth = truthOf(last);
        if (truth === (operator === "or")) return { type: BOOLEAN };
        if (truth === undefined) place = this.#behindTests(place, instanceTests);
      }
      last = yield* this.infer(node, place);
      type = operationType(operator, type, last.type);
    }
    return { type };
  }

  *#choice({ branches, otherwise }: NodeOf<"choice">, place: Place): Task<Known> {
    const instanceTests = this.#instanceTests;
    const types: Type[] = [];
    for (const { test, then } of branches) {
      const known = yield* this.infer(test, place);
      const { constant } = known;
      const taken = then ? truthOf(known) : constant && constant.value !== null && constant.value !== "";
      if (taken === false) continue;
      if (taken === undefined) place = this.#behindTests(place, instanceTests);
      types.push((then ? yield* this.infer(then, place) : known).type);
      if (taken) return { type: commonType(types) };
    }
    return { type: commonType([...types, (yield* this.infer(otherwise, place)).type]) };
  }

  #member(found: Type | Problem, place: Place, at: number): Known {
    if (!isProblem(found)) return { type: found };
    return place.narrowed ? UNKNOWN : this.#report(found, at);
  }

  #property(target: Known, name: string, place: Place, at: number): Known {
    if (target === ROOT) return this.#bean(name, place, at);
    return this.#member(propertyType(this.scope.classes, target, name), place, at);
  }

  *#step(target: Known, step: Step, place: Place): Task<Known> {
    const { classes } = this.scope;
    if (step.kind === "property") return this.#property(target, step.name, place, step.at);
    if (step.kind === "method") {
      yield* this.#all(step.args, place);
      if (target !== ROOT)
        return this.#member(methodType(classes, target, step.name, step.args.length), place, step.at);
      if (step.name === "getObject") return UNKNOWN;
      if (step.name === "containsObject") return { type: BOOLEAN };
      return this.#report({ code: "unknown-method", message: `${step.name}() needs a bean to be called on.` }, step.at);
    }
    const collection = asCollection(classes, withoutNull(target.type));
    const item = itemType(classes, collection);
    const isList = collection.kind === "array" || collection.kind === "set";
    if (step.kind === "index") {
      // On anything that may be a map, a bare name is the key itself.
      if (step.index.kind !== "name" || isList) yield* this.infer(step.index, { ...place, owner: ROOT });
      return { type: item };
    }
    const key = collection.kind === "map" ? collection.key : collection.kind === "record" ? STRING : undefined;
    const each: Known = key ? { type: UNTYPED, entry: { key, value: item } } : { type: item };
    const { type } = yield* this.infer(step.body, { ...place, item: each, owner: each, guarded: true });
    if (step.kind === "project") return { type: { kind: "array", element: type.kind === "array" ? UNTYPED : type } };
    if (key) return { type: { kind: "map", key, value: item } };
    return isList ? { type: step.kind === "all" ? { kind: "array", element: item } : item } : UNKNOWN;
  }
}

/** Finds what is sure to be wrong in a bean's expression, and the type of its value, without running the user's code. */
export function checkExpression(expression: Expression, scope: CheckScope): ExpressionCheck {
  const checker = new Checker(scope);
  const place: Place = { item: ROOT, owner: ROOT, guarded: false, narrowed: false };
  const { type, constant } = complete(checker.infer(expression.root, place));
  const { problems } = checker;
  if (problems.length > 0) return { type: UNTYPED, problems };
  return { type: withoutNull(type), problems, ...(constant && { constant: { value: plain(constant.value) } }) };
}
