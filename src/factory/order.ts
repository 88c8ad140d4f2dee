import type { BeanDefinition } from "../definitions/bean-definition";
import { isDeferredProxy } from "./deferred";
import { methodOf } from "./user-calls";

/** Lower comes first; a bean that names no order comes last. */
export function orderOf(bean: unknown, definition?: BeanDefinition): number {
  const order = definition?.order ?? (isDeferredProxy(bean) ? undefined : methodOf(bean, "getOrder")?.call(bean));
  return typeof order === "number" ? order : Number.MAX_SAFE_INTEGER;
}
