import { exceptionFor } from "../errors/exceptions";
import type { SourcePosition } from "../errors/position";
import type { ProblemReporter, RelatedPlace } from "../errors/problem";
import { didYouMean } from "../errors/suggest";
import { BeanDefinition } from "./bean-definition";

export const SCOPED_TARGET_PREFIX = "scopedTarget.";

export interface Alias {
  readonly name: string;
  readonly position: SourcePosition | undefined;
}

function earlierPlace(message: string, position: SourcePosition | undefined): RelatedPlace[] {
  return position ? [{ message, position }] : [];
}

/** The definitions and aliases of one factory, in the order of their registration. */
export class DefinitionRegistry {
  allowOverriding = true;
  /** Goes up at each change, so that whatever was derived from the definitions knows when it is stale. */
  version = 0;
  /** Called at each change, with the name whose meaning changed if it was a single one. */
  onChange: ((name?: string) => void) | undefined;
  /** The names that only an inactive profile defines, each with that profile, to explain why they are missing. */
  readonly dormant = new Map<string, string>();
  readonly #definitions = new Map<string, BeanDefinition>();
  readonly #aliases = new Map<string, Alias>();
  readonly #nextNumber = new Map<string, number>();
  #aliasesByName: Map<string, string[]> | undefined;

  constructor(private readonly problems: ProblemReporter) {}

  get definitions(): ReadonlyMap<string, BeanDefinition> {
    return this.#definitions;
  }

  get aliases(): ReadonlyMap<string, Alias> {
    return this.#aliases;
  }

  /** Says that definitions were edited in place. */
  touch(): void {
    this.#changed();
  }

  register(name: string, definition: BeanDefinition): void {
    if (definition.scopedProxy) return this.#registerScopedProxy(name, definition);
    const earlier = this.#definitions.get(name);
    if (earlier && !this.#mayOverride(name, earlier, definition)) return;
    this.#definitions.set(name, definition);
    this.#changed(name);
  }

  remove(name: string): void {
    this.require(name);
    this.#definitions.delete(name);
    this.#changed(name);
  }

  /** Puts these definitions straight after another, as if they had been registered there. */
  moveAfter(anchor: string, names: readonly string[]): void {
    const moved = new Set(names);
    const all = new Map(this.#definitions);
    this.#definitions.clear();
    for (const name of all.keys()) {
      if (!moved.has(name)) this.#definitions.set(name, all.get(name)!);
      if (name === anchor) for (const one of names) this.#definitions.set(one, all.get(one)!);
    }
    this.touch();
  }

  require(name: string): BeanDefinition {
    const definition = this.#definitions.get(name);
    if (definition) return definition;
    const message = `No bean is named "${name}".${didYouMean(name, this.#definitions.keys())}`;
    throw exceptionFor({ code: "unknown-bean", message, subject: name });
  }

  registerAlias(name: string, alias: string, position?: SourcePosition): void {
    const earlier = this.#aliases.get(alias);
    if (earlier?.name === name) return;
    if (alias === name) return this.removeAlias(alias);
    if (earlier && !this.allowOverriding) {
      const message = `The alias "${alias}" already stands for "${earlier.name}", and overriding is switched off.`;
      const related = earlierPlace("first given here", earlier.position);
      return this.problems.error({ code: "invalid-alias", message, position, related });
    }
    for (let next: string | undefined = name; next !== undefined; next = this.#aliases.get(next)?.name) {
      if (next !== alias) continue;
      const message = `"${alias}" cannot be an alias of "${name}", because "${name}" is already an alias of "${alias}".`;
      return this.problems.error({ code: "invalid-alias", message, position });
    }
    this.#aliases.set(alias, { name, position });
    this.#aliasesByName = undefined;
    this.#changed(alias);
  }

  removeAlias(alias: string): void {
    if (!this.#aliases.delete(alias)) return;
    this.#aliasesByName = undefined;
    this.#changed(alias);
  }

  /** The name at the end of a chain of aliases. As in Spring, an alias hides a definition of the same name. */
  canonicalName(name: string): string {
    let current = name;
    for (let alias = this.#aliases.get(current); alias; alias = this.#aliases.get(current)) current = alias.name;
    return current;
  }

  /** Every alias that leads to a canonical name. */
  aliasesOf(name: string): readonly string[] {
    if (!this.#aliasesByName) {
      this.#aliasesByName = new Map();
      for (const alias of this.#aliases.keys()) {
        const target = this.canonicalName(alias);
        const known = this.#aliasesByName.get(target);
        if (known) known.push(alias);
        else this.#aliasesByName.set(target, [alias]);
      }
    }
    return this.#aliasesByName.get(name) ?? [];
  }

  isNameInUse(name: string): boolean {
    return this.#definitions.has(name) || this.#aliases.has(name);
  }

  /** The first free name of the form "base#0". */
  generateName(base: string): string {
    let number = this.#nextNumber.get(base) ?? 0;
    while (this.#definitions.has(`${base}#${number}`)) number++;
    this.#nextNumber.set(base, number);
    return `${base}#${number}`;
  }

  #changed(name?: string): void {
    this.version++;
    this.onChange?.(name);
  }

  #mayOverride(name: string, earlier: BeanDefinition, { position }: BeanDefinition): boolean {
    const related = earlierPlace("first defined here", earlier.position);
    if (!this.allowOverriding) {
      const message = `The bean "${name}" is already defined, and overriding is switched off.`;
      this.problems.error({ code: "duplicate-bean", message, position, related, subject: name });
      return false;
    }
    // A file that is imported twice overrides its own beans, which changes nothing.
    const samePlace = (): boolean =>
      position?.file === earlier.position?.file && position?.line === earlier.position?.line;
    if (this.problems.thorough && !earlier.infrastructure && !samePlace()) {
      const message = `This definition of "${name}" overrides an earlier one.`;
      this.problems.warn({ code: "bean-overridden", message, position, related, subject: name });
    }
    return true;
  }

  #registerScopedProxy(name: string, definition: BeanDefinition): void {
    const { position, primary, autowireCandidate, qualifiers } = definition;
    const targetName = SCOPED_TARGET_PREFIX + name;
    const target = Object.assign(definition.clone(), { scopedProxy: false, autowireCandidate: false, primary: false });
    const proxy = Object.assign(new BeanDefinition(), { position, primary, autowireCandidate, qualifiers });
    proxy.element = "aop:scoped-proxy";
    proxy.value = { kind: "ref", name: targetName, deferred: true, position };
    proxy.product = true;
    this.register(targetName, target);
    this.register(name, proxy);
  }
}
