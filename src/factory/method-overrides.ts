import type { Class } from "../types/class-source";
import type { BeanPlan, OverridePlan } from "../wiring/plan";
import { callingCreation } from "./creation";
import type { Engine } from "./engine";
import { methodOf, type Method } from "./user-calls";

const subclasses = new WeakMap<BeanPlan, Class>();
const originals = new WeakMap<Method, Method | undefined>();

function overridingMethod(engine: Engine, { kind, method, bean, async }: OverridePlan): Method {
  if (kind === "lookup") {
    return (...args) => {
      // A bean that is being made with the result, as when one Bean method calls another, depends on it.
      const holder = callingCreation()?.record;
      return async ? engine.resolveLaterAsync(bean, holder, args) : engine.resolveLater(bean, holder, args);
    };
  }
  const described = { name: method, getName: () => method };
  return function (this: unknown, ...args) {
    const replacer = engine.resolveLater(bean, undefined) as { reimplement: Method };
    return replacer.reimplement(this, described, args);
  };
}

/** A subclass, as in Spring, so that the constructor and the class's own methods see the overrides too. */
export function withOverrides(engine: Engine, plan: BeanPlan, base: Class): Class {
  let subclass = subclasses.get(plan);
  if (subclass) return subclass;
  subclass = class extends (base as new () => object) {};
  Object.defineProperty(subclass, "name", { value: base.name });
  for (const override of plan.overrides) {
    const value = overridingMethod(engine, override);
    if (override.kind === "lookup") originals.set(value, methodOf(base.prototype, override.method));
    Object.defineProperty(subclass.prototype, override.method, { value, writable: true, configurable: true });
  }
  subclasses.set(plan, subclass);
  return subclass;
}

/** A factory method may be overridden to look up the very bean that it makes. The factory needs the real one. */
export function withoutOverride(method: Method): Method {
  return originals.get(method) ?? method;
}

/** Says that a proxy's `wrapper` stands for `method` of `target`, so that the real one is still found behind it. */
export function noteWrapper(wrapper: Method, method: Method, target: object): void {
  const original = originals.get(method);
  if (original) originals.set(wrapper, original.bind(target));
}
