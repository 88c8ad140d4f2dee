export interface ObjectFactory<T = unknown> {
  getObject(): T;
}

/** Keeps the beans of a custom scope. What `getObject` returns must be stored and given back as it is. */
export interface Scope {
  get(name: string, objectFactory: ObjectFactory): unknown;
  remove(name: string): unknown;
  /**
   * The callback may return a promise. Call them last to first, which destroys dependents first.
   * `owner` is the name again, or for an inner bean the name of the bean around it.
   */
  registerDestructionCallback?(name: string, callback: () => void | Promise<void>, owner: string): void;
  /** Called when the container closes: after its Lifecycle beans have stopped, and before any singleton is destroyed. */
  close?(): void | Promise<void>;
}

/** Declare a dependency as this to look its beans up only when they are wanted. */
export interface ObjectProvider<T> extends ObjectFactory<T>, Iterable<T> {
  getObjectAsync(): Promise<T>;
  /** Undefined where no bean fits. */
  getIfAvailable(): T | undefined;
  /** Undefined where no bean fits, or several do. */
  getIfUnique(): T | undefined;
}

/** The scopes that the middleware of `beanwire/web` brings. */
export const WEB_SCOPES: readonly string[] = ["request", "session"];
