// The files that a configuration class brings in: properties, and bean files.
import { filePropertySource, loadApplicationProperties } from "../../definitions/application-properties";
import type { DocumentLoader } from "../../definitions/document-loader";
import { matchesProfiles } from "../../environment/profiles";
import type { Problem } from "../../errors/problem";
import type { Engine } from "../../factory/engine";
import type { Decoration } from "../reading/decorations";
import { fillPlaceholders } from "../scanning/scan-requests";

/** Every context that can process decorators has one. */
export function documentLoaderOf(engine: Engine): DocumentLoader {
  return (engine.containerObjects.get("beanwire#ApplicationContext") as { loader: DocumentLoader }).loader;
}

/** The file that a location is beside, if it is written as a relative path. Any other is on the classpath. */
export function relativeTo(location: string, { origin }: Decoration): string | undefined {
  return /^\.\.?[\\/]/.test(location) ? origin : undefined;
}

function findFiles(engine: Engine, written: string, decoration: Decoration): string[] | Problem {
  const location = fillPlaceholders(engine, written);
  if (typeof location !== "string") return location;
  const { resources } = engine.host;
  const onClasspath = resources.resolve(location);
  const beside = resources.resolve(location, decoration.origin);
  const tried = relativeTo(location, decoration) ? [beside, onClasspath] : [onClasspath, beside];
  return tried.find((found) => Array.isArray(found) && found.length > 0) ?? tried[0]!;
}

export class PropertyFiles {
  /** The name of the source that was added last, which the next one wins over. */
  #latest: string | undefined;

  constructor(private readonly engine: Engine) {}

  add(decoration: Decoration): void {
    const { host } = this.engine;
    const sources = host.environment.getPropertySources();
    for (const location of decoration.texts("locations")) {
      const files = findFiles(this.engine, location, decoration);
      if (!Array.isArray(files) && !decoration.flag("ignoreResourceNotFound")) {
        host.problems.error({ ...files, position: decoration.position });
      }
      for (const file of Array.isArray(files) ? files : []) {
        const source = filePropertySource(host, file, decoration.text("encoding"));
        if (!source) continue;
        if (this.#latest !== undefined && sources.contains(this.#latest)) sources.addBefore(this.#latest, source);
        else sources.addLast(source);
        this.#latest = source.name;
      }
    }
  }

  addApplicationProperties({ position }: Decoration): void {
    const { host } = this.engine;
    const settled = (): string[] =>
      [...documentLoaderOf(this.engine).documents.values()]
        .flatMap(({ statements }) => statements)
        .flatMap((one) => (one.kind === "profile" ? [one.expression] : []))
        .filter((expression) => isActive(this.engine, expression));
    const before = settled();
    loadApplicationProperties(host, position.file);
    if (before.join() === settled().join()) return;
    const message =
      "application.properties changes the active profiles, but the <beans profile> blocks of the bean files were settled before this class was found. Put <context:auto-configuration/> in the bean file instead.";
    host.problems.error({ code: "invalid-profile", message, position });
  }
}

function isActive({ host }: Engine, expression: string): boolean {
  return matchesProfiles(expression, (name) => host.environment.isProfileActive(name)) === true;
}
