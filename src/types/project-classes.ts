import path from "node:path";
import { isProblem, type Problem } from "../errors/problem";
import { ClassIdentity } from "./class-identity";
import { ClassResolver } from "./class-resolver";
import type { Class, ClassReference, ClassSource, ResolvedClass } from "./class-source";
import { ClassFinder } from "./finding/class-finder";
import { ModuleFiles, type FoundModule } from "./finding/module-files";
import { dottedNamesOf, sourcePaths } from "./finding/paths";
import { Projects } from "./finding/projects";
import { ExportLoader } from "./loading/export-loader";
import { mainExport } from "./loading/exported-values";
import { ModuleLoader, type Importer } from "./loading/module-loader";
import type { ObjectType, TypeDeclaration } from "./model";
import { ModelStore } from "./model-store";
import { ObservedFiles } from "./observed-files";
import { isClass, reflectedExport } from "./reflect";

export interface ProjectClassesOptions {
  readonly classpath: readonly string[];
  /** From a name as it is written in `class="…"` to the class that it stands for. */
  readonly classes?: Record<string, unknown>;
  /** Gives the module in one of the user's files, or a promise of it; or undefined, to leave the file to us. */
  readonly importer?: Importer;
}

/** The classes of the user's project: found on disk, typed by TypeScript or its cache, loaded as the host needs. */
export class ProjectClasses implements ClassSource {
  readonly #classpath: readonly string[];
  readonly #given: ReadonlyMap<string, unknown>;
  readonly #projects = new Projects(new ObservedFiles());
  readonly #store = new ModelStore();
  readonly #files = new ModuleFiles(this.#projects);
  readonly #exports = new ExportLoader(this.#store, this.#files);
  readonly #finder: ClassFinder;
  readonly #resolver: ClassResolver;
  readonly #loader: ModuleLoader;
  readonly #identity: ClassIdentity;
  /** By origin, then name. */
  readonly #answers = new Map<string | undefined, Map<string, ResolvedClass | Problem>>();
  readonly #values = new Map<ResolvedClass, unknown>();
  readonly #reflected = new Map<unknown, ResolvedClass>();
  readonly #givenByType = new Map<string, ResolvedClass>();

  constructor({ classpath, classes = {}, importer }: ProjectClassesOptions) {
    this.#classpath = [...new Set(classpath.map((folder) => path.resolve(folder)))];
    this.#given = new Map(Object.entries(classes).filter(([, value]) => value !== undefined));
    this.#finder = new ClassFinder(this.#classpath, this.#projects, this.#files);
    this.#resolver = new ClassResolver(this.#finder, this.#store);
    this.#loader = new ModuleLoader(this.#projects, importer);
    this.#identity = new ClassIdentity(this.#store, this.#finder, this.#loader);
  }

