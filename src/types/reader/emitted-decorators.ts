// A .d.ts file has no decorators, but the script that tsc wrote beside it calls each of them. This finds those calls.
import ts from "typescript";
import { nameOf } from "./symbols";

/** The decorators of each class, member and parameter of one script, by `placeKey`. */
type Applied = Map<string, ts.Expression[]>;

function placeKey(owner: string, member = "", isStatic = false, parameter?: number): string {
  return JSON.stringify([owner, member, isStatic, parameter]);
}

export function withoutWrappers(node: ts.Expression): ts.Expression {
  if (ts.isParenthesizedExpression(node)) return withoutWrappers(node.expression);
  // A CommonJS build calls what it imported as `(0, module.name)()`.
  const isSequence = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.CommaToken;
  return isSequence ? withoutWrappers(node.right) : node;
}

/** `__decorate(…)`, or with importHelpers `tslib.__decorate(…)`. */
function helperName(node: ts.Node): string | undefined {
  const callee = ts.isCallExpression(node) ? withoutWrappers(node.expression) : undefined;
  const name = callee && ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  return name && ts.isIdentifier(name) ? name.text : undefined;
}

function add(applied: Applied, key: string, decorators: readonly ts.Expression[]): void {
  applied.set(key, [...(applied.get(key) ?? []), ...decorators]);
}

/** `__decorate([…], Shop.prototype, "name", …)`, as experimentalDecorators are built. */
function readExperimental({ arguments: [list, target, name] }: ts.CallExpression, applied: Applied): void {
  if (!list || !target || !ts.isArrayLiteralExpression(list) || (name && !ts.isStringLiteral(name))) return;
  const onPrototype = ts.isPropertyAccessExpression(target);
  const owner = (onPrototype ? target.expression : target).getText().replace(/^default_\d+$/, "default");
  const isStatic = name !== undefined && !onPrototype;
  for (const element of list.elements) {
    const helper = helperName(element);
    if (helper === "__param") {
      const [index, decorator] = (element as ts.CallExpression).arguments;
      if (decorator) add(applied, placeKey(owner, name?.text, isStatic, Number(index!.getText())), [decorator]);
    } else if (helper !== "__metadata") add(applied, placeKey(owner, name?.text, isStatic), [element]);
  }
}

/** `__esDecorate(…, …, _name_decorators, { kind, name, static }, …)`, as standard decorators are built. */
function readStandard(call: ts.CallExpression, owner: string, lists: Map<string, ts.Node>, applied: Applied): void {
  const [, , variable, context] = call.arguments;
  const list = variable && lists.get(variable.getText());
  if (!list || !ts.isArrayLiteralExpression(list) || !context || !ts.isObjectLiteralExpression(context)) return;
  const field = (key: string): ts.Expression | undefined =>
    context.properties.filter(ts.isPropertyAssignment).find(({ name }) => name.getText() === key)?.initializer;
  const name = field("name");
  const isStatic = field("static")?.kind === ts.SyntaxKind.TrueKeyword;
  if (field("kind")?.getText() === '"class"') add(applied, placeKey(owner), list.elements);
  else if (name && ts.isStringLiteral(name)) add(applied, placeKey(owner, name.text, isStatic), list.elements);
}

interface Script {
  readonly applied: Applied;
  readonly bodies: Map<string, ts.Node | undefined>;
}

function isStaticMember(member: ts.Declaration): boolean {
  return (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) !== 0;
}

function readScript(script: ts.SourceFile): Script {
  const applied: Applied = new Map();
  const bodies: Script["bodies"] = new Map();
  for (const statement of script.statements) {
    const declared = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : undefined;
    const name = ts.isClassDeclaration(statement) ? statement.name : declared?.name;
    const owner = name?.getText().replace(/^default_\d+$/, "default") ?? "default";
    const lists = new Map<string, ts.Node>();
    const visit = (node: ts.Node): void => {
      if (ts.isVariableDeclaration(node) && node.initializer) lists.set(node.name.getText(), node.initializer);
      else if (ts.isBinaryExpression(node) && ts.isIdentifier(node.left)) lists.set(node.left.text, node.right);
      else if (helperName(node) === "__decorate") readExperimental(node as ts.CallExpression, applied);
      else if (helperName(node) === "__esDecorate") readStandard(node as ts.CallExpression, owner, lists, applied);
      else if (ts.isMethodDeclaration(node) && ts.isClassLike(node.parent))
        bodies.set(placeKey(owner, node.name.getText(), isStaticMember(node)), node.body);
      // A class inside a method or function is not one that the declarations have.
      if (!ts.isMethodDeclaration(node) && !ts.isFunctionDeclaration(node)) ts.forEachChild(node, visit);
    };
    visit(statement);
  }
  return { applied, bodies };
}

