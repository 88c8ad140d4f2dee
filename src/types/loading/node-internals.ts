// The parts of Node's CommonJS loader that TypeScript loaders hook into. They are unpublished, but long unchanged.
import Module from "node:module";
import path from "node:path";
import { resolveByImport } from "../finding/packages";
import { isTypeScript } from "../finding/paths";
import type { Projects } from "../finding/projects";

export interface LoadingModule {
  exports: unknown;
  filename: string;
  paths: string[];
  loaded: boolean;
  _compile(code: string, file: string, format?: "module"): unknown;
}

export type Handler = (module: LoadingModule, file: string) => void;
export type Resolver = (request: string, parent: Partial<LoadingModule> | undefined, ...rest: unknown[]) => string;

export const CommonJs = Module as unknown as {
  new (file: string): LoadingModule;
  _cache: Record<string, LoadingModule | undefined>;
  _extensions: Record<string, Handler | undefined>;
  _resolveFilename: Resolver;
  _nodeModulePaths(folder: string): string[];
};

export function newModule(file: string): LoadingModule {
  return Object.assign(new CommonJs(file), { filename: file, paths: CommonJs._nodeModulePaths(path.dirname(file)) });
}

/** A module's namespace as code that was compiled to CommonJS expects it. */
export function asExports(namespace: object): object {
  const exports = Object.create(null) as object;
  for (const name of Object.keys(namespace)) {
    Object.defineProperty(exports, name, { enumerable: true, get: () => Reflect.get(namespace, name) as unknown });
  }
  return "__esModule" in exports ? exports : Object.defineProperty(exports, "__esModule", { value: true });
}

/** An ES module that runs as CommonJS must still get the build of a package that its `import` would have got. */
export function withImportConditions(resolve: Resolver, projects: Projects): Resolver {
  return (request, parent, ...rest) => {
    const importer = parent?.filename;
    const isPackage = /^[\w@]/.test(request) && !path.isAbsolute(request) && !Module.isBuiltin(request);
    const asImport = isPackage && importer && isTypeScript(importer) && projects.isEsModule(importer);
    return (
      (asImport && resolveByImport(request, path.dirname(importer), projects)) || resolve(request, parent, ...rest)
    );
  };
}
