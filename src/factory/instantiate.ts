import { exceptionFor } from "../errors/exceptions";
import type { Class } from "../types/class-source";
import type { ArgumentPlan, BeanPlan } from "../wiring/plan";
import { describeValue, isMap, isPlainObject, isSet } from "../wiring/runtime-types";
import type { Creation } from "./creation";
import { disposalFor } from "./disposal";
import type { Engine } from "./engine";
import { withoutOverride, withOverrides } from "./method-overrides";
import { compareKeys, NOT_YET, resolveAtOnce, resolveValue } from "./resolve-value";
import type { Steps } from "./steps";
import { disposeNow } from "./teardown";
import { callForBean, isPromise, loadClass, methodOf, settle, type Release } from "./user-calls";

/** Spring resolves every argument before it converts any, so a text that does not convert fails last. */
function resolutionRank({ rank, value }: ArgumentPlan): number {
  return value.kind === "fail" && value.problem.code === "invalid-value" ? Number.MAX_SAFE_INTEGER : rank;
}

/** The indexes of the arguments, in the order in which they are resolved. */
export function resolutionOrder(args: readonly ArgumentPlan[]): number[] {
  return args.map((_, index) => index).sort((a, b) => resolutionRank(args[a]!) - resolutionRank(args[b]!));
}

/** Unset where some argument takes steps to resolve. */
function argumentsAtOnce(
  engine: Engine,
  creation: Creation,
  { args, argumentProblem }: BeanPlan,
): unknown[] | undefined {
  const values: unknown[] = [];
  for (let index = 0; index < args.length; index++) {
    const value = resolveAtOnce(engine, creation, args[index]!.value);
    if (value === NOT_YET) return undefined;
    values.push(value);
  }
  return argumentProblem ? undefined : values;
}

function* resolveArguments(engine: Engine, creation: Creation, plan: BeanPlan): Steps<readonly unknown[]> {
  const values: unknown[] = plan.args.map(() => undefined);
  for (const index of resolutionOrder(plan.args)) {
    const argument = plan.args[index]!.value;
    const value = resolveAtOnce(engine, creation, argument);
    values[index] = value === NOT_YET ? yield resolveValue(engine, creation, argument) : value;
  }
  if (plan.argumentProblem) throw exceptionFor(plan.argumentProblem);
  return values;
}

/** Destroys the object that an abandoned promise comes to hold. */
export function releaseResult(engine: Engine, { node }: Creation): Release {
  return (bean) => (node!.definition.product ? undefined : disposeNow(engine, disposalFor(engine, node!, bean)));
}

/** Text, collections and the JDK's classes have the methods that they have in an expression. */
function* callJdkMethod(
  engine: Engine,
  creation: Creation,
  owner: unknown,
  name: string,
  args: readonly unknown[],
): Steps {
  const { findJdkCall } = require("../expression/jdk-calls") as typeof import("../expression/jdk-calls");
  const call = findJdkCall(owner, name, engine.host.limits);
  if (call) return call.run(call.bean === undefined ? owner : yield engine.obtain(call.bean, creation), args);
  const message = `The factory is ${describeValue(owner)}, which has no method "${name}".`;
  throw exceptionFor({ code: "unknown-method", message });
}

function copyOf(collection: unknown, sorted: boolean): unknown {
  const inOrder = <T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[] =>
    sorted ? [...items].sort((a, b) => compareKeys(keyOf(a), keyOf(b))) : [...items];
  if (isMap(collection)) return new Map(inOrder(collection, ([key]) => key));
  if (isSet(collection)) return new Set(inOrder(collection, (item) => item));
  if (Array.isArray(collection)) return [...collection];
  return isPlainObject(collection) ? { ...collection } : collection;
}

/** Makes the bare object. `given` are arguments from the caller, which take the place of the definition's. */
export function* instantiate(
  engine: Engine,
  creation: Creation,
  plan: BeanPlan,
  given: readonly unknown[] | undefined,
): Steps {
  const { instantiation } = plan;
  switch (instantiation.kind) {
    case "fail":
      throw exceptionFor(instantiation.problem);
    case "value": {
      const value = yield resolveValue(engine, creation, instantiation.value);
      return instantiation.copy ? copyOf(value, instantiation.copy === "sorted") : value;
    }
    case "export": {
      const value = yield* loadClass(engine, creation, instantiation.resolved);
      creation.at("module");
      return isPromise(value) ? yield* settle(engine, creation, value) : value;
    }
    case "construct": {
      const { resolved } = instantiation;
      const loaded = (
        creation.task.async ? yield* loadClass(engine, creation, resolved) : engine.classes.load(resolved)
      ) as Class;
      const args =
        given ?? argumentsAtOnce(engine, creation, plan) ?? (yield* resolveArguments(engine, creation, plan));
      creation.at("constructor");
      return Reflect.construct(plan.overrides.length > 0 ? withOverrides(engine, plan, loaded) : loaded, args);
    }
    default: {
      const name = instantiation.method;
      const owner =
        instantiation.kind === "method"
          ? yield resolveValue(engine, creation, instantiation.owner)
          : yield* loadClass(engine, creation, instantiation.resolved, name);
      const args = given ?? (yield* resolveArguments(engine, creation, plan));
      creation.at("factory-method", name);
      const method = methodOf(owner, name);
      if (!method) return yield* callJdkMethod(engine, creation, owner, name, args);
      return (
        (yield* callForBean(engine, creation, owner, withoutOverride(method), args, releaseResult(engine, creation))) ??
        null
      );
    }
  }
}
