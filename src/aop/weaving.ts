// Which advice applies to which method: a function of definitions and types, for the proxies and for `validate` alike.
import type { ObjectType } from "../types/model";
import { exposedType } from "../wiring/bean-shape";
import type { BeanNode } from "../wiring/plan";
import type { Wiring } from "../wiring/wiring";
import { EVERY_METHOD, type Advice, type Advisor, type Reading } from "./advisor";
import {
  isAdvisorClass,
  isInterceptor,
  listedAdvisors,
  readAdvisor,
  selectionOf,
  wholeTextPattern,
} from "./advisor-beans";
import { inheritedAnnotations } from "./annotations";
import { decoratedAdvisors } from "./aspects/decorated-aspects";
import { cacheAdvice } from "./cache/cache-advice";
import { KnownTypes } from "./pointcut/known-types";
import { matchMethod, type ArgumentTest } from "./pointcut/match";
import { matchesName } from "./pointcut/wildcards";
import { byPrecedence } from "./precedence";
import { attempt, refuse } from "./refusal";
import { beanNamed, isReplaced, ownClassOf, Settings } from "./settings";
import { methodsOf, type MarkedDecorators, type Method, type Subject } from "./subject";
import { interceptorAdvice } from "./transactions/transaction-advice";

export interface Link {
  readonly advisor: Advisor;
  readonly advice: Advice;
  readonly test: ArgumentTest | undefined;
}

/** The advice of one bean. */
export interface Woven {
  readonly subject: Subject;
  /** Those that apply to any of its methods, in the order of definition. */
  readonly advisors: readonly Advisor[];
  readonly methods: ReadonlyMap<Method, readonly Link[]>;
}

const FINDS_ASPECTS = ["AspectJAutoProxy", "AnnotationAwareAspectJAutoProxyCreator"];
/** With any of these, every advisor bean counts. Transactions and caching alone do not switch those on. */
const FINDS_ADVISORS = ["AdvisorAutoProxy", "DefaultAdvisorAutoProxyCreator", ...FINDS_ASPECTS];
const GENERATED_NAME = /#(\d+|inner)$|^\(inner bean\)$/;

const weavings = new WeakMap<Wiring, Weaving>();

function isAspect({ classes }: Wiring, type: ObjectType): boolean {
  return inheritedAnnotations(classes, type, undefined, ["Aspect"]).length > 0;
}

/** Outermost first. `askOrder` answers for a bean that has getOrder(). */
export function chainOf(woven: Woven, method: Method, askOrder?: (advisor: Advisor) => number | undefined): Link[] {
  const links = woven.methods.get(method) ?? [];
  if (links.length < 2) return [...links];
  const orderOf = (advisor: Advisor): number => advisor.order ?? askOrder?.(advisor) ?? Number.MAX_SAFE_INTEGER;
  return byPrecedence(woven.advisors, orderOf).flatMap((advisor) => links.filter((link) => link.advisor === advisor));
}

export class Weaving implements Reading {
  readonly types: KnownTypes;
  readonly adviceBeans = new Set<string>();
  /** Those that are offered every bean. */
  readonly advisors: Advisor[] = [];
  /** Those of our classes that this container has a bean of. */
  readonly ownClasses: ReadonlySet<string | undefined>;
  readonly #version: number;
  readonly #woven = new WeakMap<BeanNode, Map<string | object, Woven | undefined>>();

