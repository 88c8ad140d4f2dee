import { isBuiltin } from "node:module";
import path from "node:path";
import ts from "typescript";
import { isOwnSpecifier, ownModule, ownTypesFile } from "../finding/own-package";
import { resolvePackage } from "../finding/packages";
import { builtPaths, extensionOf, isInPackage, SCRIPT_EXTENSIONS } from "../finding/paths";
import type { Projects } from "../finding/projects";
import { aliasTargets } from "../finding/tsconfig";
import type { BrokenTsconfig } from "../module-model";

/** The most lenient rules: whatever a user's own settings resolve, these do too. */
const OPTIONS: ts.CompilerOptions = {
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowJs: true,
  jsx: ts.JsxEmit.Preserve,
  resolveJsonModule: true,
  customConditions: ["node"],
  types: [],
};

export function isScript(file: string): boolean {
  return SCRIPT_EXTENSIONS.includes(extensionOf(file));
}

/** Says which file has the types of an import. Each file goes by its own tsconfig.json, as in a monorepo. */
export class ModuleResolver {
  /** By path, those that may have cost types. One that costs none is no concern of ours. */
  readonly brokenTsconfigs = new Map<string, BrokenTsconfig>();
  readonly #host: ts.ModuleResolutionHost;
  readonly #cache = ts.createModuleResolutionCache(path.sep, (name) => name, OPTIONS);
  readonly #optionsByTsconfig = new Map<string, ts.CompilerOptions>();

  constructor(private readonly projects: Projects) {
    const { files } = projects;
    this.#host = {
      fileExists: (file) => files.isFile(path.resolve(file)),
      directoryExists: (folder) => files.kind(path.resolve(folder)) === "folder",
      readFile: (file) => files.read(path.resolve(file)),
      realpath: (file) => files.realPath(path.resolve(file)).replaceAll(path.sep, "/"),
    };
  }

  /** For a package that the XML names, which is read even if it is only JavaScript. */
  resolveNamed(specifier: string, importer: string): string | undefined {
    if (isBuiltin(specifier)) return undefined;
    const esm = this.projects.isEsModule(importer);
    const file =
      this.#lookUp(specifier, importer, esm) ?? resolvePackage(specifier, path.dirname(importer), esm, this.projects);
    return file && this.#typesOf(file);
  }

  resolveImport(specifier: string, importer: string, byRequire: boolean): string | undefined {
    const { projects } = this;
    if (isOwnSpecifier(specifier)) {
      const own = ownModule(specifier);
      return own && projects.files.isFile(ownTypesFile(own)) ? ownTypesFile(own) : undefined;
    }
    const esm = !byRequire && projects.isEsModule(importer);
    const isRelative = ts.isExternalModuleNameRelative(specifier);
    const tsconfig = isRelative || isInPackage(importer) ? undefined : projects.tsconfig(path.dirname(importer));
    let file: string | undefined;
    const targets = tsconfig ? aliasTargets(tsconfig, specifier) : [];
    // Where only the build is deployed, its declarations still use the aliases of the sources.
    const built = targets.flatMap((target) => (tsconfig?.layout ? builtPaths(tsconfig.layout, target) : []));
    for (const target of [...targets, ...built]) file ??= this.#lookUp(target, importer, esm);
    if (!isBuiltin(specifier)) file ??= this.#lookUp(specifier, importer, esm);
    if (file === undefined && tsconfig?.fault && !isBuiltin(specifier) && !this.brokenTsconfigs.has(tsconfig.path))
      this.brokenTsconfigs.set(tsconfig.path, { fault: tsconfig.fault, specifier });
    // Following imports into the JavaScript of other packages costs much and tells little.
    if (file === undefined || (!isRelative && isInPackage(file) && isScript(file))) return undefined;
    return this.#typesOf(file);
  }

  resolveTypesPackage(name: string, importer: string): string | undefined {
    const found = ts.resolveTypeReferenceDirective(name, importer, OPTIONS, this.#host).resolvedTypeReferenceDirective;
    return found?.resolvedFileName && path.resolve(found.resolvedFileName);
  }

  #typesOf(file: string): string {
    const real = this.projects.files.realPath(file);
    return this.projects.sourceBehind(real) ?? real;
  }

  #lookUp(specifier: string, importer: string, esm: boolean): string | undefined {
    const options = this.#optionsFor(importer);
    const cache = options === OPTIONS ? this.#cache : undefined;
    const modes = [ts.ModuleKind.CommonJS, ts.ModuleKind.ESNext] as const;
    for (const mode of esm ? modes.toReversed() : modes) {
      const { resolvedModule } = ts.resolveModuleName(specifier, importer, options, this.#host, cache, undefined, mode);
      if (resolvedModule) return path.resolve(resolvedModule.resolvedFileName);
    }
    return undefined;
  }

  #optionsFor(importer: string): ts.CompilerOptions {
    const tsconfig = isInPackage(importer) ? undefined : this.projects.tsconfig(path.dirname(importer));
    const { customConditions, rootDirs, moduleSuffixes } = tsconfig?.config.compilerOptions ?? {};
    if (!tsconfig || !(customConditions ?? rootDirs ?? moduleSuffixes)) return OPTIONS;
    let options = this.#optionsByTsconfig.get(tsconfig.path);
    if (!options) {
      options = {
        ...OPTIONS,
        customConditions: ["node", ...(customConditions ?? [])],
        rootDirs: rootDirs?.map((root) => path.resolve(path.dirname(tsconfig.path), root)),
        moduleSuffixes,
      };
      this.#optionsByTsconfig.set(tsconfig.path, options);
    }
    return options;
  }
}
