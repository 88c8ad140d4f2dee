import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { BeansException, exceptionFor } from "../../errors/exceptions";
import { describeThrown, displayPath } from "../../errors/format";
import type { FoundModule } from "../finding/module-files";
import { isDeclarationFile, isInPackage, isTypeScript } from "../finding/paths";
import type { Projects } from "../finding/projects";
import { codeOf, entryScript, hasOtherTypeScriptLoader, UNDER_JEST, underJestEsm } from "../host";

export type Importer = (file: string) => unknown;

const USE_CREATE =
  "Start the context with `await ClassPathXmlApplicationContext.create(…)`, and use getBeanAsync for lazy beans.";
const MOVE_CLASS =
  "Move the class to a module that does not import the entry script, or pass it in the `classes` option.";

/** Why `require` gave up on a module that `import` can load. */
const ASYNC_REASONS = new Map<unknown, string>([
  ["ERR_REQUIRE_ASYNC_MODULE", "It, or a module that it imports, has a top-level await."],
  ["ERR_REQUIRE_ESM", "It is an ES module, which this host cannot require."],
  ["ERR_REQUIRE_CYCLE_MODULE", "It imports a module that is still running, such as the entry script."],
]);

function typeScriptHooks(): typeof import("./typescript-hooks") {
  return require("./typescript-hooks") as typeof import("./typescript-hooks");
}

function asyncRequired(file: string, reason: string, cause?: unknown): BeansException {
  const message = `${displayPath(file)} cannot be loaded synchronously. ${reason} ${USE_CREATE}`;
  return exceptionFor({ code: "async-required", message, ...(cause === undefined ? {} : { cause }) });
}

function cannotLoad(file: string, reason: string, cause?: unknown): BeansException {
  const message = `Cannot load ${displayPath(file)}: ${reason}`;
  return exceptionFor({ code: "class-load-failed", message, ...(cause === undefined ? {} : { cause }) });
}

function failure(file: string, error: unknown): BeansException {
  return cannotLoad(file, describeThrown(error).split("\nRequire stack:", 1)[0]!, error);
}

/** Not `instanceof`, which fails across realms, nor `then`, which a module may export. */
function isPromise(value: unknown): value is Promise<unknown> {
  return Object.prototype.toString.call(value) === "[object Promise]";
}

/** Runs modules in the way that gives, under each host, the very module that the user's own imports give. */
export class ModuleLoader {
  readonly #loaded = new Map<string, unknown>();
  readonly #pending = new Map<string, Promise<void>>();
  #require: NodeJS.Require | undefined;

  constructor(
    private readonly projects: Projects,
    private readonly importer: Importer | undefined,
  ) {}

  isLoaded({ file }: FoundModule): boolean {
    return this.#loaded.has(file);
  }

  get count(): number {
    return this.#loaded.size;
  }

  /** Whether modules that `loadAsync` has not been given may be out of `load`'s reach. */
  get needsAsync(): boolean {
    return this.importer !== undefined || underJestEsm();
  }

