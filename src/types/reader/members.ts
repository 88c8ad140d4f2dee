import ts from "typescript";
import { ANY, UNTYPED, type Member, type Parameter, type Signature, type Type } from "../model";
import type { AnnotationReader } from "./annotations";
import { hasModifier, ownerOf, resolveAlias, userPosition } from "./symbols";
import { withoutUndefined, type Place, type Scope, type TypeConverter } from "./type-converter";

/** JSON leaves out what is undefined, which keeps the cache small. */
export function flag(value: unknown): true | undefined {
  return value ? true : undefined;
}

export function isPrivateName(symbol: ts.Symbol): boolean {
  return String(symbol.escapedName).startsWith("__#");
}

function memberName(symbol: ts.Symbol): string | undefined {
  const escaped = String(symbol.escapedName);
  if (!escaped.startsWith("__@")) return isPrivateName(symbol) ? undefined : symbol.name;
  const written = symbol.declarations?.[0] && ts.getNameOfDeclaration(symbol.declarations[0])?.getText();
  return written && /^\[Symbol\.\w+\]$/.test(written) ? written : undefined;
}

function isAnnotated(declaration: ts.Declaration): boolean {
  if (ts.isSetAccessor(declaration)) return declaration.parameters.some(isAnnotated);
  if ((declaration as { type?: ts.Node }).type || ts.isJSDocPropertyLikeTag(declaration)) return true;
  if (!(declaration.flags & ts.NodeFlags.JavaScriptFile)) return false;
  return (ts.getJSDocType(declaration) ?? ts.getJSDocReturnType(declaration)) !== undefined;
}

/** JavaScript with no JSDoc makes every parameter optional to the checker, so the syntax is asked instead. */
function isOptionalParameter(declaration: ts.Declaration | undefined): boolean {
  if (!declaration) return false;
  if (ts.isJSDocParameterTag(declaration)) return declaration.isBracketed;
  if (!ts.isParameter(declaration)) return false;
  if (declaration.questionToken ?? declaration.initializer) return true;
  if (!(declaration.flags & ts.NodeFlags.JavaScriptFile)) return false;
  const tags = ts.getJSDocParameterTags(declaration);
  // A package without types has no way to say what may be left out.
  if (tags.length === 0) return ownerOf(declaration) === "package";
  return tags.some((tag) => tag.isBracketed || (tag.typeExpression && ts.isJSDocOptionalType(tag.typeExpression.type)));
}

/** Also of an optional callback. */
function callsOf(type: ts.Type): readonly ts.Signature[] {
  const [only, ...others] = (type.isUnion() ? type.types : [type]).filter(
    ({ flags }) => !(flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null)),
  );
  return only && others.length === 0 && only.flags & ts.TypeFlags.StructuredType ? only.getCallSignatures() : [];
}

const EVERY_FIELD = "*";

/** The fields that a class's own code writes. */
function assignedFields(owner: ts.Node): Set<string> {
  const names = new Set<string>();
  const visit = (node: ts.Node, isTarget: boolean): void => {
    if (isTarget && ts.isPropertyAccessExpression(node)) names.add(node.name.text);
    else if (isTarget && ts.isElementAccessExpression(node)) {
      if (ts.isStringLiteralLike(node.argumentExpression)) names.add(node.argumentExpression.text);
      else if (node.expression.kind === ts.SyntaxKind.ThisKeyword) names.add(EVERY_FIELD);
    } else if (ts.isBinaryExpression(node)) {
      const { kind } = node.operatorToken;
      visit(node.left, kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment);
      visit(node.right, false);
    } else {
      const passesThis = ts.isCallExpression(node) && node.arguments[0]?.kind === ts.SyntaxKind.ThisKeyword;
      if (passesThis && node.expression.getText() === "Object.assign") names.add(EVERY_FIELD);
      ts.forEachChild(node, (child) => visit(child, isTarget));
    }
  };
  visit(owner, false);
  return names;
}

/** Reads the members and signatures of a type. */
/** Only decorators lead a message to a parameter or a plain field, and their positions would be a third of the model. */
function mayBeDecorated(declaration: ts.Declaration | undefined): boolean {
  const file = declaration?.getSourceFile();
  if (!file) return false;
  if (!filesWithAt.has(file)) filesWithAt.set(file, file.isDeclarationFile || file.text.includes("@"));
  return filesWithAt.get(file)!;
}

const filesWithAt = new WeakMap<ts.SourceFile, boolean>();

