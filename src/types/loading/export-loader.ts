import { exceptionFor } from "../../errors/exceptions";
import { displayPath } from "../../errors/format";
import { didYouMean } from "../../errors/suggest";
import type { ResolvedClass } from "../class-source";
import type { FoundModule, ModuleFiles } from "../finding/module-files";
import { isOwnFile } from "../finding/own-package";
import { isInPackage, isTypeScript } from "../finding/paths";
import type { ModelStore } from "../model-store";
import { statOf } from "../observed-files";
import { mainExport, namedExport } from "./exported-values";
import type * as StaleBuild from "./stale-build";

type Exported = { readonly value: unknown } | undefined;

function staleBuild(): typeof StaleBuild {
  return require("./stale-build") as typeof StaleBuild;
}

function lagging(source: string, build: string): string {
  return `${displayPath(build)} is older than ${displayPath(source)}, which its types come from`;
}

/** Takes exports out of loaded modules, and sees that they are what the types promised. */
export class ExportLoader {
  /** From a source to its build, where that lags behind. */
  readonly #stale = new Map<string, string>();
  readonly #checked = new Set<string>();
  #checkedVersion = 0;

  constructor(
    private readonly store: ModelStore,
    private readonly files: ModuleFiles,
  ) {}

  exportOf(module: unknown, found: FoundModule, resolved: ResolvedClass): unknown {
    const { exportName, name, valueType } = resolved;
    const exported = exportName === undefined ? { value: mainExport(module) } : namedExport(module, exportName);
    if (valueType && found.source !== undefined) this.#checkBuild(found.source, found.file, exported, resolved);
    if (exported && (exported.value !== undefined || valueType?.kind !== "class")) return exported.value;
    const file = displayPath(found.file);
    const message = !valueType
      ? `${name} is only a type, so ${file} has no value for it.`
      : exported
        ? `${file} has not defined ${name} yet, because it is still running. Start the context after the class is defined.`
        : `${file} has no export "${exportName}" when it is run.${didYouMean(exportName!, Object.keys(Object(module) as object))}`;
    throw exceptionFor({ code: "class-load-failed", message });
  }

  #checkBuild(source: string, build: string, exported: Exported, { name, type }: ResolvedClass): void {
    this.#findStale([source, build]);
    if (this.#stale.size === 0) return;
    const declaration = type?.kind === "object" ? this.store.declarations.get(type.id) : undefined;
    const found = exported
      ? declaration && staleBuild().disagreement(exported.value, declaration, this.#stale)
      : this.#stale.has(source) && { source, detail: `it does not export ${name}` };
    if (!found) return;
    const message = `${lagging(found.source, this.#stale.get(found.source)!)}, and ${found.detail}. Build it again.`;
    throw exceptionFor({ code: "class-load-failed", message });
  }

  /** Among all the sources that types came from, since a base class or an enum matters as much as the bean's own file. */
  #findStale(loaded: StaleBuild.BuiltFile): void {
    if (this.#checkedVersion === this.store.version && this.#checked.has(loaded[0])) return;
    const sources = this.#checkedVersion === this.store.version ? [] : [...this.store.files].filter(isTypeScript);
    this.#checkedVersion = this.store.version;
    const suspects = [loaded[0], ...sources].flatMap((source): StaleBuild.BuiltFile[] => {
      if (this.#checked.has(source) || isInPackage(source) || isOwnFile(source)) return [];
      this.#checked.add(source);
      const build = source === loaded[0] ? loaded[1] : this.files.buildOf(source);
      // Dates prove nothing, as a checkout or a copy sets them. They only say when a comparison is worth its time.
      return build && (statOf(build)?.mtimeMs ?? 0) < (statOf(source)?.mtimeMs ?? 0) ? [[source, build]] : [];
    });
    const stale = suspects.length > 0 ? staleBuild().differing(suspects) : [];
    for (const [source, build] of stale) this.#stale.set(source, build);
    if (stale.length === 0) return;
    const others = stale.length > 1 ? ` The same goes for ${stale.length - 1} more.` : "";
    process.emitWarning(`${lagging(...stale[0]!)}, and may differ from it.${others} Build it again.`, {
      code: "BEANWIRE_STALE_BUILD",
    });
  }
}
