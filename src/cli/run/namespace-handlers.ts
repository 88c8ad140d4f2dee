import { exceptionFor } from "../../errors/exceptions";
import { isProblem } from "../../errors/problem";
import { ProjectClasses } from "../../types/project-classes";
import type { NamespaceHandler } from "../../xml/namespace-handler";
import type { Config } from "../config";

/** The handlers that the config file names. Each is an exported object, or a class to construct. */
export async function loadNamespaceHandlers(
  { namespaceHandlers = {}, file }: Config,
  classpath: readonly string[],
): Promise<Record<string, NamespaceHandler>> {
  const classes = new ProjectClasses({ classpath });
  const handlers: [string, NamespaceHandler][] = [];
  for (const [uri, name] of Object.entries(namespaceHandlers)) {
    const resolved = classes.resolve({ name, origin: file });
    if (isProblem(resolved))
      throw exceptionFor({ ...resolved, message: `The handler of ${uri}, in ${file}: ${resolved.message}` });
    await classes.loadAsync(resolved);
    const exported = classes.load(resolved) as NamespaceHandler | (new () => NamespaceHandler);
    handlers.push([uri, typeof exported === "function" ? new exported() : exported]);
  }
  return Object.fromEntries(handlers);
}
