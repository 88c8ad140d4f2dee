import path from "node:path";
import type { ObservedFiles } from "../observed-files";
import { isOwnFile } from "./own-package";
import { isDeclarationFile, siblingsOf } from "./paths";

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
/** It applies decorators as tsc does, or may compose one of ours. */
const DECORATING = /\b__(decorate|esDecorate)\)?\(|["']beanwire[/"']/;

/** The script beside a declaration file, if it holds decorators that the declarations have lost. */
export function emittedScriptOf(file: string, files: ObservedFiles): string | undefined {
  if (!isDeclarationFile(file) || isOwnFile(file)) return undefined;
  // Reading the scripts of every package would cost much, and only those that name us can hold our decorators.
  const packageFolder = PACKAGE_FOLDER.exec(file)?.[0];
  if (packageFolder && !files.read(path.join(packageFolder, "package.json"))?.includes('"beanwire"')) return undefined;
  const script = siblingsOf(file, "script")[0]!;
  return files.isFile(script) && DECORATING.test(files.read(script) ?? "") ? script : undefined;
}
