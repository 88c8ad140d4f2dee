import { exceptionFor } from "../../errors/exceptions";
import { describeThrown, displayPath } from "../../errors/format";
import type { Problem } from "../../errors/problem";
import type { Class, ClassReference, ClassSource, ResolvedClass } from "../../types/class-source";
import type { DiscoveringSource } from "../../types/discovery";
import { mainExport, namedExport } from "../../types/loading/exported-values";
import { globalType, type ObjectType, type TypeDeclaration } from "../../types/model";
import type * as Reflection from "../../types/reflect";
import { ancestorsOf } from "../../types/relations";
import type * as OtherSpellings from "./other-spellings";
import { RECOMPILE } from "./stored-context";
import type { CompiledModule, StoredContext, StoredDeclaration, StoredExport } from "./stored-context";

const NO_MEMBERS: readonly never[] = [];

function reflection(): typeof Reflection {
  return require("../../types/reflect") as typeof Reflection;
}

/** The class that an export is, if it is one. */
function classOf({ type, valueType, constructors }: ResolvedClass): ObjectType | undefined {
  return type?.kind === "object" && (constructors.length > 0 || valueType?.kind === "class") ? type : undefined;
}

/** The classes of a compiled context. It tells them apart by identity alone, since a minifier changes their names. */
export class StoredClasses implements ClassSource, DiscoveringSource {
  readonly #stored: StoredContext;
  readonly #compiled: CompiledModule;
  readonly #given: ReadonlyMap<string, unknown>;
  readonly #declarations = new Map<string, StoredDeclaration>();
  readonly #exports: readonly ResolvedClass[];
  readonly #names: ReadonlyMap<string | null, ReadonlyMap<string, number>>;
  /** The place of each file that the compiled module imports. */
  readonly #imports: ReadonlyMap<string | undefined, number>;
  readonly #modules = new Map<string | undefined, unknown>();
  readonly #values = new Map<ResolvedClass, unknown>();
  readonly #types = new Map<unknown, ObjectType>();
  /** What this context has asked for by name, as opposed to what only other profiles name. */
  readonly #asked = new Set<ResolvedClass>();
  readonly #givenAnswers = new Map<string, ResolvedClass>();
  /** Each with the number of exports that had been asked for when it was not found. */
  readonly #unknown = new WeakMap<Class, number>();
  #byType: Map<string, ResolvedClass> | undefined;
  #spellings: OtherSpellings.Spellings | undefined;
  #discoveries: ReadonlyMap<string, unknown> | undefined;

  constructor(stored: StoredContext, compiled: CompiledModule, given: Readonly<Record<string, unknown>> = {}) {
    this.#stored = stored;
    this.#compiled = compiled;
    this.#given = new Map(Object.entries(given).filter(([, value]) => value !== undefined));
    for (const declaration of stored.declarations) this.#declarations.set(declaration.id, declaration);
    this.#exports = stored.exports.map((one) => this.#restore(one));
    this.#names = new Map(stored.names.map(([origin, names]) => [origin, new Map(names)]));
    this.#imports = new Map(compiled.modules.map((_, index) => [stored.files[index], index]));
  }

  prepare(): void {}

