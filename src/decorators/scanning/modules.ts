// Which modules lie under a base package: each once, as its source where there is one.
import path from "node:path";
import {
  builtPaths,
  extensionOf,
  isDeclarationFile,
  isInPackage,
  siblingsOf,
  sourcePaths,
} from "../../types/finding/paths";
import type { Projects } from "../../types/finding/projects";
import { entriesOf } from "../../types/observed-files";

const SKIPPED_FOLDER = /^(\..*|node_modules|tests?|__\w+__)$/;
const TEST_FILE = /[.-](test|spec)(\.d)?\.[^.]+$/;

function subfolders(projects: Projects, folder: string): string[] {
  return entriesOf(folder)
    .filter((entry) => !entry.isFile() && !SKIPPED_FOLDER.test(entry.name))
    .map(({ name }) => path.join(folder, name))
    .filter((inner) => projects.files.kind(inner) === "folder")
    .sort();
}

/** A build is passed over while its sources are there, or what is left of a deleted class would be found. */
function withSources(projects: Projects, folder: string): string[] {
  const exists = (one: string): boolean => projects.files.kind(one) === "folder";
  const layout = isInPackage(folder) ? undefined : projects.layout(folder);
  if (!layout) return [folder].filter(exists);
  const sources = layout.rootDirs.some(exists) ? sourcePaths(layout, folder) : [];
  if (sources.length > 0 && sources.some(exists)) return sources.filter(exists).slice(0, 1);
  if (exists(folder)) return [folder];
  return builtPaths(layout, folder).filter(exists).slice(0, 1);
}

/** As opposed to a dotted name. */
export function isPath(basePackage: string): boolean {
  return /^\.\.?$|[\\/]/.test(basePackage);
}

/** The folders that a base package may mean, whether or not they exist. `*` and `**` are still in them. */
export function placesOf(basePackage: string, origin: string | undefined, classpath: readonly string[]): string[] {
  if (!isPath(basePackage)) return classpath.map((root) => path.join(root, ...basePackage.split(".")));
  const roots = origin === undefined ? classpath : [path.dirname(origin)];
  return roots.map((root) => path.resolve(root, basePackage.replaceAll("\\", "/")));
}

/** The folder and all below it, each before its subfolders. A link that leads back is followed once. */
function foldersFrom(projects: Projects, start: string): string[] {
  const found = new Set<string>();
  const pending = [start];
  for (let folder = pending.pop(); folder !== undefined; folder = pending.pop()) {
    const real = projects.files.realPath(folder);
    if (found.has(real)) continue;
    found.add(real);
    const isOwnSide = (inner: string): boolean => withSources(projects, inner)[0] === inner;
    pending.push(...subfolders(projects, real).filter(isOwnSide).reverse());
  }
  return [...found];
}

export function foldersAt(projects: Projects, place: string): string[] {
  const parts = place.split(path.sep);
  const wildcard = parts.findIndex((part) => part.includes("*"));
  if (wildcard < 0) return withSources(projects, place);
  const pattern = parts[wildcard]!;
  const escaped = pattern.split("*").map((piece) => piece.replace(/\W/g, "\\$&"));
  const fits = (folder: string): boolean => new RegExp(`^${escaped.join(".*")}$`).test(path.basename(folder));
  return withSources(projects, parts.slice(0, wildcard).join(path.sep))
    .flatMap((parent) => (pattern === "**" ? foldersFrom(projects, parent) : subfolders(projects, parent).filter(fits)))
    .flatMap((folder) => foldersAt(projects, path.join(folder, ...parts.slice(wildcard + 1))));
}

/** The file that has the types of each module in and below a folder, in alphabetical order. */
export function modulesUnder(projects: Projects, start: string): string[] {
  const { files } = projects;
  const hasScript = (file: string): boolean => siblingsOf(file, "script").some((script) => files.isFile(script));
  const isModule = (file: string): boolean => {
    if (extensionOf(file) === "" || isDeclarationFile(file) || TEST_FILE.test(file) || !files.isFile(file))
      return false;
    // A package runs its build, even if it ships its sources too.
    return !(isInPackage(file) && /ts$|tsx$/.test(file) && hasScript(file));
  };
  const modules = foldersFrom(projects, start)
    .flatMap((folder) => entriesOf(folder).map(({ name }) => path.join(folder, name)))
    .filter(isModule)
    .map((file) => projects.typesFile(files.realPath(file)));
  return [...new Set(modules)].sort();
}
