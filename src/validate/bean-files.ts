// Finding bean files in folders, and telling which of them are only parts of others.
import { readFileSync, statSync } from "node:fs";
import path from "node:path";
import type { XmlContextOptions } from "../context/xml-application-context";
import { BeansException } from "../errors/exceptions";
import { DEFAULT_LIMITS } from "../errors/limits";
import { createHost } from "../factory/host";
import { XmlDocumentSource } from "../xml/xml-document-source";
import { statementsOf } from "./unread-definitions";

const NOT_MARKUP = /<!--[^]*?(-->|$)|<\?[^]*?(\?>|$)/g;
const FIRST_TAG = /<(?:([\w.-]+):)?([\w.-]+)([^<>]*)/;

export function kindOf(file: string): "file" | "folder" | undefined {
  try {
    return statSync(file).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

/** By its root element alone, so that a bean file with mistakes in it still counts. */
function isBeanFile(file: string): boolean {
  let text: string;
  try {
    if (statSync(file).size > DEFAULT_LIMITS.fileSize) return false;
    // Without its zero bytes, the markup of UTF-16 reads as that of any other encoding.
    text = readFileSync(file, "latin1").replaceAll("\0", "");
  } catch {
    return true; // Checking it says why it cannot be read.
  }
  const [, prefix, name, attributes = ""] =
    FIRST_TAG.exec(text.replace(NOT_MARKUP, "").replace(/<!ENTITY[^>]*>/g, "")) ?? [];
  const declared = [...attributes.matchAll(/xmlns(?::([\w.-]+))?\s*=\s*["']([^"']*)/g)].find(
    (match) => match[1] === prefix,
  );
  // Jakarta CDI has a beans.xml too.
  return name === "beans" && !/java\.sun\.com|jcp\.org|jakarta\.ee/.test(declared?.[2] ?? "");
}

export function isGlob(text: string): boolean {
  return /[*?[{]/.test(text) && !/^[a-z]{2,}\*?:|\$\{/i.test(text);
}

/** The bean files under a folder or matching a glob, outside node_modules and hidden folders. */
export function findBeanFiles(folderOrGlob: string): string[] {
  const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
  const [pattern, cwd] = kindOf(folderOrGlob)
    ? ["**/*.xml", folderOrGlob]
    : [folderOrGlob.replaceAll(path.sep, "/"), "."];
  const ignore = pattern.includes("node_modules") ? [] : ["**/node_modules/**"];
  return globSync(pattern, { cwd: path.resolve(cwd), absolute: true, ignore })
    .filter((file) => /\.xml$/i.test(file))
    .map((file) => path.resolve(file))
    .sort()
    .filter(isBeanFile);
}

/** The files that these locations name, and all that those import under any profile. */
export function filesReached(locations: readonly string[], options: XmlContextOptions): Set<string> {
  const host = createHost(options);
  const source = new XmlDocumentSource(host, options);
  const reached = new Set<string>();
  const tolerantly = (action: () => void): void => {
    try {
      action();
    } catch (error) {
      // The check itself reports it.
      if (!(error instanceof BeansException)) throw error;
    }
  };
  const follow = (location: string, from?: string): void =>
    tolerantly(() => {
      const files = source.locate(host.environment.resolvePlaceholders(location), from);
      if (Array.isArray(files)) for (const file of files) reached.add(file);
    });
  for (const location of locations) follow(location);
  for (const file of reached) {
    tolerantly(() => {
      for (const one of statementsOf(source.read(file).statements))
        if (one.kind === "import") follow(one.location, file);
    });
  }
  return reached;
}

/** Those of the files that no other one imports. Of files that import each other, the first stands for all. */
export function withoutImported(files: readonly string[], reach: (file: string) => ReadonlySet<string>): string[] {
  if (files.length < 2) return [...files];
  const reached = files.map(reach);
  return files.filter((file, index) =>
    files.every((other, at) => at === index || !reached[at]!.has(file) || (reached[index]!.has(other) && index < at)),
  );
}
