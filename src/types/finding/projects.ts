import path from "node:path";
import { remember, type ObservedFiles } from "../observed-files";
import { isOwnFile } from "./own-package";
import {
  builtPaths,
  extensionOf,
  isInPackage,
  isTypeScript,
  mappedPaths,
  siblingsOf,
  sourcePaths,
  type Layout,
} from "./paths";
import { projectOver, readTsconfig, type Tsconfig } from "./tsconfig";

/** What tsconfig.json and package.json say about the files around them. */
export class Projects {
  readonly #nearest = new Map<string, string | undefined>();
  readonly #tsconfigs = new Map<string, Tsconfig>();
  readonly #layouts = new Map<string, Layout | undefined>();
  readonly #moduleTypes = new Map<string, boolean>();

  constructor(readonly files: ObservedFiles) {}

  /** The file of this name in `folder` or the closest folder above it. */
  nearest(name: string, folder: string): string | undefined {
    const key = `${name}\n${folder}`;
    if (this.#nearest.has(key)) return this.#nearest.get(key);
    const file = path.join(folder, name);
    const parent = path.dirname(folder);
    const isTop = parent === folder || path.basename(parent) === "node_modules";
    const found = this.files.isFile(file) ? file : isTop ? undefined : this.nearest(name, parent);
    this.#nearest.set(key, found);
    return found;
  }

  /** The settings for the files in a folder: the nearest tsconfig.json, or one that it refers to. */
  tsconfig(folder: string): Tsconfig | undefined {
    const file = this.nearest("tsconfig.json", folder) ?? this.nearest("jsconfig.json", folder);
    return file === undefined ? undefined : projectOver(this.#tsconfigAt(file), folder);
  }

  #tsconfigAt(file: string): Tsconfig {
    let tsconfig = this.#tsconfigs.get(file);
    if (!tsconfig) {
      const read = (files: ObservedFiles): Tsconfig => readTsconfig(file, files);
      const { value, observations } = remember("tsconfig", file, read);
      this.files.adopt(observations);
      this.#tsconfigs.set(file, (tsconfig = value));
    }
    return tsconfig;
  }

  layout(folder: string): Layout | undefined {
    if (!this.#layouts.has(folder)) this.#layouts.set(folder, this.#findLayout(folder));
    return this.#layouts.get(folder);
  }

  #findLayout(folder: string): Layout | undefined {
    const tsconfig = this.tsconfig(folder);
    if (tsconfig) {
      const forBuild = path.join(path.dirname(tsconfig.path), "tsconfig.build.json");
      return (this.files.isFile(forBuild) ? this.#tsconfigAt(forBuild).layout : undefined) ?? tsconfig.layout;
    }
    // A deployed application often comes without its tsconfig.json.
    const manifest = this.nearest("package.json", folder);
    if (manifest === undefined) return undefined;
    const root = path.dirname(manifest);
    return { rootDirs: [path.join(root, "src")], outDir: path.join(root, "dist") };
  }

  isModulePackage(folder: string): boolean {
    const manifest = this.nearest("package.json", folder);
    if (manifest === undefined) return false;
    if (!this.#moduleTypes.has(manifest))
      this.#moduleTypes.set(manifest, this.files.readJson(manifest).type === "module");
    return this.#moduleTypes.get(manifest)!;
  }

  isEsModule(file: string): boolean {
    const format = /([cm]?)[jt]sx?$/.exec(extensionOf(file))?.[1];
    return format === "m" || (format === "" && this.isModulePackage(path.dirname(file)));
  }

  /** The source that a script or declaration file of the user's was built from, if it is still there. */
  sourceBehind(file: string): string | undefined {
    if (isTypeScript(file) || isInPackage(file) || isOwnFile(file)) return undefined;
    const layout = this.layout(path.dirname(file));
    const places = layout ? sourcePaths(layout, file) : [];
    const source = this.#firstFile([
      ...siblingsOf(file, "source"),
      ...places.flatMap((place) => [...siblingsOf(place, "source"), ...siblingsOf(place, "script")]),
    ]);
    return source ?? this.#mappedSource(file);
  }

  /** The files that a source may have been built to. */
  buildsOf(source: string): string[] {
    const layout = this.layout(path.dirname(source));
    const places = [...(layout ? builtPaths(layout, source) : []), ...(isTypeScript(source) ? [source] : [])];
    return places.flatMap((place) => siblingsOf(place, "script"));
  }

  /** The file that has the types of a module of the user's: its source, its declarations, or itself. */
  typesFile(file: string): string {
    if (isTypeScript(file)) return file;
    const source = this.sourceBehind(file) ?? file;
    return isTypeScript(source) ? source : (this.#firstFile(siblingsOf(source, "declarations")) ?? source);
  }

  #mappedSource(file: string): string | undefined {
    const map = `${siblingsOf(file, "script")[0]}.map`;
    if (!this.files.isFile(map)) return undefined;
    const { sources, sourceRoot } = this.files.readJson(map);
    // A bundle has many sources, and the exports of none of them.
    if (!Array.isArray(sources) || sources.length !== 1) return undefined;
    const places = mappedPaths(map, typeof sourceRoot === "string" ? sourceRoot : "", String(sources[0]));
    return this.#firstFile(places.filter(isTypeScript));
  }

  #firstFile(candidates: readonly string[]): string | undefined {
    const found = candidates.find((candidate) => this.files.isFile(candidate));
    return found && this.files.realPath(found);
  }
}
