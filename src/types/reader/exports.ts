import ts from "typescript";
import type { ObjectType, Type } from "../model";
import { MAIN_EXPORT, type ExportModel } from "../module-model";
import { Reach, type Closure } from "./closure";
import type { MemberReader } from "./members";
import { resolveAlias } from "./symbols";
import type { Scope, TypeConverter } from "./type-converter";

/** What a module exports, under whichever of JavaScript's conventions. */
export interface ModuleExports {
  readonly symbol: ts.Symbol;
  /** What `export =` or `module.exports =` gave. */
  readonly whole: ts.Symbol | undefined;
  readonly named: ReadonlyMap<string, ts.Symbol>;
}

export class ExportReader {
  readonly #modules = new Map<ts.Symbol, ModuleExports>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly converter: TypeConverter,
    private readonly members: MemberReader,
    private readonly closure: Closure,
  ) {}

  exportsOf(symbol: ts.Symbol): ModuleExports {
    const { checker } = this;
    let known = this.#modules.get(symbol);
    if (known) return known;
    const assigned = symbol.exports?.get(ts.InternalSymbolName.ExportEquals);
    const whole = assigned
      ? resolveAlias(checker, assigned)
      : symbol.flags & ts.SymbolFlags.Module
        ? undefined
        : symbol;
    const properties =
      whole && whole.flags & ts.SymbolFlags.Value ? checker.getTypeOfSymbol(whole).getProperties() : [];
    const named = new Map(
      [...properties, ...checker.getExportsOfModule(symbol)].map((member) => [member.name, member]),
    );
    for (const hidden of ["export=", "prototype", "__esModule"]) named.delete(hidden);
    this.#modules.set(symbol, (known = { symbol, whole, named }));
    return known;
  }

  exportNames({ named, whole }: ModuleExports): string[] {
    const type = whole && this.checker.getTypeOfSymbol(whole);
    const isOneValue = type && type.getConstructSignatures().length + type.getCallSignatures().length > 0;
    return [...new Set([...named.keys(), ...(isOneValue ? ["default"] : [])])];
  }

  /** The type of the instances, where the export is a class. Reads nothing else of it. */
  classOf(exported: ts.Symbol): ObjectType | undefined {
    const symbol = resolveAlias(this.checker, exported);
    const value = symbol.valueDeclaration;
    const written =
      value && ts.isVariableDeclaration(value) && value.initializer && ts.isClassExpression(value.initializer);
    const mayBeClass = symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Property) || written;
    const declared = mayBeClass ? this.checker.getTypeOfSymbol(symbol).symbol : undefined;
    if (!declared || !(declared.flags & ts.SymbolFlags.Class)) return undefined;
    const type = this.#raw(this.checker.getDeclaredTypeOfSymbol(declared), { id: "", parameters: [], depth: 0 });
    return type.kind === "object" ? type : undefined;
  }

  /** `moduleId` starts the ids of the nameless types that are met. */
  read(module: ModuleExports, exportName: string, moduleId: string): ExportModel | undefined {
    const symbol = this.#find(module, exportName);
    if (!symbol) return undefined;
    const { checker, converter, closure } = this;
    const outer: Scope = { id: `${moduleId}#${exportName}`, parameters: [], depth: 0 };
    // An export of an import that does not resolve.
    if (checker.isUnknownSymbol(symbol)) return undefined;
    const value = symbol.flags & ts.SymbolFlags.Value ? checker.getTypeOfSymbol(symbol) : undefined;
    const type = this.#denotedType(symbol, value, outer);
    closure.want(type, Reach.BEAN);
    if (!value || this.#isTypeOnly(module.named.get(exportName || "default"))) return { exportName, type };

    const declared = type?.kind === "object" ? converter.declarables.get(type.id) : undefined;
    const isClass = value.getConstructSignatures().length > 0;
    const hasOwnConstructors = isClass && declared?.symbol !== undefined && declared.symbol === value.symbol;
    const place = { scope: outer, member: "value" };
    const constructors = hasOwnConstructors
      ? undefined
      : this.members.signatures(value.getConstructSignatures(), place);
    const signatures = this.members.signatures(value.getCallSignatures(), place);
    const valueType: Type | undefined = isClass
      ? undefined
      : signatures.length > 0 && symbol.flags & ts.SymbolFlags.Function
        ? { kind: "function" }
        : converter.convert(value, place);

    const isPrimitive = !(value.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
    const own = isPrimitive ? [] : value.getProperties();
    const ownNames = new Set(["default", ...own.map(({ name }) => name)]);
    const others =
      exportName === MAIN_EXPORT
        ? [...module.named.values()].filter((other) => !ownNames.has(other.name) && this.#isValue(other))
        : [];
    const staticScope = { ...outer, id: isClass && declared ? declared.id : outer.id };
    const statics = this.members.members([...own, ...others], staticScope);

    closure.want(valueType, symbol.flags & ts.SymbolFlags.ValueModule ? Reach.NAME : Reach.BEAN);
    closure.wantSignatures(constructors, Reach.OPTIONS, Reach.BEAN);
    closure.wantSignatures(signatures, Reach.OPTIONS, Reach.PRODUCT);
    // The classes that a module exports beside its functions are read when they are named.
    for (const member of statics)
      closure.wantMembers([member], member.type.kind === "class" ? Reach.FIELDS : Reach.BEAN);
    const some = <T>(items: T[] | undefined): T[] | undefined => (items?.length ? items : undefined);
    return {
      exportName,
      type,
      valueType,
      isClass: isClass || undefined,
      constructors: some(constructors),
      signatures: some(signatures),
      statics: some(statics),
    };
  }

  /** Whether it passes through an `export type` or `import type`, which leaves no value at run time. */
  #isTypeOnly(exported: ts.Symbol | undefined): boolean {
    const seen = new Set<ts.Symbol>();
    for (
      let at = exported;
      at && at.flags & ts.SymbolFlags.Alias && !seen.has(at);
      at = this.checker.getImmediateAliasedSymbol(at)
    ) {
      if (at.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return true;
      seen.add(at);
    }
    return false;
  }

  #isValue(symbol: ts.Symbol): boolean {
    const resolved = resolveAlias(this.checker, symbol);
    return (resolved.flags & ts.SymbolFlags.Value) !== 0 && !this.checker.isUnknownSymbol(resolved);
  }

  #find({ symbol: module, whole, named }: ModuleExports, exportName: string): ts.Symbol | undefined {
    const { checker } = this;
    const [first = "", ...nested] = exportName.split(".");
    let symbol = named.get(first);
    if (exportName === MAIN_EXPORT) symbol = whole ?? named.get("default") ?? module;
    else if (first === "default") symbol ??= whole;
    for (const name of nested) {
      const outer = symbol && resolveAlias(checker, symbol);
      symbol =
        outer &&
        (outer.exports?.get(ts.escapeLeadingUnderscores(name)) ?? checker.getTypeOfSymbol(outer).getProperty(name));
    }
    return symbol && resolveAlias(checker, symbol);
  }

  #denotedType(symbol: ts.Symbol, value: ts.Type | undefined, scope: Scope): Type | undefined {
    const constructor = value?.getConstructSignatures()[0];
    if (value?.symbol && value.symbol.flags & ts.SymbolFlags.Class && constructor) {
      return this.#raw(this.checker.getDeclaredTypeOfSymbol(value.symbol), scope);
    }
    if (constructor) return this.converter.convert(constructor.getReturnType(), { scope, member: "type" });
    return symbol.flags & ts.SymbolFlags.Type
      ? this.#raw(this.checker.getDeclaredTypeOfSymbol(symbol), scope)
      : undefined;
  }

  /** A generic type is named without its arguments, like a raw type in Java. */
  #raw(declared: ts.Type, scope: Scope): Type {
    const type = this.converter.convert(declared, { scope, member: "type" });
    const isOwnDeclaration = type.kind === "object" && this.converter.declarables.get(type.id)?.type === declared;
    return isOwnDeclaration ? { kind: "object", id: type.id, name: type.name } : type;
  }
}
