import path from "node:path";
import { describeThrown, displayPath } from "../errors/format";
import type { Problem } from "../errors/problem";
import { didYouMean } from "../errors/suggest";
import type { ClassReference, ResolvedClass } from "./class-source";
import type { Candidate, ClassFinder } from "./finding/class-finder";
import type { FoundModule } from "./finding/module-files";
import { parseClassName, withoutExtension } from "./finding/paths";
import { UNTYPED, type ObjectType, type Signature } from "./model";
import type { ModelStore } from "./model-store";
import { MAIN_EXPORT, type ExportModel } from "./module-model";

const MOST_EXPORTS_LISTED = 12;

function shortName(found: FoundModule, exportName: string): string {
  if (exportName !== MAIN_EXPORT) return exportName.slice(exportName.lastIndexOf(".") + 1);
  return found.from === undefined ? path.basename(withoutExtension(found.file)) : found.module;
}

/** Joins the modules that the finder offers with what the model says that they export. */
export class ClassResolver {
  readonly #byExport = new Map<string, ResolvedClass>();
  readonly #modules = new Map<ResolvedClass, FoundModule>();

  constructor(
    private readonly finder: ClassFinder,
    private readonly store: ModelStore,
  ) {}

  prepare(references: Iterable<ClassReference>): void {
    const wanted: [FoundModule, string][] = [];
    for (const reference of references) {
      for (const candidate of this.finder.candidates(reference)) {
        wanted.push([candidate.found, this.#exportFor(candidate)]);
        // A file that is named after the class nearly always has it, so the search need not go on.
        if (candidate.orDefault) break;
      }
    }
    // If TypeScript fails, each name is read alone when it is resolved, and only those at fault are reported.
    this.#read(wanted);
  }

  resolve(reference: ClassReference): ResolvedClass | Problem {
    const tried: Candidate[] = [];
    for (const candidate of this.finder.candidates(reference)) {
      const unreadable = this.#read([[candidate.found, this.#exportFor(candidate)]]);
      if (unreadable) return unreadable;
      const { syntaxError } = this.store.module(candidate.found)!.model;
      if (syntaxError) {
        const message = `${displayPath(syntaxError.position.file)} has a syntax error: ${syntaxError.message}`;
        return {
          code: "class-load-failed",
          message,
          related: [{ message: "the syntax error", position: syntaxError.position }],
        };
      }
      const resolved = this.exportOf(candidate.found, this.#exportFor(candidate));
      if (resolved) return resolved;
      tried.push(candidate);
    }
    return tried.length === 0 ? this.finder.notFound(reference) : this.#noSuchExport(reference, tried);
  }

  /** One object for one export, however it was named. */
  exportOf(found: FoundModule, exportName: string): ResolvedClass | undefined {
    const key = `${found.file}\n${exportName}`;
    let resolved = this.#byExport.get(key);
    if (resolved) return resolved;
    if (this.#read([[found, exportName]])) return undefined;
    const { model, exports } = this.store.module(found)!;
    const exported = exports.get(exportName) ?? (model.opaque ? this.#untyped(found, exportName) : undefined);
    if (!exported) return undefined;
    const { type, isClass, signatures, statics = [] } = exported;
    const declared = isClass && type?.kind === "object" ? this.store.declarations.get(type.id) : undefined;
    resolved = {
      name:
        exportName === MAIN_EXPORT && declared && declared.name !== "default"
          ? declared.name
          : shortName(found, exportName),
      module: found.file,
      exportName: exportName === MAIN_EXPORT ? undefined : exportName,
      builtIn: found.builtIn ?? false,
      type,
      valueType: isClass ? { kind: "class", instance: type ?? UNTYPED } : exported.valueType,
      constructors: exported.constructors ?? declared?.constructors ?? [],
      statics,
      signatures,
    };
    this.#byExport.set(key, resolved);
    this.#modules.set(resolved, found);
    return resolved;
  }

  /** Also for a copy that a caller has made of a resolved class. */
  moduleOf(resolved: ResolvedClass): FoundModule | undefined {
    const original = this.#modules.has(resolved)
      ? resolved
      : this.#byExport.get(`${resolved.module}\n${resolved.exportName ?? MAIN_EXPORT}`);
    return original && this.#modules.get(original);
  }

  #read(wanted: readonly (readonly [FoundModule, string])[]): Problem | undefined {
    try {
      this.store.read(wanted);
      return undefined;
    } catch (cause) {
      const message = `TypeScript could not read ${displayPath(wanted[0]![0].module)}: ${describeThrown(cause)}`;
      return { code: "class-load-failed", message, cause };
    }
  }

  #exportFor({ found, exportName, orDefault }: Candidate): string {
    const names = this.store.module(found)?.exportNames;
    if (exportName === "default") return !names || names.has("default") ? MAIN_EXPORT : exportName;
    return orDefault && names && !names.has(exportName) && names.has("default") ? MAIN_EXPORT : exportName;
  }

  /** An export of JavaScript that builds its exports as it runs, and so has to be taken on trust. */
  #untyped(found: FoundModule, exportName: string): ExportModel {
    const name = shortName(found, exportName);
    const type: ObjectType = { kind: "object", id: `${found.file}#${exportName || "default"}`, name };
    const constructors: Signature[] = [{ parameters: [{ name: "args", type: UNTYPED, rest: true }], returns: type }];
    this.store.declare({ id: type.id, name, form: "class", supertypes: [], constructors, reflected: true });
    return { exportName, type, valueType: UNTYPED, constructors };
  }

  #noSuchExport({ name }: ClassReference, tried: readonly Candidate[]): Problem {
    const { found, exportName } = tried[0]!;
    const exportsOf = (candidate: Candidate): string[] => [...this.store.module(candidate.found)!.exportNames];
    const names = exportsOf(tried[0]!);
    const module = found.from === undefined ? displayPath(found.module) : found.module;
    if (exportName === MAIN_EXPORT)
      return { code: "unknown-export", message: `${module} exports nothing.`, subject: name };
    if (names.includes(exportName)) {
      return {
        code: "unknown-export",
        message: `${module} re-exports "${exportName}" from a module that cannot be found or lacks it.`,
        subject: name,
      };
    }
    const lacks = `${module} has no export "${exportName}".`;
    if (parseClassName(name).form === "dotted" && !tried[0]!.orDefault && !found.builtIn) {
      const advice = this.finder.dottedAdvice(name, tried.flatMap(exportsOf));
      return { code: "unknown-class", message: `Cannot find class "${name}": ${lacks}${advice}`, subject: name };
    }
    const listed = names.slice(0, MOST_EXPORTS_LISTED).join(", ") + (names.length > MOST_EXPORTS_LISTED ? ", …" : "");
    const others = names.length === 0 ? " It exports nothing." : ` It exports: ${listed}.`;
    const asDefault =
      names.includes("default") && !tried[0]!.orDefault
        ? ' For its default export, leave out the "#" and what follows.'
        : "";
    return {
      code: "unknown-export",
      message: lacks + (didYouMean(exportName, names) || others + asDefault),
      subject: name,
    };
  }
}
