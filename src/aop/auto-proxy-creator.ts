import { CACHING } from "../decorators/reading/homes";
import { callingCreation } from "../factory/creation";
import type { DefaultListableBeanFactory } from "../factory/default-listable-bean-factory";
import { isDeferredProxy } from "../factory/deferred";
import { isFactoryBean } from "../factory/lifecycle";
import { declarationOf } from "../types/relations";
import { exposedType } from "../wiring/bean-shape";
import type { BeanNode } from "../wiring/plan";
import { mirrorFields, ultimateTarget } from "./proxy";
import { checkDecoratorsAreSeen, markedDecorators } from "./marked-decorators";
import { Weaver } from "./weaver";
import { Weaving } from "./weaving";

/** Each creator does the work of all, so only a container's first one acts. */
const served = new WeakSet<DefaultListableBeanFactory>();

/** The post-processor that puts proxies in front of advised beans. */
export class AutoProxyCreator {
  /** Has no effect: a proxy always stands for the whole class. */
  proxyTargetClass?: boolean;
  #weaver: Weaver | undefined;
  /** What a cycle was given, by the bean behind it. */
  readonly #early = new WeakMap<object, object>();

  setBeanFactory(factory: object): void {
    const container = factory as DefaultListableBeanFactory;
    if (!served.has(container)) this.#weaver = new Weaver(container);
    served.add(container);
  }

  getOrder(): number {
    return -(2 ** 31);
  }

  /** A broken pointcut stops the start, whether or not a bean is left to be advised. */
  afterPropertiesSet(): void {
    if (this.#weaver) Weaving.of(this.#weaver.factory.engine.wiring);
  }

  afterSingletonsInstantiated(): void {
    if (!this.#weaver) return;
    this.#weaver.keepExisting();
    this.#checkUncreatedAspects(this.#weaver);
  }

  getEarlyBeanReference(bean: unknown, beanName: string): unknown {
    const proxy = this.#advise(bean, this.#weaver?.factory.engine.wiring.node(beanName));
    if (proxy) this.#early.set(bean as object, proxy);
    return proxy;
  }

  postProcessAfterInitialization(bean: unknown, beanName: string): unknown {
    const early = this.#early.get(bean as object);
    if (early) {
      this.#early.delete(bean as object);
      mirrorFields(early);
      return early;
    }
    // An inner bean cannot be found by its name.
    const node = callingCreation()?.node;
    return this.#advise(bean, node?.name === beanName ? node : this.#weaver?.factory.engine.wiring.node(beanName));
  }

  #advise(bean: unknown, node: BeanNode | undefined): object | undefined {
    const weaver = this.#weaver;
    if (!weaver || !node || typeof bean !== "object" || bean === null || isDeferredProxy(bean)) return undefined;
    const { wiring, classes } = weaver.factory.engine;
    const isFactory = isFactoryBean(bean);
    if (isFactory && node.definition.product) return undefined;
    const shape = wiring.shapeOf(node);
    const declared = isFactory ? shape.instance : exposedType(shape);
    const type = weaver.typeOf(bean, declared);
    const weaving = Weaving.of(wiring);
    const prototype: unknown = Object.getPrototypeOf(ultimateTarget(bean));
    const decorators = [
      ...(weaving.ownClasses.has("AnnotationTransactions") ? ["Transactional"] : []),
      ...(weaving.ownClasses.has("AnnotationCaching") ? CACHING : []),
    ];
    const { position } = node.definition;
    const marked = type && position && markedDecorators(classes, prototype, type, decorators, position);
    if (!type || !position) checkDecoratorsAreSeen(classes, prototype, type, decorators, node.name);
    // Aspects were looked for before any bean existed, by declared types alone.
    if (weaving.findsAspects) checkDecoratorsAreSeen(classes, prototype, declared, ["Aspect"], node.name);
    const woven = type && weaving.weave(node, type, isFactory, marked);
    return woven && weaver.proxyFor(bean, woven);
  }

  /** Nothing would ever create a lazy or prototype aspect that was not seen, so its class is looked at. */
  #checkUncreatedAspects({ factory }: Weaver): void {
    const { wiring, classes } = factory.engine;
    for (const node of Weaving.of(wiring).findsAspects ? wiring.nodes() : []) {
      const { abstract, lazyInit, factoryMethodName } = node.definition;
      if (abstract || factoryMethodName !== undefined || (node.definition.isSingleton() && !lazyInit)) continue;
      const { resolved, instance } = wiring.shapeOf(node);
      const file = declarationOf(classes, instance)?.position?.file ?? "";
      if (!resolved || resolved.builtIn || /(?<!\.d)\.[cm]?tsx?$/.test(file)) continue;
      let loaded: { prototype?: unknown } | undefined;
      try {
        loaded = classes.load(resolved) as typeof loaded;
      } catch {
        // Whoever asks for the bean is told.
      }
      checkDecoratorsAreSeen(classes, loaded?.prototype, instance, ["Aspect"], node.name);
    }
  }
}
