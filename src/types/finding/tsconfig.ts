import path from "node:path";
import type { TsConfigJsonResolved } from "get-tsconfig";
import { lazyRequire } from "../lazy-require";
import type { ObservedFiles } from "../observed-files";
import type { Layout } from "./paths";

export interface Tsconfig {
  readonly path: string;
  /** With `extends` applied. */
  readonly config: TsConfigJsonResolved;
  /** The folder that `paths` start from. */
  readonly pathsBase: string;
  readonly layout?: Layout;
  /** It is broken, or what it extends is missing. */
  readonly incomplete?: boolean;
}

function layoutOf(
  folder: string,
  { compilerOptions = {}, include = [], files = [] }: TsConfigJsonResolved,
): Layout | undefined {
  const { rootDir, outDir } = compilerOptions;
  if (typeof outDir !== "string") return undefined;
  // Without rootDir, TypeScript 5 takes the folder that all sources share, and later versions the project's folder.
  const included = [...include, ...files].map((pattern) => pattern.replace(/(^|\/)([^/]*[*?].*|[^/]+\.\w+)$/, ""));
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

/** Not through TypeScript, which is slow to load and refuses the options of its other versions. */
export function readTsconfig(file: string, files: ObservedFiles): Tsconfig {
  const { parseTsconfig } = lazyRequire<typeof import("get-tsconfig")>("get-tsconfig");
  const folder = path.dirname(file);
  const accesses = new Map<string, string>();
  const parse = (text: string): Tsconfig => {
    // Given the text, it does not stumble over a byte order mark.
    accesses.set(`readFileSync:${file}:utf8`, text);
    const config = parseTsconfig(file, accesses);
    return { path: file, config, pathsBase: pathsBaseOf(folder, config), layout: layoutOf(folder, config) };
  };
  const text = files.read(file) ?? "";
  try {
    return parse(text);
  } catch {
    try {
      // What it extends is often a development dependency, which production lacks.
      return { ...parse(text.replace(/"extends"(?=\s*:)/, '"unread"')), incomplete: true };
    } catch {
      return { path: file, config: {}, pathsBase: folder, incomplete: true };
    }
  } finally {
    // The keys of its cache are the only account that it gives of the files which `extends` led to.
    for (const key of accesses.keys()) {
      const [, call, accessed] = /^(readFileSync|existsSync|statSync|tryStat):(.*?)(:utf8)?$/.exec(key) ?? [];
      if (call === "readFileSync") files.read(path.resolve(accessed!));
      else if (call) files.kind(path.resolve(accessed!));
    }
  }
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
