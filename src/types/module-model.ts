// What is asked of the TypeScript reader and what it answers. All of it is JSON, for the cache.
import type { SourcePosition } from "../errors/position";
import type { TsconfigFault } from "./finding/tsconfig-fault";
import type { Member, Signature, Type, TypeDeclaration } from "./model";

/** Stands for the export of a name with no "#": the default export, or else the module itself. */
export const MAIN_EXPORT = "";

/** The real path of a file; or a package or built-in, with the folder that it is resolved from. */
export interface ModuleName {
  readonly module: string;
  readonly from?: string;
}

export function moduleKey({ module, from }: ModuleName): string {
  return from === undefined ? module : `${module}\n${from}`;
}

export interface ModuleRequest extends ModuleName {
  readonly exportNames: string[];
}

export interface ExportModel {
  readonly exportName: string;
  readonly type?: Type;
  /** Left out for a class, with `isClass`, to keep the cache small. */
  readonly valueType?: Type;
  readonly isClass?: boolean;
  /** Left out where they are those of the type's declaration. */
  readonly constructors?: readonly Signature[];
  readonly signatures?: readonly Signature[];
  readonly statics?: readonly Member[];
}

export interface ModuleModel extends ModuleName {
  /** With "default" also where the module is one class or function, as after `module.exports = …`. */
  readonly exportNames: readonly string[];
  /** Only those that were read. */
  readonly exports: ExportModel[];
  /** It may export more than can be seen without running it. */
  readonly opaque?: boolean;
  readonly syntaxError?: { readonly message: string; readonly position: SourcePosition };
}

/** Where a declared class can be loaded from. */
export interface ClassSite extends ModuleName {
  readonly id: string;
  readonly exportName: string;
}

export interface BrokenTsconfig {
  readonly fault: TsconfigFault;
  /** An import that did not resolve under it. */
  readonly specifier: string;
}

export interface Reading {
  readonly modules: readonly ModuleModel[];
  readonly declarations: readonly TypeDeclaration[];
  readonly sites: readonly ClassSite[];
  readonly brokenTsconfigs?: readonly BrokenTsconfig[];
}
