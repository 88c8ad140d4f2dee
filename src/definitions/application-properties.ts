// The files that auto-configuration reads by convention: application.properties or .yml, and one of each for a profile.
import path from "node:path";
import type { PropertySource } from "../environment/property-sources";
import { relaxedNames, SYSTEM_ENVIRONMENT } from "../environment/system-sources";
import { BeansException } from "../errors/exceptions";
import { displayPath } from "../errors/format";
import { propertyFormatOf, readPropertyFile } from "../resources/property-files";
import type { DefinitionHost } from "./host";

/** An earlier one wins, as in Spring Boot. */
const EXTENSIONS = [".properties", ".yml", ".yaml"];
const PROFILES_KEY = "spring.profiles.active";

const loaded = new WeakSet<DefinitionHost>();

/** Unset where the file could not be read, which has been reported. */
export function filePropertySource(host: DefinitionHost, file: string, encoding?: string): PropertySource | undefined {
  try {
    const entries = readPropertyFile(host.resources, file, encoding);
    const spellings = propertyFormatOf(file) === "env" ? relaxedNames : (key: string): string[] => [key];
    const find = (key: string): ReturnType<typeof entries.get> =>
      entries.get(spellings(key).find((spelling) => entries.has(spelling)) ?? key);
    return {
      name: displayPath(file),
      getProperty: (key) => find(key)?.value,
      positionOf: (key) => find(key)?.position,
      keys: () => entries.keys(),
    };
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
