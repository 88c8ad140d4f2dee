import type { MethodOverride } from "../definitions/values";
import { isProblem, type Problem } from "../errors/problem";
import type { ResolvedClass } from "../types/class-source";
import { ANY, UNTYPED } from "../types/model";
import {
  awaited,
  declarationOf,
  findMember,
  hasKnownMembers,
  hasMethod,
  isCallable,
  isOpen,
  requiredCount,
} from "../types/relations";
import {
  ANY_SIGNATURE,
  factoryOwner,
  findFactoryMethod,
  isConstructed,
  isEnumLookUp,
  noSuchMethod,
} from "./bean-shape";
import { failPlan, startPlanning } from "./plan";
import type { BeanNode, BeanPlan, BeanShape, OverridePlan, Planning, ValuePlan } from "./plan";
import { planArguments, planUnmatchedArguments } from "./plan-arguments";
import { planAutowired } from "./plan-autowired";
import { planInjections, planProperties, reportDoubt, type Subject } from "./plan-properties";
import { planReference } from "./plan-reference";
import { planValue } from "./plan-value";
import { predictValue } from "./predict-value";
import { isClosed } from "./properties-of";
import type { Wiring } from "./wiring";

export const INFERRED = "(inferred)";

const COLLECTION_KINDS = new Set(["array", "set", "map", "record"]);

type Construction = Pick<BeanPlan, "instantiation" | "args" | "argumentProblem">;

function refuse(planning: Planning, problem: Problem): Construction {
  const instantiation = failPlan(problem, planning);
  const owner = factoryOwner(planning.node);
  const label = `the bean "${planning.node.name}"`;
  if (owner) planValue(planning, owner, { type: ANY, owner: label, name: "factory-bean" });
  return { instantiation, args: planUnmatchedArguments(planning, label), argumentProblem: undefined };
}

function whyNotConstructible({ wiring, node }: Planning, resolved: ResolvedClass): string | undefined {
  if (resolved.valueType === undefined)
    return `${resolved.name} is only a type, or is exported with "export type". Name a class that is exported as a value.`;
  const isAbstract = resolved.type && declarationOf(wiring.classes, resolved.type)?.abstract;
  if (isAbstract && node.definition.methodOverrides.length === 0) {
    return `${resolved.name} is an abstract class. Name a subclass, or mark the bean abstract="true" if it is only a parent.`;
  }
  return undefined;
}

function planConstruction(planning: Planning, { resolved, problem }: BeanShape): Construction {
  const { wiring, node } = planning;
  const { factoryMethodName: method, value, valueTypeName, position, origin, product } = node.definition;
  const owner = `the bean "${node.name}"`;
  if (problem) return refuse(planning, problem);
  if (method !== undefined) {
    const callable = findFactoryMethod(wiring, node, resolved);
    if (isProblem(callable)) return refuse(planning, callable);
    const instantiation: Construction["instantiation"] = resolved
      ? { kind: "static-method", resolved, method }
      : {
          kind: "method",
          method,
          owner: planValue(planning, factoryOwner(node)!, { type: ANY, owner, name: "factory-bean" }),
        };
    const { args, signature, problem: argumentProblem } = planArguments(planning, callable);
    if (args[0] && !argumentProblem && isEnumLookUp(resolved, method)) {
      return { instantiation: { kind: "value", value: args[0].value }, args: [], argumentProblem };
    }
    if (signature && awaited(signature.returns).kind === "undefined" && !product) {
      const message = `${callable.label} returns nothing, so it cannot be a factory method. MethodInvokingBean calls a method for its effect.`;
      return {
        instantiation: failPlan({ code: "unknown-method", message, position }, planning),
        args,
        argumentProblem,
      };
    }
    return { instantiation, args, argumentProblem };
  }
  if (!resolved) {
    const named = valueTypeName === undefined ? { type: ANY } : wiring.namedType(valueTypeName, origin);
    if (isProblem(named)) return refuse(planning, { ...named, position });
    const typed = value!.kind === "text" ? { typeName: valueTypeName, ...value! } : value!;
    const planned = planValue(planning, typed, { type: named.type, owner, name: "" });
    const isCopy = COLLECTION_KINDS.has(named.type.kind) && !("items" in typed || "entries" in typed);
    const copy = !isCopy ? undefined : valueTypeName?.includes(".Tree") ? "sorted" : "in-order";
    return { instantiation: { kind: "value", value: planned, copy }, args: [], argumentProblem: undefined };
  }
  if (!isConstructed(resolved, node)) {
    if (node.definition.constructorArguments.length === 0) {
      return { instantiation: { kind: "export", resolved }, args: [], argumentProblem: undefined };
    }
    const message = `${resolved.name} is not a class, so it takes no constructor arguments. Name a function of it in factory-method.`;
    return refuse(planning, { code: "not-instantiable", message, position });
  }
  const message = whyNotConstructible(planning, resolved);
  if (message) return refuse(planning, { code: "not-instantiable", message, position });
  const signatures = resolved.constructors.length > 0 ? resolved.constructors : [ANY_SIGNATURE];
  const { args, problem: argumentProblem } = planArguments(planning, { label: resolved.name, signatures });
  return { instantiation: { kind: "construct", resolved }, args, argumentProblem };
}

