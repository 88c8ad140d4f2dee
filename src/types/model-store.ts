import { lazyRequire } from "./lazy-require";
import type { TypeDeclaration } from "./model";
import {
  moduleKey,
  type ClassSite,
  type ExportModel,
  type ModuleModel,
  type ModuleName,
  type ModuleRequest,
  type Reading,
} from "./module-model";
import { remember } from "./observed-files";

/** Raised whenever a `Reading` changes its shape or meaning. */
const MODEL_FORMAT = 2;

export interface KnownModule {
  readonly model: ModuleModel;
  readonly exportNames: ReadonlySet<string>;
  /** Undefined for a name that was asked for and is not there. */
  readonly exports: Map<string, ExportModel | undefined>;
}

function fullness({ reflected, members }: TypeDeclaration): number {
  return members ? (reflected ? 2 : 3) : reflected ? 0 : 1;
}

/** All that has been read so far, from the cache or else by TypeScript. */
export class ModelStore {
  readonly declarations = new Map<string, TypeDeclaration>();
  readonly sites = new Map<string, ClassSite>();
  readonly files = new Set<string>();
  /** Counts the readings, for those who keep answers that a later one may change. */
  version = 0;
  readonly #modules = new Map<string, KnownModule>();

  module(name: ModuleName): KnownModule | undefined {
    return this.#modules.get(moduleKey(name));
  }

  /** Whether the export has been read, or is known not to exist. */
  knows(name: ModuleName, exportName: string): boolean {
    const known = this.module(name);
    if (!known) return false;
    return known.exports.has(exportName) || (exportName !== "" && !known.exportNames.has(exportName.split(".", 1)[0]!));
  }

  /** Reads what is not known yet, all in one program. */
  read(wanted: Iterable<readonly [ModuleName, string]>): void {
    const byModule = new Map<string, ModuleRequest>();
    for (const [name, exportName] of wanted) {
      if (this.knows(name, exportName)) continue;
      const key = moduleKey(name);
      if (!byModule.has(key)) byModule.set(key, { module: name.module, from: name.from, exportNames: [] });
      byModule.get(key)!.exportNames.push(exportName);
    }
    if (byModule.size === 0) return;
    // In a fixed order, so that moving beans about in a file does not miss the cache.
    const requests = [...byModule.keys()].sort().map((key) => {
      const request = byModule.get(key)!;
      return { ...request, exportNames: [...new Set(request.exportNames)].sort() };
    });
    const { value, observations } = remember("types", JSON.stringify([MODEL_FORMAT, requests]), (files) =>
      lazyRequire<typeof import("./reader/read-modules")>("./reader/read-modules").readModules(requests, files),
    );
    for (const [file] of observations.contents) this.files.add(file);
    this.#add(value);
    for (const { fault, specifier } of value.brokenTsconfigs ?? [])
      lazyRequire<typeof import("./finding/tsconfig-fault")>("./finding/tsconfig-fault").warnOfFault(fault, specifier);
    for (const request of requests) {
      const { exports } = this.module(request)!;
      for (const name of request.exportNames) if (!exports.has(name)) exports.set(name, undefined);
    }
  }

  declare(declaration: TypeDeclaration): void {
    const known = this.declarations.get(declaration.id);
    if (!known || fullness(declaration) > fullness(known)) this.declarations.set(declaration.id, declaration);
  }

  #add({ modules, declarations, sites }: Reading): void {
    this.version++;
    for (const declaration of declarations) this.declare(declaration);
    for (const site of sites) if (!this.sites.has(site.id)) this.sites.set(site.id, site);
    for (const model of modules) {
      const exports = this.module(model)?.exports ?? new Map<string, ExportModel | undefined>();
      for (const exported of model.exports)
        if (!exports.get(exported.exportName)) exports.set(exported.exportName, exported);
      this.#modules.set(moduleKey(model), { model, exportNames: new Set(model.exportNames), exports });
    }
  }
}
