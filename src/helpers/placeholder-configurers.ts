import { applyPlaceholders } from "../definitions/placeholders";
import type { PropertySource } from "../environment/property-sources";
import { exactVariablesSource, relaxedNames, SYSTEM_PROPERTIES } from "../environment/system-sources";
import { didYouMean } from "../errors/suggest";
import { watchHiddenProperties } from "./hidden-properties";
import { hostsWithUnreadFiles, PropertyResourceConfigurer, type PropertySet } from "./properties-loader";

const MODE_PREFIX = "SYSTEM_PROPERTIES_MODE_";
/** By Spring's numbers. */
const MODES = ["NEVER", "FALLBACK", "OVERRIDE"].map((mode) => MODE_PREFIX + mode);

function sourceOf({ name, format, entries }: PropertySet): PropertySource {
  // A .env file stands in for the environment, so DB_HOST in it supplies db.host.
  const find = (key: string): ReturnType<typeof entries.get> =>
    entries.get(format === "env" ? (relaxedNames(key).find((variable) => entries.has(variable)) ?? key) : key);
  return {
    name,
    getProperty: (key) => find(key)?.value,
    positionOf: (key) => find(key)?.position,
    keys: () => entries.keys(),
  };
}

/** Fills in the placeholders of every definition. */
export abstract class PlaceholderConfigurerSupport extends PropertyResourceConfigurer {
  readonly resolvesPlaceholders = true;
  placeholderPrefix: string = "${";
  placeholderSuffix: string = "}";
  /** Null: placeholders have no defaults. */
  valueSeparator: string | null = ":";
  trimValues: boolean = false;
  /** The text that stands for null. */
  nullValue?: string;
  ignoreUnresolvablePlaceholders: boolean = false;

  postProcessBeanFactory(): void {
    const { host } = this;
    const { sets, complete } = this.load();
    const own = sets.map(sourceOf).reverse();
    applyPlaceholders(host, {
      sources: this.searchOrder(own),
      prefix: this.placeholderPrefix ?? undefined,
      suffix: this.placeholderSuffix ?? undefined,
      separator: this.valueSeparator,
      trimValues: this.trimValues,
      nullValue: this.nullValue,
      ignoreUnresolvable: this.ignoreUnresolvablePlaceholders,
      incomplete: !complete || hostsWithUnreadFiles.has(host),
      except: this.ownName,
      onUse: host.problems.thorough ? watchHiddenProperties(host, own) : undefined,
    });
  }

  /** @internal Puts the configurer's own sources among the environment's. */
  protected abstract searchOrder(own: readonly PropertySource[]): readonly PropertySource[];
}

/** What `<context:property-placeholder>` defines: the environment first, then the files. */
export class PropertySourcesPlaceholderConfigurer extends PlaceholderConfigurerSupport {
  /** Searched instead of the environment and the files. */
  propertySources?: Iterable<PropertySource>;

  /** @internal */
  protected searchOrder(own: readonly PropertySource[]): readonly PropertySource[] {
    if (this.propertySources) return [...this.propertySources];
    const environment = this.host.environment.getPropertySources();
    return this.localOverride ? [...own, ...environment] : [...environment, ...own];
  }
}

/** Spring's older configurer: the files first, then system properties and variables of exactly the key's name. */
export class PropertyPlaceholderConfigurer extends PlaceholderConfigurerSupport {
  static readonly SYSTEM_PROPERTIES_MODE_NEVER = 0;
  static readonly SYSTEM_PROPERTIES_MODE_FALLBACK = 1;
  static readonly SYSTEM_PROPERTIES_MODE_OVERRIDE = 2;

  systemPropertiesModeName: string = "SYSTEM_PROPERTIES_MODE_FALLBACK";
  searchSystemEnvironment: boolean = true;

  setSystemPropertiesMode(mode: number): void {
    this.systemPropertiesModeName = MODES[mode] ?? String(mode);
  }

  /** @internal */
  protected searchOrder(own: readonly PropertySource[]): readonly PropertySource[] {
    const properties = this.host.environment.getPropertySources().get(SYSTEM_PROPERTIES);
    const system = [
      ...(properties ? [properties] : []),
      ...(this.searchSystemEnvironment ? [exactVariablesSource] : []),
    ];
    const written = String(this.systemPropertiesModeName);
    const mode = written.toUpperCase().replace(MODE_PREFIX, "");
    if (mode === "NEVER") return own;
    if (mode === "OVERRIDE") return [...system, ...own];
    if (mode !== "FALLBACK") {
      const mend = didYouMean(written, MODES) || ` It is one of ${MODES.join(", ")}, or 0 to 2.`;
      const position = this.placeOf(["systemPropertiesMode", "systemPropertiesModeName"]);
      const message = `"${written}" is no system properties mode.${mend}`;
      this.host.problems.error({ code: "invalid-value", message, position });
    }
    return [...own, ...system];
  }
}
