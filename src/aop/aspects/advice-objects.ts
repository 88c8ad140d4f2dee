// Beans that are advice as a whole: a MethodInterceptor, or Spring's before, after-returning and throws advice.
import { exceptionFor } from "../../errors/exceptions";
import { methodOf } from "../../factory/user-calls";
import { UNTYPED } from "../../types/model";
import { findMember, hasMethod } from "../../types/relations";
import { isClosed } from "../../wiring/properties-of";
import type { Advice, AdviceFinder, Call, Reading, Site } from "../advisor";
import { instanceTest } from "../pointcut/instance-tests";
import { refuse } from "../refusal";
import { sourceOf, type Referent } from "../settings";
import { invocationOf, placeOf } from "./join-point";
import { wrapCall, type Invoker } from "./wrappers";

const ADVICE_METHODS = ["invoke", "before", "afterReturning", "afterThrowing"] as const;
type AdviceObject = Record<(typeof ADVICE_METHODS)[number], Call>;

function notAdvice({ label }: Referent): string {
  return `The bean "${label}" is no advice: it has none of the methods ${ADVICE_METHODS.join(", ")}.`;
}

export function isAdviceObject({ wiring }: Reading, { type }: Referent): boolean {
  return ADVICE_METHODS.some((name) => hasMethod(wiring.classes, type, name));
}

/** It takes the error alone, or the method, the arguments, the target and the error. */
function throwsInvoker(
  bean: Referent,
  advice: () => AdviceObject,
  details: (args: unknown[]) => unknown[],
  site: Site,
): Invoker {
  const { classes } = site.wiring;
  const parameters = findMember(classes, bean.type, "afterThrowing")?.signatures?.[0]?.parameters;
  const isLong = (parameters?.length ?? advice().afterThrowing.length) > 1;
  const accepts = instanceTest(classes, parameters?.[isLong ? 3 : 0]?.type ?? UNTYPED);
  return (args, error) =>
    (typeof accepts === "function" ? accepts(error) : accepts) &&
    advice().afterThrowing(...(isLong ? details(args) : []), error);
}

function wrapInObject(bean: Referent, inner: Call, site: Site): Call {
  const advice = site.supplier(sourceOf(bean)) as () => AdviceObject;
  const sample = advice();
  const kinds = ADVICE_METHODS.filter((name) => methodOf(sample, name));
  if (kinds.length === 0)
    throw exceptionFor({ code: "unknown-method", message: notAdvice(bean), position: bean.position });
  return kinds.reduceRight((next: Call, kind): Call => {
    const place = placeOf(site, next);
    const details = (args: unknown[]): unknown[] => [place.signature, args, site.target];
    switch (kind) {
      case "invoke":
        return (...args) => advice().invoke(invocationOf(place, args));
      case "before":
        return wrapCall("before", next, (args) => advice().before(...details(args)), site.method);
      case "afterReturning":
        return wrapCall(
          "after-returning",
          next,
          (args, value) => advice().afterReturning(value, ...details(args)),
          site.method,
        );
      case "afterThrowing":
        return wrapCall("after-throwing", next, throwsInvoker(bean, advice, details, site), site.method);
    }
  }, inner);
}

export function objectAdvice(reading: Reading, bean: Referent): AdviceFinder {
  if (isClosed(reading.wiring.classes, bean.type) && !isAdviceObject(reading, bean)) {
    refuse("unknown-method", notAdvice(bean), bean.position);
  }
  const advice: Advice = {
    label: `interceptor ${bean.label}`,
    needs: [sourceOf(bean)],
    wrap: (next, site) => wrapInObject(bean, next, site),
  };
  return () => advice;
}
