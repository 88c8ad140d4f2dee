// Under plain Node, .ts files are CommonJS modules. Importing one that awaits would load all that it imports a second
// time, as ES modules. So it too is run as CommonJS, inside an async function, and then put where require finds it.
import path from "node:path";
import { pathToFileURL } from "node:url";
import type TypeScript from "typescript";
import { isTypeScript } from "../finding/paths";
import { Projects } from "../finding/projects";
import { lazyRequire } from "../lazy-require";
import { remember, type ObservedFiles } from "../observed-files";
import { asExports, CommonJs, newModule } from "./node-internals";
import { awaitingFile } from "./typescript-hooks";

const running = new Map<string, Promise<void>>();

function toCommonJs(file: string, files: ObservedFiles): string {
  const ts = lazyRequire<typeof TypeScript>("typescript");
  const users = new Projects(files).tsconfig(path.dirname(file))?.config.compilerOptions ?? {};
  const { experimentalDecorators, useDefineForClassFields } = users;
  const replaceImportMeta: TypeScript.TransformerFactory<TypeScript.SourceFile> = (context) => {
    const visit = (node: TypeScript.Node): TypeScript.Node =>
      ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword
        ? ts.factory.createIdentifier("__importMeta")
        : ts.visitEachChild(node, visit, context);
    return (source) => ts.visitEachChild(source, visit, context);
  };
  return ts.transpileModule(files.read(file) ?? "", {
    // The compiler would keep an .mts file an ES module.
    fileName: file.replace(/\.mts$/, ".ts"),
    compilerOptions: {
      module: ts.ModuleKind.CommonJS,
      target: ts.ScriptTarget.ES2022,
      experimentalDecorators,
      useDefineForClassFields,
    },
    transformers: { before: [replaceImportMeta] },
  }).outputText;
}

async function run(file: string): Promise<void> {
  const module = newModule(file);
  if (isTypeScript(file)) {
    const code = remember("script", file, (files) => toCommonJs(file, files)).value;
    const start = module._compile(`return async (__importMeta) => {${code}\n};`, file) as (
      meta: object,
    ) => Promise<void>;
    await retrying(() => {
      // In the cache while its imports run, so that one which imports it back gets this module.
      CommonJs._cache[file] = module;
      const started = start({ url: pathToFileURL(file).href, filename: file, dirname: path.dirname(file) });
      delete CommonJs._cache[file];
      return started;
    });
  } else {
    module.exports = asExports((await import(pathToFileURL(file).href)) as object);
  }
  module.loaded = true;
  CommonJs._cache[file] = module;
}

/** Repeats an action that requires modules, each time after running the module whose await stopped it. */
export async function retrying<T>(action: () => T | Promise<T>): Promise<T> {
  const awaited = new Set<string>();
  for (;;) {
    try {
      return await action();
    } catch (error) {
      const file = awaitingFile(error);
      if (file === undefined || awaited.has(file)) throw error;
      awaited.add(file);
      if (!running.has(file)) running.set(file, run(file));
      await running.get(file);
    }
  }
}
