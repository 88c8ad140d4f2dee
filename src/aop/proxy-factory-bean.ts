import { exceptionFor } from "../errors/exceptions";
import { callingCreation } from "../factory/creation";
import type { DefaultListableBeanFactory } from "../factory/default-listable-bean-factory";
import { isDeferredProxy } from "../factory/deferred";
import { exposedType } from "../wiring/bean-shape";
import type { BeanNode } from "../wiring/plan";
import type { Advisor } from "./advisor";
import { whenReady } from "./promises";
import { attempt } from "./refusal";
import { Weaver } from "./weaver";
import { Weaving } from "./weaving";

/** Makes one proxy, with the interceptors that it lists. Its settings are read from its definition. */
export class ProxyFactoryBean {
  target?: unknown;
  targetName?: string;
  /** Advisors and advice, outermost first. With no other target, the last is the target. */
  interceptorNames?: string[];
  singleton = true;
  /** These have no effect: a proxy always stands for the whole class, and cannot be changed. */
  proxyInterfaces?: string[];
  interfaces?: string[];
  proxyTargetClass?: boolean;
  autodetectInterfaces?: boolean;
  optimize?: boolean;
  opaque?: boolean;
  frozen?: boolean;
  #own: { readonly weaver: Weaver; readonly node: BeanNode } | undefined;
  #advisors: readonly Advisor[] | undefined;
  #shared: unknown;

  setBeanFactory(factory: object): void {
    const node = callingCreation()?.node;
    if (node) this.#own = { weaver: new Weaver(factory as DefaultListableBeanFactory), node };
  }

  afterPropertiesSet(): void {
    const { weaver, node } = this.#container();
    const { wiring } = weaver.factory.engine;
    this.#advisors = attempt(wiring, node.definition.position, () => Weaving.of(wiring).advisorsOfFactory(node));
  }

  isSingleton(): boolean {
    return this.singleton;
  }

  getObjectType(): unknown {
    return undefined;
  }

  getObject(): unknown {
    if (this.#shared !== undefined) return this.#shared;
    const { factory } = this.#container().weaver;
    const name = (this.targetName ?? this.interceptorNames?.at(-1) ?? "").trim();
    const target = this.target ?? (callingCreation()?.task.async ? factory.getBeanAsync(name) : factory.getBean(name));
    return whenReady(target, (bean) =>
      this.singleton ? (this.#shared ??= this.#proxyFor(bean)) : this.#proxyFor(bean),
    );
  }

  #proxyFor(target: unknown): unknown {
    const { weaver, node } = this.#container();
    const { wiring } = weaver.factory.engine;
    const declared = exposedType(wiring.shapeOf(node));
    const isObject = typeof target === "object" && target !== null;
    const type = isObject && (isDeferredProxy(target) ? declared : weaver.typeOf(target, declared));
    if (!type || type.kind !== "object") {
      const message = `The target of the proxy "${node.name}" is not of a known class or interface, so its methods cannot be advised.`;
      throw exceptionFor({ code: "missing-types", message });
    }
    const weaving = Weaving.of(wiring);
    const subject = weaving.subjectOf(node, type);
    const woven = weaving.apply(this.#advisors!, subject) ?? { subject, advisors: [], methods: new Map() };
    const proxy = weaver.proxyFor(target as object, woven);
    weaver.keepExisting();
    return proxy;
  }

  #container(): { readonly weaver: Weaver; readonly node: BeanNode } {
    if (this.#own) return this.#own;
    const message =
      "A ProxyFactoryBean cannot give its proxy before its properties are set. Let the cycle run through its target instead.";
    throw exceptionFor({ code: "circular-dependency", message });
  }
}

/** A ProxyFactoryBean whose one interceptor runs methods in transactions. */
export class TransactionProxyFactoryBean extends ProxyFactoryBean {
  transactionManager?: unknown;
  transactionAttributes?: unknown;
  pointcut?: unknown;
}
