// Placeholders whose values validation cannot have. Their texts are left as written, and nothing is said about them.
import type { DefinitionHost } from "../definitions/host";
import { DefinitionRewriter } from "../definitions/rewrite";

const PLACEHOLDER_KEY = /\$[{<]([^:}>$]*)/g;

export function keyMatcher(patterns: readonly string[] = []): (key: string | undefined) => boolean {
  const literally = (text: string): string => text.replace(/[^\w]/g, "\\$&");
  const tests = patterns.map((pattern) => new RegExp(`^${pattern.split("*").map(literally).join(".*")}$`));
  return (key) => key !== undefined && tests.some((test) => test.test(key));
}

/** Marks each text that still holds such a key, as happens under ignore-unresolvable or where a configurer did not run. */
export function leaveUnresolved(host: DefinitionHost, isUnknown: (key: string) => boolean): void {
  const { registry, unresolved, limits } = host;
  const mark = (text: string): undefined => {
    if (text.includes("$") && [...text.matchAll(PLACEHOLDER_KEY)].some(([, key]) => isUnknown(key!)))
      unresolved.add(text);
  };
  const search = new DefinitionRewriter(mark, limits);
  for (const definition of registry.definitions.values()) search.changesTo(definition);
  for (const { name } of registry.aliases.values()) mark(name);
  registry.touch();
}
