import type { Dirent } from "node:fs";
import path from "node:path";
import { entryScript, UNDER_JEST, underVitest } from "../host";
import { entriesOf } from "../observed-files";
import {
  builtPaths,
  DECLARATION_EXTENSIONS,
  extensionOf,
  isDeclarationFile,
  isInPackage,
  isTypeScript,
  pathBelow,
  SCRIPT_EXTENSIONS,
  siblingsOf,
  SOURCE_EXTENSIONS,
  sourcePaths,
  withoutExtension,
  type Layout,
} from "./paths";
import type { Projects } from "./projects";

const EXTENSIONS = [...SOURCE_EXTENSIONS, ...SCRIPT_EXTENSIONS, ...DECLARATION_EXTENSIONS];

/** A module that has been found. */
export interface FoundModule {
  /** What to load: a real path, or "node:…". */
  readonly file: string;
  /** Where its types are: a real path, or a specifier to resolve `from` a folder. */
  readonly module: string;
  readonly from?: string;
  readonly builtIn?: boolean;
  /** The source, where `file` is its build. */
  readonly source?: string;
  /** The program runs from its build, which lacks this module. */
  readonly unbuilt?: boolean;
}

/** Finds the user's modules by path, and chooses between a source and its build. */
export class ModuleFiles {
  readonly #listings = new Map<string, Map<string, Dirent>>();
  readonly #byPath = new Map<string, FoundModule | undefined>();
  readonly #byFile = new Map<string, FoundModule>();
  readonly #builds = new Map<string, string | undefined>();
  readonly #runningBuilds = new Map<string, boolean>();

  constructor(private readonly projects: Projects) {}

  /** The module that an absolute path names, with or without its extension. */
  at(target: string): FoundModule | undefined {
    if (this.#byPath.has(target)) return this.#byPath.get(target);
    const file =
      this.#moduleFile(target) ??
      this.#otherPlaces(target)
        .map((place) => this.#moduleFile(place))
        .find(Boolean);
    const found = file === undefined ? undefined : this.of(file);
    this.#byPath.set(target, found);
    return found;
  }

  /** The module that a real file belongs to, as its source, its build or its declarations. */
  of(file: string): FoundModule {
    let found = this.#byFile.get(file);
    if (!found) this.#byFile.set(file, (found = this.#choose(file)));
    return found;
  }

  /** What a source has been built to, if it has. */
  buildOf(source: string): string | undefined {
    if (!this.#builds.has(source)) {
      let build: string | undefined;
      for (const file of this.projects.buildsOf(source))
        build ??= this.#firstIn(path.dirname(file), [path.basename(file)]);
      this.#builds.set(source, build);
    }
    return this.#builds.get(source);
  }

  /** The modules and subfolders of a folder, without extensions, for suggestions. */
  namesIn(folder: string): string[] {
    return [folder, ...this.#otherPlaces(folder)]
      .flatMap((place) => [...this.#listing(place).values()])
      .filter((entry) => !entry.isFile() || extensionOf(entry.name) !== "")
      .map((entry) => withoutExtension(entry.name));
  }

  #choose(named: string): FoundModule {
    const { projects } = this;
    const module = projects.typesFile(named);
    const script = isDeclarationFile(named)
      ? siblingsOf(named, "script").find((file) => projects.files.isFile(file))
      : named;
    const source = projects.sourceBehind(named) ?? script ?? named;
    if (isInPackage(named)) return { file: source, module };
    if (source !== named && !isDeclarationFile(named)) {
      return this.#runsSources() && !this.#runsBuildOf(source)
        ? { file: source, module }
        : { file: named, module, source };
    }
    if (!this.#runsBuildOf(source)) return { file: source, module };
    const build = this.buildOf(source);
    return build ? { file: build, module, source } : { file: source, module, unbuilt: isTypeScript(source) };
  }

  #runsSources(): boolean {
    return UNDER_JEST || underVitest() || isTypeScript(entryScript() ?? "");
  }

  #runsBuildOf(source: string): boolean {
    const entry = entryScript();
    if (entry !== undefined && isTypeScript(entry)) return false;
    const layout = this.projects.layout(path.dirname(source));
    if (layout && builtPaths(layout, source).length > 0 && this.#runsFrom(layout)) return true;
    // With no outDir, the build of each file lies beside it.
    if (entry === undefined || !this.#isListed(siblingsOf(entry, "source")[0]!)) return false;
    return this.#isListed(siblingsOf(source, "script")[0]!);
  }

  #runsFrom({ outDir }: Layout): boolean {
    let runs = this.#runningBuilds.get(outDir);
    if (runs === undefined) {
      // A small launcher, such as bin/start.js, may have required the build.
      const running = [entryScript(), ...Object.keys(require.cache ?? {})];
      runs = running.some((file) => file !== undefined && !isInPackage(file) && pathBelow(outDir, file) !== undefined);
      this.#runningBuilds.set(outDir, runs);
    }
    return runs;
  }

  /** Where a path lies on the other side of the build, for when its own side is not there. */
  #otherPlaces(target: string): string[] {
    const layout = this.projects.layout(path.dirname(target));
    if (!layout) return [];
    const { files } = this.projects;
    // While its sources are there, what only the build has is left over from a file that was deleted.
    const sourcesGone = this.#runsFrom(layout) || !layout.rootDirs.every((root) => files.kind(root) === "folder");
    return [...sourcePaths(layout, target), ...(sourcesGone ? builtPaths(layout, target) : [])];
  }

  #moduleFile(target: string): string | undefined {
    const name = path.basename(target);
    const forms = ["source", "script", "declarations"] as const;
    const written = extensionOf(target) === "" ? [] : [name, ...forms.flatMap((form) => siblingsOf(name, form))];
    const file = this.#firstIn(path.dirname(target), [...written, ...EXTENSIONS.map((end) => name + end)]);
    if (file !== undefined || !this.#isListed(target)) return file;
    return this.#firstIn(
      target,
      EXTENSIONS.map((end) => `index${end}`),
    );
  }

  #firstIn(folder: string, names: readonly string[]): string | undefined {
    const { files } = this.projects;
    const listing = this.#listing(folder);
    for (const name of names) {
      const entry = listing.get(name);
      if (entry?.isFile()) return path.join(files.realPath(folder), name);
      if (entry?.isSymbolicLink() && files.isFile(path.join(folder, name)))
        return files.realPath(path.join(folder, name));
    }
    return undefined;
  }

  #isListed(file: string): boolean {
    return this.#listing(path.dirname(file)).has(path.basename(file));
  }

  /** Also makes the case of a file's name count on every system, so that what works on a laptop works in CI. */
  #listing(folder: string): Map<string, Dirent> {
    let listing = this.#listings.get(folder);
    if (!listing)
      this.#listings.set(folder, (listing = new Map(entriesOf(folder).map((entry) => [entry.name, entry]))));
    return listing;
  }
}
