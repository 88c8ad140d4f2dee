// A component scan: from base packages and filters to the names of classes. None of them is loaded.
import { plainPosition, type SourcePosition } from "../../errors/position";
import { isProblem, type Problem } from "../../errors/problem";
import type { Engine } from "../../factory/engine";
import type { ClassSource } from "../../types/class-source";
import { discover } from "../../types/discovery";
import type { ObjectType, TypeDeclaration } from "../../types/model";
import { ancestorsOf, declarationOf } from "../../types/relations";
import { unreadableBuild } from "../processing/readable-classes";
import { flatten, ownAnnotation, ownAnnotations } from "../reading/flatten";
import { STEREOTYPES } from "../reading/grammar";
import { projectFiles } from "./lazy-project-files";
import type { ModuleListing } from "./project-files";

/** `value` is a decorator's name, a type's id or a regular expression. */
export interface Filter {
  readonly type: "annotation" | "assignable" | "regex";
  readonly value: string;
}

export interface ScanRequest {
  readonly basePackages: readonly string[];
  readonly origin: string | undefined;
  readonly include: readonly Filter[];
  readonly exclude: readonly Filter[];
  readonly useDefaultFilters: boolean;
}

export interface ScanResult {
  /** Each as "/path/to/module.ts#Export". */
  readonly names: string[];
  readonly problems: Problem[];
}

const COMPONENTS: Filter = { type: "annotation", value: "Component" };

function decoratorNames(declaration: TypeDeclaration): string[] {
  const all = flatten(declaration.annotations);
  const isComponent = ownAnnotations(declaration.annotations, STEREOTYPES).length > 0;
  // Another framework's Component is not ours.
  return [...all.map(({ name }) => name).filter((name) => name !== "Component"), ...(isComponent ? ["Component"] : [])];
}

function matches(classes: ClassSource, declaration: TypeDeclaration, { type, value }: Filter): boolean {
  const { id, name } = declaration;
  if (type === "annotation") return decoratorNames(declaration).includes(value);
  const self: ObjectType = { kind: "object", id, name };
  if (type === "assignable") return ancestorsOf(classes, self).some((ancestor) => ancestor.id === value);
  const dotted = classes.dottedNames(id);
  return (dotted.length > 0 ? dotted : [name]).some((one) => new RegExp(`^(?:${value})$`).test(one));
}

function isInstantiable({ abstract, members = [], annotations }: TypeDeclaration): boolean {
  if (ownAnnotation(annotations, "AutoConfiguration")) return false;
  return !abstract || members.some((member) => ownAnnotation(member.annotations, "Lookup"));
}

function unexported(modules: readonly ModuleListing[], stereotypes: ReadonlySet<string>): Problem[] {
  return modules
    .flatMap(({ classes }) => classes)
    .filter(({ exportName, decorators }) => !exportName && decorators.some((name) => stereotypes.has(name)))
    .map(({ name, position }) => ({
      code: "invalid-decorator",
      message: `The component ${name} is not exported, so the container cannot load it.`,
      position,
    }));
}

function search({ classes, host }: Engine, request: ScanRequest): ScanResult {
  const { basePackages, origin, exclude, useDefaultFilters } = request;
  const { modulesIn, listModules } = projectFiles();
  const include = [...request.include, ...(useDefaultFilters ? [COMPONENTS] : [])];
  const undecorated = include.some(({ type }) => type !== "annotation");
  const found = basePackages.map((basePackage) => modulesIn(basePackage, origin, host.resources.classpath));
  const problems = found.filter((one) => isProblem(one));
  const listed = listModules([...new Set(found.flatMap((one) => (isProblem(one) ? [] : one)))], undecorated);
  const unreadable = listed.find(({ built }) => built === "unreadable");
  if (unreadable) problems.push(unreadableBuild(unreadable.file));
  const candidates = listed.flatMap(({ file, built, classes: declared }) =>
    declared
      .filter(({ exportName, decorators }) => exportName && (undecorated || built || decorators.length > 0))
      .map(({ exportName }) => ({ name: `${file}#${exportName}` })),
  );
  classes.prepare(candidates);
  const stereotypes = new Set<string>(useDefaultFilters ? STEREOTYPES : []);
  const components = candidates.filter((candidate) => {
    const resolved = classes.resolve(candidate);
    if (isProblem(resolved)) return void problems.push(plainProblem(resolved));
    const declaration = resolved.type && declarationOf(classes, resolved.type);
    if (!declaration || !isInstantiable(declaration)) return false;
    for (const annotation of useDefaultFilters ? (declaration.annotations ?? []) : []) {
      if (matches(classes, { ...declaration, annotations: [annotation] }, COMPONENTS)) stereotypes.add(annotation.name);
    }
    const passes = (filter: Filter): boolean => matches(classes, declaration, filter);
    return include.some(passes) && !exclude.some(passes);
  });
  return { names: components.map(({ name }) => name), problems: [...problems, ...unexported(listed, stereotypes)] };
}

/** As JSON, and with no subject, which would pass for a component's name. */
function plainProblem({ code, message, related }: Problem): Problem {
  return { code, message, position: related?.[0] && plainPosition(related[0].position) };
}

export function scan(engine: Engine, request: ScanRequest): ScanResult {
  const { basePackages, origin, include, exclude, useDefaultFilters } = request;
  const filters = (sign: string, list: readonly Filter[]): string[] =>
    list.map(({ type, value }) => `${sign}${type} "${value}"`);
  const question = [
    `scan ${basePackages.map((name) => `"${name}"`).join(" ")} from "${origin ?? ""}"`,
    ...filters("+", useDefaultFilters ? [COMPONENTS, ...include] : include),
    ...filters("-", exclude),
  ];
  return discover(engine.classes, question.join(" "), () => search(engine, request));
}

export function regexFilter(value: string, position: SourcePosition | undefined): Filter | Problem {
  try {
    new RegExp(value);
    return { type: "regex", value };
  } catch (cause) {
    return {
      code: "invalid-value",
      message: `The filter is no regular expression. ${(cause as Error).message}.`,
      position,
    };
  }
}
