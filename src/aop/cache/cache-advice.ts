// The advice of `<cache:annotation-driven>`.
import { CACHING } from "../../decorators/reading/homes";
import { didYouMean } from "../../errors/suggest";
import type { Advice, AdviceFinder, BeanSource } from "../advisor";
import { refuseDecorator } from "../annotations";
import { placed, refuse } from "../refusal";
import { beanNamed, customaryBean, lacksMethod, sourceOf, type Referent, type Settings } from "../settings";
import { decoratorsOf } from "../subject";
import { CachedMethod, type PlacedOperation } from "./cached-call";
import { readOperation, type CacheOperation } from "./operations";

function checkCacheNames({ label, settings, type }: Referent, { cacheNames, annotation }: CacheOperation): void {
  const listed =
    type.kind === "object" && type.id === "beanwire#LruCacheManager" ? settings?.value("cacheNames") : undefined;
  if (!listed || !("items" in listed || listed.kind === "text")) return;
  const known = settings!.texts("cacheNames").map(({ text }) => text);
  const stray = cacheNames.find((name) => !known.includes(name));
  if (stray === undefined) return;
  refuseDecorator(annotation, `names the cache "${stray}", which "${label}" does not have.${didYouMean(stray, known)}`);
}

export function cacheAdvice(settings: Settings): AdviceFinder {
  const { wiring } = settings;
  const usualManager = settings.bean("cacheManager", "cacheManagerBeanName", "cache manager");
  const usualGenerator = settings.bean("keyGenerator", "keyGeneratorBeanName", "key generator");
  const having = (method: string, bean: Referent): BeanSource => {
    if (!lacksMethod(wiring, bean, method)) return sourceOf(bean);
    refuse(
      "type-mismatch",
      `The bean "${bean.label}" needs a method ${method}() for caching to use it.`,
      bean.position,
    );
  };
  const place = (operation: CacheOperation): PlacedOperation => {
    const named = (text: string | undefined, role: string): Referent | undefined =>
      text === undefined ? undefined : beanNamed(wiring, { text, position: operation.annotation.position }, role);
    const manager =
      named(operation.cacheManager, "cache manager") ??
      usualManager ??
      placed(settings.position, () => customaryBean(wiring, "cacheManager", "CacheManager", "cache manager"));
    const generator = named(operation.keyGenerator, "key generator") ?? usualGenerator;
    checkCacheNames(manager, operation);
    return {
      ...operation,
      manager: having("getCache", manager),
      generator: generator && having("generate", generator),
    };
  };

  return (subject, method): Advice | undefined => {
    const { annotations } = decoratorsOf(subject, method, CACHING);
    if (annotations.length === 0) return undefined;
    const operations = annotations.map((one) =>
      placed(one.position, () => place(readOperation(wiring, one, subject, method))),
    );
    const shared = operations.find(({ sync }) => sync);
    if (shared && operations.length > 1)
      refuseDecorator(shared.annotation, 'with "sync" must be the only caching decorator of its method.');
    return {
      label: operations.map(({ annotation, cacheNames }) => `${annotation.name} ${cacheNames.join(", ")}`).join("; "),
      needs: operations.flatMap(({ manager, generator }) => (generator ? [manager, generator] : [manager])),
      wrap(next, site) {
        const cached = new CachedMethod(operations, next, site);
        return (...args) => cached.call(args);
      },
    };
  };
}
