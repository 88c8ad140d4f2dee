// The decorators that other entry points export, by name.

/** In the order of precedence, as ADVICE_KINDS is. */
export const ADVICE: readonly string[] = ["Around", "Before", "After", "AfterReturning", "AfterThrowing"];
export const CACHING: readonly string[] = ["Cacheable", "CachePut", "CacheEvict"];
