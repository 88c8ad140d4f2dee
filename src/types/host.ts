// What runs this process, as far as that decides which copy of a module the user's own code has.
import Module, { createRequire } from "node:module";
import path from "node:path";
import { realPathOf, statOf } from "./observed-files";

/** Jest hands this to every module that it loads. */
declare const jest: unknown;

export const UNDER_JEST = typeof jest !== "undefined";

/** Jest has a main module only where the test file is CommonJS. */
export function underJestEsm(): boolean {
  return UNDER_JEST && !require.main;
}

export function underVitest(): boolean {
  return "__vitest_worker__" in globalThis;
}

/** Whether tsx, ts-node or the like has been registered. Our own hook is told apart by not being enumerable. */
export function hasOtherTypeScriptLoader(): boolean {
  return Object.keys((Module as unknown as { _extensions: object })._extensions).includes(".ts");
}

function findEntryScript(): string | undefined {
  if (UNDER_JEST) return require.main?.filename;
  const argument = process.argv[1];
  if (!argument) return undefined;
  const file = path.resolve(argument);
  if (statOf(file)?.isFile()) return realPathOf(file);
  try {
    return createRequire(file).resolve(file); // As in `node dist/main` and `node .`.
  } catch {
    return undefined;
  }
}

let entry: { readonly file: string | undefined } | undefined;

export function entryScript(): string | undefined {
  return (entry ??= { file: findEntryScript() }).file;
}

/** The code by which Node tells its errors apart. */
export function codeOf(error: unknown): unknown {
  return (Object(error) as { code?: unknown }).code;
}
