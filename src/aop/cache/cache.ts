import type { MethodSignature } from "../aspects/join-point";

/** A text, number or boolean is a key as it is. Anything else arrives as a text that is equal for equal content. */
export type CacheKey = string | number | boolean;

/** One named cache. Where only async methods use it, its own methods may be async. */
export interface Cache {
  /** Undefined for a miss, so that an undefined result can be kept too. */
  get(key: CacheKey): { readonly value: unknown } | undefined | Promise<{ readonly value: unknown } | undefined>;
  put(key: CacheKey, value: unknown): unknown;
  evict(key: CacheKey): unknown;
  clear(): unknown;
}

export interface CacheManager {
  getCache(name: string): Cache | undefined;
}

export interface KeyGenerator {
  generate(target: object, method: MethodSignature, ...args: unknown[]): unknown;
}
