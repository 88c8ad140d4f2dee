/// <reference types="node" preserve="true" />
/// <reference lib="esnext.disposable" preserve="true" />
import "../errors/esm-bundle";

export type {
  JoinPoint,
  MethodInterceptor,
  MethodInvocation,
  MethodSignature,
  ProceedingJoinPoint,
} from "./aspects/join-point";
export type { Cache, CacheKey, CacheManager, KeyGenerator } from "./cache/cache";
export { LruCacheManager, NoOpCacheManager } from "./cache/cache-managers";
export { After, AfterReturning, AfterThrowing, Around, Aspect, Before, Pointcut } from "./decorators";
export { Cacheable, CacheEvict, CachePut, Scheduled } from "./decorators";
