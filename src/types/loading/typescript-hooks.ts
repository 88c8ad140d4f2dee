// Lets plain Node require .ts files, through tsx. JavaScript stays with Node, since tsx would make copies of ES modules.
import path from "node:path";
import { isTypeScript, SOURCE_EXTENSIONS } from "../finding/paths";
import { Projects } from "../finding/projects";
import { codeOf } from "../host";
import { lazyRequire } from "../lazy-require";
import { ObservedFiles } from "../observed-files";
import { CommonJs, withImportConditions, type Handler, type Resolver } from "./node-internals";

interface Hooks {
  readonly resolve: Resolver;
  readonly load: Handler;
}

const hooksByTsconfig = new Map<string | undefined, Hooks>();
const awaitingFiles = new WeakMap<object, string>();
let installed = false;

/** tsx takes one tsconfig.json, the working folder's. So each project gets hooks of its own, which we call. */
function captureHooks(tsconfig: string | undefined, next: Resolver): Hooks {
  const { register } = lazyRequire<typeof import("tsx/cjs/api")>("tsx/cjs/api");
  const resolve = CommonJs._resolveFilename;
  const handlers = Object.getOwnPropertyDescriptors(CommonJs._extensions);
  const isOursToChoose = tsconfig !== undefined && process.env.TSX_TSCONFIG_PATH === undefined;
  try {
    if (isOursToChoose) process.env.TSX_TSCONFIG_PATH = tsconfig;
    CommonJs._resolveFilename = next;
    register();
    return { resolve: CommonJs._resolveFilename, load: CommonJs._extensions[".ts"]! };
  } finally {
    if (isOursToChoose) delete process.env.TSX_TSCONFIG_PATH;
    CommonJs._resolveFilename = resolve;
    for (const added of Object.getOwnPropertyNames(CommonJs._extensions)) {
      if (!(added in handlers)) delete CommonJs._extensions[added];
    }
    Object.defineProperties(CommonJs._extensions, handlers);
  }
}

/** The module with a top-level await that made `require` throw this error. */
export function awaitingFile(error: unknown): string | undefined {
  return awaitingFiles.get(Object(error) as object);
}

export function installTypeScriptHooks(): void {
  if (installed) return;
  installed = true;
  const projects = new Projects(new ObservedFiles());
  const next = CommonJs._resolveFilename;
  const hooksFor = (file: string): Hooks => {
    const tsconfig = projects.tsconfig(path.dirname(file));
    try {
      if (!hooksByTsconfig.has(tsconfig?.path)) hooksByTsconfig.set(tsconfig?.path, captureHooks(tsconfig?.path, next));
    } catch (cause) {
      if (!tsconfig?.fault) throw cause;
      // tsx refuses a broken tsconfig without saying that it was reading one.
      const { describeFault } = require("../finding/tsconfig-fault") as typeof import("../finding/tsconfig-fault");
      throw new Error(describeFault(tsconfig.fault), { cause });
    }
    return hooksByTsconfig.get(tsconfig?.path)!;
  };
  const noting =
    (handler: Handler): Handler =>
    (module, file) => {
      try {
        handler(module, file);
      } catch (error) {
        if (codeOf(error) === "ERR_REQUIRE_ASYNC_MODULE" && !awaitingFile(error))
          awaitingFiles.set(error as object, file);
        throw error;
      }
    };

  CommonJs._resolveFilename = withImportConditions((request, parent, ...rest) => {
    const importer = parent?.filename;
    return (importer && isTypeScript(importer) ? hooksFor(importer).resolve : next)(request, parent, ...rest);
  }, projects);
  CommonJs._extensions[".js"] = noting(CommonJs._extensions[".js"]!);
  for (const extension of SOURCE_EXTENSIONS) {
    const value = noting((module, file) => hooksFor(file).load(module, file));
    // Not enumerable, or every require("./x") in the process would try these extensions too.
    Object.defineProperty(CommonJs._extensions, extension, {
      value,
      configurable: true,
      writable: true,
      enumerable: false,
    });
  }
}
