// A build that has lost its decorators must not pass for one that never had any.
import { displayPath } from "../../errors/format";
import type { Problem } from "../../errors/problem";
import type { Engine } from "../../factory/engine";
import type { ClassSource, ResolvedClass } from "../../types/class-source";
import { isTypeScript } from "../../types/finding/paths";
import { declarationOf } from "../../types/relations";
import { projectFiles } from "../scanning/lazy-project-files";

export function unreadableBuild(file: string): Problem {
  const message =
    `The decorators in ${displayPath(file)} cannot be read, since it is a build with no source beside it. ` +
    'Run "beanwire compile" before you deploy, or ship the sources, or build with tsc and "declaration": true.';
  return { code: "missing-types", message };
}

/** Whether the type model shows any decorator on this class. */
export function isDecorated(classes: ClassSource, { type, statics }: ResolvedClass): boolean {
  const declaration = type && declarationOf(classes, type);
  const parameters = declaration?.constructors?.flatMap((signature) => signature.parameters) ?? [];
  return [declaration, ...(declaration?.members ?? []), ...statics, ...parameters].some((place) => place?.annotations);
}

/** Reports each of these classes that is known only from a build which holds decorators that could not be read. */
export function checkReadable({ classes, host }: Engine, constructed: Iterable<ResolvedClass>): void {
  const files = new Set<string>();
  for (const resolved of constructed) {
    const id = resolved.type?.kind === "object" ? resolved.type.id : "";
    const file = id.slice(0, id.lastIndexOf("#"));
    if (!isTypeScript(file) && /[\\/]/.test(file) && !isDecorated(classes, resolved)) files.add(file);
  }
  // A compiled context has no files to look at, but `compile` has looked.
  if (files.size === 0 || ("discover" in classes && !host.problems.thorough)) return;
  const unreadable = projectFiles().unreadableBuilds([...files]);
  for (const file of unreadable) host.problems.error(unreadableBuild(file));
}
