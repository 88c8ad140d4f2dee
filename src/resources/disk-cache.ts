// Texts that are costly to work out, kept between runs. Whatever goes wrong here is a miss, and costs only time.
import fs from "node:fs";
import path from "node:path";
import { contentHash } from "./content-hash";

const FORMAT = "beanwire-cache 1";
const DISABLED = /^(off|false|no|none|0)$/i;
const ENTRY_NAME = /^[\w-]+-[0-9a-f]{32}\.cache(\.[\w-]+\.tmp)?$/;
const DAY = 24 * 60 * 60 * 1000;
const KEPT_FOR = 30 * DAY;
const KEPT_BYTES = 256 * 1024 * 1024;

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Where the operating system keeps this user's caches. */
export function userCacheFolder(env: NodeJS.ProcessEnv, platform: NodeJS.Platform): string | undefined {
  const paths = platform === "win32" ? path.win32 : path.posix;
  const under = (base: string | undefined, ...names: string[]): string | undefined =>
    base && paths.isAbsolute(base) ? paths.join(base, ...names) : undefined;
  if (platform === "win32") return under(env.LOCALAPPDATA, "beanwire", "Cache");
  if (platform === "darwin") return under(env.HOME, "Library", "Caches", "beanwire");
  return under(env.XDG_CACHE_HOME, "beanwire") ?? under(env.HOME, ".cache", "beanwire");
}

/** Anyone can write to the temporary folder, and an entry says which modules get loaded: trust only our own. */
function privateFallback(create: boolean): string | undefined {
  const uid = process.getuid?.();
  const folder = path.join((require("node:os") as typeof import("node:os")).tmpdir(), `beanwire-${uid ?? "cache"}`);
  if (create) fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stats = fs.lstatSync(folder, { throwIfNoEntry: false });
  const isPrivate = stats?.isDirectory() && (uid === undefined || (stats.uid === uid && (stats.mode & 0o077) === 0));
  return isPrivate ? folder : undefined;
}

function* cacheFolders(create: boolean): Generator<string> {
  const chosen = process.env.BEANWIRE_CACHE_DIR;
  if (chosen) {
    if (!DISABLED.test(chosen)) yield path.resolve(chosen);
    return;
  }
  const usual = userCacheFolder(process.env, process.platform);
  if (usual) yield usual;
  const fallback = attempt(() => privateFallback(create));
  if (fallback) yield fallback;
}

let build: string | undefined;

/** Differs between releases and installs, and between two builds in a checkout, where the version stays the same. */
function buildStamp(): string {
  if (build !== undefined) return build;
  const code = path.dirname(__dirname);
  const names = __filename.endsWith(".ts")
    ? fs.readdirSync(code, { recursive: true, encoding: "utf8" })
    : ["build.tsbuildinfo", path.relative(code, __filename)];
  const stamps = names.map((name) => {
    const stats = fs.statSync(path.join(code, name), { throwIfNoEntry: false });
    return `${stats?.size}:${stats?.mtimeMs}`;
  });
  const manifest = attempt(() => fs.readFileSync(path.join(code, "..", "package.json"), "utf8")) ?? "";
  return (build = contentHash([code, /"version":\s*"[^"]*"/.exec(manifest)?.[0], ...stamps].join("\n")));
}

function entryName(kind: string, key: string): string {
  return `${kind.replace(/\W/g, "-")}-${contentHash(`${FORMAT}\n${buildStamp()}\n${kind}\n${key}`)}.cache`;
}

/** Holds the entry's name too, so that a sound file in the wrong place is a miss. */
function header(name: string, body: Uint8Array): string {
  return `${FORMAT} ${name} ${contentHash(body)}\n`;
}

function readEntry(folder: string, name: string): Buffer | undefined {
  const bytes = fs.readFileSync(path.join(folder, name));
  const bodyStart = bytes.indexOf("\n") + 1;
  const body = bytes.subarray(bodyStart);
  return bytes.toString("latin1", 0, bodyStart) === header(name, body) ? body : undefined;
}

function writeEntry(folder: string, name: string, produce: () => Buffer): boolean {
  const file = path.join(folder, name);
  const temporary = `${file}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  try {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.accessSync(folder, fs.constants.W_OK);
    const body = produce();
    fs.writeFileSync(temporary, Buffer.concat([Buffer.from(header(name, body)), body]), { mode: 0o600, flag: "wx" });
    fs.renameSync(temporary, file);
    return true;
  } catch {
    attempt(() => fs.unlinkSync(temporary));
    return false;
  }
}

/** At most once a day, removes entries that are old or over the size allowed. Other files are never touched. */
function prune(folder: string): void {
  const marker = path.join(folder, "beanwire-pruned");
  const now = Date.now();
  if (now - (fs.statSync(marker, { throwIfNoEntry: false })?.mtimeMs ?? 0) < DAY) return;
  fs.writeFileSync(marker, new Date(now).toISOString(), { mode: 0o600 });
  const entries = fs.readdirSync(folder).flatMap((name) => {
    const file = path.join(folder, name);
    const stats = ENTRY_NAME.test(name) ? fs.statSync(file, { throwIfNoEntry: false }) : undefined;
    return stats ? [{ file, size: stats.size, used: Math.max(stats.atimeMs, stats.mtimeMs) }] : [];
  });
  let total = 0;
  for (const { file, size, used } of entries.sort((a, b) => b.used - a.used)) {
    total += size;
    if (total > KEPT_BYTES || now - used > KEPT_FOR) attempt(() => fs.unlinkSync(file));
  }
}

/** What was last written for this kind and key by this build of the package, if it is whole. */
export function readCachedBytes(kind: string, key: string): Buffer | undefined {
  return attempt(() => {
    const name = entryName(kind, key);
    for (const folder of cacheFolders(false)) {
      const bytes = attempt(() => readEntry(folder, name));
      if (bytes) return bytes;
    }
    return undefined;
  });
}

/** `produce` is called only where there is a folder to write to. */
export function writeCachedBytes(kind: string, key: string, produce: () => Buffer): void {
  attempt(() => {
    const name = entryName(kind, key);
    for (const folder of cacheFolders(true)) {
      if (writeEntry(folder, name, produce)) return prune(folder);
    }
  });
}

export function readCache(kind: string, key: string): string | undefined {
  return attempt(() => readCachedBytes(kind, key)?.toString());
}

export function writeCache(kind: string, key: string, text: string): void {
  writeCachedBytes(kind, key, () => Buffer.from(text));
}
