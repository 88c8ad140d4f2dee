import { exceptionFor } from "../../errors/exceptions";
import { displayPath } from "../../errors/format";
import { didYouMean } from "../../errors/suggest";
import type { ResolvedClass } from "../class-source";
import type { FoundModule } from "../finding/module-files";
import type { TypeDeclaration } from "../model";
import { mainExport, namedExport } from "./exported-values";
import type * as StaleBuild from "./stale-build";
import { statOf } from "../observed-files";

/** Takes exports out of loaded modules, and sees that they are what the types promised. */
export class ExportLoader {
  readonly #stale = new Map<FoundModule, boolean>();
  readonly #warned = new Set<FoundModule>();

  exportOf(
    module: unknown,
    found: FoundModule,
    resolved: ResolvedClass,
    declaration: TypeDeclaration | undefined,
  ): unknown {
    const { exportName, name, valueType } = resolved;
    const exported = exportName === undefined ? { value: mainExport(module) } : namedExport(module, exportName);
    if (valueType) this.#checkBuild(found, exported, resolved, declaration);
    if (exported && (exported.value !== undefined || valueType?.kind !== "class")) return exported.value;
    const file = displayPath(found.file);
    const message = !valueType
      ? `${name} is only a type, so ${file} has no value for it.`
      : exported
        ? `${file} has not defined ${name} yet, because it is still running. Start the context after the class is defined.`
        : `${file} has no export "${exportName}" when it is run.${didYouMean(exportName!, Object.keys(Object(module) as object))}`;
    throw exceptionFor({ code: "class-load-failed", message });
  }

  #checkBuild(
    found: FoundModule,
    exported: { value: unknown } | undefined,
    { name }: ResolvedClass,
    declaration: TypeDeclaration | undefined,
  ): void {
    const { source, file } = found;
    if (source === undefined) return;
    const staleBuild = (): typeof StaleBuild => require("./stale-build") as typeof StaleBuild;
    if (!this.#stale.has(found)) {
      // Dates prove nothing, as a checkout or a copy sets them. They only say when a comparison is worth its time.
      const isOlder = (statOf(file)?.mtimeMs ?? 0) < (statOf(source)?.mtimeMs ?? 0);
      this.#stale.set(found, isOlder && staleBuild().differsFromSource(file, source));
    }
    if (!this.#stale.get(found)) return;
    const { disagreement, staleMessage } = staleBuild();
    const detail = exported ? declaration && disagreement(exported.value, declaration) : `it does not export ${name}`;
    if (detail) throw exceptionFor({ code: "class-load-failed", message: staleMessage(source, file, detail) });
    if (!this.#warned.has(found)) process.emitWarning(staleMessage(source, file), { code: "BEANWIRE_STALE_BUILD" });
    this.#warned.add(found);
  }
}
