// The answers of the wiring decisions. The factory carries them out, and `validate` and `inspect` report them.
import type { BeanDefinition } from "../definitions/bean-definition";
import type { InnerBeanValue } from "../definitions/values";
import type { SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import type { Expression } from "../expression/parse";
import type { ResolvedClass } from "../types/class-source";
import type { Type } from "../types/model";
import type { Wiring } from "./wiring";

/** The place that a value goes to: a property, a parameter, or an item inside one. */
export interface Target {
  readonly type: Type;
  readonly optional?: boolean;
  /** The class or method that has it, for messages. */
  readonly owner: string;
  readonly name: string;
}

/** A named or inner bean, with what has been worked out about it so far. */
export interface BeanNode {
  readonly name: string;
  /** Parents merged in, and Spring's helper classes rewritten to what they stand for. */
  readonly definition: BeanDefinition;
  /** Why the definition could not be completed. */
  readonly problem: Problem | undefined;
  /** For an inner bean, the bean around it and the value that declares it. */
  readonly outer: { readonly node: BeanNode; readonly value: InnerBeanValue } | undefined;
  inner: Map<InnerBeanValue, BeanNode> | undefined;
  shape: BeanShape | undefined;
  plan: BeanPlan | undefined;
}

/** What a definition will make, as far as types tell. */
export interface BeanShape {
  readonly resolved: ResolvedClass | undefined;
  /** The object that is constructed or returned: for a FactoryBean, the factory. */
  readonly instance: Type;
  /** Set for a FactoryBean. */
  readonly product: Type | undefined;
  /** Why the class or the factory method is not known. */
  readonly problem: Problem | undefined;
}

/** How a bean suits its target, as far as types tell. */
export interface Fit {
  readonly target: Target;
  /** It fits as it is. Otherwise it is converted or checked once it exists. */
  readonly verified: boolean;
  /** It cannot fit, unless a post-processor puts something else in its place. */
  readonly mismatch?: Problem;
  readonly position: SourcePosition | undefined;
}

export interface BeanReferencePlan extends Fit {
  readonly kind: "bean";
  /** Canonical, with "&" in front for a FactoryBean itself. */
  readonly name: string;
  readonly toParent?: boolean;
  /** Why autowiring chose it. */
  readonly reason?: string;
}

export interface InnerBeanPlan extends Fit {
  readonly kind: "inner";
  readonly node: BeanNode;
}

export type ValuePlan =
  | { readonly kind: "constant"; readonly value: unknown }
  /** A mutable object made from text; each bean gets its own. */
  | { readonly kind: "fresh"; readonly make: () => unknown; readonly uses?: readonly ResolvedClass[] }
  | BeanReferencePlan
  | InnerBeanPlan
  /** The bean whose name `source` gives. */
  | { readonly kind: "bean-named"; readonly source: ValuePlan }
  | {
      readonly kind: "array" | "set";
      readonly items: readonly ValuePlan[];
      readonly sort?: Sorting;
    }
  | {
      readonly kind: "map" | "record";
      readonly entries: readonly (readonly [ValuePlan, ValuePlan])[];
      readonly sort?: Sorting;
    }
  /** The source's value is only known at run time, and is converted then. */
  | {
      readonly kind: "converted";
      readonly source: ValuePlan;
      readonly target: Target;
      readonly position: SourcePosition | undefined;
    }
  | {
      readonly kind: "expression";
      readonly expression: Expression;
      readonly origin: string | undefined;
      /** A real number then reads as Java prints it: "2.0". */
      readonly textWanted: boolean;
      /** What checking found. If the expression fails, this is the better account of why. */
      readonly foreseen: Problem | undefined;
      readonly position: SourcePosition | undefined;
    }
  | { readonly kind: "static"; readonly resolved: ResolvedClass; readonly member: string }
  | {
      readonly kind: "path";
      readonly source: ValuePlan;
      readonly path: readonly PathStep[];
      readonly position: SourcePosition | undefined;
    }
  /** A proxy that carries out `source` at each use. */
  | { readonly kind: "deferred"; readonly source: ValuePlan; readonly type: Type }
  | { readonly kind: "provider"; readonly one: ValuePlan; readonly all: ValuePlan }
  /** The context, its factory or the like, by the id of its type. */
  | { readonly kind: "container"; readonly typeId: string }
  /** Stands where Spring would fail, so that the same things have happened by then. */
  | { readonly kind: "fail"; readonly problem: Problem };

/** By the values or keys themselves, or by the order of the beans. */
export type Sorting = "natural" | "order";

/** `typedKey` is the key as the declared type of its Map wants it. */
export type PathStep = { readonly property: string } | { readonly key: string; readonly typedKey?: unknown };

export type Instantiation =
  | { readonly kind: "construct"; readonly resolved: ResolvedClass }
  | { readonly kind: "static-method"; readonly resolved: ResolvedClass; readonly method: string }
  | { readonly kind: "method"; readonly owner: ValuePlan; readonly method: string }
  /** What a module exports, as it is. */
  | { readonly kind: "export"; readonly resolved: ResolvedClass }
  /** With `copy`, the value is another bean's collection, of which this bean is a copy. */
  | { readonly kind: "value"; readonly value: ValuePlan; readonly copy?: "in-order" | "sorted" }
  | { readonly kind: "fail"; readonly problem: Problem };

export interface ArgumentPlan {
  readonly name: string;
  readonly value: ValuePlan;
  /** Its place among the arguments as written, which is the order in which Spring resolves them. */
  readonly rank: number;
}

export interface PropertyPlan {
  readonly name: string;
  /** The steps that lead to the object which has the property. */
  readonly via: readonly PathStep[];
  readonly write:
    | { readonly kind: "call" | "assign"; readonly member: string }
    /** Only the object itself can tell how, and to what type. */
    | { readonly kind: "late"; readonly step: PathStep; readonly converted: boolean }
    | { readonly kind: "fail"; readonly problem: Problem };
  readonly value: ValuePlan;
  readonly autowired: boolean;
  readonly position: SourcePosition | undefined;
}

export interface InjectionPlan {
  readonly member: string;
  readonly call: boolean;
  readonly values: readonly ValuePlan[];
  readonly position: SourcePosition | undefined;
}

export interface OverridePlan {
  readonly kind: "lookup" | "replace";
  readonly method: string;
  readonly bean: ValuePlan;
  /** The method is declared to return a promise, so the bean's creation may await. */
  readonly async: boolean;
  readonly ownProduct: boolean | undefined;
}

/** What planning has found wrong so far. */
export interface Findings {
  readonly problems: Problem[];
  readonly warnings: Problem[];
}

/** The bean that is being planned, and what has been found so far. */
export interface Planning extends Findings {
  readonly wiring: Wiring;
  readonly node: BeanNode;
  /** Grows with each conversion or loose fit; among overloads the cheapest wins. */
  cost: number;
}

export interface BeanPlan {
  /** One that stops the bean also stands in the plan, at the place where it does. */
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
  readonly dependsOn: readonly ValuePlan[];
  readonly instantiation: Instantiation;
  readonly args: readonly ArgumentPlan[];
  /** Thrown once the arguments have been resolved. */
  readonly argumentProblem: Problem | undefined;
  readonly overrides: readonly OverridePlan[];
  readonly injections: readonly InjectionPlan[];
  /** In the order in which they are set: as written, then the autowired ones. */
  readonly properties: readonly PropertyPlan[];
}

export function startPlanning({ wiring, node }: Pick<Planning, "wiring" | "node">): Planning {
  return { wiring, node, problems: [], warnings: [], cost: 0 };
}

/** Plans each alternative apart, and keeps the findings of the one with the fewest problems and the least cost. */
export function bestOf<A, P>(planning: Planning, alternatives: readonly A[], plan: (trial: Planning, one: A) => P): P {
  if (alternatives.length === 1) return plan(planning, alternatives[0]!);
  let best: { trial: Planning; result: P } | undefined;
  for (const alternative of alternatives) {
    const trial = startPlanning(planning);
    const result = plan(trial, alternative);
    const advantage = best ? best.trial.problems.length - trial.problems.length || best.trial.cost - trial.cost : 1;
    if (advantage > 0) best = { trial, result };
  }
  for (const problem of best!.trial.problems) planning.problems.push(problem);
  for (const warning of best!.trial.warnings) planning.warnings.push(warning);
  planning.cost += best!.trial.cost;
  return best!.result;
}

export function constantPlan(value: unknown): ValuePlan {
  return { kind: "constant", value };
}

export function failPlan(problem: Problem, findings: Findings): { kind: "fail"; problem: Problem } {
  findings.problems.push(problem);
  return { kind: "fail", problem };
}

export function describeTarget({ owner, name }: Target): string {
  return name === "" ? owner : `"${name}" of ${owner}`;
}

/** The plans directly inside a plan. An inner bean has a plan of its own. */
export function childPlans(plan: ValuePlan): readonly ValuePlan[] {
  if ("items" in plan) return plan.items;
  if ("entries" in plan) return plan.entries.flat();
  if ("source" in plan) return [plan.source];
  return plan.kind === "provider" ? [plan.all] : [];
}

/** A util:list, set or map exists before its items do, as in Spring, so they may refer back to it. */
export function existsBeforeItems({ product, value }: BeanDefinition): boolean {
  return product && value !== undefined && ("items" in value || "entries" in value);
}

/** Every value of a bean's plan, in the order in which they are resolved. */
export function valuesOf(plan: BeanPlan): PlannedValue[] {
  const { instantiation } = plan;
  const source = "owner" in instantiation ? instantiation.owner : "value" in instantiation && instantiation.value;
  const properties = (autowired: boolean): PlannedValue[] =>
    plan.properties
      .filter((one) => one.autowired === autowired)
      .map(({ name, value }) => ({ stage: "inject", name, value }));
  return [
    ...plan.dependsOn.map((value) => ({ stage: "depends-on" as const, name: "depends-on", value })),
    ...(source
      ? [{ stage: "construct" as const, name: "owner" in instantiation ? "factory-bean" : "value", value: source }]
      : []),
    ...plan.args.map(({ name, value }) => ({ stage: "construct" as const, name, value })),
    ...properties(true),
    ...plan.injections.flatMap(({ member, values }) =>
      values.map((value) => ({ stage: "inject" as const, name: member, value })),
    ),
    ...properties(false),
    ...plan.overrides
      .filter(({ ownProduct }) => !ownProduct)
      .map(({ method, bean }) => ({ stage: "call" as const, name: method, value: bean })),
  ];
}

export interface PlannedValue {
  /** When it is needed: before the bean exists, once it does, or only when a method of it is called. */
  readonly stage: "depends-on" | "construct" | "inject" | "call";
  readonly name: string;
  readonly value: ValuePlan;
}
