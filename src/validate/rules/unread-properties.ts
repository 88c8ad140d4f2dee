// Spring Boot reads application.properties unasked. Here only auto-configuration does.
import path from "node:path";
import { AUTO_CONFIGURER } from "../../decorators/processing/auto-configuration";
import { beanMethodsOf } from "../../decorators/processing/bean-class";
import { PropertyKeys, type KeyMatch } from "../../decorators/processing/property-keys";
import { ANNOTATION_PROCESSOR, existingRegistrar } from "../../decorators/processors";
import type { Decoration } from "../../decorators/reading/decorations";
import { readerOf } from "../../decorators/reading/decorator-reader";
import { filePropertySource } from "../../definitions/application-properties";
import type { PropertySource } from "../../environment/property-sources";
import type { SourcePosition } from "../../errors/position";
import { ResourceLoader } from "../../resources/resource-loader";
import type { Analysis } from "../analysis-types";
import { Findings } from "../findings";

const NAMES = ["application.properties", "application.yml", "application.yaml"];

function unreadSources({ host }: Analysis, origin: string | undefined): PropertySource[] {
  const { classpath, limits, filesRead } = host.resources;
  const folders = [...classpath, ...(origin === undefined ? [] : [path.dirname(origin)])];
  // A loader and a reporter of their own, since these files are no part of the context.
  const aside = { ...host, resources: new ResourceLoader({ classpath: folders, limits }), problems: new Findings() };
  return NAMES.flatMap((name) => {
    const found = aside.resources.resolve(`classpath*:${name}`);
    if (!Array.isArray(found) || found.length === 0 || found.some((file) => filesRead.has(file))) return [];
    return filePropertySource(aside, found[0]!) ?? [];
  });
}

function decorationsOf({ context: { engine }, wiring, nodes }: Analysis): Decoration[] {
  const reader = readerOf(engine);
  return nodes.flatMap((node) => {
    const { instance: type, resolved } = wiring.shapeOf(node);
    if (type.kind !== "object" || node.definition.infrastructure) return [];
    const members = [...reader.members(type), ...(resolved ? beanMethodsOf(engine, { type, resolved }) : [])];
    const written = wiring.classes.declaration(type.id)?.constructors?.[0]?.parameters ?? [];
    const parameters = [...reader.constructorParameters(type, written), ...members.flatMap((one) => one.parameters)];
    return [...reader.ofClass(type).all, ...[...members, ...parameters].flatMap(({ decorations }) => decorations.all)];
  });
}

/** The keys of these sources that decorators ask for, each with the place that does. */
function* wantedFrom(
  analysis: Analysis,
  sources: readonly PropertySource[],
): Generator<readonly [KeyMatch | undefined, SourcePosition]> {
  for (const [key, position] of existingRegistrar(analysis.context.engine)?.conditions.unsetKeys ?? []) {
    yield [PropertyKeys.under(sources, key).exact, position];
  }
  for (const decoration of decorationsOf(analysis)) {
    const { name, position } = decoration;
    const bound =
      name === "ConfigurationProperties" ? PropertyKeys.under(sources, decoration.text("prefix")!) : undefined;
    for (const match of bound?.matches ?? []) yield [match, position];
    for (const [, key] of name === "Value" ? decoration.text("text")!.matchAll(/\$[{<]([^$:}>]+)/g) : []) {
      yield [PropertyKeys.under(sources, key!).exact, position];
    }
  }
}

export function check(analysis: Analysis): void {
  const { registry, environment } = analysis.host;
  const processor = registry.definitions.get(ANNOTATION_PROCESSOR);
  if (!processor || analysis.nodes.some(({ definition }) => definition.className === AUTO_CONFIGURER)) return;
  const sources = unreadSources(analysis, processor.origin);
  for (const [match, position] of sources.length > 0 ? wantedFrom(analysis, sources) : []) {
    if (!match || environment.containsProperty(match.key)) continue;
    const message = `${match.source.name} sets "${match.key}", but nothing reads that file. Add <context:auto-configuration/> or @EnableAutoConfiguration(), or name the file in @PropertySource().`;
    return analysis.warn({ code: "inactive-decorator", message, position });
  }
}
