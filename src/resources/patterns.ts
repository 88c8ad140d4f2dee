import path from "node:path";

export function isPattern(name: string): boolean {
  return /[*?]/.test(name);
}

/** The folders before the first wildcard, and the rest. */
export function splitPattern(name: string): { folder: string; pattern: string } {
  const end = name.lastIndexOf("/", name.search(/[*?]/)) + 1;
  return { folder: name.slice(0, end), pattern: name.slice(end) };
}

/** Spring sorts each folder by name and goes depth first, so a folder's files stand at that folder's place. */
function compareDepthFirst(left: string, right: string): number {
  const [first, second] = [left.replaceAll("/", "\0"), right.replaceAll("/", "\0")];
  return first < second ? -1 : Number(first > second);
}

/** The files under a folder that match an Ant pattern, in which only `*`, `**` and `?` are special. */
export function findMatches(folder: string, pattern: string): string[] {
  const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
  const matches = globSync(pattern.replace(/[()[\]{}!+@|"]/g, "\\$&"), {
    cwd: folder,
    dot: true,
    braceExpansion: false,
    extglob: false,
    expandDirectories: false,
    ignore: "**/node_modules/**",
  });
  return matches.sort(compareDepthFirst).map((match) => path.resolve(folder, match));
}
