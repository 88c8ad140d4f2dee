import ts from "typescript";
import { isScript } from "./module-resolver";
import { ownerOf } from "./symbols";

const errorsByProgram = new WeakMap<ts.Program, ReadonlyMap<ts.SourceFile, ts.DiagnosticWithLocation>>();

function brokenFiles(program: ts.Program): ReadonlyMap<ts.SourceFile, ts.DiagnosticWithLocation> {
  let broken = errorsByProgram.get(program);
  if (broken) return broken;
  const sources = program.getSourceFiles().filter((file) => ownerOf(file) === "user" && !isScript(file.fileName));
  broken = new Map(
    sources.flatMap((file) =>
      program
        .getSyntacticDiagnostics(file)
        .slice(0, 1)
        .map((error) => [file, error] as const),
    ),
  );
  errorsByProgram.set(program, broken);
  return broken;
}

function importsOf(checker: ts.TypeChecker, file: ts.SourceFile): ts.SourceFile[] {
  return file.statements.flatMap((statement) => {
    const isImport =
      ts.isImportDeclaration(statement) && statement.importClause?.phaseModifier !== ts.SyntaxKind.TypeKeyword;
    const isExport = ts.isExportDeclaration(statement) && !statement.isTypeOnly;
    const specifier = isImport || isExport ? statement.moduleSpecifier : undefined;
    const imported = specifier && checker.getSymbolAtLocation(specifier)?.valueDeclaration;
    return imported && ts.isSourceFile(imported) && ownerOf(imported) === "user" ? [imported] : [];
  });
}

/** The first syntax error in the user's TypeScript that would keep this module from loading. */
export function syntaxErrorBehind(program: ts.Program, file: ts.SourceFile): ts.DiagnosticWithLocation | undefined {
  const broken = brokenFiles(program);
  const reached = new Set(broken.size > 0 ? [file] : []);
  for (const one of reached) {
    if (broken.has(one)) return broken.get(one);
    for (const imported of importsOf(program.getTypeChecker(), one)) reached.add(imported);
  }
  return undefined;
}
