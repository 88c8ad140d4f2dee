import { DefinitionRewriter } from "../definitions/rewrite";
import { exceptionFor } from "../errors/exceptions";
import type { SourcePosition } from "../errors/position";
import type { Problem, ProblemReporter } from "../errors/problem";
import type { Engine } from "../factory/engine";
import type { BeanNode } from "../wiring/plan";

const PLACEHOLDER_CODES = new Set(["unresolved-placeholder", "circular-placeholder"]);

/** Keeps a placeholder's error back until the bean that has the placeholder is needed. */
export class PutOffPlaceholders implements ProblemReporter {
  readonly thorough = false;
  /** Set while its definitions are being read and filled in. */
  engine: Engine | undefined;
  readonly #problems = new Map<SourcePosition | undefined, Problem>();
  #owners: { readonly version: number; readonly byPosition: ReadonlyMap<SourcePosition, string> } | undefined;

  constructor(private readonly reporter: ProblemReporter) {}

  error(problem: Problem): void {
    const { code, position } = problem;
    if (!PLACEHOLDER_CODES.has(code) || !position || !this.#isInUnbuiltBean(position)) this.reporter.error(problem);
    else if (!this.#problems.has(position)) this.#problems.set(position, problem);
  }

  warn(problem: Problem): void {
    this.reporter.warn(problem);
  }

  throwFor({ name, definition }: BeanNode, { host }: Engine): void {
    if (host.unresolved.size === 0) return;
    const search = new DefinitionRewriter((text, position) => {
      if (!host.unresolved.has(text)) return undefined;
      // A mistake inside a property's value is reported only for the first bean that uses the property.
      const message = `A placeholder of the bean "${name}" has no value, or refers to itself.`;
      throw exceptionFor(this.#problems.get(position) ?? { code: "unresolved-placeholder", message, position });
    }, host.limits);
    search.changesTo(definition);
  }

  /** The location of an import or of a properties file is not, and concerns every bean. */
  #isInUnbuiltBean(position: SourcePosition): boolean {
    const { engine } = this;
    if (!engine) return false;
    const { registry, limits } = engine.host;
    if (this.#owners?.version !== registry.version) {
      const byPosition = new Map<SourcePosition, string>();
      for (const [name, definition] of registry.definitions) {
        new DefinitionRewriter((_, at) => void (at && byPosition.set(at, name)), limits).changesTo(definition);
      }
      this.#owners = { version: registry.version, byPosition };
    }
    const owner = this.#owners.byPosition.get(position);
    const record = owner === undefined ? undefined : engine.existingRecord(owner);
    return owner !== undefined && (!record || record.given || !(record.ready || record.creation));
  }
}
