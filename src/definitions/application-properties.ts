// The files that auto-configuration reads by convention: application.properties or .yml, and one of each for a profile.
import path from "node:path";
import type { PropertySource } from "../environment/property-sources";
import { relaxedNames, SYSTEM_ENVIRONMENT, SYSTEM_PROPERTIES, variableFor } from "../environment/system-sources";
import { BeansException } from "../errors/exceptions";
import { displayPath } from "../errors/format";
import { propertyFormatOf, readPropertyFile } from "../resources/property-files";
import type { DefinitionHost } from "./host";

/** An earlier one wins, as in Spring Boot. */
const EXTENSIONS = [".properties", ".yml", ".yaml"];
const PROFILES_KEY = "spring.profiles.active";

const loaded = new WeakSet<DefinitionHost>();

const CANONICAL_KEY = /^[a-z\d.[\]-]+$/;

function uniform(key: string): string {
  return key.replace(/[-_]/g, "").toLowerCase();
}

/** As in Spring Boot, under auto-configuration a key in kebab case finds every spelling: app.my-feature finds app.myFeature. */
function relaxed(host: DefinitionHost, source: PropertySource): PropertySource {
  let byUniform: Map<string, string> | undefined;
  const spelling = (key: string): string => {
    if (!loaded.has(host) || !CANONICAL_KEY.test(key) || (source.getProperty(key) ?? null) !== null) return key;
    if (source.name === SYSTEM_ENVIRONMENT) return variableFor(uniform(key));
    byUniform ??= new Map(Array.from(source.keys?.() ?? [], (known) => [uniform(known), known]));
    return byUniform.get(uniform(key)) ?? key;
  };
  return {
    ...source,
    getProperty: (key) => source.getProperty(spelling(key)),
    positionOf: (key) => source.positionOf?.(spelling(key)),
  };
}

/** Unset where the file could not be read, which has been reported. */
export function filePropertySource(host: DefinitionHost, file: string, encoding?: string): PropertySource | undefined {
  try {
    const entries = readPropertyFile(host.resources, file, encoding);
    const spellings = propertyFormatOf(file) === "env" ? relaxedNames : (key: string): string[] => [key];
    const find = (key: string): ReturnType<typeof entries.get> =>
      entries.get(spellings(key).find((spelling) => entries.has(spelling)) ?? key);
    return relaxed(host, {
      name: displayPath(file),
      getProperty: (key) => find(key)?.value,
      positionOf: (key) => find(key)?.position,
      keys: () => entries.keys(),
    });
  } catch (error) {
    if (!(error instanceof BeansException)) throw error;
    return void host.problems.error(error.problem);
  }
}

function sourcesNamed(host: DefinitionHost, stem: string, origin: string | undefined): PropertySource[] {
  const folders = [...host.resources.classpath, ...(origin === undefined ? [] : [path.dirname(origin)])];
  return EXTENSIONS.flatMap((extension) => {
    const [file] = folders.flatMap((folder) => {
      const found = host.resources.resolve(stem + extension, path.join(folder, stem));
      return Array.isArray(found) ? found : [];
    });
    return (file !== undefined && filePropertySource(host, file)) || [];
  });
}

/** Adds them straight beneath the environment variables, once. `origin` is the file that asks, whose folder is tried last. */
export function loadApplicationProperties(host: DefinitionHost, origin: string | undefined): void {
  if (loaded.has(host)) return;
  loaded.add(host);
  const { environment } = host;
  const sources = environment.getPropertySources();
  for (const name of [SYSTEM_PROPERTIES, SYSTEM_ENVIRONMENT]) {
    const source = sources.get(name);
    if (source) sources.replace(name, relaxed(host, source));
  }
  const addOnTop = (added: readonly PropertySource[]): void => {
    for (const source of added.toReversed()) {
      if (sources.contains(SYSTEM_ENVIRONMENT)) sources.addAfter(SYSTEM_ENVIRONMENT, source);
      else sources.addLast(source);
    }
  };
  addOnTop(sourcesNamed(host, "application", origin));
  const active = environment.getActiveProfiles();
  for (const profile of active.length > 0 ? active : environment.getDefaultProfiles()) {
    const own = sourcesNamed(host, `application-${profile}`, origin);
    const culprit = own.find((source) => source.getProperty(PROFILES_KEY) !== undefined);
    if (culprit) {
      const message = `A profile's own file cannot set ${PROFILES_KEY}. Set it in application.properties or .yml.`;
      host.problems.error({ code: "invalid-profile", message, position: culprit.positionOf?.(PROFILES_KEY) });
    }
    addOnTop(own);
  }
}
