// Works the context out in every way that it may run, so that the recording holds all that it can need.
import path from "node:path";
import { INTERNAL } from "../factory/options";
import { defaultClasspath } from "../resources/resource-loader";
import type { ClassReference } from "../types/class-source";
import type { Annotation, AnnotationArgument } from "../types/model";
import { analyze, type Analysis, type AnalysisOptions } from "../validate/analysis";
import { classReferences } from "../wiring/class-references";
import { runProfiles, statementsIn, type ProfileRun } from "./profile-runs";
import { Recording } from "./recording";

/** It converts to most types, and parses inside an expression. */
const STAND_IN = "0";

export interface Survey {
  readonly locations: readonly string[];
  readonly recording: Recording;
  readonly runs: readonly ProfileRun[];
  /** Those of the runs, and those made with stand-ins for missing properties. */
  readonly analyses: readonly Analysis[];
}

/** Every string inside a JSON value. */
export function stringsIn(data: unknown): string[] {
  if (typeof data === "string") return [data];
  return typeof data === "object" && data !== null ? Object.values(data).flatMap(stringsIn) : [];
}

/** These and the ones that they are composed of or given. */
export function allAnnotations(annotations: readonly Annotation[] = []): Annotation[] {
  return annotations.flatMap((annotation) => [
    annotation,
    ...allAnnotations(annotation.composedOf),
    ...allAnnotations(argumentsOf(annotation).flatMap((one) => (one.kind === "annotation" ? [one.annotation] : []))),
  ]);
}

/** Nested ones too. */
export function argumentsOf({ args }: Annotation): AnnotationArgument[] {
  const all = [...args];
  for (const one of all) {
    if (one.kind === "array") all.push(...one.items);
    else if (one.kind === "object") all.push(...one.entries.map(([, entry]) => entry));
  }
  return all;
}

function profileDecorators({ declarationsAsked, project }: Recording): string[] {
  const declarations = [...declarationsAsked].map((id) => project.declaration(id)!);
  const annotations = declarations
    .flatMap((declaration) => [declaration, ...(declaration.members ?? [])])
    .flatMap((place) => allAnnotations(place.annotations));
  return annotations
    .filter(({ id }) => id === "beanwire#Profile")
    .flatMap(argumentsOf)
    .flatMap((one) => (one.kind === "value" && typeof one.value === "string" ? [one.value] : []));
}

/** Classes that no run made a bean of: an abstract parent's, an overridden bean's, a component's whose condition failed. */
function recordDormantClasses({ classes, discoveries }: Recording, analyses: readonly Analysis[]): void {
  const documents = new Map(analyses.flatMap(({ loader }) => [...loader.documents]));
  const written = [...documents.values()]
    .flatMap(({ statements }) => [...statementsIn(statements)])
    .flatMap(([one]) => (one.kind === "bean" && one.definition.className ? [one.definition] : []))
    .map(({ className, origin }): ClassReference => ({ name: className!, origin }));
  const discovered = stringsIn([...discoveries.values()])
    .filter((name) => path.isAbsolute(name) && /#[^\\/]+$/.test(name))
    .map((name) => ({ name }));
  const references = [...written, ...discovered, ...analyses.flatMap(({ wiring }) => classReferences(wiring))];
  classes.prepare(references);
  for (const reference of references) classes.resolve(reference);
}

export function survey(locations: readonly string[], options: AnalysisOptions): Survey {
  const recording = new Recording(options.classpath ?? defaultClasspath());
  const analyses: Analysis[] = [];
  const analyzeWith = (changes: AnalysisOptions): Analysis => {
    analyses.push(analyze(locations, { ...options, ...changes, [INTERNAL]: { classSource: () => recording.classes } }));
    return analyses.at(-1)!;
  };
  const analyzeUnder = (profiles: readonly string[]): Analysis => {
    const analysis = analyzeWith({ profiles });
    // A text whose placeholder has no value is not converted or evaluated, which would hide the classes that it needs.
    const missing = analysis.errors.filter(({ code, subject }) => code === "unresolved-placeholder" && subject);
    const standIns = Object.fromEntries(missing.map(({ subject }) => [subject!, STAND_IN]));
    if (missing.length > 0) analyzeWith({ profiles, properties: { ...standIns, ...options.properties } });
    return analysis;
  };
  const runs = runProfiles(options.profiles ?? [], analyzeUnder, () => profileDecorators(recording));
  recordDormantClasses(recording, analyses);
  return { locations, recording, runs, analyses };
}
