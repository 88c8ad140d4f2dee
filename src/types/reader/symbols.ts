// Names, ids and places of what the checker finds.
import { isBuiltin } from "node:module";
import path from "node:path";
import ts from "typescript";
import type { SourcePosition } from "../../errors/position";
import { isOwnFile } from "../finding/own-package";
import { isInPackage } from "../finding/paths";
import { isLibFile } from "./lib-files";

export type FileOwner = "user" | "beanwire" | "platform" | "package";

const owners = new WeakMap<ts.SourceFile, { readonly owner: FileOwner; readonly path: string }>();

function about(node: ts.Node): { readonly owner: FileOwner; readonly path: string } {
  const file = node.getSourceFile();
  let known = owners.get(file);
  if (!known) {
    const native = path.resolve(file.fileName);
    const isPlatform = isLibFile(native) || file.fileName.includes("/@types/node/");
    const owner = isPlatform ? "platform" : isOwnFile(native) ? "beanwire" : isInPackage(native) ? "package" : "user";
    owners.set(file, (known = { owner, path: native }));
  }
  return known;
}

export function ownerOf(node: ts.Node): FileOwner {
  return about(node).owner;
}

export function pathOf(node: ts.Node): string {
  return about(node).path;
}

export function positionAt(file: ts.SourceFile, start: number, end: number): SourcePosition {
  const from = file.getLineAndCharacterOfPosition(start);
  const to = file.getLineAndCharacterOfPosition(end);
  return {
    file: pathOf(file),
    line: from.line + 1,
    column: from.character + 1,
    endLine: to.line + 1,
    endColumn: to.character + 1,
  };
}

export function positionOf(node: ts.Node): SourcePosition {
  return positionAt(node.getSourceFile(), node.getStart(), node.getEnd());
}

/** The place of a declaration's name, if it is in one of the user's files. */
export function userPosition(declaration: ts.Declaration | undefined): SourcePosition | undefined {
  if (!declaration || declaration.pos < 0 || ownerOf(declaration) !== "user") return undefined;
  return positionOf(ts.getNameOfDeclaration(declaration) ?? declaration);
}

export function resolveAlias(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** As declared: `export default class Shop` is "Shop", and so is `const Shop = class {}`. */
export function nameOf(symbol: ts.Symbol): string {
  const declaration = symbol.declarations?.[0];
  const name = declaration && ts.getNameOfDeclaration(declaration);
  if (name && ts.isIdentifier(name) && name.text !== "exports") return name.text;
  return /^(__class|export=|exports)$/.test(symbol.name) ? "default" : symbol.name;
}

/** Node declares these in a module and again as globals. */
const ALSO_GLOBAL = /^node:(url#(URL|URLSearchParams)|buffer#(Buffer|Blob)|util#Text(En|De)coder)$/;

export function idOf(symbol: ts.Symbol): string {
  const declaration = symbol.declarations?.[0];
  const name = nameOf(symbol);
  if (!declaration) return `global#${name}`;
  const owner = ownerOf(declaration);
  let qualified = name;
  for (let node = declaration.parent; node; node = node.parent) {
    // Two functions may each declare a class of one name.
    if (ts.isBlock(node) || ts.isFunctionLike(node)) return `${fileId(declaration)}#${name}@${declaration.pos}`;
    if (!ts.isModuleDeclaration(node)) continue;
    if (node.flags & ts.NodeFlags.GlobalAugmentation) break;
    if (owner === "platform" && ts.isStringLiteral(node.name) && isBuiltin(node.name.text)) {
      const id = `${node.name.text.replace(/^(node:)?/, "node:")}#${name}`;
      return ALSO_GLOBAL.test(id) ? `global#${name}` : id;
    }
    qualified = `${node.name.text}.${qualified}`;
  }
  const isAnonymous =
    ts.isClassExpression(declaration) && !ts.isVariableDeclaration(declaration.parent) && name === "default";
  return `${fileId(declaration)}#${qualified}${isAnonymous ? `@${declaration.pos}` : ""}`;
}

function fileId(node: ts.Node): string {
  const owner = ownerOf(node);
  return owner === "platform" ? "global" : owner === "beanwire" ? "beanwire" : pathOf(node);
}

export function hasModifier(declaration: ts.Declaration | undefined, flags: ts.ModifierFlags): boolean {
  return declaration !== undefined && (ts.getCombinedModifierFlags(declaration) & flags) !== 0;
}
