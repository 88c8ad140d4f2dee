// The types that a program asks for with typeNamed(…). No bean file need mention them.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { isProblem, type Problem } from "../errors/problem";
import type { ClassReference, ResolvedClass } from "../types/class-source";
import { isInPackage, parseClassName, withoutExtension } from "../types/finding/paths";
import type { Survey } from "./survey";

const TYPE_NAMED = /\btypeNamed\s*(?:<[^()]{0,500}>)?\s*\(\s*(["'`])([^"'`\n]+)\1/g;

/** What only tests ask for must not be imported in production. */
const NOT_THE_PROGRAM = ["**/node_modules/**", "**/*.d.ts", "**/*.{test,spec}.*", "**/{test,tests,__tests__}/**"];

export interface NamedType {
  readonly reference: ClassReference;
  readonly resolved: ResolvedClass;
  /** No bean can be of it, so it is kept only to be told from a misspelt name. */
  readonly unused?: boolean;
}

/** The literals that the project's own code gives to `typeNamed`. */
function typeNamesIn(project: string): string[] {
  const files = globSync("**/*.{ts,tsx,mts,cts,js,mjs,cjs}", { cwd: project, ignore: NOT_THE_PROGRAM, absolute: true });
  const matches = files.flatMap((file) => [...readFileSync(file, "utf8").matchAll(TYPE_NAMED)]);
  return [...new Set(matches.map((match) => match[2]!))].sort();
}

/** As at run time, a relative name is relative to whichever bean file has such a module beside it. */
function resolveNames(
  { recording: { project }, analyses }: Survey,
  names: readonly string[],
): Map<string, NamedType | Problem> {
  const origins = [...new Set(analyses.flatMap(({ loader }) => [...loader.documents.keys()]))];
  project.prepare(names.flatMap((name) => origins.map((origin) => ({ name, origin }))));
  const resolve = (name: string): NamedType | Problem => {
    const reference = origins.map((origin) => ({ name, origin })).find((one) => !isProblem(project.resolve(one)));
    const resolved = project.resolve(reference ?? { name, origin: origins[0] });
    return isProblem(resolved) ? resolved : { reference: reference!, resolved };
  };
  return new Map(names.map((name) => [name, resolve(name)]));
}

/** Where beans have dotted names, the other types of their packages, as far as file names tell. */
function neighboursOfBeans({ recording }: Survey): string[] {
  const packages = new Map<string, string>();
  for (const [name, { module, builtIn }] of [...recording.names.values()].flatMap((names) => [...names])) {
    if (module === undefined || builtIn || !path.isAbsolute(module) || isInPackage(module)) continue;
    if (parseClassName(name).form === "dotted") packages.set(path.dirname(module), name.replace(/[^.]*$/, ""));
  }
  return [...packages].flatMap(([folder, prefix]) =>
    readdirSync(folder)
      .filter((file) => withoutExtension(file) !== file && !/^index\.|\.(test|spec)\./.test(file))
      .sort()
      .map(
        (file) => prefix + withoutExtension(file).replace(/(?:^|[-.])(.)/g, (_, first: string) => first.toUpperCase()),
      ),
  );
}

/** Only a name that was `given` must resolve. One in the code may be meant for another context. */
export function findNamedTypes(
  survey: Survey,
  given: readonly string[],
  project: string | undefined,
): { readonly namedTypes: NamedType[]; readonly errors: Problem[] } {
  const reachedByBeans = new Set(survey.recording.project.sourceFiles());
  const asked = new Set([...given, ...(project === undefined ? [] : typeNamesIn(project))]);
  const beanClasses = new Set([...survey.recording.names.values()].flatMap((names) => [...names.keys()]));
  const neighbours = neighboursOfBeans(survey).filter((name) => !beanClasses.has(name));
  const namedTypes: NamedType[] = [];
  const errors: Problem[] = [];
  for (const [name, answer] of resolveNames(survey, [...new Set([...asked, ...neighbours])])) {
    if (isProblem(answer)) errors.push(...(given.includes(name) ? [answer] : []));
    else if (asked.has(name)) namedTypes.push(answer);
    else if (answer.resolved.type) {
      const source = survey.recording.project.moduleOf(answer.resolved)!.module;
      namedTypes.push({ ...answer, unused: !reachedByBeans.has(source) });
    }
  }
  return { namedTypes, errors };
}
