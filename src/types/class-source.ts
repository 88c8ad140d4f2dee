import type { Problem } from "../errors/problem";
import type { Member, ObjectType, Signature, Type, TypeDeclaration } from "./model";

/** Any class, abstract ones too. */
export type Class<T = unknown> = abstract new (...args: never[]) => T;

/** A name as written in `class="…"`, and the file that it was written in. */
export interface ClassReference {
  readonly name: string;
  readonly origin?: string;
}

/** What such a name stands for: a class, an interface, an exported value or a whole module. */
export interface ResolvedClass {
  /** Short, for messages: "UserService". */
  readonly name: string;
  /** The file to load, or "node:…". Unset for a class from the `classes` option that has no source. */
  readonly module: string | undefined;
  /** Unset where the name has no "#": the default export, or else the module itself. */
  readonly exportName: string | undefined;
  /** One of our own counterparts, which `validate` may run. */
  readonly builtIn: boolean;
  /** The type that the name denotes, if any: a class's instances, an interface, an alias, an enum. */
  readonly type: Type | undefined;
  /** The type of the exported value; unset for a name that is only a type. */
  readonly valueType: Type | undefined;
  /** Empty where `new` cannot be used. Abstract classes have them. */
  readonly constructors: readonly Signature[];
  /** Static members, inherited ones too. For a name with no "#", the module's exports as well. */
  readonly statics: readonly Member[];
  /** The overloads of an export that can itself be called. */
  readonly signatures?: readonly Signature[];
}

/** Finds classes and knows their types. Only the methods that say so run the user's modules. */
export interface ClassSource {
  /** Says what is about to be resolved, so that one TypeScript program serves it all. Bad names are passed over. */
  prepare(references: Iterable<ClassReference>): void;
  /** The same object for the same name and origin. A problem has no position; the caller knows it. */
  resolve(reference: ClassReference): ResolvedClass | Problem;
  declaration(id: string): TypeDeclaration | undefined;
  /** The export behind a declared class, where there is one. */
  classOfType(id: string): ResolvedClass | undefined;
  /** Spring-style names of a declared type under the classpath, such as "com.shop.UserService". */
  dottedNames(id: string): readonly string[];
  /**
   * Runs the module and gives the export; with `member`, whichever of the default export and the module has it.
   * Throws "class-load-failed", or "async-required" where only `loadAsync` can do it.
   */
  load(resolved: ResolvedClass, member?: string): unknown;
  /** Gets a module ready, so that `load` then succeeds. Gives no promise where there is nothing to wait for. */
  loadAsync(resolved: ResolvedClass): Promise<void> | undefined;
  /** The declared type of exactly this class. May load a module that declares a class of its name, to compare. */
  typeOfClass(type: Class): ObjectType | undefined;
  /** Where `typeOfClass` found nothing because the host gave us a second copy of the class: the cause and the mend. */
  explainCopy(type: Class): string | undefined;
}
