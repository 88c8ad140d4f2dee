import path from "node:path";
import type { TsConfigJsonResolved } from "get-tsconfig";
import { describeThrown } from "../../errors/format";
import { lazyRequire } from "../lazy-require";
import type { ObservedFiles } from "../observed-files";
import { pathBelow, type Layout } from "./paths";
import type { TsconfigFault } from "./tsconfig-fault";

export interface Tsconfig {
  readonly path: string;
  /** With `extends` applied. */
  readonly config: TsConfigJsonResolved;
  /** The folder that `paths` start from. */
  readonly pathsBase: string;
  readonly layout?: Layout;
  /** The folders that `include` and `files` start from, less those of tests, declarations and single files beside it. */
  readonly sourceFolders: readonly string[];
  /** The projects that it refers to, directly or not, and that may have files below it. */
  readonly references?: readonly Tsconfig[];
  /** Why some of its settings may have been lost, such as that what it extends is missing. */
  readonly fault?: TsconfigFault;
}

/** A pattern's last part, from its first wildcard or its file's name on. */
const FILE_PART = /(^|\/)([^/]*[*?].*|[^/]+\.\w+)$/;

function sourceFoldersOf(folder: string, { include, files }: TsConfigJsonResolved): string[] {
  if (!include && !files) return [folder];
  return [...(include ?? []), ...(files ?? [])].flatMap((pattern) => {
    const start = path.resolve(folder, pattern.replace(FILE_PART, ""));
    const isOneBeside = start === folder && FILE_PART.test(pattern) && !/[*?]/.test(pattern);
    return isOneBeside || /\.(spec|test|d)\.[^/]*$/.test(pattern) ? [] : [start];
  });
}

function layoutOf(
  folder: string,
  { compilerOptions = {}, include = [], files = [] }: TsConfigJsonResolved,
): Layout | undefined {
  const { rootDir, outDir } = compilerOptions;
  if (typeof outDir !== "string") return undefined;
  // Without rootDir, TypeScript 5 takes the folder that all sources share, and later versions the project's folder.
  const included = [...include, ...files].map((pattern) => pattern.replace(FILE_PART, ""));
  const roots = typeof rootDir === "string" ? [rootDir] : [...included, "src", "."];
  return {
    rootDirs: [...new Set(roots.map((root) => path.resolve(folder, root)))],
    outDir: path.resolve(folder, outDir),
  };
}

/** get-tsconfig keeps the folder of the file that declares `paths` under a symbol, which JSON would lose. */
function pathsBaseOf(folder: string, { compilerOptions = {} }: TsConfigJsonResolved): string {
  const implicit = Object.getOwnPropertySymbols(compilerOptions)
    .map((symbol) => Reflect.get(compilerOptions, symbol) as unknown)
    .find((value) => typeof value === "string");
  return path.resolve(folder, compilerOptions.baseUrl ?? implicit ?? ".");
}

/** The keys of get-tsconfig's cache are the only account that it gives of the files which `extends` led to. */
function filesAccessed(accesses: ReadonlyMap<string, string>, files: ObservedFiles): string[] {
  const read: string[] = [];
  for (const key of accesses.keys()) {
    const [, call, accessed] = /^(readFileSync|existsSync|statSync|tryStat):(.*?)(:utf8)?$/.exec(key) ?? [];
    if (call === "readFileSync") read.push(path.resolve(accessed!));
    else if (call) files.kind(path.resolve(accessed!));
  }
  return read;
}

