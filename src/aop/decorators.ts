import type { BeanDecorator, ComponentDecorator, MethodDecorator } from "../decorators/decorator";
import { marking } from "./decorator-marks";

/** Makes a bean's advice methods count, under `<aop:aspectj-autoproxy/>`. */
export function Aspect(...given: []): ComponentDecorator {
  return marking("Aspect", given);
}

/** Names a pointcut after its method, so that others can write `name()`. */
export function Pointcut(...given: [expression: string]): MethodDecorator {
  return marking("Pointcut", given);
}

export function Before(...given: [pointcut: string]): MethodDecorator {
  return marking("Before", given);
}

/** Runs whether the method returns or throws. */
export function After(...given: [pointcut: string]): MethodDecorator {
  return marking("After", given);
}

/** `returning` names the parameter for the result. Its type limits the calls that the advice runs for. */
export function AfterReturning(
  ...given: [pointcut: string | { pointcut: string; returning?: string }]
): MethodDecorator {
  return marking("AfterReturning", given);
}

/** `throwing` names the parameter for the error. Its type limits the calls that the advice runs for. */
export function AfterThrowing(...given: [pointcut: string | { pointcut: string; throwing?: string }]): MethodDecorator {
  return marking("AfterThrowing", given);
}

export function Around(...given: [pointcut: string]): MethodDecorator {
  return marking("Around", given);
}

export type CacheNames = string | readonly string[];

export interface CacheOptions {
  readonly cacheNames?: CacheNames;
  /** The same as `cacheNames`. */
  readonly value?: CacheNames;
  /** An expression such as "#user.id". By default, all the arguments. */
  readonly key?: string;
  /** An expression. Where it is false, the cache is left alone. */
  readonly condition?: string;
  /** The name of a bean. */
  readonly cacheManager?: string;
  /** The name of a bean. */
  readonly keyGenerator?: string;
}

export interface CachePutOptions extends CacheOptions {
  /** An expression that may use #result. Where it is true, the result is not kept. */
  readonly unless?: string;
}

export interface CacheableOptions extends CachePutOptions {
  /** Calls that miss the same key at the same time share one run of the method. */
  readonly sync?: boolean;
}

export interface CacheEvictOptions extends CacheOptions {
  readonly allEntries?: boolean;
  /** By default the entry goes only once the method has succeeded. */
  readonly beforeInvocation?: boolean;
}

/** Answers from the cache where it can, and otherwise keeps the result. */
export function Cacheable(...given: [options: CacheNames | CacheableOptions]): BeanDecorator {
  return marking("Cacheable", given);
}

/** Always runs the method, and keeps the result. */
export function CachePut(...given: [options: CacheNames | CachePutOptions]): BeanDecorator {
  return marking("CachePut", given);
}

export function CacheEvict(...given: [options: CacheNames | CacheEvictOptions]): BeanDecorator {
  return marking("CacheEvict", given);
}

/** One of `cron`, `fixedDelay` and `fixedRate`. Times are milliseconds. Any text may hold placeholders. */
export interface ScheduledOptions {
  /** Six fields, from seconds to the day of the week; or "-" for never. */
  readonly cron?: string;
  /** The time zone of `cron`, such as "Europe/Paris". */
  readonly zone?: string;
  /** From the end of one run to the start of the next. */
  readonly fixedDelay?: number | string;
  /** From start to start. */
  readonly fixedRate?: number | string;
  readonly initialDelay?: number | string;
  /** Spring's names for the three above, where they are texts. */
  readonly fixedDelayString?: string;
  readonly fixedRateString?: string;
  readonly initialDelayString?: string;
}

export function Scheduled(...given: [options: ScheduledOptions]): MethodDecorator {
  return marking("Scheduled", given);
}
