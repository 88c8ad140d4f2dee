// Which contexts the arguments of `beanwire validate` stand for.
import path from "node:path";
import { isGlob, kindOf, withoutImported } from "../../validate/bean-files";
import type { Check } from "../../validate/check-contexts";
import type { Config } from "../config";

function defaultArguments(contexts: ReadonlyMap<string, unknown>): string[] {
  if (contexts.size > 0) return [...contexts.keys()];
  return [kindOf("beans.xml") ? "beans.xml" : "."];
}

/** `each`: the named files are as unrelated as those of a folder. */
export function checkTargets(check: Check, args: readonly string[], config: Config, each: boolean): void {
  const contexts = new Map(Object.entries(config.contexts ?? {}));
  const chosen = new Set<readonly string[]>();
  const named = new Set<string>();
  const found = new Set<string>();
  for (const arg of args.length > 0 ? args : defaultArguments(contexts)) {
    const kind = kindOf(arg);
    if (contexts.has(arg)) chosen.add(contexts.get(arg)!);
    else if (kind === "folder" || (!kind && isGlob(arg))) for (const file of check.find(arg)) found.add(file);
    else named.add(kind ? path.resolve(arg) : arg);
  }
  // The config knows best what a file loads with.
  const reached =
    named.size + found.size === 0
      ? []
      : [...contexts.values()].map((locations) => ({ locations, files: check.reach(locations) }));
  for (const { locations, files } of reached)
    if ([...files].some((file) => named.has(file) || found.has(file))) chosen.add(locations);
  const isLoose = (file: string): boolean => !reached.some(({ files }) => files.has(file));
  for (const locations of chosen) check.together(locations);

  const looseFound = [...found].filter(isLoose);
  const loose = [...named].filter(isLoose);
  const roots = withoutImported([...new Set([...loose, ...(loose.length > 0 ? looseFound : [])])], (file) =>
    check.reach([file]),
  );
  const together = roots.filter((file) => named.has(file));
  // Files that all have one name, as a shell gives for */beans.xml, belong to different applications.
  const areApart = each || (together.length > 1 && new Set(together.map((file) => path.basename(file))).size === 1);
  if (!areApart && together.length > 0) check.together(together);
  check.apart(loose.length === 0 ? looseFound : roots.filter((file) => areApart || !named.has(file)));
}
