import ts from "typescript";
import type { ObjectType, Signature, Type, TypeDeclaration } from "../model";
import type { AnnotationReader } from "./annotations";
import { flag, isPrivateName, type MemberReader } from "./members";
import { hasModifier, ownerOf, userPosition } from "./symbols";
import { isUnresolved, objectFlags, type Declarable, type TypeConverter } from "./type-converter";

function partsOf(type: ts.Type): readonly ts.Type[] {
  return type.isIntersection() ? type.types : [type];
}

function targetOf(type: ts.Type): ts.Type {
  return objectFlags(type) & ts.ObjectFlags.Reference ? (type as ts.TypeReference).target : type;
}

function heritage(declaration: ts.Declaration, token: ts.SyntaxKind): ts.ExpressionWithTypeArguments[] {
  if (!ts.isClassLike(declaration) && !ts.isInterfaceDeclaration(declaration)) return [];
  const written =
    declaration.heritageClauses?.flatMap((clause) => (clause.token === token ? [...clause.types] : [])) ?? [];
  const inComments = token === ts.SyntaxKind.ImplementsKeyword && declaration.flags & ts.NodeFlags.JavaScriptFile;
  return inComments ? [...written, ...ts.getJSDocImplementsTags(declaration).map((tag) => tag.class)] : written;
}

/** Reads the declaration of an object type: first its outline, and its members if they are wanted. */
export class DeclarationReader {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly converter: TypeConverter,
    private readonly members: MemberReader,
    private readonly annotations: AnnotationReader,
    private readonly missing: () => void,
  ) {}

  outline(declarable: Declarable): TypeDeclaration {
    const { id, name, type, symbol } = declarable;
    const declarations = symbol?.declarations ?? [];
    const classNode = declarations.find(ts.isClassLike);
    const parents = this.#parents(declarable).map((parent) =>
      this.converter.convert(parent, { scope: declarable, member: "super" }),
    );
    return {
      id,
      name,
      form: type.isClass() ? "class" : type.isClassOrInterface() ? "interface" : "literal",
      abstract: flag(hasModifier(classNode, ts.ModifierFlags.Abstract)),
      nominal: flag(classNode && type.getProperties().some(isPrivateName)),
      supertypes: parents.filter((parent): parent is ObjectType => parent.kind === "object" && parent.id !== id),
      collection: this.#collection(type, declarable),
      // The JavaScript of a package may make members in ways that cannot be seen, and its user cannot add types.
      reflected: flag(
        declarations.some((node) => ownerOf(node) === "package" && node.flags & ts.NodeFlags.JavaScriptFile),
      ),
      position: userPosition(classNode ?? declarations[0]),
      annotations: this.annotations.on(declarations),
    };
  }

  withMembers(outline: TypeDeclaration, declarable: Declarable): TypeDeclaration {
    const { checker } = this;
    const { type, symbol } = declarable;
    const index = checker.getIndexInfoOfType(type, ts.IndexKind.String);
    const classes = type.isClass()
      ? this.#ancestry(type).flatMap((ancestor) => ancestor.symbol?.valueDeclaration ?? [])
      : [];
    const constructors =
      type.isClass() && symbol ? this.constructors(checker.getTypeOfSymbol(symbol), declarable) : undefined;
    return {
      ...outline,
      members: this.members.members(type.getProperties(), declarable, classes),
      indexType: index && this.converter.convert(index.type, { scope: declarable, member: "[]" }),
      constructors,
    };
  }

  constructors(value: ts.Type, scope: Declarable): Signature[] {
    return this.members.signatures(value.getConstructSignatures(), { scope, member: "constructor" });
  }

  #parents({ type, symbol }: Declarable): ts.Type[] {
    const { checker } = this;
    const isNamed = (part: ts.Type): boolean => targetOf(part).isClassOrInterface() || part.aliasSymbol !== undefined;
    if (type.isIntersection()) return type.types.filter(isNamed);
    if (!type.isClassOrInterface()) return [];
    const written = (token: ts.SyntaxKind): ts.Type[] =>
      (symbol?.declarations ?? [])
        .flatMap((node) => heritage(node, token))
        .map((node) => checker.getTypeAtLocation(node));
    const bases = checker.getBaseTypes(type);
    const extended = (symbol?.declarations ?? []).flatMap((node) => heritage(node, ts.SyntaxKind.ExtendsKeyword));
    const implemented = written(ts.SyntaxKind.ImplementsKeyword);
    // A base that does not resolve is simply not listed.
    if (bases.length < Math.min(1, extended.length) || [...bases, ...implemented].some(isUnresolved)) this.missing();
    else if (!type.isClass() && bases.length < extended.length) this.missing();
    // A mixin's base is an intersection of the classes that it was made of.
    return [...bases, ...implemented]
      .flatMap((parent) => (parent.aliasSymbol ? [parent] : partsOf(parent)))
      .filter(isNamed);
  }

  /** The type and all that it extends. */
  #ancestry(type: ts.Type): ts.Type[] {
    const all = new Set([type]);
    for (const current of all) {
      const target = targetOf(current);
      const bases = target.isClassOrInterface() ? this.checker.getBaseTypes(target) : [];
      for (const base of bases.flatMap(partsOf)) all.add(targetOf(base));
    }
    return [...all];
  }

  #collection(type: ts.Type, scope: Declarable): Type | undefined {
    if (!type.isClassOrInterface()) return undefined;
    const kind = this.#ancestry(type)
      .map(
        (ancestor) =>
          ancestor.symbol && /^global#(?:Readonly)?(Array|Set|Map)$/.exec(this.converter.idOf(ancestor.symbol))?.[1],
      )
      .find(Boolean);
    // The callback of the inherited forEach has the type arguments, through however many generic bases.
    const forEach = kind && type.getProperty("forEach");
    const callback = forEach && this.checker.getTypeOfSymbol(forEach).getCallSignatures()[0]?.parameters[0];
    const parameters = callback && this.checker.getTypeOfSymbol(callback).getCallSignatures()[0]?.parameters;
    if (!parameters) return undefined;
    const [value, key] = parameters
      .slice(0, 2)
      .map((parameter) => this.converter.convert(this.checker.getTypeOfSymbol(parameter), { scope, member: "[]" }));
    if (!value) return undefined;
    return kind === "Map"
      ? key && { kind: "map", key, value }
      : { kind: kind === "Set" ? "set" : "array", element: value };
  }
}
