// This very copy of beanwire, whichever other one the user's project might resolve.
import path from "node:path";
import { pathBelow } from "./paths";

/** dist/, or src/ in our own unit tests. */
const CODE_FOLDER = path.resolve(__dirname, "..", "..");
const PACKAGE_FOLDER = path.dirname(CODE_FOLDER);
const EXTENSION = path.extname(__filename);

export function isOwnSpecifier(specifier: string): boolean {
  return specifier === "beanwire" || specifier.startsWith("beanwire/");
}

export function isOwnFile(file: string): boolean {
  if (pathBelow(PACKAGE_FOLDER, file) === undefined || file.endsWith(".test.ts")) return false;
  return ["src", "dist"].some((folder) => pathBelow(path.join(PACKAGE_FOLDER, folder), file) !== undefined);
}

/** The module behind `beanwire`, `beanwire/sql` or `beanwire/runtime/helpers`, as package.json exports them. */
export function ownModule(specifier: string): string | undefined {
  const subpath = /^beanwire(?:\/([\w-]+))?$|^beanwire\/runtime\/([\w-]+)$/.exec(specifier);
  if (!subpath) return undefined;
  const [, folder = "", group] = subpath;
  return path.join(CODE_FOLDER, group ? path.join("runtime", group) : path.join(folder, "index")) + EXTENSION;
}

/** For a built module its declarations, never the source: an installed package has none. */
export function ownTypesFile(module: string): string {
  return module.replace(/\.js$/, ".d.ts");
}

export function ownModuleOfTypes(file: string): string {
  return file.replace(/\.d\.ts$/, ".js");
}
