import { isProblem, type Problem } from "../errors/problem";
import type { ClassReference, ClassSource, ResolvedClass } from "../types/class-source";
import type { DiscoveringSource } from "../types/discovery";
import type { TypeDeclaration } from "../types/model";
import type { ProjectClasses } from "../types/project-classes";
import { inertClasses } from "../validate/inert-classes";

export type Project = ClassSource & Pick<ProjectClasses, "moduleOf" | "sourceFiles">;

/** All that the wiring has asked about classes, over any number of analyses. */
export class Recording {
  /** Asking this leaves no record. */
  readonly project: Project;
  /** Asking this does. */
  readonly classes: ClassSource & DiscoveringSource;
  /** By origin, then name. */
  readonly names = new Map<string | undefined, Map<string, ResolvedClass>>();
  /** Those that were reached through their type. */
  readonly classesOfTypes = new Set<ResolvedClass>();
  readonly declarationsAsked = new Set<string>();
  /** A library's types can be large, and often only their supertypes matter. */
  readonly membersAsked = new Set<string>();
  readonly discoveries = new Map<string, unknown>();
  readonly #watched = new Map<TypeDeclaration, TypeDeclaration>();
  /** Only a discovery's answer is replayed, so a class that a scan looks at and passes over leaves no record. */
  #discovering = false;

  constructor(classpath: readonly string[]) {
    this.project = inertClasses(classpath, {}) as Project;
    const recorded: Partial<ClassSource> & DiscoveringSource = {
      resolve: (reference) => this.#resolve(reference),
      declaration: (id) => this.#declaration(id),
      classOfType: (id) => this.#classOfType(id),
      discover: (question, answer) => this.#discover(question, answer),
    };
    const descriptors = Object.getOwnPropertyDescriptors(recorded);
    this.classes = Object.create(this.project, descriptors) as ClassSource & DiscoveringSource;
  }

  #resolve(reference: ClassReference): ResolvedClass | Problem {
    const resolved = this.project.resolve(reference);
    if (this.#discovering || isProblem(resolved)) return resolved;
    const names = this.names.get(reference.origin) ?? new Map<string, ResolvedClass>();
    this.names.set(reference.origin, names.set(reference.name, resolved));
    return resolved;
  }

  #declaration(id: string): TypeDeclaration | undefined {
    const declaration = this.project.declaration(id);
    if (this.#discovering || !declaration) return declaration;
    let watched = this.#watched.get(declaration);
    if (watched) return watched;
    this.declarationsAsked.add(id);
    const get = (): TypeDeclaration["members"] => {
      this.membersAsked.add(id);
      return declaration.members;
    };
    watched = Object.defineProperty({ ...declaration }, "members", { get, enumerable: true });
    this.#watched.set(declaration, watched);
    return watched;
  }

  #classOfType(id: string): ResolvedClass | undefined {
    const resolved = this.project.classOfType(id);
    if (resolved && !this.#discovering) this.classesOfTypes.add(resolved);
    return resolved;
  }

  #discover<T>(question: string, answer: () => T): T {
    if (!this.discoveries.has(question)) {
      const outer = this.#discovering;
      this.#discovering = true;
      try {
        this.discoveries.set(question, answer());
      } finally {
        this.#discovering = outer;
      }
    }
    return this.discoveries.get(question) as T;
  }
}
