import { PlaceholderResolver, removeEscapes, type PlaceholderSyntax, type UsedKey } from "../environment/placeholders";
import type { PropertySource } from "../environment/property-sources";
import type { SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import type { BeanDefinition } from "./bean-definition";
import { overriddenNames, type DefinitionHost } from "./host";
import { DefinitionRewriter, type Replacement, type Replacer } from "./rewrite";
import type { PlaceholderUse } from "./values";

export interface PlaceholderOptions extends PlaceholderSyntax {
  /** In the order of the search. */
  readonly sources: readonly PropertySource[];
  /** Leave a placeholder that has no value for a later pass. */
  readonly ignoreUnresolvable?: boolean;
  /** A source could not be read, and that has been reported: a missing key is then no news. */
  readonly incomplete?: boolean;
  readonly trimValues?: boolean;
  /** The text that stands for null. */
  readonly nullValue?: string;
  /** The configurer's own bean, which is left alone. */
  readonly except?: string;
  readonly onUse?: (used: UsedKey, position: SourcePosition | undefined) => void;
}

/** The passes that configurers have made over each host. */
const earlierPasses = new WeakMap<DefinitionHost, PlaceholderOptions[]>();

/** Gives the replacer of a pass. A lenient one leaves a placeholder that has no value as it is. */
type Pass = (lenient: boolean) => Replacer;

function placeholderPass(host: DefinitionHost, options: PlaceholderOptions): Pass {
  return (lenient) => placeholderReplacer(host, lenient ? { ...options, ignoreUnresolvable: true } : options);
}

function placeholderReplacer(host: DefinitionHost, options: PlaceholderOptions): Replacer {
  const { ignoreUnresolvable, incomplete, trimValues, nullValue, onUse } = options;
  const resolver = new PlaceholderResolver(options.sources, host.limits, options);
  // A copy, since the same text at a second place in this pass is a second mistake.
  const settled = new Set(host.unresolved);
  const reported = new Set<string>();
  /** A mistake inside a property's value is one mistake, however many beans use that property. */
  const reportOnce = (cause: string, problem: () => Problem): void => {
    if (!reported.has(cause)) host.problems.error(problem());
    reported.add(cause);
  };
  const finish = (text: string): string | null => {
    const trimmed = trimValues ? text.trim() : text;
    return trimmed === nullValue ? null : trimmed;
  };

  return (written, position): Replacement | undefined => {
    if (!resolver.mayHold(written)) {
      const text = finish(written);
      return text === written ? undefined : { text };
    }
    if (settled.has(written)) return undefined;
    const { text: resolved, used, missing, problem } = resolver.resolve(written);
    const failed = problem !== undefined || (missing.length > 0 && (incomplete || !ignoreUnresolvable));
    if (problem) reportOnce(problem.subject ?? written, () => ({ ...problem, position }));
    for (const miss of failed && !incomplete ? missing : []) {
      const describe = (): Problem => ({ ...resolver.describeMissing(miss), position });
      if (miss.within === undefined) host.problems.error(describe());
      else reportOnce(`${miss.within}\0${miss.key}`, describe);
    }
    if (onUse) for (const use of used) onUse(use, position);
    const text = failed ? resolved : finish(resolved);
    if (failed) host.unresolved.add(resolved);
    if (text === written) return undefined;
    const placeholders = used.map(({ key, source }): PlaceholderUse => {
      if (!source) return { key };
      const position = host.problems.thorough ? source.positionOf?.(key) : undefined;
      return {
        key,
        source: source.name,
        position,
        list: source.getProperty(`${key}[0]`) === undefined ? undefined : true,
      };
    });
    return { text, placeholders };
  };
}

function rewriteDefinitions(host: DefinitionHost, pass: Pass, scope: "all" | "injections", except?: string): void {
  const strict = new DefinitionRewriter(pass(false), host.limits);
  // A test that overrides the database should not need its password.
  const overridden = overriddenNames(host);
  const lenient = overridden.size > 0 ? new DefinitionRewriter(pass(true), host.limits) : strict;
  // Code may have registered one definition under two names.
  const changed = new Set<BeanDefinition>();
  for (const [name, definition] of host.registry.definitions) {
    if (name === except || changed.has(definition)) continue;
    const changes = (overridden.has(name) ? lenient : strict).changesTo(definition, scope);
    if (changes) changed.add(Object.assign(definition, changes));
  }
  if (changed.size > 0) host.registry.touch();
}

function rewriteAliases({ registry, problems }: DefinitionHost, replace: Replacer): void {
  for (const [alias, { name, position }] of [...registry.aliases]) {
    const [newAlias, newName] = [alias, name].map((text) => (replace(text, position) ?? { text }).text);
    if (newAlias === alias && newName === name) continue;
    registry.removeAlias(alias);
    if (!newAlias || !newName) continue;
    const taken = registry.aliases.get(newAlias);
    if (!taken || taken.name === newName) {
      registry.registerAlias(newName, newAlias, position);
    } else {
      const message = `The alias "${alias}" resolves to "${newAlias}", which already stands for "${taken.name}".`;
      const related = taken.position ? [{ message: "first given here", position: taken.position }] : [];
      problems.error({ code: "invalid-alias", message, position, related });
    }
  }
}

function rewriteAll(host: DefinitionHost, pass: Pass, except?: string): void {
  rewriteDefinitions(host, pass, "all", except);
  rewriteAliases(host, pass(false));
}

/** One configurer's pass over every definition and alias. Escapes stay until `finishPlaceholders`. */
export function applyPlaceholders(host: DefinitionHost, options: PlaceholderOptions): void {
  earlierPasses.set(host, [...(earlierPasses.get(host) ?? []), options]);
  rewriteAll(host, placeholderPass(host, options), options.except);
  host.registry.touch();
}

/** Gives values that were made after the configurers had run the passes that they missed. */
export function applyEarlierPasses(host: DefinitionHost, late: BeanDefinition): void {
  for (const options of earlierPasses.get(host) ?? []) {
    Object.assign(late, new DefinitionRewriter(placeholderReplacer(host, options), host.limits).changesTo(late));
  }
}

/** Every source that a placeholder has been looked up in so far, and the environment's, in the order of the search. */
export function placeholderSources(host: DefinitionHost): PropertySource[] {
  const configured = earlierPasses.get(host)?.flatMap(({ sources }) => sources) ?? [];
  return [...new Set([...configured, ...host.environment.getPropertySources()])];
}

/** The last pass, after all post-processors. With no configurer, it is the one that fills in placeholders. */
export function finishPlaceholders(host: DefinitionHost, configured: boolean): void {
  // As with Spring's @Value, an injection gets its values even if it was added after the configurers had run.
  for (const options of earlierPasses.get(host) ?? []) {
    rewriteDefinitions(host, placeholderPass(host, options), "injections");
  }
  earlierPasses.delete(host);
  const sources = [...host.environment.getPropertySources()];
  rewriteAll(host, (lenient) => {
    const fill = configured ? undefined : placeholderPass(host, { sources })(lenient);
    return (written, position) => {
      if (!written.includes("$")) return undefined;
      const filled = fill?.(written, position);
      const escaped = filled?.text ?? written;
      const text = host.unresolved.has(escaped) ? escaped : removeEscapes(escaped);
      return text === escaped ? filled : { ...filled, text };
    };
  });
}
