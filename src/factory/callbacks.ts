/** Every method that the container looks for on a finished bean. */
const CALLBACKS = new Set<PropertyKey>([
  "setBeanName",
  "setBeanFactory",
  "setEnvironment",
  "setApplicationEventPublisher",
  "setMessageSource",
  "setApplicationContext",
  "afterPropertiesSet",
  "afterSingletonsInstantiated",
  "getObject",
  "onApplicationEvent",
  "isRunning",
  "destroy",
  Symbol.dispose,
  Symbol.asyncDispose,
]);

/** Most beans have none. Listing an object's keys is cheaper than asking an object of a new class for each name. */
export function hasNoCallbacks(bean: object): boolean {
  for (
    let at: object | null = bean;
    at !== null && at !== Object.prototype;
    at = Object.getPrototypeOf(at) as object | null
  ) {
    const keys = Reflect.ownKeys(at);
    for (let index = 0; index < keys.length; index++) if (CALLBACKS.has(keys[index]!)) return false;
  }
  return true;
}
