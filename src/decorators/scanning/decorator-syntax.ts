// What a module does with our decorators that the type model cannot show. Only a miss in the cache loads this file.
import ts from "typescript";
import type { SourcePosition } from "../../errors/position";

/** A name that is taken from one of our entry points. */
export interface Taken {
  readonly name: string;
  readonly from: string;
  readonly position: SourcePosition;
}

export interface ClassUses {
  readonly name: string;
  readonly position: SourcePosition;
  /** By the names that we export them under. One that is not ours is "". */
  readonly onClass: readonly string[];
  readonly onMembers: readonly string[];
}

export interface ModuleUses {
  readonly file: string;
  readonly taken: readonly Taken[];
  /** Those at the top level that are not abstract. */
  readonly classes: readonly ClassUses[];
  readonly parameterDecorator?: { readonly parameter: string; readonly position: SourcePosition };
}

function entryPointOf({ moduleSpecifier }: ts.ImportDeclaration | ts.ExportDeclaration): string | undefined {
  const from = moduleSpecifier && ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : "";
  return /^beanwire($|\/)/.test(from) ? from : undefined;
}

export function readUses(file: string, text: string): ModuleUses {
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const at = (node: ts.Node): SourcePosition => {
    const { line, character } = source.getLineAndCharacterOfPosition(node.getStart());
    return { file, line: line + 1, column: character + 1 };
  };
  const taken: Taken[] = [];
  const exportNames = new Map<string, string>();
  const namespaces = new Map<string, string>();
  for (const statement of source.statements) {
    if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) continue;
    const from = entryPointOf(statement);
    const clause = ts.isImportDeclaration(statement) ? statement.importClause?.namedBindings : statement.exportClause;
    if (from === undefined || !clause) continue;
    if (ts.isNamespaceImport(clause)) namespaces.set(clause.name.text, from);
    for (const { name, propertyName = name } of "elements" in clause ? clause.elements : []) {
      taken.push({ name: propertyName.text, from, position: at(propertyName) });
      exportNames.set(name.text, propertyName.text);
    }
  }

  let parameterDecorator: ModuleUses["parameterDecorator"];
  const pending: ts.Node[] = [source];
  for (const node of pending) {
    if (ts.isDecorator(node) && ts.isParameter(node.parent)) {
      parameterDecorator ??= { parameter: node.parent.name.getText(), position: at(node) };
    }
    if (ts.isPropertyAccessExpression(node) && ts.isIdentifier(node.expression)) {
      const from = namespaces.get(node.expression.text);
      if (from !== undefined) taken.push({ name: node.name.text, from, position: at(node) });
      if (from !== undefined) exportNames.set(node.getText(), node.name.text);
    }
    ts.forEachChild(node, (child) => void pending.push(child));
  }

  const decoratorsOn = (node: ts.Node): string[] =>
    ((ts.canHaveDecorators(node) && ts.getDecorators(node)) || []).map(
      ({ expression }) =>
        exportNames.get((ts.isCallExpression(expression) ? expression.expression : expression).getText()) ?? "",
    );
  const classes = source.statements
    .filter(ts.isClassDeclaration)
    .filter((node) => !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract))
    .map((node) => ({
      name: node.name?.text ?? "default",
      position: at(node.name ?? node),
      onClass: decoratorsOn(node),
      onMembers: node.members.flatMap(decoratorsOn),
    }));
  return { file, taken, classes, parameterDecorator };
}
