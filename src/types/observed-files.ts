// The file system, with a record of every answer, so that a result can be kept for as long as those answers hold.
import fs from "node:fs";
import { contentHash } from "../resources/content-hash";
import { readCache, writeCache } from "../resources/disk-cache";
import { withDriveOf } from "./finding/paths";

export type PathKind = "file" | "folder" | "none";

export interface Observations {
  readonly contents: [file: string, hash: string, signature: string][];
  readonly kinds: [path: string, kind: PathKind][];
  readonly links: [path: string, realPath: string][];
  /** The subfolders and declaration files of a folder. */
  readonly listings: [folder: string, names: string][];
}

export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined; // Not a folder, not allowed, or not a path at all.
  }
}

function kindOf(file: string): PathKind {
  const stats = statOf(file);
  return stats?.isFile() ? "file" : stats?.isDirectory() ? "folder" : "none";
}

export function realPathOf(file: string): string {
  try {
    if (process.platform !== "win32") return fs.realpathSync.native(file);
    // The native call would also replace substituted drives, which Node's own module loader leaves alone.
    return withDriveOf(__filename, fs.realpathSync(file));
  } catch {
    return file;
  }
}

export function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function listingOf(folder: string): string {
  return entriesOf(folder)
    .filter((entry) => entry.isDirectory() || /\.d\.[cm]?ts$/.test(entry.name))
    .map((entry) => entry.name)
    .sort()
    .join("/");
}

function bytesOf(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch {
    return undefined;
  }
}

function hashOf(bytes: Buffer | undefined): string {
  return bytes ? contentHash(bytes) : "";
}

/** Changes with every write, since no program can set ctime. Empty while a write could still land in the same tick. */
function signatureOf(file: string): string {
  const stats = statOf(file);
  if (!stats) return "";
  const tick = stats.ctimeMs % 1000 === 0 ? 2500 : 50;
  return Date.now() - stats.ctimeMs < tick ? "" : `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}`;
}

function decode(bytes: Buffer): string {
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return decode(Buffer.from(bytes.subarray(0, bytes.length & ~1)).swap16());
  const marked = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf16le" : "utf8";
  return bytes.toString(marked).replace(/^\uFEFF/, "");
}

export class ObservedFiles {
  readonly #contents = new Map<string, Observations["contents"][number]>();
  readonly #texts = new Map<string, string | undefined>();
  readonly #kinds = new Map<string, PathKind>();
  readonly #links = new Map<string, string>();
  readonly #listings = new Map<string, string>();

  kind(file: string): PathKind {
    let kind = this.#kinds.get(file);
    if (!kind) this.#kinds.set(file, (kind = kindOf(file)));
    return kind;
  }

  isFile(file: string): boolean {
    return this.kind(file) === "file";
  }

  read(file: string): string | undefined {
    if (!this.#texts.has(file)) {
      // The signature comes first: a write in between then shows as a change.
      const signature = signatureOf(file);
      const bytes = bytesOf(file);
      this.#contents.set(file, [file, hashOf(bytes), signature]);
      this.#texts.set(file, bytes && decode(bytes));
    }
    return this.#texts.get(file);
  }

  /** The fields of a JSON file; none where it is missing or broken. */
  readJson(file: string): Record<string, unknown> {
    try {
      return Object(JSON.parse(this.read(file) ?? "")) as Record<string, unknown>;
    } catch {
      return {};
    }
  }

  realPath(file: string): string {
    let real = this.#links.get(file);
    if (real === undefined) this.#links.set(file, (real = realPathOf(file)));
    return real;
  }

  foldersAndDeclarationFiles(folder: string): string[] {
    const listing = listingOf(folder);
    this.#listings.set(folder, listing);
    return listing === "" ? [] : listing.split("/");
  }

  /** Takes over what another result depends on. */
  adopt({ contents, kinds }: Observations): void {
    for (const content of contents) this.#contents.set(content[0], content);
    for (const [file, kind] of kinds) this.#kinds.set(file, kind);
  }

  get observations(): Observations {
    return {
      contents: [...this.#contents.values()],
      kinds: [...this.#kinds].filter(([file, kind]) => kind !== "file" || !this.#contents.has(file)),
      links: [...this.#links].filter(([file, real]) => file !== real),
      listings: [...this.#listings],
    };
  }
}

/** "touched" where the contents are the same under new signatures, which are then noted in place. */
function compare({ contents, kinds, links, listings }: Observations): "same" | "touched" | "changed" {
  let touched = false;
  for (const content of contents) {
    const [file, hash, known] = content;
    const signature = signatureOf(file);
    if (signature !== "" && signature === known) continue;
    if (hashOf(bytesOf(file)) !== hash) return "changed";
    touched ||= signature !== known;
    content[2] = signature;
  }
  const holds =
    kinds.every(([file, kind]) => kindOf(file) === kind) &&
    links.every(([file, real]) => realPathOf(file) === real) &&
    listings.every(([folder, names]) => listingOf(folder) === names);
  return !holds ? "changed" : touched ? "touched" : "same";
}

export interface Remembered<T> {
  readonly value: T;
  readonly observations: Observations;
}

const RECENT_RESULTS = 16;
/** Spares a process that starts many contexts from parsing, and from reading again where the disk cache is off. */
const recent = new Map<string, Remembered<unknown>>();

function stored<T>(kind: string, key: string): Remembered<T> | undefined {
  const text = readCache(kind, key);
  return text === undefined ? undefined : (JSON.parse(text) as Remembered<T>);
}

/** What `compute` gives, which must be JSON, computed again only when something that it saw has changed. */
export function remember<T>(kind: string, key: string, compute: (files: ObservedFiles) => T): Remembered<T> {
  const recentKey = `${kind}\n${key}`;
  let result = (recent.get(recentKey) as Remembered<T> | undefined) ?? stored<T>(kind, key);
  const state = result ? compare(result.observations) : "changed";
  if (!result || state === "changed") {
    const files = new ObservedFiles();
    const text = JSON.stringify({ value: compute(files), observations: files.observations });
    writeCache(kind, key, text);
    // Through JSON even now, so that a first start and a second cannot differ.
    result = JSON.parse(text) as Remembered<T>;
  } else if (state === "touched") {
    writeCache(kind, key, JSON.stringify(result));
  }
  recent.delete(recentKey);
  recent.set(recentKey, result);
  if (recent.size > RECENT_RESULTS) recent.delete(recent.keys().next().value!);
  return result;
}
