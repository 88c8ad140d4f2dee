// One TypeScript program over the modules asked for, with as few other files as will do.
import path from "node:path";
import ts from "typescript";
import { emittedScriptOf } from "../finding/emitted-script";
import { extensionOf } from "../finding/paths";
import type { Projects } from "../finding/projects";
import type { ModuleName } from "../module-model";
import { isLibFile, LIB_FOLDER, libFile, parseFile, STAND_IN_FILE } from "./lib-files";
import type { ModuleResolver } from "./module-resolver";

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2023,
  lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"],
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  types: [],
  // Whatever the user's settings: without it `string | null` is `string`, and zod makes every field optional.
  strict: true,
  allowJs: true,
  jsx: ts.JsxEmit.Preserve,
  resolveJsonModule: true,
  allowImportingTsExtensions: true,
  // Only this mode allows decorators on parameters; the syntax of both is read alike.
  experimentalDecorators: true,
  libReplacement: false,
  noEmit: true,
};

const REQUESTS_FILE = "beanwire-requests.ts";

/** Held weakly, so that an application does not carry syntax trees for the rest of its life. */
const otherFiles = new Map<string, WeakRef<ts.SourceFile>>();

function otherFile(fileName: string, text: string): ts.SourceFile {
  const known = otherFiles.get(fileName)?.deref();
  if (known?.text === text) return known;
  const parsed = parseFile(fileName, text);
  otherFiles.set(fileName, new WeakRef(parsed));
  return parsed;
}

function slashed(file: string): string {
  return file.replaceAll(path.sep, "/");
}

export interface ModulesProgram {
  readonly program: ts.Program;
  /** For each module asked for, an import of it, of which the checker knows the module. */
  readonly imports: readonly ts.Expression[];
  /** The script beside each declaration file whose decorators are to be read from it. */
  readonly scripts: ReadonlyMap<ts.SourceFile, ts.SourceFile>;
}

/** Scripts join the program as its declaration files turn out to have them, and may bring more of those. */
function withScripts(
  roots: readonly string[],
  host: ts.CompilerHost,
  { files }: Projects,
): Omit<ModulesProgram, "imports"> {
  const added = new Set<string>();
  for (;;) {
    const program = ts.createProgram([...roots, ...added].map(slashed), OPTIONS, host);
    const pairs = program.getSourceFiles().flatMap((file) => {
      const script = isLibFile(file.fileName) ? undefined : emittedScriptOf(path.resolve(file.fileName), files);
      return script === undefined ? [] : [[file, script] as const];
    });
    if (pairs.every(([, script]) => added.has(script))) {
      return {
        program,
        scripts: new Map(pairs.map(([file, script]) => [file, program.getSourceFile(slashed(script))!])),
      };
    }
    for (const [, script] of pairs) added.add(script);
  }
}

/** `ambient` are the files that declare globals; with none, lean lib files and a few stand-ins serve. */
export function createProgram(
  modules: readonly ModuleName[],
  ambient: readonly string[],
  projects: Projects,
  resolver: ModuleResolver,
): ModulesProgram {
  // Each folder that packages are named from gets a made-up file that imports them.
  const requestFiles = new Map<string, string[]>();
  const places = modules.map(({ module, from = LIB_FOLDER }) => {
    const file = path.join(from, REQUESTS_FILE);
    if (!requestFiles.has(file)) requestFiles.set(file, []);
    return { file, index: requestFiles.get(file)!.push(`import {} from ${JSON.stringify(module)};`) - 1 };
  });

  const resolve = (literal: ts.StringLiteralLike, importer: string): string | undefined => {
    const { text, parent } = literal;
    if (requestFiles.has(importer)) return path.isAbsolute(text) ? text : resolver.resolveNamed(text, importer);
    // The parent is unset on imports that the compiler makes up.
    const byRequire =
      Boolean(parent) &&
      (ts.isExternalModuleReference(parent) || (ts.isCallExpression(parent) && ts.isIdentifier(parent.expression)));
    return resolver.resolveImport(text, importer, byRequire);
  };

  const host: ts.CompilerHost = {
    getSourceFile(fileName) {
      const requests = requestFiles.get(path.resolve(fileName));
      if (requests) return parseFile(fileName, requests.join("\n"));
      if (isLibFile(fileName)) return libFile(fileName, ambient.length === 0);
      const text = projects.files.read(path.resolve(fileName));
      return text === undefined ? undefined : otherFile(fileName, text);
    },
    resolveModuleNameLiterals: (literals, importer) =>
      literals.map((literal) => {
        const file = resolve(literal, path.resolve(importer));
        const extension = file && (extensionOf(file) || path.extname(file));
        return { resolvedModule: file && extension ? { resolvedFileName: slashed(file), extension } : undefined };
      }),
    resolveTypeReferenceDirectiveReferences: (references, importer) =>
      references.map((reference) => {
        const name = typeof reference === "string" ? reference : reference.fileName;
        // Node's types come in once, through `ambient`, and only when they are needed.
        const file = name === "node" ? undefined : resolver.resolveTypesPackage(name, importer);
        return {
          resolvedTypeReferenceDirective: file ? { primary: true, resolvedFileName: slashed(file) } : undefined,
        };
      }),
    getDefaultLibFileName: () => ts.getDefaultLibFilePath(OPTIONS),
    getDefaultLibLocation: () => slashed(LIB_FOLDER),
    getCurrentDirectory: () => slashed(LIB_FOLDER),
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    // The resolver has already read what package.json has to say.
    fileExists: (file) => !file.endsWith("/package.json") && projects.files.isFile(path.resolve(file)),
    readFile: () => undefined,
    writeFile: () => undefined,
  };

  projects.files.read(path.join(LIB_FOLDER, "..", "package.json")); // Stands for the compiler and its lib files.
  const roots = [...(ambient.length > 0 ? ambient : [STAND_IN_FILE]), ...requestFiles.keys()];
  const { program, scripts } = withScripts(roots, host, projects);
  const imports = places.map(({ file, index }) => {
    return (program.getSourceFile(slashed(file))!.statements[index] as ts.ImportDeclaration).moduleSpecifier;
  });
  return { program, imports, scripts };
}
