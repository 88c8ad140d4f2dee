import { isBuiltin } from "node:module";
import path from "node:path";
import { displayPath } from "../../errors/format";
import type { Problem } from "../../errors/problem";
import { didYouMean, nearest } from "../../errors/suggest";
import type { ClassReference } from "../class-source";
import { counterpartOf, COUNTERPARTS, JAVA_POOL } from "../counterparts";
import { entryScript, UNDER_JEST, underJestEsm } from "../host";
import { MAIN_EXPORT, type ModuleName } from "../module-model";
import type { FoundModule, ModuleFiles } from "./module-files";
import { isOwnFile, isOwnSpecifier, ownModule, ownModuleOfTypes, ownTypesFile } from "./own-package";
import { fileNamesFor, isInPackage, parseClassName, withoutExtension, type WrittenName } from "./paths";
import type { Projects } from "./projects";
import { aliasTargets } from "./tsconfig";

const JAVA_NAME = /^(javax?|jakarta|org\.springframework)\./;

/** A module that may have what a name stands for. Only its types can tell. */
export interface Candidate {
  readonly found: FoundModule;
  /** With dots for a nested name. */
  readonly exportName: string;
  /** The file is named after the class, so its default export will do. */
  readonly orDefault?: boolean;
}

/** Turns what is written in `class="…"` into modules, without reading or running them. */
export class ClassFinder {
  readonly #packages = new Map<string, FoundModule | undefined>();
  readonly #paths = new Map<string, FoundModule | undefined>();

  constructor(
    private readonly classpath: readonly string[],
    private readonly projects: Projects,
    private readonly files: ModuleFiles,
  ) {}

  /** Best first, and looked for only as they are asked for. */
  *candidates({ name, origin }: ClassReference): Generator<Candidate> {
    const counterpart = counterpartOf(name);
    const written = parseClassName(counterpart ? `beanwire/runtime/${counterpart[0]}#${counterpart[1]}` : name);
    const { form, module, exportName = MAIN_EXPORT } = written;
    if (module === "") return;
    // A file of the user's called pino.ts or http.ts must not hide the package that it sets up.
    const packageFirst = form !== "dotted" || /^[^.\p{Lu}]+$/u.test(module);
    if (!packageFirst) yield* this.#dotted(module);
    const found = form === "path" ? this.#path(module, origin) : this.#bare(written, origin);
    if (found) yield { found, exportName };
    if (packageFirst && form === "dotted") yield* this.#dotted(module);
  }

  /** The module that the reader knows by this name. */
  moduleNamed({ module, from }: ModuleName): FoundModule | undefined {
    if (from !== undefined) return this.#package(module, from);
    return isOwnFile(module) ? { file: ownModuleOfTypes(module), module, builtIn: true } : this.files.of(module);
  }

  #path(module: string, origin: string | undefined): FoundModule | undefined {
    const key = `${module}\n${origin}`;
    if (!this.#paths.has(key)) this.#paths.set(key, this.#first(this.#pathTargets(module, origin)));
    return this.#paths.get(key);
  }

