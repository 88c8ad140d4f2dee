// Under tsx, `require` of an ES module makes a second copy of it and of all that it imports, without a word.
import { pathToFileURL } from "node:url";
import type { Projects } from "../finding/projects";
import { codeOf } from "../host";
import { asExports, CommonJs, newModule, withImportConditions, type Handler } from "./node-internals";

/** What Node says, before running anything, of a module that only the TypeScript loader's hooks can load. */
const NEEDS_HOOKS = /^ERR_(UNKNOWN_FILE_EXTENSION|MODULE_NOT_FOUND|UNSUPPORTED_(DIR_IMPORT|TYPESCRIPT_SYNTAX))$/;

let probes = 0;

/** The namespace that `import` has for a file. A module that re-exports it is the one synchronous way to get it. */
function importedNamespace(file: string): object | undefined {
  const probe = newModule(`${file}.beanwire-${probes++}.mjs`);
  try {
    probe._compile(`export * as namespace from ${JSON.stringify(pathToFileURL(file).href)};`, probe.filename, "module");
    return (probe.exports as { namespace: object }).namespace;
  } catch (error) {
    if (NEEDS_HOOKS.test(String(codeOf(error)))) return undefined;
    throw error;
  }
}

/** Runs `load`, in which every ES module that has been imported already is that very module to `require` too. */
export function sharingImportedModules<T>(load: () => T, projects: Projects): T {
  const handlers = Object.getOwnPropertyDescriptors(CommonJs._extensions);
  const resolve = CommonJs._resolveFilename;
  for (const extension of [".js", ".mjs", ".ts", ".tsx", ".mts"]) {
    const handler = CommonJs._extensions[extension];
    if (!handler) continue;
    const sharing: Handler = (module, file) => {
      const namespace = projects.isEsModule(file) ? importedNamespace(file) : undefined;
      if (namespace) module.exports = asExports(namespace);
      else handler(module, file);
    };
    CommonJs._extensions[extension] = sharing;
  }
  CommonJs._resolveFilename = withImportConditions(resolve, projects);
  try {
    return load();
  } finally {
    CommonJs._resolveFilename = resolve;
    Object.defineProperties(CommonJs._extensions, handlers);
  }
}