function keyOf(node: ts.Node): string | undefined {
  const member = ts.isParameter(node) ? node.parent : node;
  const owner = ts.isClassDeclaration(member) ? member : member.parent;
  if (!owner || !ts.isClassDeclaration(owner) || !ts.isSourceFile(owner.parent)) return undefined;
  const written = member === owner ? undefined : ts.getNameOfDeclaration(member as ts.Declaration);
  const name = written && (ts.isIdentifier(written) || ts.isStringLiteral(written) ? written.text : written.getText());
  const index = ts.isParameter(node) ? node.parent.parameters.indexOf(node) : undefined;
  return placeKey(owner.name?.text ?? "default", name, isStaticMember(member as ts.Declaration), index);
}

function exportedName(node: ts.Node): string | undefined {
  return ts.isPropertyAccessExpression(node) && node.expression.getText() === "exports" ? node.name.text : undefined;
}

/** Leads from declaration files to the scripts beside them, and back. */
export class EmittedScripts {
  readonly #declarations: ReadonlyMap<ts.SourceFile, ts.SourceFile>;
  readonly #read = new Map<ts.SourceFile, Script>();

  /** `scripts` has the script of each declaration file that has one with decorators. */
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly scripts: ReadonlyMap<ts.SourceFile, ts.SourceFile>,
  ) {
    this.#declarations = new Map(Array.from(scripts, ([declarations, script]) => [script, declarations]));
  }

  holds(node: ts.Node): boolean {
    return this.#declarations.has(node.getSourceFile());
  }

  decoratorsOf(node: ts.Node): readonly ts.Expression[] {
    return this.#scriptOf(node)?.applied.get(keyOf(node) ?? "") ?? [];
  }

  bodyOf(method: ts.Node): ts.Node | undefined {
    return this.#scriptOf(method)?.bodies.get(keyOf(method) ?? "");
  }

  /** A class of a script as its declarations have it. Any other type stays as it is. */
  declaredType(type: ts.Type): ts.Type | undefined {
    const own = type.symbol?.valueDeclaration;
    const declarations = own && this.#declarations.get(own.getSourceFile());
    if (!declarations) return type;
    const symbol = this.checker.resolveName(nameOf(type.symbol), declarations, ts.SymbolFlags.Class, true);
    return symbol && this.checker.getDeclaredTypeOfSymbol(symbol);
  }

  /** The function or the value behind a function or constant that is only declared. */
  definitionOf(declaration: ts.Node): ts.Node | undefined {
    const script = this.scripts.get(declaration.getSourceFile());
    if (!script || !(ts.isFunctionDeclaration(declaration) || ts.isVariableDeclaration(declaration))) return undefined;
    const wanted = declaration.name?.getText();
    const candidates = script.statements.flatMap(
      (statement): (readonly [string | undefined, ts.Node | undefined])[] => {
        if (ts.isFunctionDeclaration(statement)) return [[statement.name?.text, statement]];
        if (ts.isVariableStatement(statement))
          return statement.declarationList.declarations.map(({ name, initializer }) => [name.getText(), initializer]);
        const assignment = ts.isExpressionStatement(statement) ? statement.expression : undefined;
        if (!assignment || !ts.isBinaryExpression(assignment)) return [];
        const { left, right } = assignment;
        // Exports are first set to `void 0`, all in one chain, and a local one is then exported by its name.
        const isFormality = right.getText().endsWith("void 0") || right.getText() === exportedName(left);
        return isFormality ? [] : [[exportedName(left), right]];
      },
    );
    return candidates.find(([name]) => name === wanted)?.[1];
  }

  /** What a name in a script stands for, where the declarations know better than the checker does from the script. */
  symbolOf(node: ts.Node, found: ts.Symbol | undefined): ts.Symbol | undefined {
    const declarations = this.#declarations.get(node.getSourceFile());
    if (!declarations) return undefined;
    const local = found?.valueDeclaration;
    const isOwn = local?.getSourceFile() === node.getSourceFile() && !ts.findAncestor(local, ts.isFunctionLike);
    const name = exportedName(node) ?? (isOwn && ts.isIdentifier(node) ? node.text : undefined);
    if (name !== undefined) return this.checker.resolveName(name, declarations, ts.SymbolFlags.Value, true);
    return ts.isPropertyAccessExpression(node) ? this.#importedThroughHelper(node) : undefined;
  }

  #scriptOf(node: ts.Node): Script | undefined {
    const script = this.scripts.get(node.getSourceFile());
    if (script && !this.#read.has(script)) this.#read.set(script, readScript(script));
    return script && this.#read.get(script);
  }

  /** The checker does not see through `__importStar(require("x"))`. */
  #importedThroughHelper({ expression, name }: ts.PropertyAccessExpression): ts.Symbol | undefined {
    const holder = this.checker.getSymbolAtLocation(expression)?.valueDeclaration;
    const helper = holder && ts.isVariableDeclaration(holder) ? holder.initializer : undefined;
    const required = helper && helperName(helper)?.startsWith("__import") && (helper as ts.CallExpression).arguments[0];
    const specifier = required && ts.isCallExpression(required) ? required.arguments[0] : undefined;
    const module = specifier && this.checker.getSymbolAtLocation(specifier);
    return module && this.checker.tryGetMemberInModuleExports(name.text, module);
  }
}
