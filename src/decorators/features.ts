// Each of these does for a configuration class what an XML element does. processing/infrastructure.ts says how.
import type { ComponentDecorator } from "./decorator";
import { located } from "./kept";

/** The same as `<aop:aspectj-autoproxy/>`. */
export function EnableAspectJAutoProxy(): ComponentDecorator {
  return located;
}

/** The same as `<tx:annotation-driven/>`. */
export function EnableTransactionManagement(_options?: { order?: number }): ComponentDecorator {
  return located;
}

/** The same as `<cache:annotation-driven/>`. */
export function EnableCaching(_options?: { order?: number }): ComponentDecorator {
  return located;
}

/** The same as `<task:annotation-driven/>`. */
export function EnableScheduling(): ComponentDecorator {
  return located;
}
