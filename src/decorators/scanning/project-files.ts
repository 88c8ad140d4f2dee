// Every question that decorators put to the file system. A compiled context never loads this file.
import { isBuiltin } from "node:module";
import path from "node:path";
import { displayPath } from "../../errors/format";
import type { Problem } from "../../errors/problem";
import { emittedScriptOf } from "../../types/finding/emitted-script";
import { resolvePackage } from "../../types/finding/packages";
import { isDeclarationFile, isTypeScript, siblingsOf } from "../../types/finding/paths";
import { Projects } from "../../types/finding/projects";
import { lazyRequire } from "../../types/lazy-require";
import { ObservedFiles, remember } from "../../types/observed-files";
import type * as ClassListing from "./class-listing";
import type * as DecoratorSyntax from "./decorator-syntax";
import { foldersAt, isPath, modulesUnder, placesOf } from "./modules";

/** Raised whenever a listing changes its shape or meaning. */
const LISTING_FORMAT = 1;

const DECORATOR = /@[\p{L}_$(]/u;
/** The helpers by which tsc applies decorators, and then those of esbuild, swc and Babel. */
const TSC_HELPER = /\b__(decorate|esDecorate)\)?\(/;
const ANY_HELPER = /\b(__decorate(Class|Element)?|__esDecorate|_ts_decorate|_apply_decs\w*|_applyDec\w*)(\._)?\)?\(/;

export interface ModuleListing {
  readonly file: string;
  readonly classes: readonly ClassListing.ListedClass[];
  /** It is a build, whose decorators are calls in its JavaScript. */
  readonly built?: "readable" | "unreadable";
}

function buildState(files: ObservedFiles, file: string): ModuleListing["built"] {
  if (isTypeScript(file)) return undefined;
  const script = files.read(isDeclarationFile(file) ? siblingsOf(file, "script")[0]! : file) ?? "";
  if (!ANY_HELPER.test(script)) return undefined;
  if (TSC_HELPER.test(script) && emittedScriptOf(file, files)) return "readable";
  return script.includes("beanwire") ? "unreadable" : undefined;
}

export function unreadableBuilds(modules: readonly string[]): string[] {
  const key = JSON.stringify([LISTING_FORMAT, "unreadable", modules]);
  return remember("scan", key, (files) => modules.filter((file) => buildState(files, file) === "unreadable")).value;
}

/** Without `undecorated`, only the modules that have a decorator in them. */
export function listModules(modules: readonly string[], undecorated: boolean): ModuleListing[] {
  const list = (files: ObservedFiles): ModuleListing[] =>
    modules.flatMap((file) => {
      const text = files.read(file) ?? "";
      const built = buildState(files, file);
      if (!built && !(/\bclass\b/.test(text) && (undecorated || DECORATOR.test(text)))) return [];
      const { listClasses } = lazyRequire<typeof ClassListing>("../decorators/scanning/class-listing");
      return [{ file, built, classes: listClasses(file, text) }];
    });
  return remember("scan", JSON.stringify([LISTING_FORMAT, undecorated, modules]), list).value;
}

/** How those of these TypeScript modules that import from beanwire use its decorators. */
export function decoratorUses(modules: readonly string[]): DecoratorSyntax.ModuleUses[] {
  const read = (files: ObservedFiles): DecoratorSyntax.ModuleUses[] =>
    modules.flatMap((file) => {
      const text = files.read(file) ?? "";
      if (!/["']beanwire["'/]/.test(text)) return [];
      return lazyRequire<typeof DecoratorSyntax>("../decorators/scanning/decorator-syntax").readUses(file, text);
    });
  return remember("scan", JSON.stringify([LISTING_FORMAT, "uses", modules]), read).value;
}

/** False where the settings could not all be read. */
export function hasStandardDecorators(file: string): boolean {
  const tsconfig = new Projects(new ObservedFiles()).tsconfig(path.dirname(file));
  return !tsconfig?.fault && !tsconfig?.config.compilerOptions?.experimentalDecorators;
}

export function modulesIn(
  basePackage: string,
  origin: string | undefined,
  classpath: readonly string[],
): string[] | Problem {
  const projects = new Projects(new ObservedFiles());
  const places = [...new Set(placesOf(basePackage, origin, classpath))];
  const found = places.map((place) => foldersAt(projects, place));
  // A dotted package spans the classpath, as in Java. A path means one folder.
  const folders = isPath(basePackage) ? (found.find((some) => some.length > 0) ?? []) : found.flat();
  if (folders.length > 0) return [...new Set(folders)].flatMap((folder) => modulesUnder(projects, folder));
  const lookedIn = places.map((place) => `\n  ${displayPath(place)}`).join("");
  return {
    code: "resource-not-found",
    message: `Cannot find the package "${basePackage}" to scan.\nLooked in:${lookedIn}`,
  };
}

/** The file that has the types of a module that is running. */
export function typesFileOf(running: string): string | undefined {
  const projects = new Projects(new ObservedFiles());
  return projects.files.isFile(running) ? projects.typesFile(projects.files.realPath(running)) : undefined;
}

export function packageResolves(specifier: string, origin: string): boolean {
  const projects = new Projects(new ObservedFiles());
  return isBuiltin(specifier) || resolvePackage(specifier, path.dirname(origin), false, projects) !== undefined;
}

export { findStarters } from "./starters";
