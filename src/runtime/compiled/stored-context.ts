// The form in which a compiled module holds a context, and how its paths find their place on another machine.
import { existsSync } from "node:fs";
import path from "node:path";
import type { StoredDocument } from "../../definitions/document-codec";
import { exceptionFor } from "../../errors/exceptions";
import type { Limits } from "../../errors/limits";
import type { Member, Signature, Type, TypeDeclaration } from "../../types/model";

/** Raised whenever a release writes what an earlier one would misread. Earlier formats stay readable. */
export const COMPILED_FORMAT = 1;

export interface CompiledModule {
  readonly format: number;
  /** The module's path below the project's folder, when it was written. */
  readonly file: string;
  /** The path or URL that it runs from, where the host tells. */
  readonly location: string | undefined;
  /** One for each of the first `files`. */
  readonly modules: readonly (() => unknown)[];
  /** The modules come from `import`. */
  readonly namespaces?: boolean;
  /** In `data`, it stands for the project's folder and a separator. None of the user's text holds it. */
  readonly mark: string;
  /** A StoredContext as JSON. */
  readonly data: string;
}

/** A ResolvedClass, less what follows from the rest. */
export interface StoredExport {
  readonly name: string;
  /** Its place in `files`. */
  readonly file: number;
  /** Unset: the same as `name`. Empty: the main export. */
  readonly exportName?: string;
  readonly builtIn?: boolean;
  /** The id of a class, where that gives `type`, `valueType` and `constructors`. */
  readonly classId?: string;
  readonly type?: Type;
  readonly valueType?: Type;
  readonly constructors?: readonly Signature[];
  readonly statics?: readonly Member[];
  readonly signatures?: readonly Signature[];
}

export interface StoredDeclaration extends TypeDeclaration {
  readonly dottedNames?: readonly string[];
}

export interface StoredContext {
  readonly roots: readonly string[];
  readonly classpath: readonly string[];
  readonly settings: { readonly limits?: Partial<Limits>; readonly allowBeanDefinitionOverriding?: boolean };
  readonly documents: readonly StoredDocument[];
  readonly located: readonly (readonly [location: string, relativeTo: string | null, files: readonly string[]])[];
  readonly files: readonly string[];
  readonly exports: readonly StoredExport[];
  /** What was written in `class="…"` and the like, each with its place in `exports`. */
  readonly names: readonly (readonly [origin: string | null, names: readonly (readonly [string, number])[]])[];
  readonly declarations: readonly StoredDeclaration[];
  readonly discoveries: readonly (readonly [question: string, answer?: unknown])[];
}

export interface OpenedContext {
  readonly stored: StoredContext;
  /** Where the module, or the bundle that holds it, lies. */
  readonly folder: string;
}

export const RECOMPILE = 'Run "beanwire compile" again';

export function nearestProject(folder: string): string | undefined {
  for (let at = folder; ; at = path.dirname(at)) {
    if (existsSync(path.join(at, "package.json"))) return at;
    if (path.dirname(at) === at) return undefined;
  }
}

function runningFile(location: string | undefined): string {
  if (!location?.startsWith("file:")) return path.resolve(location ?? process.argv[1] ?? "bundle.js");
  return process.getBuiltinModule("node:url").fileURLToPath(location);
}

function projectFolder(running: string, written: string): string {
  const tail = path.sep + path.normalize(written);
  if (running.endsWith(tail)) return path.resolve(running.slice(0, 1 - tail.length));
  // It has been bundled or moved.
  const folder = path.dirname(running);
  return nearestProject(folder) ?? folder;
}

/** Turns the marked paths in a JSON text into paths below `root`. */
export function placePaths(json: string, mark: string, root: string, paths: path.PlatformPath = path): string {
  const folder = (above: string): string => JSON.stringify(paths.join(root, above, "./")).slice(1, -1);
  const [head, ...tails] = json.split(mark);
  // Most paths need no more than the prefix, which is much the faster way.
  if (paths.sep === "/" && !json.includes(`${mark}../`)) return [head, ...tails].join(folder(""));
  const place = (_: string, above: string, below: string): string =>
    folder(above) + (paths.sep === "/" ? below : below.replaceAll("/", "\\\\"));
  return head + tails.map((tail) => tail.replace(/^((?:\.\.\/)*)([^"\\]*)/, place)).join("");
}

export function openModule({ format, file, location, mark, data }: CompiledModule): OpenedContext {
  if (format !== COMPILED_FORMAT) {
    const message =
      `This context was compiled in format ${format}, and this beanwire reads formats up to ${COMPILED_FORMAT}. ` +
      `${RECOMPILE} with this version, or install the version that compiled it.`;
    throw exceptionFor({ code: "compiled-format", message });
  }
  const running = runningFile(location);
  const stored = JSON.parse(placePaths(data, mark, projectFolder(running, file))) as StoredContext;
  return { stored, folder: path.dirname(running) };
}
