// Puts what was recorded and selected into the form that the runtime opens.
import { encodeWithLines } from "../definitions/document-codec";
import type { StoredContext, StoredDeclaration, StoredExport } from "../runtime/compiled/stored-context";
import type { ResolvedClass } from "../types/class-source";
import { annotationsIn } from "./annotations";
import type { NamedType } from "./named-types";
import type { PortablePaths } from "./portable-paths";
import type { Project } from "./recording";
import { isUsersType, type Selection } from "./selection";
import type { Import, Specifiers } from "./specifiers";
import type { Survey } from "./survey";

const PATH_FIELDS = new Set(["id", "inheritedFrom", "file", "classId"]);

export interface Ingredients {
  readonly survey: Survey;
  readonly selection: Selection;
  readonly namedTypes: readonly NamedType[];
  readonly specifiers: Specifiers;
  readonly paths: PortablePaths;
}

export interface Stored {
  readonly context: StoredContext;
  /** One for each of the context's first files. */
  readonly specifiers: readonly string[];
}

/** A copy of a part of the type model with portable paths. Only decorators' errors point into the user's code. */
function portable<T>(part: T, paths: PortablePaths, withPositions: boolean): T {
  const replace = (key: string, value: unknown): unknown => {
    if (key === "position" && !withPositions) return undefined;
    return PATH_FIELDS.has(key) && typeof value === "string" ? paths.of(value) : value;
  };
  return JSON.parse(JSON.stringify(part, replace)) as T;
}

function mapStrings(data: unknown, change: (text: string) => string): unknown {
  if (typeof data === "string") return change(data);
  if (typeof data !== "object" || data === null) return data;
  if (Array.isArray(data)) return data.map((item) => mapStrings(item, change));
  return Object.fromEntries(Object.entries(data).map(([key, item]) => [change(key), mapStrings(item, change)]));
}

function storeDeclaration(project: Project, id: string, withMembers: boolean, paths: PortablePaths): StoredDeclaration {
  const { members, position, ...outline } = project.declaration(id)!;
  const declaration = withMembers ? { ...outline, members } : outline;
  const dottedNames = isUsersType(id) ? project.dottedNames(id) : [];
  return {
    ...portable(declaration, paths, annotationsIn(declaration).length > 0),
    position: position && { file: paths.of(position.file), line: position.line, column: position.column },
    dottedNames: dottedNames.length > 0 ? dottedNames : undefined,
  };
}

function storeExport(resolved: ResolvedClass, file: number, { survey, selection, paths }: Ingredients): StoredExport {
  const { name, exportName = "", builtIn, type, valueType, constructors, statics, signatures } = resolved;
  const declared = type?.kind === "object" && !type.args ? survey.recording.project.declaration(type.id) : undefined;
  const isPlainClass =
    valueType?.kind === "class" && declared?.constructors === constructors && selection.declarations.has(declared.id);
  const isUnused = !selection.named.has(resolved) && type?.kind === "object" && !selection.declarations.has(type.id);
  if (isUnused) return portable({ name, file, type }, paths, false);
  const stored: StoredExport = {
    name,
    file,
    exportName: exportName === name ? undefined : exportName,
    builtIn: builtIn || undefined,
    ...(isPlainClass ? { classId: declared.id } : { type, valueType, constructors }),
    statics: statics.length > 0 ? statics : undefined,
    signatures,
  };
  return portable(
    stored,
    paths,
    statics.some(({ annotations }) => annotations?.length),
  );
}

/** Each export that is kept, with its import where it has one. */
function chooseImports({ selection, specifiers, namedTypes }: Ingredients): Map<ResolvedClass, Import | undefined> {
  const imports = new Map(Array.from(selection.named, (one) => [one, specifiers.importOf(one, true)]));
  for (const one of selection.recognized) {
    const found = imports.has(one) ? undefined : specifiers.importOf(one, false);
    if (found) imports.set(one, found);
  }
  for (const { resolved } of namedTypes) if (!imports.has(resolved)) imports.set(resolved, undefined);
  return imports;
}

export function store(ingredients: Ingredients, settings: StoredContext["settings"]): Stored {
  const { survey, selection, namedTypes, paths } = ingredients;
  const { recording, analyses } = survey;
  const { loader, host } = analyses[0]!;
  const documents = [...new Map(analyses.flatMap((analysis) => [...analysis.loader.documents])).values()].map(
    (document) => encodeWithLines(document, (file) => paths.of(file)),
  );
  // A document's text is never changed, so what is looked up by such a text must not be either.
  const written = new Set(documents.flatMap(({ cells }) => cells));
  const key = (text: string): string => (written.has(text) ? text : paths.of(text));
  const orNull = (file: string | undefined): string | null => (file === undefined ? null : paths.of(file));

  const imports = chooseImports(ingredients);
  const specifiers = new Map(
    [...imports.values()].flatMap((one) => (one?.specifier ? [[one.file, one.specifier]] : [])),
  );
  const fileOf = (one: ResolvedClass): string => imports.get(one)?.file ?? one.module!;
  const files = [...new Set([...specifiers.keys(), ...Array.from(imports.keys(), fileOf)])];
  const fileNumbers = new Map(files.map((file, index) => [file, index]));
  const exportNumbers = new Map(Array.from(imports.keys(), (one, index) => [one, index]));

  const names = new Map(Array.from(recording.names, ([origin, known]) => [origin, new Map(known)]));
  for (const { reference, resolved } of namedTypes) {
    names.set(reference.origin, (names.get(reference.origin) ?? new Map()).set(reference.name, resolved));
  }
  const located = new Map(analyses.flatMap((one) => one.loader.located).map((one) => [`${one[0]}\n${one[1]}`, one]));
  const rootLocations = loader.located.filter(([location]) => survey.locations.includes(location));

  const context: StoredContext = {
    roots: rootLocations.flatMap(([, relativeTo, found]) => (relativeTo ? [] : found.map((file) => paths.of(file)))),
    classpath: host.resources.classpath.map((folder) => paths.of(folder)),
    settings,
    documents,
    located: Array.from(located.values(), ([location, relativeTo, found]) => [
      key(location),
      orNull(relativeTo),
      found.map((file) => paths.of(file)),
    ]),
    files: files.map((file) => paths.of(file)),
    exports: Array.from(imports.keys(), (one) => storeExport(one, fileNumbers.get(fileOf(one))!, ingredients)),
    names: Array.from(names, ([origin, known]) => [
      orNull(origin),
      Array.from(known, ([name, one]) => [key(name), exportNumbers.get(one)!]),
    ]),
    declarations: Array.from(selection.declarations, ([id, full]) =>
      storeDeclaration(recording.project, id, full, paths),
    ),
    discoveries: Array.from(recording.discoveries, ([question, answer]) =>
      answer === undefined ? [paths.of(question)] : [paths.of(question), mapStrings(answer, (text) => paths.of(text))],
    ),
  };
  return { context, specifiers: [...specifiers.values()] };
}