export class MemberReader {
  readonly #assigned = new Map<ts.Node, Set<string>>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly converter: TypeConverter,
    private readonly annotations: AnnotationReader,
  ) {}

  /** `owners` are the class and those that it extends, whose code may assign a field. */
  members(symbols: readonly ts.Symbol[], scope: Scope, owners: readonly ts.Node[] = []): Member[] {
    return symbols.flatMap((symbol) => {
      const name = memberName(symbol);
      return name === undefined || symbol.flags & ts.SymbolFlags.Prototype
        ? []
        : [this.#member(symbol, { scope, member: name }, owners)];
    });
  }

  signatures(signatures: readonly ts.Signature[], place: Place): Signature[] {
    return signatures.map((signature) => {
      const { declaration } = signature;
      const inferred =
        declaration !== undefined && !ts.isConstructorDeclaration(declaration) && !isAnnotated(declaration);
      return {
        parameters: signature.parameters.flatMap((parameter) => this.#parameters(parameter, place)),
        returns: this.converter.convert(signature.getReturnType(), { ...place, inferred }),
        makes: this.#madeClass(signature, place),
      };
    });
  }

  #madeClass({ declaration }: ts.Signature, place: Place): Type | undefined {
    if (!declaration || !ts.isMethodDeclaration(declaration) || !declaration.type) return undefined;
    const { emitted } = this.annotations;
    if (!ts.getDecorators(declaration) && emitted.decoratorsOf(declaration).length === 0) return undefined;
    const returned = new Set<ts.Type | undefined>();
    const visit = (node: ts.Node): void => {
      if (ts.isReturnStatement(node))
        returned.add(node.expression && this.checker.getAwaitedType(this.checker.getTypeAtLocation(node.expression)));
      else if (!ts.isFunctionLike(node)) ts.forEachChild(node, visit);
    };
    const body = declaration.body ?? emitted.bodyOf(declaration);
    if (body) visit(body);
    const types = new Set([...returned].flatMap((type) => (type?.isUnion() ? type.types : [type])));
    const decorated = [...types].flatMap((type) => {
      const made = type && emitted.declaredType(type);
      if (!made?.symbol || !(made.symbol.flags & ts.SymbolFlags.Class)) return [];
      const nodes = [made.symbol, ...made.getProperties()].flatMap(({ declarations = [] }) => declarations);
      return this.annotations.on(nodes) ? [this.converter.convert(made, place)] : [];
    });
    if (types.size === 1 || decorated.length === 0) return decorated[0];
    return { kind: "union", types: decorated };
  }

  #member(exported: ts.Symbol, place: Place, owners: readonly ts.Node[]): Member {
    const { checker } = this;
    const symbol = resolveAlias(checker, exported);
    const declarations = symbol.declarations ?? [];
    const declaration = symbol.valueDeclaration ?? declarations[0];
    const optional =
      (symbol.flags & ts.SymbolFlags.Optional) !== 0 ||
      (declaration && ts.isParameter(declaration) && declaration.questionToken !== undefined);
    const isMethod = symbol.flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Function);
    const isAccessor = symbol.flags & ts.SymbolFlags.Accessor && declarations.some(ts.isAccessor);
    const type = checker.getTypeOfSymbol(symbol);
    const calls = callsOf(type);
    const read: Type = isMethod ? { kind: "function" } : this.#valueType(type, declarations, place, optional);
    const isReadonly = isAccessor
      ? !declarations.some(ts.isSetAccessor)
      : hasModifier(declaration, ts.ModifierFlags.Readonly);
    const unset = !optional && this.#isUnset(declaration, place.member, owners);
    const asserted =
      declaration !== undefined && ts.isPropertyDeclaration(declaration) && declaration.exclamationToken !== undefined;
    const isPointedAt = calls.length > 0 || isAccessor || unset || asserted || mayBeDecorated(declaration);
    return {
      name: place.member,
      kind: isMethod ? "method" : isAccessor ? "accessor" : "field",
      type: read,
      writeType: isAccessor ? this.#writeType(symbol, read, place) : undefined,
      signatures: calls.length > 0 ? this.signatures(calls, place) : undefined,
      optional: flag(optional),
      readonly: flag(isReadonly),
      hidden: flag(hasModifier(declaration, ts.ModifierFlags.NonPublicAccessibilityModifier)),
      abstract: flag(hasModifier(declaration, ts.ModifierFlags.Abstract)),
      unset: flag(unset),
      asserted: flag(asserted),
      inheritedFrom: this.#inheritedFrom(declaration, place.scope),
      position: isPointedAt ? userPosition(declaration) : undefined,
      annotations: this.annotations.on(declarations.filter((node) => !ts.isParameter(node))),
    };
  }

  #valueType(
    type: ts.Type,
    declarations: readonly ts.Declaration[],
    place: Place,
    optional: boolean | undefined,
  ): Type {
    const inferred = declarations.length > 0 && !declarations.some(isAnnotated);
    const converted = this.converter.convert(type, { ...place, inferred });
    // `dao = null` says what the field starts as, not what it takes.
    const parts = converted.kind === "union" ? converted.types : [converted];
    if (inferred && parts.every(({ kind }) => kind === "null" || kind === "undefined")) return UNTYPED;
    return optional ? withoutUndefined(converted) : converted;
  }

  #writeType(symbol: ts.Symbol, read: Type, place: Place): Type | undefined {
    const parameter = symbol.declarations?.find(ts.isSetAccessor)?.parameters[0];
    if (!parameter || !isAnnotated(parameter)) return undefined;
    // The type that is read has a generic base's arguments filled in, and serves unless a getter declares another.
    const getter = symbol.declarations?.find(ts.isGetAccessor);
    if (!getter || (parameter.type && (getter.type ?? parameter.type).getText() === parameter.type.getText()))
      return undefined;
    const written = this.converter.convert(this.checker.getTypeAtLocation(parameter), place);
    return JSON.stringify(written) === JSON.stringify(read) ? undefined : written;
  }

  #isUnset(declaration: ts.Declaration | undefined, name: string, owners: readonly ts.Node[]): boolean {
    if (!declaration || owners.length === 0 || !ts.isPropertyDeclaration(declaration) || declaration.initializer)
      return false;
    if (declaration.getSourceFile().isDeclarationFile) return false;
    if (hasModifier(declaration, ts.ModifierFlags.Abstract)) return false;
    return ![declaration.parent, ...owners].some((owner) => {
      let assigned = this.#assigned.get(owner);
      if (!assigned) this.#assigned.set(owner, (assigned = assignedFields(owner)));
      return assigned.has(name) || assigned.has(EVERY_FIELD);
    });
  }

  #inheritedFrom(declaration: ts.Declaration | undefined, scope: Scope): string | undefined {
    const holder = ts.findAncestor(
      declaration?.parent,
      (node) =>
        ts.isClassLike(node) ||
        ts.isInterfaceDeclaration(node) ||
        ts.isTypeLiteralNode(node) ||
        ts.isObjectLiteralExpression(node),
    );
    if (!holder || !(ts.isClassLike(holder) || ts.isInterfaceDeclaration(holder))) return undefined;
    // The members of a mapped type keep their declarations, though it inherits nothing.
    const own = this.converter.declarables.get(scope.id)?.type;
    if (own && !own.isClassOrInterface() && !own.isIntersection()) return undefined;
    const { symbol } = this.checker.getTypeAtLocation(holder);
    const id = symbol && this.converter.idOf(symbol);
    return id === scope.id ? undefined : id;
  }

  /** More than one for a rest parameter whose type is a tuple. */
  #parameters(symbol: ts.Symbol, place: Place): Parameter[] {
    const declaration = symbol.valueDeclaration;
    // The checker makes up a parameter for a JavaScript function that reads `arguments`.
    if (!declaration && symbol.name === "args") return [{ name: "args", type: UNTYPED, rest: true }];
    const optional = isOptionalParameter(declaration);
    const type = this.#valueType(
      this.checker.getTypeOfSymbol(symbol),
      declaration ? [declaration] : [],
      place,
      optional,
    );
    const isPattern = declaration && ts.isParameter(declaration) && !ts.isIdentifier(declaration.name);
    const common = {
      name: isPattern ? symbol.name.replace(/^__/, "arg") : symbol.name,
      position: mayBeDecorated(declaration) ? userPosition(declaration) : undefined,
      annotations: this.annotations.on(declaration ? [declaration] : []),
    };
    if (!declaration || !ts.isParameter(declaration) || !declaration.dotDotDotToken)
      return [{ ...common, type, optional: flag(optional) }];
    if (type.kind !== "tuple") {
      return [
        { ...common, type: type.kind === "array" ? type.element : type.kind === "untyped" ? type : ANY, rest: true },
      ];
    }
    const labels = (this.checker.getTypeOfSymbol(symbol) as Partial<ts.TupleTypeReference>).target
      ?.labeledElementDeclarations;
    const fixed = type.elements.map((element, index) => ({
      name: labels?.[index]?.name.getText() ?? `${common.name}${index}`,
      type: element,
      optional: flag(index >= type.required),
    }));
    return type.rest ? [...fixed, { ...common, type: type.rest, rest: true }] : fixed;
  }
}
