// Carries out the plan of one value.
import { BeansException, exceptionFor } from "../errors/exceptions";
import { isProblem } from "../errors/problem";
import type { ExpressionScope } from "../expression/evaluate";
import { findMember, matchDeclared } from "../types/relations";
import { convertValue } from "../wiring/convert-value";
import type { BeanReferencePlan, Fit, Sorting, ValuePlan } from "../wiring/plan";
import { isInstanceOf, typeOfValue } from "../wiring/runtime-types";
import { convertArguments } from "./call-arguments";
import type { Creation } from "./creation";
import { deferredProxy, objectProvider } from "./deferred";
import type { Engine } from "./engine";
import { orderOf } from "./order";
import { readPath } from "./property-access";
import type { Steps } from "./steps";
import { isPromise, loadClass, settle } from "./user-calls";
import { convertedLater } from "./value-factory-bean";

export function fitted(engine: Engine, from: Creation, fit: Fit, bean: unknown, replaced: boolean): unknown {
  if (!replaced && fit.mismatch) throw exceptionFor(fit.mismatch);
  if (!replaced && fit.verified && bean !== null) return bean;
  from.at("conversion of", fit.target.name, fit.position);
  return convertedLater(engine, bean, fit.target) ?? convertValue(engine.wiring, bean, fit.target);
}

export function* resolveReference(
  engine: Engine,
  from: Creation,
  plan: BeanReferencePlan,
  args?: readonly unknown[],
): Steps {
  const owner = (plan.toParent ? engine.parent! : engine).ownerOf(plan.name);
  from.position = plan.position;
  const bean = yield owner.obtain(plan.name, from, args);
  const record = owner.record(plan.name);
  if (owner === engine) record.addDependent(from.record);
  return fitted(engine, from, plan, bean, record.replaced);
}

export const NOT_YET = Symbol("not yet");

/** Most values are constants or finished singletons, which need no steps. */
export function resolveAtOnce(engine: Engine, from: Creation, plan: ValuePlan): unknown {
  if (plan.kind === "constant") return plan.value;
  const record = plan.kind === "bean" && plan.verified && !plan.toParent ? engine.finished(plan.name) : undefined;
  if (!record || record.replaced || record.instance === null) return NOT_YET;
  record.addDependent(from.record);
  return record.instance;
}

export function* resolveAll(engine: Engine, from: Creation, plans: readonly ValuePlan[]): Steps<unknown[]> {
  const values: unknown[] = [];
  for (const plan of plans) {
    const value = resolveAtOnce(engine, from, plan);
    values.push(value === NOT_YET ? yield resolveValue(engine, from, plan) : value);
  }
  return values;
}

