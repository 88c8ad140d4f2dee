import { displayPath } from "../errors/format";
import type { Class } from "./class-source";
import type { ClassFinder } from "./finding/class-finder";
import { isOwnFile } from "./finding/own-package";
import { isInPackage } from "./finding/paths";
import { hasOtherTypeScriptLoader, UNDER_JEST, underJestEsm, underVitest } from "./host";
import { mainExport, namedExport } from "./loading/exported-values";
import type { ModuleLoader } from "./loading/module-loader";
import { globalType, type ObjectType, type TypeDeclaration } from "./model";
import type { ModelStore } from "./model-store";
import { MAIN_EXPORT, type ClassSite } from "./module-model";
import { baseOf, isClass, reflectedDeclaration, reflectedType } from "./reflect";

/** The built-in classes that a class with no source most often extends, and so may be met without a declaration. */
const COMMON_BASES = new Map([
  ["EventEmitter", "node:events"],
  ...["Stream", "Readable", "Writable", "Duplex", "Transform"].map((name) => [name, "node:stream"] as const),
]);

function typeOf({ id, name }: TypeDeclaration): ObjectType {
  return { kind: "object", id, name };
}

/** Compilers and bundlers rename a class to `_Shop` or `Shop2`, and a nameless default export to `shop_default`. */
function plainName(name: unknown): string {
  const text = typeof name === "string" ? name : "";
  return /^$|(^|_)default(_\d+)?$/.test(text) ? "default" : text.replace(/^_+|(?<=\D)\$?\d+$/g, "");
}

function methodNames(type: Class): string {
  return Object.getOwnPropertyNames(type.prototype).sort().join();
}

function mendForCopy(): string {
  if (underVitest()) {
    return (
      "Vitest keeps modules of its own. Pass `importer: (file) => import(file)` and start the context with create(), " +
      "or give the class in the `classes` option."
    );
  }
  const useCreate = "Start the context with `await ClassPathXmlApplicationContext.create(…)`";
  if (underJestEsm()) return `${useCreate}, or give the class in the \`classes\` option.`;
  if (UNDER_JEST)
    return "After jest.resetModules() or jest.isolateModules(), load beanwire and the class again together.";
  if (hasOtherTypeScriptLoader()) return `${useCreate}, or import the class before the context starts.`;
  return "Import it from that same file, not from its source, its build or another install, or give it in the `classes` option.";
}

/** Ties classes, as values in the running program, to their declarations in the model. */
export class ClassIdentity {
  readonly #types = new Map<Class, ObjectType>();
  /** Classes whose base classes have not been tied yet. */
  readonly #untraced: Class[] = [];
  /** Each with the state of the model and of the loaded modules in which it was not found. */
  readonly #unknown = new WeakMap<Class, string>();
  readonly #classes = new Map<string, Class>();
  #byName: { readonly version: number; readonly declarations: Map<string, TypeDeclaration[]> } | undefined;

  constructor(
    private readonly store: ModelStore,
    private readonly finder: ClassFinder,
    private readonly loader: ModuleLoader,
  ) {}