  resolve(reference: ClassReference): ResolvedClass | Problem {
    const { name, origin = null } = reference;
    const index = this.#names.get(origin)?.get(name);
    const recorded = index === undefined ? this.#spelledOtherwise(reference) : this.#exports[index];
    if (this.#given.has(name)) return this.#resolveGiven(name, recorded);
    if (recorded) this.#asked.add(recorded);
    return recorded ?? this.#spellings!.notCompiled(name);
  }

  declaration(id: string): TypeDeclaration | undefined {
    return this.#declarations.get(id);
  }

  classOfType(id: string): ResolvedClass | undefined {
    const given = [...this.#givenAnswers.values()].find((one) => classOf(one)?.id === id);
    this.#byType ??= new Map(this.#loadableClasses().map((one) => [classOf(one)!.id, one]));
    return given ?? this.#byType.get(id);
  }

  dottedNames(id: string): readonly string[] {
    const given = [...this.#givenAnswers].filter(([name, one]) => classOf(one)?.id === id && !/[/#]/.test(name));
    return [...new Set([...given.map(([name]) => name), ...(this.#declarations.get(id)?.dottedNames ?? [])])];
  }

  load(resolved: ResolvedClass, member?: string): unknown {
    let value = this.#values.get(resolved);
    if (value === undefined) this.#keep(resolved, (value = this.#loadExport(resolved)));
    if (member === undefined || resolved.exportName !== undefined || member in Object(value)) return value;
    return this.#modules.has(resolved.module) ? mainExport(this.#modules.get(resolved.module), member) : value;
  }

  loadAsync(): undefined {
    return undefined;
  }

  typeOfClass(type: Class): ObjectType | undefined {
    if (this.#types.has(type) || this.#unknown.get(type) === this.#asked.size) return this.#types.get(type);
    if (Object.hasOwn(globalThis, type.name) && Reflect.get(globalThis, type.name) === type) {
      this.#types.set(type, globalType(type.name));
    } else {
      for (const [name, value] of this.#given) if (value === type) this.resolve({ name });
      this.#search(type);
    }
    if (!this.#types.has(type)) this.#unknown.set(type, this.#asked.size);
    return this.#types.get(type);
  }

  explainCopy(type: Class): string | undefined {
    if (this.typeOfClass(type)) return undefined;
    const methods = (one: unknown): string => Object.getOwnPropertyNames(Object(one).prototype ?? {}).join();
    const [twin] =
      [...this.#values].find(([one, ours]) => one.name === type.name && methods(ours) === methods(type)) ?? [];
    if (!twin?.module) return undefined;
    return (
      `This ${twin.name} is not the one that the compiled context imports from ${displayPath(twin.module)}, but seems ` +
      `to be a second copy of it. ${RECOMPILE}, with "--imports source" or "--imports build" to match your program.`
    );
  }

  discover<T>(question: string): T {
    // It may have been compiled on a system with the other separator.
    const key = (text: string): string => text.replaceAll("\\", "/");
    this.#discoveries ??= new Map(this.#stored.discoveries.map(([asked, answer]) => [key(asked), answer]));
    if (this.#discoveries.has(key(question))) return this.#discoveries.get(key(question)) as T;
    const message =
      `A compiled context cannot search for modules, and this search was not made when it was compiled: ${question}\n` +
      `${RECOMPILE}, with -D for the properties that lead to it.`;
    throw exceptionFor({ code: "resource-not-found", message });
  }

  #restore(stored: StoredExport): ResolvedClass {
    const { name, classId, exportName = name } = stored;
    const declared = classId === undefined ? undefined : this.#declarations.get(classId);
    const instance: ObjectType | undefined = declared && { kind: "object", id: declared.id, name: declared.name };
    return {
      name,
      module: this.#stored.files[stored.file],
      exportName: exportName || undefined,
      builtIn: stored.builtIn ?? false,
      type: instance ?? stored.type,
      valueType: instance ? { kind: "class", instance } : stored.valueType,
      constructors: declared?.constructors ?? stored.constructors ?? NO_MEMBERS,
      statics: stored.statics ?? NO_MEMBERS,
      signatures: stored.signatures,
    };
  }

  #spelledOtherwise(reference: ClassReference): ResolvedClass | undefined {
    const { Spellings } = require("./other-spellings") as typeof OtherSpellings;
    return (this.#spellings ??= new Spellings(this.#stored, this.#exports)).find(reference);
  }

  #loadableClasses(): ResolvedClass[] {
    return this.#exports.filter((one) => classOf(one) && (this.#imports.has(one.module) || isBuiltIn(one.module)));
  }

  /** Loads as few modules as it can. One that only another profile names may not even be installed. */
  #search(type: Class): void {
    if (this.#types.has(type)) return;
    const pending = this.#loadableClasses().filter((one) => !this.#values.has(one));
    const named = new Set(
      [...this.#names.values()].flatMap((names) => [...names.values()].map((at) => this.#exports[at])),
    );
    const inUse = [...this.#asked].flatMap((one) => (classOf(one) ? ancestorsOf(this, classOf(one)!) : []));
    const idsInUse = new Set(inUse.map(({ id }) => id));
    const likely = pending.filter((one) => this.#modules.has(one.module) || one.name === type.name);
    const possible = pending.filter((one) => !named.has(one) || idsInUse.has(classOf(one)!.id));
    for (const group of [likely, possible]) {
      for (const one of this.#types.has(type) ? [] : group) {
        try {
          this.load(one);
        } catch {
          // If a bean needs that module, the failure is reported there.
        }
      }
    }
  }

  #keep(resolved: ResolvedClass, value: unknown): void {
    this.#values.set(resolved, value);
    const type = classOf(resolved);
    if (!type || typeof value !== "function" || this.#types.has(value)) return;
    this.#types.set(value, type.args ? { kind: "object", id: type.id, name: type.name } : type);
  }

  #loadExport({ name, module: file = name, exportName, valueType }: ResolvedClass): unknown {
    const fail = (message: string, cause?: unknown): never => {
      throw exceptionFor({ code: "class-load-failed", message, cause });
    };
    if (!valueType) fail(`${name} is only a type, so ${displayPath(file)} has no value for it.`);
    if (!this.#imports.has(file) && !isBuiltIn(file)) {
      fail(`No bean named ${name} when this context was compiled. ${RECOMPILE}, or give it in the \`classes\` option.`);
    }
    try {
      if (!this.#modules.has(file)) this.#modules.set(file, this.#import(file));
    } catch (cause) {
      fail(`Cannot load ${displayPath(file)}: ${describeThrown(cause)}`, cause);
    }
    const module = this.#modules.get(file);
    const exported = exportName === undefined ? { value: mainExport(module) } : namedExport(module, exportName);
    if (exported && (exported.value !== undefined || valueType!.kind !== "class")) return exported.value;
    return fail(
      exported
        ? `${displayPath(file)} has not defined ${name} yet, because it is still running. Start the context after the class is defined.`
        : `${displayPath(file)} has no export "${exportName}" when it is run. Build it again, or ${RECOMPILE.toLowerCase()}.`,
    );
  }

  #import(file: string): unknown {
    const index = this.#imports.get(file);
    if (index === undefined) return process.getBuiltinModule(file);
    const module = this.#compiled.modules[index]!() as object;
    // A bundler's namespace is a plain object, which nothing else would tell from a CommonJS module's exports.
    const hasDefault = this.#compiled.namespaces && "default" in module;
    return hasDefault ? Object.create(module, { __esModule: { value: true } }) : module;
  }

  #resolveGiven(name: string, recorded: ResolvedClass | undefined): ResolvedClass {
    let resolved = this.#givenAnswers.get(name);
    if (resolved) return resolved;
    const value = this.#given.get(name);
    const { isClass, reflectedExport } = reflection();
    const isTyped = recorded?.valueType !== undefined && recorded.valueType.kind !== "untyped";
    if (isTyped) resolved = { ...recorded, builtIn: false };
    else resolved = reflectedExport(name, value, isClass(value) ? this.#reflect(value) : undefined);
    this.#givenAnswers.set(name, resolved);
    this.#keep(resolved, value);
    return resolved;
  }

  /** The declaration of a class that was compiled in, or else one made from the class itself. */
  #reflect(type: Class): TypeDeclaration {
    const { baseOf, reflectedDeclaration, reflectedType } = reflection();
    this.#search(type);
    const self = this.#types.get(type) ?? reflectedType(type);
    const known = this.#declarations.get(self.id);
    if (known?.members) return known;
    const base = baseOf(type);
    const above = base && this.#reflect(base);
    const declaration = reflectedDeclaration(type, self, above && { kind: "object", id: above.id, name: above.name });
    this.#declarations.set(self.id, declaration);
    this.#types.set(type, self);
    return declaration;
  }
}

function isBuiltIn(file: string | undefined): boolean {
  return file?.startsWith("node:") === true;
}
