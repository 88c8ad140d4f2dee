// Types come from the sources while their build runs, so a build that lags behind them could be wired wrongly.
import path from "node:path";
import type TypeScript from "typescript";
import { Projects } from "../finding/projects";
import { lazyRequire } from "../lazy-require";
import type { TypeDeclaration } from "../model";
import { remember } from "../observed-files";
import { constructorOf, isClass } from "../reflect";

export type BuiltFile = readonly [source: string, build: string];

/** Its tokens, without the comments and layout. */
function normalised(ts: typeof TypeScript, script: string): string {
  const tokens: string[] = [];
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const file = ts.createSourceFile("script.js", script, options);
  const waiting: TypeScript.Node[] = [file];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    const children = node.getChildren(file);
    if (children.length === 0) tokens.push(node.getText(file));
    for (const child of children) waiting.push(child);
  }
  return tokens.join(" ");
}

function buildsToSame([source, build]: BuiltFile, projects: Projects): boolean {
  const ts = lazyRequire<typeof TypeScript>("typescript");
  const written = projects.tsconfig(path.dirname(source))?.config.compilerOptions ?? {};
  const { options } = ts.convertCompilerOptionsFromJson(written, path.dirname(source));
  const built = projects.files.read(build) ?? "";
  const module = /^(import|export)\b/m.test(built) ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
  const compilerOptions = { ...options, module, moduleResolution: undefined };
  const { outputText } = ts.transpileModule(projects.files.read(source) ?? "", { fileName: source, compilerOptions });
  return normalised(ts, outputText) === normalised(ts, built);
}

/** Those whose source would now build to other code. It always would if another compiler made the build. */
export function differing(suspects: readonly BuiltFile[]): readonly BuiltFile[] {
  return remember("build", JSON.stringify(suspects), (files) => {
    const projects = new Projects(files);
    return suspects.filter((suspect) => !buildsToSame(suspect, projects));
  }).value;
}

/** How a loaded class differs from what a stale source declares of it, in a way that wiring depends on. */
export function disagreement(
  value: unknown,
  { name, position, members = [], constructors = [] }: TypeDeclaration,
  stale: ReadonlyMap<string, string>,
): { readonly source: string; readonly detail: string } | undefined {
  if (!isClass(value)) return undefined;
  for (const member of members) {
    const source = member.position?.file ?? "";
    const isOnPrototype =
      member.kind !== "field" && !member.abstract && !member.optional && !member.name.startsWith("[");
    if (isOnPrototype && stale.has(source) && !(member.name in value.prototype)) {
      return { source, detail: `the built ${name} has no "${member.name}"` };
    }
  }
  const parameters = constructors.length === 1 ? constructors[0]!.parameters : undefined;
  const source = [parameters?.[0]?.position?.file, position?.file].find((file) => file && stale.has(file));
  if (!parameters || !source) return undefined;
  const declared = parameters.map((parameter) => parameter.name);
  const built = constructorOf(value).parameters;
  // Names alone are not compared, since a minifier changes them; and a rest parameter may be compiled away.
  const moved = built.some(({ name }, index) => declared.includes(name) && declared[index] !== name);
  const counted = built.length !== declared.length && ![...parameters, ...built].some(({ rest }) => rest);
  const detail = `the built ${name} takes (${built.map(({ name }) => name).join(", ")}), and its source (${declared.join(", ")})`;
  return moved || counted ? { source, detail } : undefined;
}