export function compareKeys(a: unknown, b: unknown): number {
  return (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : 0;
}

function sorted<T>(
  engine: Engine,
  items: T[],
  sort: Sorting | undefined,
  keyOf: (index: number) => [unknown, ValuePlan],
): T[] {
  if (!sort) return items;
  const keyed = items.map((item, index) => {
    const [value, plan] = keyOf(index);
    const definition = plan.kind === "bean" ? engine.wiring.find(plan.name)?.node?.definition : undefined;
    return { item, key: sort === "natural" ? value : orderOf(value, definition) };
  });
  return keyed.sort((a, b) => compareKeys(a.key, b.key)).map(({ item }) => item);
}

/** What an expression can see of the container. */
export function expressionScope({ wiring, classes, host }: Engine, origin?: string): ExpressionScope {
  return {
    isInstance(value, className): boolean {
      const named = wiring.namedType(className, origin);
      if (isProblem(named)) throw exceptionFor(named);
      const actual = typeOfValue(classes, value);
      if (actual.kind !== "object" || named.type.kind !== "object") return isInstanceOf(classes, value, named.type);
      return matchDeclared(classes, actual, named.type) !== undefined;
    },
    limits: host.limits,
    containsBean: (name) => wiring.find(name) !== undefined,
    declaresProperty: (target, name) => findMember(classes, typeOfValue(classes, target), name) !== undefined,
    convertArguments: (target, method, args) => convertArguments(wiring, target, method, args),
  };
}

function* evaluateExpression(engine: Engine, from: Creation, plan: ValuePlan & { kind: "expression" }): Steps {
  const { evaluate } = require("../expression/evaluate") as typeof import("../expression/evaluate");
  const scope = { ...expressionScope(engine, plan.origin), textWanted: plan.textWanted };
  const evaluation = evaluate(plan.expression, scope);
  from.at("expression", undefined, plan.position);
  const advance = (answer?: unknown): ReturnType<typeof evaluation.next> => {
    try {
      return evaluation.next(answer);
    } catch (error) {
      const ours = error instanceof BeansException && error.code === "expression-failed" && error.cause === undefined;
      throw ours && plan.foreseen ? exceptionFor(plan.foreseen) : error;
    }
  };
  let next = advance();
  while (!next.done) {
    const request = next.value;
    const { name } = request;
    const member = request.kind === "class" ? request.member : undefined;
    const resolved = request.kind === "class" ? engine.wiring.resolveClass(name, plan.origin) : undefined;
    if (resolved && isProblem(resolved)) throw exceptionFor(resolved);
    next = advance(resolved ? yield* loadClass(engine, from, resolved, member) : yield engine.obtain(name, from));
  }
  return isPromise(next.value) ? yield* settle(engine, from, next.value) : next.value;
}

function* beanNamed(engine: Engine, from: Creation, name: string): Steps {
  const owner = engine.ownerOf(name);
  const bean = yield owner.obtain(name, from);
  if (owner === engine) owner.record(name).addDependent(from.record);
  return bean;
}

export function* resolveValue(engine: Engine, from: Creation, plan: ValuePlan): Steps {
  switch (plan.kind) {
    case "constant":
      return plan.value;
    case "fresh":
      for (const resolved of plan.uses ?? []) yield* loadClass(engine, from, resolved);
      from.at("conversion of a value");
      return plan.make();
    case "bean":
      return yield* resolveReference(engine, from, plan);
    case "bean-named":
      return yield* beanNamed(engine, from, String(yield resolveValue(engine, from, plan.source)));
    case "inner":
      return yield engine.obtainInner(plan, from);
    case "array":
    case "set": {
      const values = yield* resolveAll(engine, from, plan.items);
      const items = sorted(engine, values, plan.sort, (index) => [values[index], plan.items[index]!]);
      return plan.kind === "set" ? new Set(items) : items;
    }
    case "map":
    case "record": {
      const pairs: [unknown, unknown][] = [];
      for (const entry of plan.entries) pairs.push((yield* resolveAll(engine, from, entry)) as [unknown, unknown]);
      const by = plan.sort === "natural" ? 0 : 1;
      const entries = sorted(engine, pairs, plan.sort, (index) => [pairs[index]![by], plan.entries[index]![by]]);
      return plan.kind === "map" ? new Map(entries) : Object.fromEntries(entries as [string, unknown][]);
    }
    case "converted": {
      const value = yield resolveValue(engine, from, plan.source);
      from.at("conversion of", plan.target.name, plan.position);
      return convertedLater(engine, value, plan.target) ?? convertValue(engine.wiring, value, plan.target);
    }
    case "expression":
      return yield* evaluateExpression(engine, from, plan);
    case "static":
      return Reflect.get((yield* loadClass(engine, from, plan.resolved, plan.member)) as object, plan.member);
    case "path": {
      const root = yield resolveValue(engine, from, plan.source);
      from.at("property path", undefined, plan.position);
      return readPath(engine.wiring, root, plan.path, false);
    }
    case "deferred":
      if (from.record && plan.source.kind === "bean" && engine.ownerOf(plan.source.name) === engine) {
        (engine.record(plan.source.name).proxyHolders ??= new Set()).add(from.record);
      }
      return deferredProxy(engine, plan.source, plan.type, from.record);
    case "provider":
      return objectProvider(engine, plan, from.record);
    case "container":
      return engine.containerObjects.get(plan.typeId);
    case "fail":
      throw exceptionFor(plan.problem);
  }
}