  note(type: Class, declared: ObjectType): void {
    if (!this.#classes.has(declared.id)) this.#classes.set(declared.id, type);
    if (this.#types.has(type)) return;
    this.#types.set(type, declared.args ? { kind: "object", id: declared.id, name: declared.name } : declared);
    this.#untraced.push(type);
  }

  /** Without loading anything. */
  known(type: Class): ObjectType | undefined {
    return this.#types.get(type);
  }

  typeOf(type: Class): ObjectType | undefined {
    if (!isClass(type)) return undefined;
    if (!this.#types.has(type)) this.#traceBases();
    const state = (): string => `${this.store.version} ${this.loader.count}`;
    if (this.#types.has(type) || this.#unknown.get(type) === state()) return this.#types.get(type);
    this.#notePlatformClass(type);
    for (const { id } of this.#namesakes(type)) if (!this.#types.has(type)) this.#loadClass(id);
    if (!this.#types.has(type)) this.#searchFurther(type);
    if (!this.#types.has(type)) this.#unknown.set(type, state());
    return this.#types.get(type);
  }

  /** The type of a class that has no source, declared from the class itself. Runs none of the user's modules. */
  reflect(type: Class): ObjectType {
    this.#traceBases();
    this.#notePlatformClass(type);
    const self = this.#types.get(type) ?? reflectedType(type);
    if (!this.store.declarations.get(self.id)?.members) {
      const base = baseOf(type);
      this.store.declare(reflectedDeclaration(type, self, base && this.reflect(base)));
    }
    this.note(type, self);
    return self;
  }

  explainCopy(type: Class): string | undefined {
    if (!isClass(type) || this.typeOf(type)) return undefined;
    for (const { id, name, position } of this.#namesakes(type)) {
      const ours = this.#classes.get(id);
      const site = this.store.sites.get(id);
      const file = (site && this.finder.moduleNamed(site)?.file) ?? position?.file;
      if (!ours || !file || methodNames(ours) !== methodNames(type)) continue;
      return `This ${name} is not the one that the container loaded from ${displayPath(file)}, but seems to be a second copy of it. ${mendForCopy()}`;
    }
    return undefined;
  }

  /** The declared classes that this one extends or implements, nearest first. */
  classesAbove(id: string): TypeDeclaration[] {
    const ids = new Set([id]);
    for (const current of ids)
      for (const supertype of this.store.declarations.get(current)?.supertypes ?? []) ids.add(supertype.id);
    return [...ids].slice(1).flatMap((above) => {
      const declaration = this.store.declarations.get(above);
      return declaration?.form === "class" ? [declaration] : [];
    });
  }

  /** Ties the bases of loaded classes by their names, which also serves those that are not exported. */
  #traceBases(): void {
    for (const type of this.#untraced.splice(0)) {
      let base = baseOf(type);
      const above = base ? this.classesAbove(this.#types.get(type)!.id) : [];
      for (; base; base = baseOf(base)) {
        const name = plainName(base.name);
        const index = above.findIndex((declaration) => plainName(declaration.name) === name);
        if (index >= 0) this.note(base, typeOf(above.splice(index, 1)[0]!));
      }
    }
  }

  #notePlatformClass(type: Class): void {
    const { name } = type;
    if (this.#types.has(type) || typeof name !== "string") return;
    if (Object.hasOwn(globalThis, name) && Reflect.get(globalThis, name) === type)
      return this.note(type, globalType(name));
    const declared = this.#namesakes(type).map(({ id }) => id);
    const common = COMMON_BASES.get(name);
    for (const id of common ? [...declared, `${common}#${name}`] : declared) {
      if (!id.startsWith("node:")) continue;
      const [file = "", exportName = ""] = id.split("#");
      if (namedExport(this.loader.load({ file, module: file }), exportName)?.value === type)
        return this.note(type, { kind: "object", id, name });
    }
  }

  #namesakes(type: Class): readonly TypeDeclaration[] {
    if (this.#byName?.version !== this.store.version) {
      const declarations = new Map<string, TypeDeclaration[]>();
      for (const declaration of this.store.declarations.values()) {
        if (declaration.form !== "class") continue;
        const name = plainName(declaration.name);
        if (!declarations.has(name)) declarations.set(name, []);
        declarations.get(name)!.push(declaration);
      }
      this.#byName = { version: this.store.version, declarations };
    }
    return this.#byName.declarations.get(plainName(type.name)) ?? [];
  }

  /** For a class that runs under another name than it was declared with, or that only its subclass leads to. */
  #searchFurther(type: Class): void {
    const namesakes = new Set(this.#namesakes(type).filter(({ id }) => !this.#classes.has(id)));
    for (const site of this.store.sites.values()) {
      if (this.#classes.has(site.id)) continue;
      const found = isOwnFile(site.module) ? undefined : this.finder.moduleNamed(site);
      if (!found) continue;
      const leadsToIt =
        namesakes.size > 0 &&
        !isInPackage(found.file) &&
        this.classesAbove(site.id).some((above) => namesakes.has(above));
      if (leadsToIt || this.loader.isLoaded(found)) this.#loadSite(site);
    }
    this.#traceBases();
  }

  #loadClass(id: string): void {
    const site = this.store.sites.get(id);
    if (site) this.#loadSite(site);
  }

  #loadSite(site: ClassSite): void {
    const found = this.finder.moduleNamed(site);
    try {
      const module = found && this.loader.load(found);
      const value = site.exportName === MAIN_EXPORT ? mainExport(module) : namedExport(module, site.exportName)?.value;
      if (isClass(value)) this.note(value, typeOf(this.store.declarations.get(site.id)!));
    } catch {
      // It was only a guess by name. If a bean needs that module, the failure is reported there.
    }
  }
}