  #pathTargets(module: string, origin: string | undefined): string[] {
    const folders = origin === undefined ? this.#folders(origin) : [path.dirname(origin)];
    return [...new Set(folders.map((folder) => path.resolve(folder, module)))];
  }

  #first(targets: readonly string[]): FoundModule | undefined {
    for (const target of targets) {
      const found = this.files.at(target);
      if (found) return found;
    }
    return undefined;
  }

  /** Where the user's project may be, most likely first. */
  #folders(origin: string | undefined): string[] {
    const beside = origin === undefined ? [] : [path.resolve(path.dirname(origin))];
    return [...new Set([...beside, ...this.classpath, process.cwd()])];
  }

  #bare({ form, module }: WrittenName, origin: string | undefined): FoundModule | undefined {
    const key = `${module}\n${origin}\n${form}`;
    if (this.#paths.has(key)) return this.#paths.get(key);
    const folders = this.#folders(origin);
    let found: FoundModule | undefined;
    for (const folder of folders) found ??= this.#package(module, folder);
    if (form === "package") found ??= this.#first(this.#bareTargets(module, folders[0]!));
    this.#paths.set(key, found);
    return found;
  }

  #bareTargets(module: string, folder: string): string[] {
    const tsconfig = this.projects.tsconfig(folder);
    return [
      ...(tsconfig ? aliasTargets(tsconfig, module) : []),
      ...this.classpath.map((root) => path.join(root, module)),
    ];
  }

  #package(specifier: string, from: string): FoundModule | undefined {
    const key = `${specifier}\n${from}`;
    if (!this.#packages.has(key)) this.#packages.set(key, this.#findPackage(specifier, from));
    return this.#packages.get(key);
  }

  #findPackage(specifier: string, from: string): FoundModule | undefined {
    if (isOwnSpecifier(specifier)) {
      const file = ownModule(specifier);
      return file && this.projects.files.isFile(file) ? { file, module: ownTypesFile(file), builtIn: true } : undefined;
    }
    if (isBuiltin(specifier)) {
      const module = specifier.replace(/^(node:)?/, "node:");
      return { file: module, module, from };
    }
    const esm = UNDER_JEST
      ? underJestEsm()
      : this.projects.isModulePackage(from) || /\.m[jt]s$/.test(entryScript() ?? "");
    const { resolvePackage } = require("./packages") as typeof import("./packages");
    const file = resolvePackage(specifier, from, esm, this.projects);
    if (file === undefined) return undefined;
    // A subpath import leads to one of the user's own files, a workspace's name to a package that they build.
    if (specifier.startsWith("#") && !isInPackage(file)) return this.files.of(file);
    return { file, module: specifier, from, source: this.projects.sourceBehind(file) };
  }

  *#dotted(name: string): Generator<Candidate> {
    const parts = name.split(".");
    if (parts.includes("")) return;
    const last = parts.pop()!;
    // `Outer$Inner` is Java's way to name a nested class, though "$" may also be just a letter.
    const nested = /^[^$]+(\$[^$]+)+$/.test(last) ? last.split("$") : undefined;
    for (const names of nested ? [nested, [last]] : [[last]]) {
      const exportName = names.join(".");
      for (const root of this.classpath) {
        const folder = path.join(root, ...parts);
        for (const fileName of fileNamesFor(names[0]!)) {
          const found = this.files.at(path.join(folder, fileName));
          if (!found) continue;
          yield { found, exportName, orDefault: names.length === 1 };
          if (names.length > 1) yield { found, exportName: names.at(-1)! };
        }
        const found = this.files.at(parts.length > 0 ? folder : path.join(folder, "index"));
        if (found) yield { found, exportName };
      }
    }
  }

  /** Why a name has no candidate, and where it was looked for. */
  notFound({ name, origin }: ClassReference): Problem {
    const problem = (message: string): Problem => ({ code: "unknown-class", message, subject: name });
    const { form, module, exportName } = parseClassName(name);
    if (module === "") return problem("The class name is empty.");
    if (JAVA_POOL.test(name)) {
      const mend =
        'Use "org.springframework.jdbc.datasource.DriverManagerDataSource", which here has a pool, with url, username and password.';
      return problem(`Cannot find class "${name}": beanwire has no counterpart of it. ${mend}`);
    }
    if (JAVA_NAME.test(name) || counterpartOf(name)) {
      const mend = didYouMean(name, COUNTERPARTS.keys()) || " Name a class of your own or of an npm package instead.";
      return problem(`Cannot find class "${name}": beanwire has no counterpart of it.${mend}`);
    }
    if (form === "dotted") return problem(`Cannot find class "${name}".${this.dottedAdvice(name)}`);
    const folders = this.#folders(origin);
    const targets = form === "path" ? this.#pathTargets(module, origin) : this.#bareTargets(module, folders[0]!);
    const near = form === "path" ? this.#nearPath(module, targets) : undefined;
    const dotForHash = form === "path" && !exportName && /\.[A-Z]\w*$/.test(module);
    const meant = dotForHash ? module.replace(/\.(\w+)$/, "#$1") : near && near + (exportName ? `#${exportName}` : "");
    const mend = meant ? ` Did you mean "${meant}"?` : "";
    const places = [
      ...(form === "path" ? [] : folders.map((folder) => `node_modules in and above ${displayPath(folder)}`)),
      ...targets.map((target) => `${displayPath(withoutExtension(target))} (.ts, .js or a folder's index)`),
    ];
    const what =
      form === "path" ? `module "${module}".${mend}` : `package "${module}". ${this.#packageAdvice(folders[0]!)}`;
    return problem(`Cannot find ${what}${lookedIn(places)}`);
  }

  #packageAdvice(folder: string): string {
    const fault = this.projects.tsconfig(folder)?.fault;
    if (!fault) return "Is it installed?";
    const { describeFault } = require("./tsconfig-fault") as typeof import("./tsconfig-fault");
    return `Is it installed? If it is an alias from "paths": ${describeFault(fault)}`;
  }

  /** A near name, from the files there and from `exported`, and the places where a dotted name is looked for. */
  dottedAdvice(name: string, exported: readonly string[] = []): string {
    const parts = name.split(".");
    const className = parts.pop()!;
    const fileNames = fileNamesFor(className);
    const places = this.classpath.map((root) => {
      const folder = displayPath(path.join(root, ...parts));
      return `${path.join(folder, `{${fileNames.join(",")}}`)}, and the exports of ${folder}`;
    });
    const near = this.#nearDotted(parts, className, exported);
    const mend = near === undefined ? "" : ` Did you mean "${near}"?`;
    return mend + (places.length > 0 ? lookedIn(places) : " The classpath is empty.");
  }

  #nearDotted(parts: readonly string[], className: string, exported: readonly string[]): string | undefined {
    const mended: string[] = [];
    const namesHere = (): string[] => this.classpath.flatMap((root) => this.files.namesIn(path.join(root, ...mended)));
    for (const part of parts) {
      const names = namesHere();
      const near = names.includes(part) ? part : nearest(part, names);
      if (near === undefined) return undefined;
      mended.push(near);
    }
    const classNames = namesHere().map((file) =>
      file.replace(/(?:^|[-.])(.)/g, (_, letter: string) => letter.toUpperCase()),
    );
    const isMended = mended.some((part, index) => part !== parts[index]);
    const near =
      isMended && classNames.includes(className) ? className : nearest(className, [...exported, ...classNames]);
    return near && [...mended, near].join(".");
  }

  #nearPath(module: string, targets: readonly string[]): string | undefined {
    const written = path.basename(module);
    const near = nearest(
      withoutExtension(written),
      targets.flatMap((target) => this.files.namesIn(path.dirname(target))),
    );
    if (near !== undefined && module.endsWith(written)) return module.slice(0, -written.length) + near;
    // The slip may be in the name of a folder.
    const parent = path.dirname(module);
    if (parent === module || targets.some((target) => this.projects.files.kind(path.dirname(target)) === "folder"))
      return undefined;
    const folder = this.#nearPath(
      parent,
      targets.map((target) => path.dirname(target)),
    );
    return folder && `${folder}/${written}`;
  }
}

function lookedIn(places: readonly string[]): string {
  return `\nLooked in:${[...new Set(places)].map((place) => `\n  ${place}`).join("")}`;
}
