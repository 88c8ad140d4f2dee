// Names that no bean file had when the context was compiled: those of typeNamed(…), and of definitions made by code.
import path from "node:path";
import type { Problem } from "../../errors/problem";
import { didYouMean } from "../../errors/suggest";
import type { ClassReference, ResolvedClass } from "../../types/class-source";
import { parseClassName, withoutExtension } from "../../types/finding/paths";
import { RECOMPILE, type StoredContext, type StoredDeclaration } from "./stored-context";

function pathKey(file: string, exportName: string | undefined): string {
  return `${withoutExtension(file).replace(/[\\/]index$/, "")}#${exportName ?? "default"}`;
}

/** It serves look-ups by type. Its module was not imported, so a class made from it cannot be loaded. */
function typeAlone({ id, name, form, constructors = [] }: StoredDeclaration, module: string): ResolvedClass {
  const type = { kind: "object", id, name } as const;
  const valueType = form === "class" ? ({ kind: "class", instance: type } as const) : undefined;
  return { name, module, exportName: name, builtIn: false, type, valueType, constructors, statics: [] };
}

export class Spellings {
  /** Dotted and package names, which mean the same in every file. */
  readonly #byName = new Map<string, ResolvedClass>();
  readonly #byPath = new Map<string, ResolvedClass>();

  constructor(
    private readonly stored: StoredContext,
    exports: readonly ResolvedClass[],
  ) {
    const byType = new Map(exports.flatMap((one) => (one.type?.kind === "object" ? [[one.type.id, one]] : [])));
    for (const declaration of stored.declarations) {
      const { id, dottedNames = [] } = declaration;
      const file = id.slice(0, id.lastIndexOf("#"));
      const resolved = byType.get(id) ?? typeAlone(declaration, file);
      if (path.isAbsolute(file)) this.#byPath.set(pathKey(file, id.slice(file.length + 1)), resolved);
      else this.#byName.set(id, resolved);
      for (const name of dottedNames) this.#byName.set(name, resolved);
    }
    for (const one of exports) this.#byPath.set(pathKey(one.module!, one.exportName), one);
    for (const [name, index] of stored.names.flatMap(([, names]) => names)) {
      if (parseClassName(name).form !== "path") this.#byName.set(name, exports[index]!);
    }
  }

  find({ name, origin }: ClassReference): ResolvedClass | undefined {
    const { form, module, exportName } = parseClassName(name);
    // The ids of our own types do not say which subpath exports them.
    if (form !== "path")
      return this.#byName.get(name) ?? this.#byName.get(name.replace(/^beanwire\/\w+#/, "beanwire#"));
    const folders = origin === undefined ? this.stored.classpath : [path.dirname(origin)];
    return folders.map((folder) => this.#byPath.get(pathKey(path.resolve(folder, module), exportName))).find(Boolean);
  }

  notCompiled(name: string): Problem {
    const known = [...this.#byName.keys(), ...this.stored.names.flatMap(([, names]) => names.map(([one]) => one))];
    const message =
      `The class "${name}" is not part of this compiled context.${didYouMean(name, known)}\n` +
      `${RECOMPILE}, with -D if a placeholder names it or with --type if typeNamed does, ` +
      "or give the class in the `classes` option.";
    return { code: "unknown-class", message, subject: name };
  }
}
