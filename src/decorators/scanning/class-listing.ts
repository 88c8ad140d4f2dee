// Which classes a module declares and exports, from its syntax alone. Only a miss in the cache loads this file.
import ts from "typescript";
import type { SourcePosition } from "../../errors/position";

export interface ListedClass {
  readonly name: string;
  /** Unset where the module keeps it to itself. */
  readonly exportName?: string;
  /** As they are written, on the class itself. */
  readonly decorators: readonly string[];
  readonly position: SourcePosition;
}

function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return (ts.canHaveModifiers(node) && ts.getModifiers(node)?.some((modifier) => modifier.kind === kind)) ?? false;
}

function decoratorName({ expression }: ts.Decorator): string {
  const callee = ts.isCallExpression(expression) ? expression.expression : expression;
  return ts.isPropertyAccessExpression(callee) ? callee.name.text : callee.getText();
}

/** Pairs of a local name and the name that a statement exports it by. */
function exportsIn(statement: ts.Statement): (readonly [local: ts.Node, exportName: string])[] {
  if (ts.isExportAssignment(statement)) return [[statement.expression, "default"]];
  if (ts.isExportDeclaration(statement)) {
    const clause = statement.moduleSpecifier || statement.isTypeOnly ? undefined : statement.exportClause;
    const specifiers = clause && ts.isNamedExports(clause) ? clause.elements : [];
    return specifiers.map(({ propertyName, name }) => [propertyName ?? name, name.text]);
  }
  if (!ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression)) return [];
  const { left, right } = statement.expression;
  const [isCommonJs, name] = /^(?:module\.)?exports(?:\.([\w$]+))?$/.exec(left.getText()) ?? [];
  if (!isCommonJs) return [];
  if (name !== undefined || !ts.isObjectLiteralExpression(right)) return [[right, name ?? "default"]];
  return right.properties.flatMap((property) => {
    if (ts.isShorthandPropertyAssignment(property)) return [[property.name, property.name.text] as const];
    return ts.isPropertyAssignment(property) ? [[property.initializer, property.name.getText()] as const] : [];
  });
}

export function listClasses(file: string, text: string): ListedClass[] {
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const exported = source.statements.flatMap(exportsIn);
  const describe = (node: ts.ClassLikeDeclaration, id: ts.Node | undefined, statement: ts.Node): ListedClass => {
    const name = id?.getText() ?? "default";
    const isExported = hasModifier(statement, ts.SyntaxKind.ExportKeyword);
    const own = hasModifier(statement, ts.SyntaxKind.DefaultKeyword) ? "default" : name;
    const listed = exported.find(([local]) => local === node || (ts.isIdentifier(local) && local.text === name));
    const { line, character } = source.getLineAndCharacterOfPosition((id ?? node).getStart());
    return {
      name,
      exportName: isExported ? own : listed?.[1],
      decorators: ts.getDecorators(node)?.map(decoratorName) ?? [],
      position: { file, line: line + 1, column: character + 1 },
    };
  };
  return source.statements.flatMap((statement) => {
    if (ts.isClassDeclaration(statement)) return [describe(statement, statement.name, statement)];
    if (!ts.isVariableStatement(statement)) {
      return exportsIn(statement).flatMap(([local]) =>
        ts.isClassExpression(local) ? [describe(local, local.name, statement)] : [],
      );
    }
    return statement.declarationList.declarations.flatMap(({ name, initializer }) =>
      initializer && ts.isClassExpression(initializer) ? [describe(initializer, name, statement)] : [],
    );
  });
}