  prepare(references: Iterable<ClassReference>): void {
    const fresh = [...references].filter(({ name, origin }) => !this.#answers.get(origin)?.has(name));
    this.#resolver.prepare(fresh);
    // Given classes that have a source come first, so that a given class without one can extend them.
    const given = this.#given.size > 0 ? fresh.filter(({ name }) => this.#given.has(name)) : [];
    for (const reference of given) if (!isProblem(this.#resolver.resolve(reference))) this.resolve(reference);
  }

  resolve(reference: ClassReference): ResolvedClass | Problem {
    const { name, origin } = reference;
    let answers = this.#answers.get(origin);
    if (!answers) this.#answers.set(origin, (answers = new Map<string, ResolvedClass | Problem>()));
    let answer = answers.get(name);
    if (!answer) {
      answer = this.#resolver.resolve(reference);
      answers.set(name, (answer = this.#given.has(name) ? this.#resolveGiven(name, answer) : answer));
    }
    return answer;
  }

  declaration(id: string): TypeDeclaration | undefined {
    return this.#store.declarations.get(id);
  }

  classOfType(id: string): ResolvedClass | undefined {
    const given = this.#givenByType.get(id);
    if (given) return given;
    const [module = "", exportName = ""] = id.split("#");
    const isBuiltIn = module.startsWith("node:") && this.declaration(id)?.form === "class";
    const site =
      this.#store.sites.get(id) ??
      (isBuiltIn ? { module, from: this.#classpath[0] ?? process.cwd(), exportName } : undefined);
    const found = site && this.#finder.moduleNamed(site);
    return found && this.#resolver.exportOf(found, site.exportName);
  }

  dottedNames(id: string): readonly string[] {
    const declaration = this.declaration(id);
    const file = declaration?.position?.file;
    const givenNames = [...this.#given].flatMap(([name, value]) => {
      return /^[^/#]+$/.test(name) && isClass(value) && this.#identity.known(value)?.id === id ? [name] : [];
    });
    if (!declaration || file === undefined) return givenNames;
    const roots = this.#classpath.flatMap((folder) => {
      const root = this.#projects.files.realPath(folder);
      const layout = this.#projects.layout(root);
      return [root, ...(layout ? sourcePaths(layout, root).slice(0, 1) : [])];
    });
    const names = roots.flatMap((root) => dottedNamesOf(root, file, declaration.name));
    return [...new Set([...givenNames, ...names.sort((a, b) => a.length - b.length)])];
  }

  load(resolved: ResolvedClass, member?: string): unknown {
    let value = this.#values.get(resolved);
    if (value === undefined) this.#keep(resolved, (value = this.#loadExport(resolved)));
    if (member === undefined || resolved.exportName !== undefined || member in Object(value)) return value;
    const found = this.#resolver.moduleOf(resolved);
    return found && this.#loader.isLoaded(found) ? mainExport(this.#loader.load(found), member) : value;
  }

  loadAsync(resolved: ResolvedClass): Promise<void> | undefined {
    const found = this.#values.has(resolved) ? undefined : this.#resolver.moduleOf(resolved);
    if (!found || this.#loader.isLoaded(found)) return undefined;
    const loading = this.#loader.loadAsync(found);
    if (!loading || !this.#loader.needsAsync) return loading;
    return loading.then(() => this.#loadClassesAbove(resolved));
  }

  typeOfClass(type: Class): ObjectType | undefined {
    const known = this.#identity.known(type);
    if (known) return known;
    for (const [name, value] of this.#given) if (value === type) this.resolve({ name });
    return this.#identity.typeOf(type);
  }

  explainCopy(type: Class): string | undefined {
    return this.#identity.explainCopy(type);
  }

  moduleOf(resolved: ResolvedClass): FoundModule | undefined {
    return this.#resolver.moduleOf(resolved);
  }

  /** The files that the types read so far came from, tsconfig.json and libraries among them. */
  sourceFiles(): string[] {
    return [...this.#store.files];
  }

  declarations(): TypeDeclaration[] {
    return [...this.#store.declarations.values()];
  }

  /** Every name that has been resolved, with what it stands for. */
  resolvedClasses(): { readonly reference: ClassReference; readonly resolved: ResolvedClass }[] {
    return [...this.#answers].flatMap(([origin, answers]) =>
      [...answers].flatMap(([name, resolved]) =>
        isProblem(resolved) ? [] : [{ reference: { name, origin }, resolved }],
      ),
    );
  }

  #keep(resolved: ResolvedClass, value: unknown): void {
    this.#values.set(resolved, value);
    if (resolved.constructors.length > 0 && resolved.type?.kind === "object" && isClass(value))
      this.#identity.note(value, resolved.type);
  }

  #loadExport(resolved: ResolvedClass): unknown {
    const found = this.#resolver.moduleOf(resolved);
    if (!found) return this.#values.get(resolved);
    return this.#exports.exportOf(this.#loader.load(found), found, resolved);
  }

  /** Under such a host `typeOfClass` could not load a class that a bean only implements, so that is done now. */
  async #loadClassesAbove({ type }: ResolvedClass): Promise<void> {
    for (const { id, position } of type?.kind === "object" ? this.#identity.classesAbove(type.id) : []) {
      const site = position && this.#store.sites.get(id);
      const found = site && this.#finder.moduleNamed(site);
      try {
        if (found) await this.#loader.loadAsync(found);
      } catch {
        // No bean needs that module, or its own loading will report this.
      }
    }
  }

  #resolveGiven(name: string, fromSource: ResolvedClass | Problem): ResolvedClass {
    const value = this.#given.get(name);
    const isTyped =
      !isProblem(fromSource) && fromSource.valueType !== undefined && fromSource.valueType.kind !== "untyped";
    // A counterpart that the user has replaced is their code, which `validate` must not run.
    const resolved = isTyped
      ? fromSource.builtIn
        ? { ...fromSource, builtIn: false }
        : fromSource
      : this.#reflect(name, value);
    this.#keep(resolved, value);
    if (resolved.type?.kind === "object") this.#givenByType.set(resolved.type.id, resolved);
    return resolved;
  }

  #reflect(name: string, value: unknown): ResolvedClass {
    let resolved = this.#reflected.get(value);
    if (resolved) return resolved;
    const type = isClass(value) ? this.#identity.reflect(value) : undefined;
    resolved = reflectedExport(name, value, type && this.declaration(type.id));
    this.#reflected.set(value, resolved);
    return resolved;
  }
}
