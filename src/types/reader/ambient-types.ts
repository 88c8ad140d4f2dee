// Types that no import leads to: Node's, and the user's own global declarations. They are read only when missed.
import { isBuiltin } from "node:module";
import path from "node:path";
import ts from "typescript";
import { isDeclarationFile } from "../finding/paths";
import type { Projects } from "../finding/projects";
import type { Tsconfig } from "../finding/tsconfig";
import { lazyRequire } from "../lazy-require";
import type { ModuleResolver } from "./module-resolver";

/** The user's copy of @types/node, or else ours. */
export function nodeTypes(folders: readonly string[], resolver: ModuleResolver): string[] {
  for (const folder of [...folders, __dirname]) {
    const file = resolver.resolveTypesPackage("node", path.join(folder, "index.ts"));
    if (file) return [file];
  }
  return [];
}

function includedDeclarationFiles(tsconfig: Tsconfig, { files }: Projects): string[] {
  const { createFilesMatcher } = lazyRequire<typeof import("get-tsconfig")>("get-tsconfig");
  const isIncluded = createFilesMatcher({ path: tsconfig.path, config: tsconfig.config }, true);
  const found: string[] = [];
  const folders = [path.dirname(tsconfig.path)];
  for (const folder of folders) {
    for (const name of files.foldersAndDeclarationFiles(folder)) {
      const entry = path.join(folder, name);
      if (isDeclarationFile(name)) found.push(entry);
      else if (name !== "node_modules" && !name.startsWith(".") && entry !== tsconfig.layout?.outDir)
        folders.push(entry);
    }
  }
  return found.filter((file) => isIncluded(file));
}

/** The declaration files and `types` packages that the tsconfig.json over each folder brings in. */
export function projectTypes(folders: readonly string[], projects: Projects, resolver: ModuleResolver): string[] {
  return [...new Set(folders.map((folder) => projects.tsconfig(folder)))].flatMap((tsconfig) => {
    if (!tsconfig) return [];
    const packages = [tsconfig.config.compilerOptions?.types ?? []]
      .flat()
      .map(String)
      .filter((name) => name !== "node" && name !== "*");
    return [
      ...packages.flatMap((name) => resolver.resolveTypesPackage(name, tsconfig.path) ?? []),
      ...includedDeclarationFiles(tsconfig, projects),
    ];
  });
}

function namesImportedFromNode(file: ts.SourceFile): Set<string> {
  const names = new Set(["NodeJS"]);
  for (const statement of file.statements) {
    if (ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference)) {
      const { expression } = statement.moduleReference;
      if (ts.isStringLiteral(expression) && isBuiltin(expression.text)) names.add(statement.name.text);
    }
    if (!ts.isImportDeclaration(statement) || !isBuiltin((statement.moduleSpecifier as ts.StringLiteral).text ?? ""))
      continue;
    const { name, namedBindings } = statement.importClause ?? {};
    const bindings = !namedBindings ? [] : ts.isNamedImports(namedBindings) ? namedBindings.elements : [namedBindings];
    for (const identifier of [name, ...bindings.map((binding) => binding.name)])
      if (identifier) names.add(identifier.text);
  }
  return names;
}

/**
 * Whether a file writes one of Node's types outside its function bodies. Most missing types show as errors, but
 * not all: `Omit<ServerOptions, "key">` just comes out with no fields.
 */
export function mentionsNodeTypes(file: ts.SourceFile): boolean {
  const names = namesImportedFromNode(file);
  if (names.size === 1 && !file.text.includes("NodeJS.")) return false;
  const visit = (node: ts.Node, inType: boolean): boolean => {
    if (ts.isIdentifier(node)) return inType && names.has(node.text);
    if (ts.isBlock(node)) return false;
    return ts.forEachChild(node, (child) => visit(child, inType || ts.isTypeNode(node))) ?? false;
  };
  return visit(file, false);
}