/** Not through TypeScript, which is slow to load and refuses the options of its other versions. */
function readOne(file: string, files: ObservedFiles): Tsconfig {
  const { parseTsconfig } = lazyRequire<typeof import("get-tsconfig")>("get-tsconfig");
  const folder = path.dirname(file);
  const accesses = new Map<string, string>();
  const parse = (text: string): Tsconfig => {
    // Given the text, it does not stumble over a byte order mark.
    accesses.set(`readFileSync:${file}:utf8`, text);
    const config = parseTsconfig(file, accesses);
    const sourceFolders = sourceFoldersOf(folder, config);
    return {
      path: file,
      config,
      pathsBase: pathsBaseOf(folder, config),
      layout: layoutOf(folder, config),
      sourceFolders,
    };
  };
  const text = files.read(file) ?? "";
  let tsconfig: Tsconfig;
  try {
    tsconfig = parse(text);
  } catch (error) {
    const fault = {
      file,
      message: error instanceof TypeError ? "A setting has the wrong type." : describeThrown(error),
    };
    try {
      // What it extends is often a development dependency, which production lacks.
      tsconfig = { ...parse(text.replace(/"extends"(?=\s*:)/, '"unread"')), fault };
    } catch {
      tsconfig = { path: file, config: {}, pathsBase: folder, sourceFolders: [folder], fault };
    }
  }
  const { syntaxFault } = require("./tsconfig-fault") as typeof import("./tsconfig-fault");
  const [fault] = filesAccessed(accesses, files).flatMap((read) => syntaxFault(read, files.read(read) ?? "") ?? []);
  return fault ? { ...tsconfig, fault } : tsconfig;
}

function referencedFiles({ path: file, config, sourceFolders }: Tsconfig, files: ObservedFiles): string[] {
  const folder = path.dirname(file);
  return [config.references ?? []].flat().flatMap((reference) => {
    const written: unknown = reference?.path;
    if (typeof written !== "string") return [];
    const target = path.resolve(folder, written.replaceAll("\\", "/"));
    const referenced = target.endsWith(".json") ? target : path.join(target, "tsconfig.json");
    // What a project with sources of its own refers to elsewhere are libraries, which their own files lead to.
    const isPart = sourceFolders.length === 0 || path.dirname(referenced) === folder;
    return isPart && files.isFile(referenced) ? [referenced] : [];
  });
}

export function readTsconfig(file: string, files: ObservedFiles): Tsconfig {
  const projects = new Map([[file, readOne(file, files)]]);
  for (const project of projects.values()) {
    for (const referenced of referencedFiles(project, files))
      if (!projects.has(referenced)) projects.set(referenced, readOne(referenced, files));
  }
  const [own, ...references] = projects.values();
  return references.length === 0 ? own! : { ...own!, references };
}

/** Of a tsconfig and those that it refers to, the one whose sources or build are most closely around a folder. */
export function projectOver(tsconfig: Tsconfig, folder: string, paths: path.PlatformPath = path): Tsconfig {
  if (!tsconfig.references) return tsconfig;
  const projects = [tsconfig, ...tsconfig.references].filter(({ sourceFolders }) => sourceFolders.length > 0);
  let closest: { readonly project: Tsconfig; readonly depth: number } | undefined;
  for (const project of projects) {
    for (const root of [...project.sourceFolders, ...(project.layout ? [project.layout.outDir] : [])]) {
      if (root.length > (closest?.depth ?? 0) && pathBelow(root, folder, paths) !== undefined)
        closest = { project, depth: root.length };
    }
  }
  // Bean files often lie outside the sources, and mean the main project.
  const isBeside = (project: Tsconfig): boolean => paths.dirname(project.path) === paths.dirname(tsconfig.path);
  return closest?.project ?? projects.find(isBeside) ?? tsconfig;
}

/** The places that `paths` and `baseUrl` give for a specifier, best first. */
export function aliasTargets({ config, pathsBase }: Tsconfig, specifier: string): string[] {
  const { paths, baseUrl } = config.compilerOptions ?? {};
  const matches = Object.entries(paths ?? {}).flatMap(([pattern, targets]) => {
    const [head = "", tail] = pattern.split("*");
    if (!Array.isArray(targets) || targets.some((target) => typeof target !== "string")) return [];
    if (tail === undefined) return pattern === specifier ? [{ rank: Infinity, targets }] : [];
    const rest = specifier.slice(head.length);
    if (!specifier.startsWith(head) || !rest.endsWith(tail)) return [];
    const star = rest.slice(0, rest.length - tail.length);
    return [{ rank: head.length, targets: targets.map((target) => target.replace("*", () => star)) }];
  });
  const targets = matches.sort((a, b) => b.rank - a.rank)[0]?.targets ?? [];
  return [...targets, ...(baseUrl === undefined ? [] : [specifier])].map((target) => path.resolve(pathsBase, target));
}
