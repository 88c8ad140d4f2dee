import { exceptionFor } from "../../errors/exceptions";
import type { Cache, CacheKey, CacheManager } from "./cache";

const MILLISECONDS = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

function invalid(message: string): Error {
  return exceptionFor({ code: "invalid-value", message });
}

function lruCache(maximumSize: number, timeToLive: number | undefined): Cache {
  const { LRUCache } = require("lru-cache") as typeof import("lru-cache");
  // With `max`, the library would allocate room for every entry at once.
  const entries = new LRUCache<CacheKey, { value: unknown }>({
    maxSize: maximumSize,
    sizeCalculation: () => 1,
    ttl: timeToLive,
    ttlResolution: 0,
  });
  return {
    get: (key) => entries.get(key),
    put: (key, value) => void entries.set(key, { value }),
    evict: (key) => void entries.delete(key),
    clear: () => entries.clear(),
  };
}

/** Caches in this process's memory, each of which drops the entries that were used least recently. */
export class LruCacheManager implements CacheManager {
  /** If set, there are no other caches. Otherwise each is made when it is first named. */
  cacheNames?: string[];
  /** Entries in each cache. */
  maximumSize = 10_000;
  /** Milliseconds from when an entry is written. By default it does not expire. */
  timeToLive?: number;
  readonly #caches = new Map<string, Cache>();

  /** Caffeine's form: "maximumSize=500,expireAfterWrite=10m". */
  setCacheSpecification(specification: string): void {
    for (const setting of specification.split(",").flatMap((part) => part.replace(/\s/g, "") || [])) {
      const [, size, amount, unit] = /^maximumSize=(\d+)$|^expireAfterWrite=(\d+)([smhd])$/.exec(setting) ?? [];
      if (size) this.maximumSize = Number(size);
      else if (amount) this.timeToLive = Number(amount) * MILLISECONDS[unit as keyof typeof MILLISECONDS];
      else
        throw invalid(`The cache setting "${setting}" is not supported. There are maximumSize and expireAfterWrite.`);
    }
  }

  afterPropertiesSet(): void {
    for (const name of ["maximumSize", "timeToLive"] as const) {
      const value = this[name] ?? 1;
      if (!Number.isSafeInteger(value) || value < 1)
        throw invalid(`"${name}" must be a whole number from 1 up, not ${value}.`);
    }
  }

  getCache(name: string): Cache | undefined {
    if (this.cacheNames?.includes(name) === false) return undefined;
    if (!this.#caches.has(name)) {
      this.afterPropertiesSet();
      this.#caches.set(name, lruCache(this.maximumSize, this.timeToLive));
    }
    return this.#caches.get(name);
  }

  getCacheNames(): string[] {
    return [...(this.cacheNames ?? this.#caches.keys())];
  }
}

const nothing = (): undefined => undefined;

/** Keeps nothing, which switches caching off. */
export class NoOpCacheManager implements CacheManager {
  getCache(_name: string): Cache {
    return { get: nothing, put: nothing, evict: nothing, clear: nothing };
  }
}

/** One cache for a SimpleCacheManager, named after its bean unless it has a `name`. */
export class NamedCache implements Cache {
  name?: string;
  readonly #cache = new LruCacheManager().getCache("")!;

  setBeanName(beanName: string): void {
    this.name ??= beanName;
  }
  get(key: CacheKey): ReturnType<Cache["get"]> {
    return this.#cache.get(key);
  }
  put(key: CacheKey, value: unknown): unknown {
    return this.#cache.put(key, value);
  }
  evict(key: CacheKey): unknown {
    return this.#cache.evict(key);
  }
  clear(): unknown {
    return this.#cache.clear();
  }
}

/** Holds the caches that it is given, each of which has a `name`. */
export class SimpleCacheManager implements CacheManager {
  caches: Cache[] = [];

  getCache(name: string): Cache | undefined {
    return this.caches.find((cache) => (cache as NamedCache).name === name);
  }
}
