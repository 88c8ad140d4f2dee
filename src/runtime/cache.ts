// The counterparts of Spring's cache managers. Bean files and compiled contexts load them from here by name.
export { LruCacheManager, NamedCache, NoOpCacheManager, SimpleCacheManager } from "../aop/cache/cache-managers";
