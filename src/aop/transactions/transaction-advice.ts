// Declarative transactions: which methods get one, and running them in it.
import type { SourcePosition } from "../../errors/position";
import { POST_PROCESSOR_METHODS } from "../../factory/post-processors";
import { isThenable } from "../../factory/steps";
import type { Class, ClassSource } from "../../types/class-source";
import type { Wiring } from "../../wiring/wiring";
import type { Advice, AdviceFinder, Call, Site } from "../advisor";
import { refuseDecorator } from "../annotations";
import { matchesName } from "../pointcut/wildcards";
import { placed, refuse } from "../refusal";
import { beanNamed, customaryBean, lacksMethod, sourceOf, type Referent, type Settings } from "../settings";
import { decoratorsOf, labelOf, type Method, type Subject } from "../subject";
import {
  decoratedAttribute,
  describeAttribute,
  parseAttribute,
  type RollbackRule,
  type TransactionAttribute,
} from "./attributes";
import type { ErrorPattern, PlatformTransactionManager, TransactionDefinition } from "./definition";

const ROLE = "transaction manager";
const NEEDS_PROMISE = "A transaction begins and ends asynchronously, so the method must be async.";

/** Methods that are there for the container, which nobody means by "*". */
const PLUMBING = new RegExp(
  `^(set[A-Z].*|afterPropertiesSet|destroy|getOrder|getPhase|isRunning|isAutoStartup|getObjectType|isSingleton|toString|toJSON|${POST_PROCESSOR_METHODS.join("|")})$`,
);

interface Chosen {
  readonly attribute: TransactionAttribute;
  readonly position: SourcePosition | undefined;
  /** It is given for this very method, not by a wildcard or a class. */
  readonly isExplicit: boolean;
}

/** The method's own name wins, and then the longest pattern. */
function byName(patterns: ReadonlyMap<string, Chosen>, { name }: Method): Chosen | undefined {
  const matching = [...patterns.keys()].filter((pattern) => matchesName(pattern, name));
  return patterns.get(name) ?? patterns.get(matching.sort((a, b) => a.length - b.length).at(-1) ?? name);
}

function byDecorator(wiring: Wiring, subject: Subject, method: Method): Chosen | undefined {
  const {
    annotations: [annotation],
    onMethod,
  } = decoratorsOf(subject, method, ["Transactional"]);
  if (!annotation) return undefined;
  if (onMethod && method.promises === "never") {
    refuseDecorator(annotation, `is on ${labelOf(subject, method)}, which returns no promise. ${NEEDS_PROMISE}`);
  }
  const { position } = annotation;
  return { attribute: placed(position, () => decoratedAttribute(wiring, annotation)), position, isExplicit: onMethod };
}

function errorPattern(classes: ClassSource, rule: RollbackRule): ErrorPattern {
  if (typeof rule !== "object") return rule;
  const { resolved } = rule;
  try {
    if (resolved?.constructors.length) return classes.load(resolved) as Class;
  } catch {
    // Some hosts load a module only asynchronously. The name below then serves.
  }
  // With a separator before it, a name must match whole.
  return `#${rule.name}`;
}

function warnOfSynchronous({ host }: Wiring, message: string, position: SourcePosition | undefined): void {
  host.problems.warn({ code: "synchronous-method", message, position });
}

function inTransaction({ attribute, position }: Chosen, manager: Referent, next: Call, site: Site): Call {
  const { wiring, subject, method } = site;
  const { transactionManager: _, rollbackFor, noRollbackFor, ...settings } = attribute;
  const patterns = (rules: readonly RollbackRule[]): ErrorPattern[] =>
    rules.map((rule) => errorPattern(wiring.classes, rule));
  const name = labelOf(subject, method);
  const definition: TransactionDefinition = {
    ...settings,
    name,
    rollbackFor: patterns(rollbackFor),
    noRollbackFor: patterns(noRollbackFor),
  };
  const transactions = site.supplier(sourceOf(manager)) as () => PlatformTransactionManager;
  return (...args) =>
    transactions().execute(definition, () => {
      const result = next(...args);
      if (method.promises !== "always" && !isThenable(result)) {
        warnOfSynchronous(
          wiring,
          `${name} returned no promise, but since it is transactional its caller gets one. Make it async.`,
          position,
        );
      }
      return result;
    });
}

function checkManager(wiring: Wiring, manager: Referent): Referent {
  if (!lacksMethod(wiring, manager, "execute")) return manager;
  const message = `The bean "${manager.label}" is no ${ROLE}: it has no method execute(definition, work).`;
  refuse("type-mismatch", message, manager.position);
}

/** The advice of `<tx:advice>` and its like. With no table of methods, it goes by the decorator. */
export function interceptorAdvice(settings: Settings): AdviceFinder {
  const { wiring } = settings;
  const named = settings.bean("transactionManager", "transactionManagerBeanName", ROLE);
  const patterns = new Map<string, Chosen>();
  for (const [pattern, text] of settings.entries("transactionAttributes")) {
    patterns.set(pattern, {
      attribute: placed(text.position, () => parseAttribute(wiring, text)),
      position: text.position,
      isExplicit: !pattern.includes("*"),
    });
  }
  const hasTable = settings.value("transactionAttributes") !== undefined;
  const usualManager = (): Referent =>
    placed(settings.position, () =>
      checkManager(wiring, named ?? customaryBean(wiring, "transactionManager", "PlatformTransactionManager", ROLE)),
    );
  if (named ?? hasTable) usualManager();

  return (subject, method): Advice | undefined => {
    // A manager or data source of ours would need a transaction in order to begin one.
    if (subject.type.id.startsWith("beanwire#")) return undefined;
    const chosen = hasTable ? byName(patterns, method) : byDecorator(wiring, subject, method);
    if (!chosen) return undefined;
    const { attribute, position } = chosen;
    if (method.promises !== "always" && PLUMBING.test(method.name) && !chosen.isExplicit) return undefined;
    if (method.promises === "never") {
      const needsOne = /^(REQUIRED|REQUIRES_NEW|MANDATORY|NESTED)$/.test(attribute.propagation ?? "REQUIRED");
      const message = `${labelOf(subject, method)} returns no promise, so it is left without a transaction of its own. ${NEEDS_PROMISE}`;
      if (needsOne && method.member.position) warnOfSynchronous(wiring, message, position);
      return undefined;
    }
    const own = attribute.transactionManager;
    const manager =
      own === undefined ? usualManager() : checkManager(wiring, beanNamed(wiring, { text: own, position }, ROLE));
    const wrap = (next: Call, site: Site): Call => inTransaction(chosen, manager, next, site);
    return { label: `${describeAttribute(attribute)} (${manager.label})`, needs: [sourceOf(manager)], wrap };
  };
}