  static of(wiring: Wiring): Weaving {
    let weaving = weavings.get(wiring);
    if (!weaving || weaving.#version !== wiring.host.registry.version)
      weavings.set(wiring, (weaving = new Weaving(wiring)));
    return weaving;
  }

  private constructor(readonly wiring: Wiring) {
    this.types = new KnownTypes(wiring);
    this.#version = wiring.host.registry.version;
    const own = this.#settingsIn(wiring);
    this.ownClasses = new Set(own.map(({ ownClass }) => ownClass));
    if (![...this.ownClasses].some((name) => name?.endsWith("AutoProxyCreator"))) return;
    // As in Spring, the advisors of a parent context reach a child that makes proxies.
    for (let at = wiring.parent; at; at = at.parent) {
      own.push(...this.#settingsIn(at).filter(({ node }) => wiring.find(node.name)?.node === node));
    }
    for (const settings of own)
      this.advisors.push(...(attempt(wiring, settings.position, () => this.#read(settings)) ?? []));
    const finder = own.find(({ ownClass }) => FINDS_ASPECTS.includes(ownClass!));
    if (finder && this.findsAspects) attempt(wiring, finder.position, () => this.#readAspects(finder));
  }

  get findsAspects(): boolean {
    return FINDS_ASPECTS.some((name) => this.ownClasses.has(name));
  }

  /** The advice for a bean, or with `isFactory` for a FactoryBean itself, that has this type. */
  weave(node: BeanNode, type: ObjectType, isFactory: boolean, marked?: MarkedDecorators): Woven | undefined {
    if (this.advisors.length === 0) return undefined;
    let known = this.#woven.get(node);
    if (!known) this.#woven.set(node, (known = new Map()));
    const key = marked?.prototype ?? `${isFactory} ${type.id}`;
    if (!known.has(key)) {
      const advisors = this.mayAdvise(node, type, isFactory) ? this.advisors : [];
      known.set(key, this.apply(advisors, { ...this.subjectOf(node, type, isFactory), marked }));
    }
    return known.get(key);
  }

  subjectOf({ name, outer }: BeanNode, type: ObjectType, isFactory = false): Subject {
    const { classes, host } = this.wiring;
    const names = GENERATED_NAME.test(name) ? [] : [name, ...(outer ? [] : host.registry.aliasesOf(name))];
    return { classes, type, names: isFactory ? names.map((one) => `&${one}`) : names };
  }

  apply(advisors: readonly Advisor[], subject: Subject): Woven | undefined {
    const methods = new Map<Method, Link[]>();
    const used = new Set<Advisor>();
    for (const method of methodsOf(subject)) {
      for (const advisor of advisors) {
        const match = matchMethod(advisor.matcher, subject, method);
        const advice =
          match && attempt(this.wiring, method.member.position, () => advisor.adviceFor(subject, method, match));
        if (!advice) continue;
        methods.set(method, [...(methods.get(method) ?? []), { advisor, advice, test: match.test }]);
        used.add(advisor);
      }
    }
    return used.size > 0 ? { subject, advisors: advisors.filter((advisor) => used.has(advisor)), methods } : undefined;
  }

  /** The advisors of a ProxyFactoryBean or TransactionProxyFactoryBean. It may throw a Refusal. */
  advisorsOfFactory(node: BeanNode): Advisor[] {
    const settings = new Settings(this.wiring, node);
    const names = settings.texts("interceptorNames");
    const isTransactional = settings.ownClass === "TransactionProxyFactoryBean";
    if (!settings.value("target") && !settings.value("targetName")) {
      const last = names.pop();
      if (!last || last.text.endsWith("*") || isInterceptor(this, beanNamed(this.wiring, last, "target"))) {
        refuse("invalid-definition", 'The proxy needs the property "target" or "targetName".', settings.position);
      }
    }
    const targetName = settings.text("targetName");
    if (targetName) beanNamed(this.wiring, targetName, "target");
    if (isTransactional) return [{ ...selectionOf(this, settings), adviceFor: interceptorAdvice(settings) }];
    return listedAdvisors(this, names);
  }

  /** Advice is not advised, nor is a scoped proxy: the bean behind it is. */
  mayAdvise(node: BeanNode, type: ObjectType, isFactory: boolean): boolean {
    const { wiring } = this;
    const own = ownClassOf(node) ?? "";
    if (node.definition.infrastructure || node.definition.element === "aop:scoped-proxy") return false;
    if (own.endsWith("ProxyFactoryBean") ? isFactory : /Advisor$|Pointcut$|Interceptor$|AutoProxyCreator$/.test(own))
      return false;
    if (node.outer ? isAdvisorClass(ownClassOf(node.outer.node)) : this.adviceBeans.has(node.name)) return false;
    return !this.findsAspects || !isAspect(wiring, type);
  }

  #settingsIn(wiring: Wiring): Settings[] {
    return wiring.nodes().flatMap((node) => (ownClassOf(node) ? [new Settings(wiring, node)] : []));
  }

  #read(settings: Settings): Advisor[] {
    const { ownClass } = settings;
    if (isAdvisorClass(ownClass)) {
      return FINDS_ADVISORS.some((name) => this.ownClasses.has(name)) ? [readAdvisor(this, settings)] : [];
    }
    if (settings.wiring !== this.wiring) return [];
    if (ownClass === "BeanNameAutoProxyCreator") return this.#readNamed(settings);
    if (ownClass !== "AnnotationTransactions" && ownClass !== "AnnotationCaching") return [];
    const adviceFor = ownClass === "AnnotationCaching" ? cacheAdvice(settings) : interceptorAdvice(settings);
    return [{ matcher: EVERY_METHOD, adviceFor, order: settings.number("order") }];
  }

  #readNamed(settings: Settings): Advisor[] {
    const patterns = settings.texts("beanNames");
    const test = (_: Method, { names }: Subject): boolean =>
      names.some((name) =>
        patterns.some(({ text }) => text.startsWith("&") === name.startsWith("&") && matchesName(text, name)),
      );
    return listedAdvisors(this, settings.texts("interceptorNames")).map(({ matcher, adviceFor }) => ({
      matcher: { kind: "and", operands: [{ kind: "test", test }, matcher] },
      adviceFor,
      pointcutPosition: settings.position,
    }));
  }

  #readAspects(finder: Settings): void {
    const { wiring } = this;
    const patterns = finder.texts("includePatterns").map(wholeTextPattern);
    for (let at: Wiring | undefined = wiring; at; at = at.parent) {
      for (const node of at.nodes()) {
        const { name, definition } = node;
        // Of a scoped aspect and its proxy, the one behind the proxy is taken.
        if (definition.abstract || definition.element === "aop:scoped-proxy" || wiring.find(name)?.node !== node)
          continue;
        const type = exposedType(at.shapeOf(node));
        if (type.kind !== "object" || !isAspect(at, type)) continue;
        if (patterns.length > 0 && !patterns.some((pattern) => pattern.test(name))) continue;
        const aspect = beanNamed(wiring, { text: name, position: definition.position }, "aspect");
        if (!isReplaced(aspect)) this.advisors.push(...decoratedAdvisors(this, aspect));
      }
    }
  }
}
