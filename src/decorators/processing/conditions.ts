// Evaluates Profile and the Conditional decorators, and keeps the answers for `inspect`.
import { placeholderSources } from "../../definitions/placeholders";
import { matchesProfiles } from "../../environment/profiles";
import { BeansException } from "../../errors/exceptions";
import type { SourcePosition } from "../../errors/position";
import { isProblem } from "../../errors/problem";
import { maskValue } from "../../errors/secrets";
import type { DefaultListableBeanFactory } from "../../factory/default-listable-bean-factory";
import type { Engine } from "../../factory/engine";
import { Wait, type Steps } from "../../factory/steps";
import { describeType } from "../../types/describe";
import { discover } from "../../types/discovery";
import type { AnnotationArgument, Type } from "../../types/model";
import { awaited, isOpen, withoutNull } from "../../types/relations";
import { listNames } from "../../wiring/choose-candidate";
import type { Wiring } from "../../wiring/wiring";
import type { ConditionContext } from "../conditions";
import { keptOn } from "../kept";
import { misuse, type Decoration, type Decorations } from "../reading/decorations";
import { excerpt } from "../reading/excerpt";
import { projectFiles } from "../scanning/lazy-project-files";
import { beanMethodsOf, type BeanClass, type BeanMethod } from "./bean-class";
import { PropertyKeys } from "./property-keys";
import { evaluateCondition } from "./user-conditions";

export interface ConditionOutcome {
  /** "Config" or "Config.method". */
  readonly subject: string;
  readonly condition: string;
  readonly outcome: "matched" | "not matched" | "not evaluated";
  readonly reason: string;
  readonly position: SourcePosition | undefined;
  /** Of the class or method, and so of its definition. */
  readonly subjectPosition: SourcePosition | undefined;
}

/** A class, or one of its Bean methods. */
export interface Subject {
  readonly owner: BeanClass;
  readonly method?: BeanMethod;
}

type Verdict = readonly [matched: boolean, reason: string];

function decorationsOf({ owner, method }: Subject): Decorations {
  return (method ?? owner).decorations;
}

export function dependsOnBeans(subject: Subject): boolean {
  return decorationsOf(subject).first("ConditionalOnBean", "ConditionalOnMissingBean") !== undefined;
}

function describeArgument(argument: AnnotationArgument): string {
  if (argument.kind === "class") return argument.type.name;
  if (argument.kind === "annotation") return argument.annotation.name;
  if (argument.kind === "value") return JSON.stringify(argument.value);
  return argument.kind === "opaque" ? excerpt(argument.text) : "…";
}

function describe(decoration: Decoration): string {
  const options = ["expressions", "conditions", "modules", "beans", "name", "type"];
  const given = options.flatMap((option) => decoration.items(option).map(describeArgument));
  return `${decoration.name}(${given.join(", ")})`;
}

/** The first that fails, or all of them together. */
function allOf(verdicts: readonly Verdict[]): Verdict {
  return verdicts.find(([matched]) => !matched) ?? [true, verdicts.map(([, reason]) => reason).join("; ")];
}

export function moduleResolves({ classes }: Engine, name: string, origin: string): boolean {
  return discover(classes, `does "${name}" resolve from "${origin}"`, () =>
    /^\.|#/.test(name) ? !isProblem(classes.resolve({ name, origin })) : projectFiles().packageResolves(name, origin),
  );
}

export class Conditions {
  readonly outcomes: ConditionOutcome[] = [];
  /** The keys that conditions asked for in vain, each with a place that asked. */
  readonly unsetKeys = new Map<string, SourcePosition>();
  readonly #engine: Engine;

  /** `mayAwait` says whether the start is one that can wait for a module. */
  constructor(
    private readonly factory: DefaultListableBeanFactory,
    private readonly mayAwait: boolean,
  ) {
    this.#engine = factory.engine;
  }

