// Path arithmetic that touches no file. Each function takes the platform's rules, so that Windows can be tested anywhere.
import path from "node:path";
import { pathOfFileUrl } from "../../resources/resource-loader";

const MODULE_EXTENSION = /(\.d)?\.[cm]?ts$|\.[cm]?js$|\.[jt]sx$/;

export const SOURCE_EXTENSIONS = [".ts", ".tsx", ".mts", ".cts"];
export const SCRIPT_EXTENSIONS = [".js", ".mjs", ".cjs", ".jsx"];
export const DECLARATION_EXTENSIONS = [".d.ts", ".d.mts", ".d.cts"];

export function extensionOf(file: string): string {
  return MODULE_EXTENSION.exec(file)?.[0] ?? "";
}

export function withoutExtension(file: string): string {
  return file.replace(MODULE_EXTENSION, "");
}

export function isTypeScript(file: string): boolean {
  return SOURCE_EXTENSIONS.includes(extensionOf(file));
}

export function isDeclarationFile(file: string): boolean {
  return extensionOf(file).startsWith(".d.");
}

export function isInPackage(file: string): boolean {
  return /[\\/]node_modules[\\/]/.test(file);
}

/** The names that the same module has as source, as script or as declarations: `a.mts`, `a.mjs`, `a.d.mts`. */
export function siblingsOf(file: string, form: "source" | "script" | "declarations"): string[] {
  const stem = withoutExtension(file);
  const format = /([cm]?)[jt]sx?$/.exec(extensionOf(file))?.[1] ?? "";
  if (form === "declarations") return [`${stem}.d.${format}ts`];
  const plain = `${stem}.${format}${form === "source" ? "ts" : "js"}`;
  return format === "" ? [plain, `${plain}x`] : [plain];
}

/** The path of `file` below `folder`, if it is there. Both are absolute and normalised. */
export function pathBelow(folder: string, file: string, paths: path.PlatformPath = path): string | undefined {
  // The usual case, without the cost of normalising both paths for each of a thousand classes.
  if (file.startsWith(folder) && file[folder.length] === paths.sep) return file.slice(folder.length + 1);
  if (paths.sep === "/" && folder !== "/") return file === folder ? "" : undefined;
  const relative = paths.relative(folder, file);
  return relative.split(paths.sep, 1)[0] === ".." || paths.isAbsolute(relative) ? undefined : relative;
}

/** Where a project's sources are, and where its compiler puts them. */
export interface Layout {
  /** More than one where tsconfig.json leaves `rootDir` to the compiler, whose choice depends on its version. */
  readonly rootDirs: readonly string[];
  readonly outDir: string;
}

/** The places under `outDir` that a path among the sources may be built to. */
export function builtPaths({ rootDirs, outDir }: Layout, source: string, paths: path.PlatformPath = path): string[] {
  if (pathBelow(outDir, source, paths) !== undefined) return [];
  return rootDirs.flatMap((root) => {
    const relative = pathBelow(root, source, paths);
    return relative === undefined ? [] : [paths.join(outDir, relative)];
  });
}

/** The places that a path under `outDir` may have been built from. */
export function sourcePaths({ rootDirs, outDir }: Layout, built: string, paths: path.PlatformPath = path): string[] {
  const relative = pathBelow(outDir, built, paths);
  return relative === undefined ? [] : rootDirs.map((root) => paths.join(root, relative));
}

/** What a source map's entry may mean. It is a URL, which esbuild escapes and tsc does not. */
export function mappedPaths(map: string, root: string, source: string, paths: path.PlatformPath = path): string[] {
  const asUrl = (text: string): string => pathOfFileUrl(text.replace(/^(file:)?/i, "file:"), paths) ?? text;
  return [
    paths.resolve(paths.dirname(map), root, source),
    paths.resolve(paths.dirname(map), asUrl(root), asUrl(source)),
  ];
}

/** Node takes C:\a.js and c:\a.js for two modules, so a drive must be spelled as in `model`, a module that is loaded. */
export function withDriveOf(model: string, file: string): string {
  const drive = /^[a-z]:/i.exec(model)?.[0];
  return drive && file.slice(0, 2).toLowerCase() === drive.toLowerCase() ? drive + file.slice(2) : file;
}

export interface WrittenName {
  readonly form: "path" | "package" | "dotted";
  readonly module: string;
  readonly exportName: string | undefined;
}

export function parseClassName(name: string, paths: path.PlatformPath = path): WrittenName {
  // A folder's name may hold a "#" too, and a subpath import starts with one.
  const hash = name.lastIndexOf("#");
  const hasExport = hash > 0 && !/[\\/]/.test(name.slice(hash));
  const module = hasExport ? name.slice(0, hash) : name;
  const exportName = (hasExport && name.slice(hash + 1)) || undefined;
  if (/^\.\.?([\\/]|$)/.test(module)) return { form: "path", module: module.replaceAll("\\", "/"), exportName };
  if (paths.isAbsolute(module)) return { form: "path", module, exportName };
  return { form: hasExport || /[\\/:@#]/.test(module) ? "package" : "dotted", module, exportName };
}

/** `UserService`, `user-service`, `user.service`, and for longer names `user-account.service`. */
export function fileNamesFor(className: string): string[] {
  const kebab = className.replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, "-").toLowerCase();
  return [...new Set([className, kebab, kebab.replace(/-(?=[^-]*$)/, "."), kebab.replaceAll("-", ".")])];
}

/** The Spring-style names by which the export `className` of `file` is found under `folder`. */
export function dottedNamesOf(
  folder: string,
  file: string,
  className: string,
  paths: path.PlatformPath = path,
): string[] {
  const parts = pathBelow(folder, withoutExtension(file), paths)?.split(paths.sep);
  const stem = parts?.pop();
  if (!parts || !stem) return [];
  if (stem !== "index" && !fileNamesFor(className).includes(stem)) parts.push(stem);
  // Such a file has no name that finds it, but pointcuts and filters still place its classes in its folder's package.
  if (parts.at(-1) === stem && stem.includes(".")) parts.pop();
  return parts.some((part) => part.includes(".")) ? [] : [[...parts, className].join(".")];
}
