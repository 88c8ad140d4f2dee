// Types come from the source while the build runs, so a build that lags behind its source could be wired wrongly.
import path from "node:path";
import type TypeScript from "typescript";
import { displayPath } from "../../errors/format";
import { Projects } from "../finding/projects";
import { lazyRequire } from "../lazy-require";
import type { TypeDeclaration } from "../model";
import { remember, type ObservedFiles } from "../observed-files";
import { constructorOf, isClass } from "../reflect";

/** Its tokens, without the comments and layout. */
function normalised(ts: typeof TypeScript, script: string): string {
  const tokens: string[] = [];
  const file = ts.createSourceFile("script.js", script, {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });
  const visit = (node: TypeScript.Node): void => {
    const children = node.getChildren(file);
    if (children.length === 0) tokens.push(node.getText(file));
    children.forEach(visit);
  };
  visit(file);
  return tokens.join(" ");
}

function buildsToSame(source: string, build: string, files: ObservedFiles): boolean {
  const ts = lazyRequire<typeof TypeScript>("typescript");
  const projects = new Projects(files);
  const written = projects.tsconfig(path.dirname(source))?.config.compilerOptions ?? {};
  const { options } = ts.convertCompilerOptionsFromJson(written, path.dirname(source));
  const built = files.read(build) ?? "";
  const module = /^(import|export)\b/m.test(built) ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
  const compilerOptions = { ...options, module, moduleResolution: undefined };
  const { outputText } = ts.transpileModule(files.read(source) ?? "", { fileName: source, compilerOptions });
  return normalised(ts, outputText) === normalised(ts, built);
}

/** Whether building the source now would give other code. It always would if another compiler made the build. */
export function differsFromSource(build: string, source: string): boolean {
  return !remember("build", `${source}\n${build}`, (files) => buildsToSame(source, build, files)).value;
}

/** How a loaded class differs from its declaration in a way that wiring depends on. */
export function disagreement(
  value: unknown,
  { id, name, members = [], constructors = [] }: TypeDeclaration,
): string | undefined {
  if (!isClass(value)) return undefined;
  const lacking = members.find(
    (member) =>
      member.kind !== "field" &&
      !member.abstract &&
      !member.optional &&
      !member.name.startsWith("[") &&
      member.position?.file === id.slice(0, id.lastIndexOf("#")) &&
      !(member.name in value.prototype),
  );
  if (lacking) return `the built ${name} has no "${lacking.name}"`;
  if (constructors.length !== 1) return undefined;
  const declared = constructors[0]!.parameters.map((parameter) => parameter.name);
  const built = constructorOf(value).parameters.map((parameter) => parameter.name);
  // A minifier renames parameters, and a compiler for old targets moves a rest parameter into the body.
  const moved = built.some((parameter, index) => declared.includes(parameter) && declared[index] !== parameter);
  const counted =
    built.length !== declared.length &&
    !constructors[0]!.parameters.some(({ rest }) => rest) &&
    !built.includes("args");
  return moved || counted
    ? `the built ${name} takes (${built.join(", ")}), and its source (${declared.join(", ")})`
    : undefined;
}

export function staleMessage(source: string, build: string, detail?: string): string {
  const what = detail === undefined ? "may differ from it" : `differs from it: ${detail}`;
  return `${displayPath(build)} is older than ${displayPath(source)}, which its types come from, and ${what}. Build it again.`;
}
