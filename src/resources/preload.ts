// A start needs over a hundred small modules, and finding, reading and compiling them one by one takes longer than
// wiring a thousand beans. The build also joins them into one script, whose compiled code is kept in the disk cache.
// They go into require.cache under their own names, so each still exists once. Elsewhere than in plain Node, as under
// jest or in a bundle, this does nothing.
import fs from "node:fs";
import Module from "node:module";
import path from "node:path";
import type { Script } from "node:vm";
import { readCachedBytes, writeCachedBytes } from "./disk-cache";

type Body = (exports: unknown, require: unknown, module: Module, filename: string, dirname: string) => void;

/** By path below dist: each module's body, and the joined modules that its `require` calls name. */
type Joined = Readonly<Record<string, readonly [body: Body, imports: Readonly<Record<string, string>>]>>;

const KIND = "code";

let joined: Joined | undefined;
let unsaved: { readonly script: Script; readonly key: string } | undefined;

function open(root: string): Joined {
  const filename = path.join(root, "preload.cjs");
  const [own, build] = [filename, path.join(root, "build.tsbuildinfo")].map((file) =>
    fs.statSync(file, { throwIfNoEntry: false }),
  );
  // In a checkout, a bare `tsc` leaves the joined script behind its parts.
  if (!own || (build && build.mtimeMs > own.mtimeMs)) return {};
  const key = [
    own.size,
    own.mtimeMs,
    process.version,
    process.arch,
    ...process.execArgv.filter((flag) => flag.startsWith("--")),
  ].join(" ");
  const cachedData = readCachedBytes(KIND, key);
  const script = new (require("node:vm") as typeof import("node:vm")).Script(fs.readFileSync(filename, "utf8"), {
    filename,
    cachedData,
  });
  if (!cachedData || script.cachedDataRejected) unsaved = { script, key };
  return script.runInThisContext() as Joined;
}

function load(root: string, modules: Joined, name: string): unknown {
  const filename = root + path.sep + (path.sep === "/" ? name : path.normalize(name));
  const known = require.cache[filename];
  if (known) return known.exports;
  const [body, imports] = modules[name]!;
  const loading = (require.cache[filename] = Object.assign(new Module(filename), { filename, paths: module.paths }));
  const requireFrom = (id: string): unknown => (imports[id] ? load(root, modules, imports[id]) : loading.require(id));
  body(
    loading.exports,
    Object.assign(requireFrom, { main: require.main, cache: require.cache }),
    loading,
    filename,
    loading.path,
  );
  loading.loaded = true;
  return loading.exports;
}

/** Loads these modules, named by their paths below dist, and what they import. */
export function preload(...names: string[]): void {
  if (!(module instanceof Module) || path.basename(module.filename) !== "preload.js") return;
  const root = path.dirname(__dirname);
  joined ??= open(root);
  for (const name of names) if (joined[name]) load(root, joined, name);
}

/** Called after a start, because by then the functions that a start uses have been compiled. */
export function saveCompiledCode(): void {
  if (!unsaved) return;
  const { script, key } = unsaved;
  unsaved = undefined;
  writeCachedBytes(KIND, key, () => script.createCachedData());
}

/** What a context over XML files needs. */
export const XML_MODULES = [
  "context/xml-application-context.js",
  "xml/xml-bean-definition-reader.js",
  "types/project-classes.js",
];

export const COMPILED_MODULES = ["runtime/compiled/compiled-context.js"];
