// Warnings about a value in a file that looks as if it counted, and does not.
import type { DefinitionHost } from "../definitions/host";
import type { PlaceholderOptions } from "../definitions/placeholders";
import { findProperty, type PropertySource } from "../environment/property-sources";
import {
  findVariable,
  javaProperty,
  SYSTEM_ENVIRONMENT,
  SYSTEM_PROPERTIES,
  VARIABLES_BY_EXACT_NAME,
} from "../environment/system-sources";
import type { SourcePosition } from "../errors/position";
import type { RelatedPlace } from "../errors/problem";

/** For each host, the keys for which a configurer took the default, and the first place where it did. */
const defaultsTaken = new WeakMap<DefinitionHost, Map<string, SourcePosition | undefined>>();

function hiddenPlace(source: PropertySource, key: string): RelatedPlace[] {
  const position = source.positionOf?.(key);
  return position ? [{ message: "the hidden value", position }] : [];
}

/** What supplies a key without the user having asked for it, as the start of a sentence. */
function unaskedSupplier(source: PropertySource, key: string): string | undefined {
  if (source.name === SYSTEM_ENVIRONMENT) return `The environment variable ${findVariable(key) ?? key}`;
  if (source.name === VARIABLES_BY_EXACT_NAME) return `The environment variable ${key}`;
  const builtIn = source.name === SYSTEM_PROPERTIES && source.getProperty(key) === javaProperty(key);
  return builtIn ? `The system property ${key}` : undefined;
}

/** Warns of earlier defaults that hide a configurer's `own` values, and returns the watcher for its pass. */
export function watchHiddenProperties(
  host: DefinitionHost,
  own: readonly PropertySource[],
): PlaceholderOptions["onUse"] {
  const defaults = defaultsTaken.get(host) ?? new Map<string, SourcePosition | undefined>();
  defaultsTaken.set(host, defaults);
  for (const [key, position] of defaults) {
    const hidden = findProperty(own, key)?.source;
    if (!hidden) continue;
    defaults.delete(key);
    const message =
      `The default of "${key}" is used, though ${hidden.name} has a value: an earlier configurer gets to it first. ` +
      "Name all the files in one configurer, or change their order.";
    const related = hiddenPlace(hidden, key);
    host.problems.warn({ code: "default-hides-property", message, position, related, subject: key });
  }

  const seen = new Set<string>();
  return ({ key, source }, position) => {
    if (seen.has(key)) return;
    seen.add(key);
    if (!source) {
      if (!defaults.has(key)) defaults.set(key, position);
      return;
    }
    const supplier = unaskedSupplier(source, key);
    const hidden = supplier === undefined ? undefined : findProperty(own, key);
    if (!hidden || hidden.value === source.getProperty(key)) return;
    const message =
      `${supplier} hides the value of "${key}" in ${hidden.source.name}. ` +
      'If the file should win, rename the key or set local-override="true".';
    const related = hiddenPlace(hidden.source, key);
    host.problems.warn({ code: "environment-hides-property", message, position, related, subject: key });
  };
}
