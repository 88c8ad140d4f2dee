import { exceptionFor } from "../errors/exceptions";
import { DEFAULT_LIMITS, type Limits } from "../errors/limits";
import { PlaceholderResolver, removeEscapes } from "./placeholders";
import { matchesProfiles, profileNames } from "./profiles";
import { findProperty, MutablePropertySources } from "./property-sources";
import { systemEnvironmentSource, systemPropertiesSource } from "./system-sources";

export interface EnvironmentOptions {
  /** Where there are none, `spring.profiles.active` decides. */
  readonly profiles?: readonly string[];
  /** These come before every other source, as Java's `-D` does. */
  readonly properties?: Readonly<Record<string, string | number | boolean>>;
  /** Its properties and profiles hold here too. */
  readonly parent?: Environment;
  readonly limits?: Limits;
}

const RESERVED_DEFAULT = "default";

/** Names, which may come as comma-separated lists. */
function checkedProfiles(given: readonly string[]): string[] {
  const names = given.flatMap((list) => list.split(",").map((name) => name.trim())).filter((name) => name !== "");
  const invalid = names.find((name) => profileNames(name)[0] !== name);
  if (invalid === undefined) return [...new Set(names)];
  const message = `"${invalid}" cannot be the name of a profile: it has a space or one of ! & | ( ) ; in it.`;
  throw exceptionFor({ code: "invalid-profile", message });
}

function recordOf(entries: Iterable<readonly [string, unknown]>): Record<string, string> {
  const record = Object.create(null) as Record<string, string>;
  for (const [key, value] of entries) if (value !== undefined) record[key] = String(value);
  return record;
}

/** The properties and profiles that a context runs under. */
export class Environment {
  readonly #sources = new MutablePropertySources();
  readonly #properties: Map<string, string>;
  readonly #limits: Limits;
  readonly #parent: Environment | undefined;
  #active: readonly string[];
  #default: readonly string[] | undefined;

  constructor({ profiles = [], properties = {}, parent, limits = DEFAULT_LIMITS }: EnvironmentOptions = {}) {
    this.#limits = limits;
    this.#parent = parent;
    this.#active = checkedProfiles(profiles);
    this.#properties = new Map(parent ? parent.#properties : []);
    for (const [key, value] of Object.entries(properties)) {
      if (value !== undefined && value !== null) this.#properties.set(key, String(value));
    }
    this.#sources.addLast(systemPropertiesSource(this.#properties));
    this.#sources.addLast(systemEnvironmentSource);
    for (const source of parent?.getPropertySources() ?? []) {
      if (!this.#sources.contains(source.name)) this.#sources.addLast(source);
    }
  }

  getPropertySources(): MutablePropertySources {
    return this.#sources;
  }

  containsProperty(key: string): boolean {
    return findProperty(this.#sources, key) !== undefined;
  }

  /** The value, with the placeholders inside it filled in. */
  getProperty(key: string): string | undefined;
  getProperty(key: string, defaultValue: string): string;
  getProperty(key: string, defaultValue?: string): string | undefined {
    const found = findProperty(this.#sources, key);
    return found ? this.#resolve(found.value, true, key) : defaultValue;
  }

  getRequiredProperty(key: string): string {
    const value = this.getProperty(key);
    if (value === undefined) throw exceptionFor(this.resolver().describeMissing({ key }));
    return value;
  }

  /** Placeholders that have no value stay as written. */
  resolvePlaceholders(text: string): string {
    return this.#resolve(text, false);
  }

  resolveRequiredPlaceholders(text: string): string {
    return this.#resolve(text, true);
  }

  getActiveProfiles(): string[] {
    const own = this.#active.length > 0 ? this.#active : this.#profilesFrom("spring.profiles.active");
    return [...new Set([...own, ...(this.#parent?.getActiveProfiles() ?? [])])];
  }

  setActiveProfiles(...profiles: string[]): void {
    this.#active = checkedProfiles(profiles);
  }

  addActiveProfile(profile: string): void {
    this.setActiveProfiles(...this.getActiveProfiles(), profile);
  }

  /** The profiles that hold while none is active. */
  getDefaultProfiles(): string[] {
    if (this.#default) return [...this.#default];
    const named = this.#profilesFrom("spring.profiles.default");
    return named.length > 0 ? named : (this.#parent?.getDefaultProfiles() ?? [RESERVED_DEFAULT]);
  }

  setDefaultProfiles(...profiles: string[]): void {
    this.#default = checkedProfiles(profiles);
  }

  /** Whether any of these holds. Each is a name, or an expression such as "prod & !eu". */
  acceptsProfiles(...expressions: string[]): boolean {
    const list = expressions.join(",");
    if (/^[\s,;]*$/.test(list)) throw exceptionFor({ code: "invalid-profile", message: "Name at least one profile." });
    const matches = matchesProfiles(list, (name) => this.isProfileActive(name));
    if (typeof matches !== "boolean") throw exceptionFor(matches);
    return matches;
  }

  /** @internal */
  isProfileActive(name: string): boolean {
    const active = this.getActiveProfiles();
    return (active.length > 0 ? active : this.getDefaultProfiles()).includes(name);
  }

  /** @internal */
  get systemProperties(): Record<string, string> {
    const source = systemPropertiesSource(this.#properties);
    return recordOf(Array.from(source.keys(), (key) => [key, source.getProperty(key)]));
  }

  /** @internal */
  get systemEnvironment(): Record<string, string> {
    return recordOf(Object.entries(process.env));
  }

  /** @internal For callers that report problems instead of throwing them. */
  resolver(): PlaceholderResolver {
    return new PlaceholderResolver([...this.#sources], this.#limits);
  }

  #profilesFrom(key: string): string[] {
    return checkedProfiles([this.getProperty(key, "")]);
  }

  #resolve(written: string, required: boolean, within?: string): string {
    const resolver = this.resolver();
    const { text, missing, problem } = resolver.resolve(written, within);
    if (problem) throw exceptionFor(problem);
    if (required && missing[0]) throw exceptionFor(resolver.describeMissing(missing[0]));
    return removeEscapes(text);
  }
}