  /** Those that do not depend on other beans. The user's own come last, since they need the module loaded. */
  *admit(subject: Subject): Steps<boolean> {
    const decorations = decorationsOf(subject);
    const holds = (decoration: Decoration, verdict: Verdict): boolean => this.#note(subject, decoration, verdict);
    const custom = decorations.named("Conditional");
    return (
      decorations.named("Profile").every((one) => holds(one, this.#onProfile(one))) &&
      decorations.named("ConditionalOnClass").every((one) => holds(one, this.#onClass(one))) &&
      decorations.named("ConditionalOnProperty").every((one) => holds(one, this.#onProperty(one))) &&
      (custom.length === 0 || (yield* this.#custom(subject, custom)))
    );
  }

  admitAmongBeans(subject: Subject): boolean {
    return decorationsOf(subject)
      .named("ConditionalOnBean", "ConditionalOnMissingBean")
      .every((one) => this.#note(subject, one, this.#onBeans(subject, one)));
  }

  /** For what is no decorator, such as an exclusion. */
  record(
    subject: Subject,
    condition: string,
    outcome: ConditionOutcome["outcome"],
    reason: string,
    at?: SourcePosition,
  ): void {
    const { owner, method } = subject;
    const name = method ? `${owner.type.name}.${method.member.name}` : owner.type.name;
    const subjectPosition = method
      ? (method.member.position ?? method.decorations.first("Bean")!.position)
      : owner.position;
    this.outcomes.push({ subject: name, condition, outcome, reason, position: at ?? subjectPosition, subjectPosition });
  }

  /** For when the placeholder configurers have read their files, which is after the conditions were settled. */
  warnOfUnseenProperties(): void {
    const { host } = this.#engine;
    const inEnvironment = new Set(host.environment.getPropertySources());
    const files = placeholderSources(host).filter((source) => !inEnvironment.has(source));
    for (const [key, position] of this.unsetKeys) {
      const { source } = PropertyKeys.under(files, key).exact ?? {};
      if (!source) continue;
      const message = `The condition takes "${key}" to be unset, although ${source.name} sets it: conditions do not see the files of a property-placeholder. Load the file with @PropertySource().`;
      host.problems.warn({ code: "inactive-decorator", message, position });
    }
  }

  isUnevaluated(position: SourcePosition | undefined): boolean {
    return this.outcomes.some((one) => one.outcome === "not evaluated" && one.subjectPosition === position);
  }

  #note(subject: Subject, decoration: Decoration, [matched, reason]: Verdict): boolean {
    this.record(subject, describe(decoration), matched ? "matched" : "not matched", reason, decoration.position);
    if (!matched) this.#noteRuledOut(subject, `is left out by ${describe(decoration)}: ${reason}.`);
    return matched;
  }

  #noteRuledOut({ owner, method }: Subject, why: string): void {
    const { ruledOut } = this.#engine.wiring;
    if (!method) ruledOut.push({ type: owner.type, why: `${owner.type.name} ${why}` });
    for (const { member } of method ? [method] : beanMethodsOf(this.#engine, owner)) {
      const type = withoutNull(awaited(member.signatures![0]!.returns));
      ruledOut.push({ type, why: `${owner.type.name}.${member.name} ${why}` });
    }
  }

  #onProfile(decoration: Decoration): Verdict {
    const { environment, problems } = this.#engine.host;
    const matched = matchesProfiles(decoration.texts("expressions").join(), (name) =>
      environment.isProfileActive(name),
    );
    if (typeof matched !== "boolean") problems.error({ ...matched, position: decoration.position });
    const active = environment.getActiveProfiles();
    return [
      matched === true,
      active.length > 0 ? `the active profiles are ${active.join(", ")}` : "no profile is active",
    ];
  }

  #onClass(decoration: Decoration): Verdict {
    return allOf(
      decoration.texts("modules").map((name) => {
        const found = moduleResolves(this.#engine, name, decoration.origin);
        return [found, `"${name}" ${found ? "is" : "is not"} found`];
      }),
    );
  }

  #onProperty(decoration: Decoration): Verdict {
    const prefix = decoration.text("prefix")?.replace(/\.?$/, ".") ?? "";
    const wanted = decoration.text("havingValue")?.toLowerCase();
    return allOf(
      decoration.texts("name").map((name) => {
        const key = prefix === "." ? name : prefix + name;
        const value = this.#property(key, decoration.position);
        if (value === undefined) this.unsetKeys.set(key, decoration.position);
        if (value === undefined) return [decoration.flag("matchIfMissing") ?? false, `${key} is not set`];
        const matched = wanted ? value.toLowerCase() === wanted : value.toLowerCase() !== "false";
        return [matched, `${key} is "${maskValue(value, key)}"`];
      }),
    );
  }

  #property(key: string, position: SourcePosition): string | undefined {
    const { environment, problems } = this.#engine.host;
    try {
      for (const source of environment.getPropertySources()) {
        const spelled = PropertyKeys.under([source], key).exact?.key ?? key;
        const value = source.getProperty(spelled);
        if (value !== undefined && value !== null) return environment.resolveRequiredPlaceholders(String(value));
      }
    } catch (error) {
      if (!(error instanceof BeansException)) throw error;
      problems.error({ ...error.problem, position });
    }
    return undefined;
  }

  #wantedTypes({ method }: Subject, decoration: Decoration, hasNames: boolean): Type[] {
    const { wiring, host } = this.#engine;
    const { position, origin } = decoration;
    const named = decoration.texts("type").flatMap((name) => {
      const found = wiring.namedType(name, origin);
      if (isProblem(found)) host.problems.error({ ...found, position });
      return isProblem(found) ? [] : [found.type];
    });
    const types = [...decoration.classes("beans"), ...named];
    if (types.length > 0 || hasNames || decoration.texts("type").length > 0) return types;
    const returns = method?.member.signatures?.[0]?.returns;
    if (returns && !isOpen(awaited(returns))) return [withoutNull(awaited(returns))];
    misuse(host.problems, `${decoration.name} needs a class, a name or a type here.`, position);
    return [];
  }

  #onBeans(subject: Subject, decoration: Decoration): Verdict {
    const { wiring } = this.#engine;
    const wantsThem = decoration.name === "ConditionalOnBean";
    const names = [...decoration.texts("beans"), ...decoration.texts("name")];
    const byName = names.map((name): Verdict => {
      const found = wiring.find(name) !== undefined;
      return [found === wantsThem, `${found ? "a" : "no"} bean is named "${name}"`];
    });
    const byType = this.#wantedTypes(subject, decoration, names.length > 0).map((type): Verdict => {
      const found: { name: string }[] = [];
      for (let at: Wiring | undefined = wiring; at; at = at.parent) found.push(...at.index.matching(type));
      const which = found.length > 0 ? `${listNames(found)} ${found.length > 1 ? "are" : "is"}` : "no bean is";
      return [found.length > 0 === wantsThem, `${which} of type ${describeType(type)}`];
    });
    return allOf([...byName, ...byType]);
  }

  *#custom(subject: Subject, decorations: readonly Decoration[]): Steps<boolean> {
    const { classes, host } = this.#engine;
    const { owner, method } = subject;
    const { position } = decorations[0]!;
    const names = decorations.flatMap((one) => one.items("conditions")).map(describeArgument);
    if (host.problems.thorough) {
      const reason = "it is code of yours; it is taken to hold";
      for (const name of names) this.record(subject, `Conditional(${name})`, "not evaluated", reason, position);
      return true;
    }
    const loading = this.mayAwait ? classes.loadAsync(owner.resolved) : undefined;
    if (loading) yield new Wait(loading);
    const type = classes.load(owner.resolved) as { prototype: object };
    const holder: unknown = method ? Reflect.get(method.isStatic ? type : type.prototype, method.member.name) : type;
    const { conditions = [] } = keptOn(holder);
    if (conditions.length === 0) {
      const message =
        "The condition was not found when its module had loaded. Conditional must stand above any decorator that replaces its target, and a method that overrides this one needs its own.";
      misuse(host.problems, message, position);
    }
    const context: ConditionContext = { environment: host.environment, beanFactory: this.factory };
    return conditions.every((condition, index) => evaluateCondition(condition, context, names[index] ?? "", position));
  }
}