  load(found: FoundModule): unknown {
    const { file } = found;
    if (this.#loaded.has(file)) return this.#loaded.get(file);
    if (this.#askImporter(found)) {
      throw asyncRequired(file, this.importer ? "The importer gave a promise." : "It is still being imported.");
    }
    if (!this.#loaded.has(file)) this.#loaded.set(file, this.#loadNow(found));
    return this.#loaded.get(file);
  }

  loadAsync(found: FoundModule): Promise<void> | undefined {
    const { file } = found;
    if (this.#loaded.has(file)) return undefined;
    const pending = this.#askImporter(found);
    if (pending || this.#loaded.has(file)) return pending;
    // Importing the entry script would wait for ever if it is awaiting us.
    if (file === entryScript())
      return this.#keep(
        file,
        Promise.resolve().then(() => this.#loadNow(found)),
      );
    if (this.#onlyImportShares(found) || this.#prefersImport(found)) return this.#keep(file, this.#imported(found));
    try {
      this.#loaded.set(file, this.#required(found));
      return undefined;
    } catch (error) {
      if (!ASYNC_REASONS.has(codeOf(error))) throw failure(file, error);
      if (typeScriptHooks().awaitingFile(error) === undefined) return this.#keep(file, this.#imported(found));
      const { retrying } = require("./top-level-await") as typeof import("./top-level-await");
      return this.#keep(
        file,
        retrying(() => this.#required(found)),
      );
    }
  }

  #keep(file: string, loading: Promise<unknown>): Promise<void> {
    const pending = loading.then(
      (result) => void this.#loaded.set(file, result),
      (error: unknown) => Promise.reject(error instanceof BeansException ? error : failure(file, error)),
    );
    this.#pending.set(file, pending);
    // Also keeps a rejection from going unhandled where `load` has thrown instead of waiting.
    const forget = (): boolean => this.#pending.delete(file);
    pending.then(forget, forget);
    return pending;
  }

  /** Gives a promise if the module is on its way. Throws for one that cannot be run at all. */
  #askImporter({ file, builtIn, unbuilt }: FoundModule): Promise<void> | undefined {
    if (this.#pending.has(file)) return this.#pending.get(file);
    if (isDeclarationFile(file)) throw cannotLoad(file, "it only declares types, and there is no script beside it.");
    if (this.importer && !builtIn && !file.startsWith("node:") && !isInPackage(file)) {
      let module: unknown;
      try {
        module = this.importer(file);
      } catch (error) {
        throw failure(file, error);
      }
      if (isPromise(module))
        return this.#keep(
          file,
          module.then((result) => result ?? this.#imported({ file, module: file })),
        );
      if (module !== undefined && module !== null) return void this.#loaded.set(file, module);
    }
    if (unbuilt)
      throw cannotLoad(file, "the application runs from its build, which does not have this file. Build it again.");
    return undefined;
  }

  #loadNow(found: FoundModule): unknown {
    const { file } = found;
    if (this.#onlyImportShares(found)) throw asyncRequired(file, "Jest runs it as an ES module.");
    try {
      return this.#required(found);
    } catch (error) {
      const reason = ASYNC_REASONS.get(codeOf(error));
      if (!reason) throw failure(file, error);
      if (file !== entryScript()) throw asyncRequired(file, reason, error);
      throw cannotLoad(file, `it is the entry script, and has not finished running. ${MOVE_CLASS}`, error);
    }
  }

  #onlyImportShares({ file, builtIn }: FoundModule): boolean {
    return underJestEsm() && !builtIn && (isTypeScript(file) || this.projects.isEsModule(file));
  }

  #prefersImport({ file, builtIn }: FoundModule): boolean {
    if (UNDER_JEST || builtIn || !this.projects.isEsModule(file)) return false;
    // Under tsx, the imports of a CommonJS entry script are all `require`, even those of ES modules.
    const entry = entryScript();
    if (hasOtherTypeScriptLoader() && entry !== undefined && !this.projects.isEsModule(entry)) return false;
    return !isTypeScript(file) || this.#hostRunsTypeScript();
  }

  #hostRunsTypeScript(): boolean {
    const stripsTypes = Boolean((process.features as { typescript?: unknown }).typescript);
    return hasOtherTypeScriptLoader() || (stripsTypes && isTypeScript(entryScript() ?? ""));
  }

  #required({ file, builtIn }: FoundModule): unknown {
    // Under jest this goes through jest's registry.
    const load = (): unknown => (this.#require ??= createRequire(__filename))(file);
    if (UNDER_JEST || builtIn || file.startsWith("node:")) return load();
    if (hasOtherTypeScriptLoader()) {
      const { sharingImportedModules } = require("./imported-modules") as typeof import("./imported-modules");
      return this.projects.isEsModule(file) ? sharingImportedModules(load, this.projects) : load();
    }
    if (isTypeScript(file) && !this.#hostRunsTypeScript()) typeScriptHooks().installTypeScriptHooks();
    return load();
  }

  async #imported(found: FoundModule): Promise<unknown> {
    try {
      const { importModule } = require("./dynamic-import") as typeof import("./dynamic-import");
      return await importModule(UNDER_JEST ? found.file : pathToFileURL(found.file).href);
    } catch (error) {
      // The TypeScript loader hooks into require only.
      if (codeOf(error) === "ERR_UNKNOWN_FILE_EXTENSION") return this.#required(found);
      throw error;
    }
  }
}
