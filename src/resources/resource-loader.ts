import { readFileSync, statSync, type Stats } from "node:fs";
import path from "node:path";
import { exceptionFor } from "../errors/exceptions";
import { describeThrown, displayPath } from "../errors/format";
import { DEFAULT_LIMITS, limitProblem, type Limits } from "../errors/limits";
import type { SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import { maskValue } from "../errors/secrets";
import { findMatches, isPattern, splitPattern } from "./patterns";

/** Two letters at least, since one is a Windows drive. */
const SCHEME = /^([a-z][a-z\d+.-]+\*?):/i;

/** The entry script's folder, the working folder, and its `src` and `resources`. */
export function defaultClasspath(): string[] {
  const entry = require.main?.filename ?? process.argv[1];
  const folders = [...(entry ? [path.dirname(entry)] : []), ".", "src", "resources"];
  return [...new Set(folders.map((folder) => path.resolve(folder)))];
}

/** The path in a `file:` location, or undefined for a remote host. Unlike in a URL, "?" and "#" belong to the path. */
export function pathOfFileUrl(location: string, paths: path.PlatformPath = path): string | undefined {
  let written = location.slice("file:".length).replace(/^\/\/(localhost)?(?=\/)/i, "");
  if (paths.sep === "\\") written = written.replace(/^\/+(?=[a-z]:)/i, "");
  else if (/^\/\/[^/]/.test(written)) return undefined;
  try {
    return decodeURIComponent(written);
  } catch {
    return written; // A "%" that starts no escape is part of the name.
  }
}

/** Whether a location is a URL of a kind that is never read. */
export function isRemote(location: string): boolean {
  return SCHEME.test(location) && !/^(classpath\*?|file):/i.test(location);
}

function statOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined; // Such as a file where a folder should be, or a name that is too long.
  }
}

function exists(file: string): boolean {
  return statOf(file)?.isDirectory() === false;
}

function notFound(location: string, cause: string): Problem {
  return { code: "resource-not-found", message: `Cannot find "${maskValue(location)}". ${cause}`, subject: location };
}

function lookedFor(places: readonly string[]): string {
  if (places.length === 0) return "The classpath is empty.";
  return ["Looked for:", ...new Set(places.map((place) => displayPath(place)))].join("\n  ");
}

/** Finds and reads files by Spring's locations. It never uses the network. */
export class ResourceLoader {
  readonly classpath: readonly string[];
  readonly limits: Limits;
  /** Every file that was asked for, for a watcher. */
  readonly filesRead = new Set<string>();
  readonly #base: "classpath" | "filesystem";

  constructor(options: { classpath?: readonly string[]; limits?: Limits; base?: "classpath" | "filesystem" } = {}) {
    this.classpath = [...new Set((options.classpath ?? defaultClasspath()).map((folder) => path.resolve(folder)))];
    this.limits = options.limits ?? DEFAULT_LIMITS;
    this.#base = options.base ?? "classpath";
  }

  /** The absolute paths that a location names. A bare one is beside the file `relativeTo`, where that is given. */
  resolve(location: string, relativeTo?: string): string[] | Problem {
    const scheme = SCHEME.exec(location)?.[1]?.toLowerCase();
    if (scheme === undefined) return this.#resolveBare(location, relativeTo);
    const name = location.slice(scheme.length + 1).replaceAll("\\", "/");
    if (scheme === "classpath") return this.#findOnClasspath(location, name);
    if (scheme === "classpath*") return this.#findAll(name);
    const file = scheme === "file" ? pathOfFileUrl(location) : undefined;
    if (file === undefined) {
      return notFound(location, 'Only local files are read, never URLs: use a path, "classpath:" or "file:".');
    }
    const { root } = path.parse(file);
    return findFirst(location, file.slice(root.length).replaceAll("\\", "/"), [path.resolve(root)]);
  }

  read(file: string, position?: SourcePosition): Buffer {
    const cannotRead = (reason: string): Problem => {
      const message = `Cannot read ${displayPath(file)}: ${reason}.`;
      return { code: "resource-not-found", message, position, subject: file };
    };
    let problem: Problem;
    this.filesRead.add(file);
    try {
      const stats = statSync(file);
      if (stats.isFile() && stats.size <= this.limits.fileSize) return readFileSync(file);
      // A pipe or a device could keep us waiting for ever.
      problem = stats.isFile()
        ? limitProblem(this.limits, "fileSize", `${displayPath(file)} has more bytes`, position)
        : cannotRead(stats.isDirectory() ? "it is a folder" : "it is not a regular file");
    } catch (cause) {
      const missing = (cause as NodeJS.ErrnoException).code === "ENOENT";
      problem = { ...cannotRead(missing ? "there is no such file" : describeThrown(cause)), cause };
    }
    throw exceptionFor(problem);
  }

  #resolveBare(location: string, relativeTo: string | undefined): string[] | Problem {
    const absolute = path.isAbsolute(location);
    if (absolute && exists(location)) return [path.resolve(location)];
    const name = location.replaceAll("\\", "/");
    const tried = absolute ? [location] : [];
    let found: string[] | Problem;
    if (relativeTo !== undefined) found = findFirst(location, name, [path.dirname(path.resolve(relativeTo))], tried);
    else if (this.#base === "filesystem") found = findFirst(location, name, [process.cwd()], tried);
    else found = this.#findOnClasspath(location, name, tried);
    if (!absolute || !isPattern(name) || (Array.isArray(found) && found.length > 0)) return found;
    // "/**/*.xml" is relative, as in Spring: it must not search the whole disk. "D:/*.xml" names its disk.
    const { folder, pattern } = splitPattern(name);
    const start = path.resolve(folder);
    return path.normalize(folder) !== path.sep && statOf(start) ? findMatches(start, pattern) : found;
  }

  #findOnClasspath(location: string, name: string, tried: readonly string[] = []): string[] | Problem {
    if (isPattern(name)) {
      // As in Spring, a pattern may match nothing, but the folder that it starts from must be there.
      const folders = this.classpath.map((root) => path.join(root, splitPattern(name).folder));
      if (!folders.some(statOf)) return notFound(location, lookedFor(folders));
    }
    return findFirst(location, name, this.classpath, tried);
  }

  #findAll(name: string): string[] {
    return [...new Set(this.classpath.flatMap((root) => findUnder(root, name)))];
  }
}

function findUnder(root: string, name: string): string[] {
  if (!isPattern(name)) return [path.join(root, name)].filter(exists);
  const { folder, pattern } = splitPattern(name);
  const start = path.join(root, folder);
  return statOf(start)?.isDirectory() ? findMatches(start, pattern) : [];
}

/** What the first of `roots` that has any holds under this name or pattern. */
function findFirst(
  location: string,
  name: string,
  roots: readonly string[],
  tried: readonly string[] = [],
): string[] | Problem {
  for (const root of roots) {
    const found = findUnder(root, name);
    if (found.length > 0) return found;
  }
  if (isPattern(name)) return [];
  const places = [...tried, ...roots.map((root) => path.join(root, name))];
  const folder = places.find(statOf);
  return notFound(location, folder ? `${displayPath(folder)} is a folder, not a file.` : lookedFor(places));
}
