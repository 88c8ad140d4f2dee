// How the compiled module and its declarations name the modules that they import.
import path from "node:path";
import type { ResolvedClass } from "../types/class-source";
import type { FoundModule } from "../types/finding/module-files";
import { isOwnFile, ownModule } from "../types/finding/own-package";
import { resolveByImport, resolvePackage } from "../types/finding/packages";
import { isDeclarationFile, isInPackage, isTypeScript, pathBelow, siblingsOf } from "../types/finding/paths";
import type { OutputFile } from "./output-file";
import type { Project } from "./recording";

export type ImportKind = "build" | "source";

export interface Import {
  /** What the stored context knows the module by. */
  readonly file: string;
  /** Unset for one of Node's own, which needs no import. */
  readonly specifier: string | undefined;
}

export function relativeSpecifier(folder: string, file: string, paths: path.PlatformPath = path): string {
  const relative = paths.relative(folder, file).split(paths.sep).join("/");
  return relative.startsWith("../") || paths.isAbsolute(relative) ? relative : `./${relative}`;
}

/** Our files are reached only through the subpaths that package.json exports. */
function publicSubpath(file: string, exportName = ""): string | undefined {
  const [folder, name] = path.relative(path.dirname(ownModule("beanwire")!), file).split(path.sep);
  if (folder === "runtime" && !name!.startsWith("compiled")) return `beanwire/runtime/${path.parse(name!).name}`;
  const exportOf = (module: string): unknown => {
    try {
      return (require(module) as Record<string, unknown>)[exportName];
    } catch {
      return undefined; // Not every folder has a subpath.
    }
  };
  const wanted = exportOf(file);
  const subpaths = [`beanwire/${folder}`, `beanwire/runtime/${folder}`, "beanwire"];
  return wanted === undefined ? undefined : subpaths.find((subpath) => exportOf(ownModule(subpath) ?? "") === wanted);
}

export class Specifiers {
  readonly kind: ImportKind;
  /** Sources that are to be imported through a build which is not there yet. */
  readonly unbuilt = new Set<string>();
  readonly #sources: readonly string[];

  constructor(
    private readonly project: Project,
    private readonly out: OutputFile,
    named: Iterable<ResolvedClass>,
    kind: ImportKind | undefined,
  ) {
    const found = Array.from(named, (resolved) => (resolved.valueType ? project.moduleOf(resolved) : undefined));
    const sources = found.flatMap((one) => (one && one.from === undefined ? [one.source ?? one.file] : []));
    this.#sources = [...new Set(sources)].filter(
      (file) => isTypeScript(file) && !isOwnFile(file) && !isInPackage(file),
    );
    this.kind = kind ?? this.#likelyKind();
  }

  /** Whether the module needs a host that runs TypeScript, or a bundler. */
  get importsTypeScript(): boolean {
    return this.kind === "source" && this.#sources.length > 0;
  }

  /** Unset where there is nothing to import; or, unless it is `required`, where the output has no way to name it. */
  importOf(resolved: ResolvedClass, required: boolean): Import | undefined {
    const found = resolved.valueType && this.project.moduleOf(resolved);
    if (!found || isDeclarationFile(found.file)) return undefined;
    const { file } = found;
    if (file.startsWith("node:")) return { file, specifier: undefined };
    if (isOwnFile(file)) {
      const specifier = publicSubpath(file, resolved.exportName);
      return specifier === undefined ? undefined : { file: ownModule(specifier)!, specifier };
    }
    if (found.from === undefined) return { file, specifier: this.#ofFile(found) };
    const specifier = this.#ofPackage(found) ?? (required ? this.#relative(file) : undefined);
    return specifier === undefined ? undefined : { file, specifier };
  }

  /** Types always come from the sources, since a build need not have declarations. */
  typesOf(resolved: ResolvedClass): string | undefined {
    const found = this.project.moduleOf(resolved);
    if (!found || isOwnFile(found.file)) return found && publicSubpath(found.file, resolved.exportName);
    return found.from === undefined ? this.typesOfFile(found.module) : found.module;
  }

  typesOfFile(file: string): string {
    return relativeSpecifier(this.out.folder, siblingsOf(this.#throughLinks(file), "script")[0]!);
  }

  #likelyKind(): ImportKind {
    const { projects, folder, root } = this.out;
    if (this.out.isTypeScript) return "source";
    const isBuilt = this.#sources.every((source) => this.#presentBuild(source) !== undefined);
    const layout = projects.layout(folder);
    if (layout && pathBelow(layout.outDir, folder) !== undefined) {
      const { outDir, noEmit } = projects.tsconfig(folder)?.config.compilerOptions ?? {};
      return isBuilt || (outDir !== undefined && !noEmit) ? "build" : "source";
    }
    const isAmongSources = layout?.rootDirs.some(
      (sources) => sources !== root && pathBelow(sources, folder) !== undefined,
    );
    return isBuilt && !isAmongSources ? "build" : "source";
  }

  #ofFile({ file, source = file }: FoundModule): string {
    if (isInPackage(file)) return this.#relative(file);
    if (this.kind === "build") return this.#relative(this.#buildOf(source));
    if (!isTypeScript(source)) return this.#relative(source);
    // As TypeScript's users write it, so that it also holds once both files are built.
    const script = this.#relative(siblingsOf(source, "script")[0]!);
    return this.out.isEsModule ? script : script.replace(/\.js$/, "");
  }

  #buildOf(source: string): string {
    const build = this.#presentBuild(source);
    if (build !== undefined || !isTypeScript(source)) return build ?? source;
    this.unbuilt.add(source);
    return this.out.projects.buildsOf(source)[0]!;
  }

  #presentBuild(source: string): string | undefined {
    const { projects } = this.out;
    return projects.buildsOf(source).find((build) => projects.files.isFile(build));
  }

  #ofPackage({ module, file }: FoundModule): string | undefined {
    const { folder, projects, isEsModule } = this.out;
    if (resolvePackage(module, folder, isEsModule, projects) === undefined) return undefined;
    const [, name, subpath] = /^((?:@[^/]+\/)?[^/]+)(\/.*)?$/.exec(module) ?? [];
    if (!isEsModule || !subpath || resolveByImport(module, folder, projects)) return module;
    // In a package with no `exports`, `import` adds neither an extension nor "/index.js".
    const written = file.split(path.sep).join("/");
    const start = written.lastIndexOf(`/node_modules/${name}/`);
    return start < 0 ? module : written.slice(start + "/node_modules/".length);
  }

  #relative(file: string): string {
    const specifier = relativeSpecifier(this.out.folder, this.#throughLinks(file));
    // An ES module's specifier is a URL.
    return this.out.isEsModule && !this.out.isTypeScript ? specifier.replace(/[%#?]/g, encodeURIComponent) : specifier;
  }

  /** A package's file as the project reaches it, and not where a link to a store of packages leads. */
  #throughLinks(file: string): string {
    const { files } = this.out.projects;
    const start = file.lastIndexOf(`${path.sep}node_modules${path.sep}`);
    for (let folder = this.out.folder; start >= 0 && folder !== path.dirname(folder); folder = path.dirname(folder)) {
      const linked = path.join(folder, file.slice(start));
      if (files.isFile(linked) && files.realPath(linked) === file) return linked;
    }
    return file;
  }
}