function planOverride(planning: Planning, subject: Subject, override: MethodOverride): OverridePlan | Problem {
  const { wiring, node } = planning;
  const { kind, method, bean: name, position } = override;
  const member = findMember(wiring.classes, subject.type, method);
  const role = kind === "lookup" ? "lookup-method" : "replaced-method";
  if (node.definition.factoryMethodName !== undefined) {
    return { code: "invalid-definition", message: `A ${role} cannot be combined with a factory-method.`, position };
  }
  if (member?.kind !== "method" && hasKnownMembers(wiring.classes, subject.type)) {
    return { code: "unknown-method", message: noSuchMethod(wiring, subject.type, method, role), position };
  }
  const returns = member?.signatures?.[0]?.returns ?? UNTYPED;
  const returned = awaited(returns);
  const type = kind === "lookup" && returned.kind !== "undefined" ? returned : ANY;
  const target = { type, owner: `The method "${method}"`, name: "" };
  const bean: ValuePlan =
    name === undefined
      ? planAutowired(planning, target, { required: true, position })!
      : planReference(planning, { kind: "ref", name, position }, target);
  if (kind === "replace" && name !== undefined) {
    const replacer = predictValue(wiring, node, { kind: "ref", name });
    if (isClosed(wiring.classes, replacer) && !hasMethod(wiring.classes, replacer, "reimplement")) {
      return {
        code: "unknown-method",
        message: `The replacer "${name}" needs a method reimplement(target, method, args).`,
        position,
      };
    }
  }
  return { kind, method, bean, async: returns.kind === "promise", ownProduct: override.ownProduct };
}

/** The factory looks for these methods on the object itself; this finds the same mistakes beforehand. */
function checkCallback(planning: Planning, subject: Subject, method: string | undefined, role: string): void {
  const { wiring, node } = planning;
  if (!method || method === INFERRED || !hasKnownMembers(wiring.classes, subject.type)) return;
  const { position } = node.definition;
  const member = findMember(wiring.classes, subject.type, method);
  if (member && isOpen(member.type)) return;
  if (!isCallable(member)) {
    const problem: Problem = {
      code: "unknown-method",
      message: noSuchMethod(wiring, subject.type, method, role),
      position,
    };
    if (subject.exact || isClosed(wiring.classes, subject.type)) planning.problems.push(problem);
    else reportDoubt(planning, problem);
    return;
  }
  const problem = callbackArityProblem(wiring, subject.type, node, method, role);
  if (problem) planning.problems.push(problem);
}

/** A callback is called with no arguments, except that a destroy-method may take a flag or a callback. */
export function callbackArityProblem(
  wiring: Wiring,
  type: Subject["type"],
  node: BeanNode,
  method: string,
  role: string,
): Problem | undefined {
  const signatures = findMember(wiring.classes, type, method)?.signatures ?? [];
  const callable = signatures.some((signature) => {
    const kind = signature.parameters[0]?.type.kind ?? "";
    const allowed = role === "destroy-method" && /^(boolean|function|untyped)$/.test(kind) ? 1 : 0;
    return requiredCount(signature) <= allowed;
  });
  if (callable || signatures.length === 0) return undefined;
  const message = `The method "${method}" needs arguments, so it cannot be the ${role}.`;
  return { code: "unknown-method", message, position: node.definition.position };
}

const NONE: readonly never[] = [];

/** Plans live as long as their context, and most of their lists are empty. */
function shared<T>(list: readonly T[]): readonly T[] {
  return list.length === 0 ? NONE : list;
}

export function planBean(wiring: Wiring, node: BeanNode): BeanPlan {
  const planning = startPlanning({ wiring, node });
  const { definition } = node;
  const { position } = definition;
  const shape = wiring.shapeOf(node);
  const dependsOn = definition.dependsOn.map((name) =>
    planReference(
      planning,
      { kind: "ref", name, position },
      { type: ANY, owner: `the bean "${node.name}"`, name: "depends-on" },
    ),
  );
  const construction = planConstruction(planning, shape);
  const { args, argumentProblem } = construction;
  let { instantiation } = construction;
  const subject: Subject = {
    type: shape.instance,
    exact: instantiation.kind === "construct",
    broken: instantiation.kind === "fail" && isOpen(shape.instance),
  };
  const overrides: OverridePlan[] = [];
  for (const override of definition.methodOverrides) {
    const planned = planOverride(planning, subject, override);
    if (isProblem(planned)) instantiation = failPlan(planned, planning);
    else overrides.push(planned);
  }
  const properties = planProperties(planning, subject);
  const injections = planInjections(planning, subject, properties);
  if (wiring.host.problems.thorough) {
    if (definition.enforceInitMethod) checkCallback(planning, subject, definition.initMethodName, "init-method");
    if (definition.enforceDestroyMethod && !definition.isPrototype()) {
      checkCallback(planning, subject, definition.destroyMethodName, "destroy-method");
    }
  }
  const { problems, warnings } = planning;
  return {
    instantiation,
    args,
    argumentProblem,
    dependsOn: shared(dependsOn),
    overrides: shared(overrides),
    injections: shared(injections),
    properties: shared(properties),
    problems: shared(problems),
    warnings: shared(warnings),
  };
}
