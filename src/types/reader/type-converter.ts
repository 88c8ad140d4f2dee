import ts from "typescript";
import { contentHash } from "../../resources/content-hash";
import { ANY, UNTYPED, type ObjectType, type Type } from "../model";
import { idOf, nameOf, ownerOf } from "./symbols";

/** Bounds on one written type, which generic aliases can make endless. */
const DEEPEST_TYPE = 12;
const LARGEST_TYPE = 2000;
const LONGEST_NAME = 80;

/** The declaration in which a type is met. */
export interface Scope {
  readonly id: string;
  readonly parameters: readonly ts.Type[];
  /** How many nameless types lie around it. */
  readonly depth: number;
}

/** An object type that has been given an id, and whose declaration can be read. */
export interface Declarable extends Scope {
  readonly name: string;
  readonly type: ts.Type;
  readonly symbol: ts.Symbol | undefined;
  readonly isUsers: boolean;
}

export interface Place {
  readonly scope: Scope;
  readonly member: string;
  /** No annotation was written, so `any` only means that nothing is known. */
  readonly inferred?: boolean;
}

export interface ConverterHooks {
  /** A type did not resolve. */
  missing(): void;
  /** The user's alias for exactly this type, where the checker has not kept it, as with `z.infer`. */
  aliasFor(type: ts.Type): ts.Symbol | undefined;
}

const PRIMITIVES = [
  [ts.TypeFlags.StringLike, "string"],
  [ts.TypeFlags.NumberLike, "number"],
  [ts.TypeFlags.BooleanLike, "boolean"],
  [ts.TypeFlags.BigIntLike, "bigint"],
  [ts.TypeFlags.ESSymbolLike, "symbol"],
  [ts.TypeFlags.Null, "null"],
  [ts.TypeFlags.VoidLike, "undefined"],
] as const;

const COLLECTIONS = new Map<string, "array" | "set" | "map" | "promise">([
  ["global#Array", "array"],
  ["global#ReadonlyArray", "array"],
  ["global#Iterable", "array"],
  ["global#ArrayLike", "array"],
  ["global#Set", "set"],
  ["global#ReadonlySet", "set"],
  ["global#Map", "map"],
  ["global#ReadonlyMap", "map"],
  ["global#Promise", "promise"],
  ["global#PromiseLike", "promise"],
]);

/** Their one type argument is the kind of buffer behind them, which no bean is chosen by. */
const BINARY = /^global#(Buffer|DataView|\w+\d+(Clamped)?Array)$/;

export function objectFlags(type: ts.Type): ts.ObjectFlags {
  return type.flags & ts.TypeFlags.Object ? (type as ts.ObjectType).objectFlags : ts.ObjectFlags.None;
}

export function isUnresolved(type: ts.Type): boolean {
  return (
    (type.flags & ts.TypeFlags.Any) !== 0 &&
    /^(error|unresolved)$/.test((type as { intrinsicName?: string }).intrinsicName ?? "")
  );
}

function unionOf(parts: readonly Type[]): Type {
  const flat = parts.flatMap((part) => (part.kind === "union" ? part.types : [part]));
  const types = [...new Map(flat.map((type) => [JSON.stringify(type), type])).values()];
  return types.length > 1 ? { kind: "union", types } : (types[0] ?? ANY);
}

/** Turns the checker's types into the model's. Object types get an id here; their members are read elsewhere. */
export class TypeConverter {
  readonly declarables = new Map<string, Declarable>();
  readonly #nameless = new Map<ts.Type, { readonly result: ObjectType; readonly parameters: readonly ts.Type[] }[]>();
  readonly #ids = new Map<ts.Symbol, string>();
  readonly #open: ts.Type[] = [];
  #size = 0;

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly hooks: ConverterHooks,
  ) {}

  convert(type: ts.Type, place: Place): Type {
    if (this.#open.length === 0) this.#size = 0;
    if (this.#open.length >= DEEPEST_TYPE || this.#size > LARGEST_TYPE || this.#open.includes(type)) return ANY;
    if (type.flags & ts.TypeFlags.StructuredType) this.#size++;
    this.#open.push(type);
    try {
      return this.#convert(type, place);
    } finally {
      this.#open.pop();
    }
  }

  idOf(symbol: ts.Symbol): string {
    let id = this.#ids.get(symbol);
    if (id === undefined) this.#ids.set(symbol, (id = idOf(symbol)));
    return id;
  }

  #convert(type: ts.Type, place: Place): Type {
    const { flags } = type;
    if (isUnresolved(type)) {
      this.hooks.missing();
      return UNTYPED;
    }
    if (flags & (ts.TypeFlags.Any | ts.TypeFlags.Never)) return place.inferred ? UNTYPED : ANY;
    if (flags & (ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive)) return ANY;
    if (type.isUnion()) return this.#union(type.types, place);
    if (flags & ts.TypeFlags.EnumLike) return this.#union([type], place);
    if (type.isStringLiteral() || (type.isNumberLiteral() && Number.isFinite(type.value)))
      return { kind: "literal", value: type.value };
    if (flags & ts.TypeFlags.BooleanLiteral)
      return { kind: "literal", value: this.checker.typeToString(type) === "true" };
    const primitive = PRIMITIVES.find(([primitiveFlags]) => flags & primitiveFlags);
    if (primitive) return { kind: primitive[1] };
    if (type.isIntersection()) return this.#intersection(type, place);
    return flags & ts.TypeFlags.Object ? this.#object(type as ts.ObjectType, place) : this.#generic(type, place);
  }

  /** A type parameter, or a type that waits for one, such as `T["id"]`. */
  #generic(type: ts.Type, place: Place): Type {
    const bound = this.checker.getBaseConstraintOfType(type);
    const constraint = bound && bound !== type ? this.convert(bound, place) : ANY;
    const index = place.scope.parameters.indexOf(type);
    if (index < 0) return constraint;
    return constraint.kind === "any" ? { kind: "parameter", index } : { kind: "parameter", index, constraint };
  }

  #union(types: readonly ts.Type[], place: Place): Type {
    const isBoolean = types.filter((type) => type.flags & ts.TypeFlags.BooleanLiteral).length > 1;
    const enums = new Map<ts.Symbol, Type>();
    return unionOf(
      types.map((type): Type => {
        if (isBoolean && type.flags & ts.TypeFlags.BooleanLiteral) return { kind: "boolean" };
        if (!(type.flags & ts.TypeFlags.EnumLike)) return this.convert(type, place);
        const declaration = type.symbol.valueDeclaration;
        const symbol =
          declaration && ts.isEnumMember(declaration)
            ? this.checker.getSymbolAtLocation(declaration.parent.name)!
            : type.symbol;
        if (!enums.has(symbol)) enums.set(symbol, this.#enum(symbol, types));
        return enums.get(symbol)!;
      }),
    );
  }

  #enum(symbol: ts.Symbol, among: readonly ts.Type[]): Type {
    const present = new Set(among.map((type) => (type.isLiteral() ? type.value : undefined)));
    const members = (symbol.declarations ?? [])
      .flatMap((declaration) => (ts.isEnumDeclaration(declaration) ? [...declaration.members] : []))
      .flatMap((member) => {
        const value = this.checker.getConstantValue(member);
        const name = this.checker.getSymbolAtLocation(member.name)?.name;
        return value === undefined || name === undefined || !present.has(value) ? [] : [[name, value] as const];
      });
    // The values of computed members are known only at run time.
    return members.length > 0 ? { kind: "enum", name: nameOf(symbol), members } : { kind: "number" };
  }

  #intersection(type: ts.IntersectionType, place: Place): Type {
    const { checker } = this;
    const branded = type.types.find(
      (part) =>
        PRIMITIVES.some(([flags]) => part.flags & flags) || checker.isArrayType(part) || checker.isTupleType(part),
    );
    if (branded) return this.convert(branded, place);
    // `T & {}` is how NonNullable<T> is written.
    const parts = type.types.filter((part) => !(objectFlags(part) & ts.ObjectFlags.Anonymous) || !this.#isEmpty(part));
    return parts.length === 1 ? this.convert(parts[0]!, place) : this.#shape(type, place);
  }

  #isEmpty(type: ts.Type): boolean {
    return (
      type.getProperties().length + type.getCallSignatures().length + type.getConstructSignatures().length === 0 &&
      this.checker.getIndexInfosOfType(type).length === 0
    );
  }

  #object(type: ts.ObjectType, place: Place): Type {
    if (this.checker.isTupleType(type)) return this.#tuple(type as ts.TupleTypeReference, place);
    const target = type.objectFlags & ts.ObjectFlags.Reference ? (type as ts.TypeReference).target : type;
    if (!target.isClassOrInterface()) return this.#shape(type, place);
    const id = this.idOf(target.symbol);
    if (id === "global#Object") return ANY;
    if (/^global#(Callable|Newable)?Function$/.test(id)) return { kind: "function" };
    const parameters = target.typeParameters ?? [];
    const given =
      parameters.length === 0 || BINARY.test(id) ? [] : this.checker.getTypeArguments(type as ts.TypeReference);
    const args = given.slice(0, parameters.length).map((argument) => this.convert(argument, place));
    const [first = ANY, second = ANY] = args;
    const kind = COLLECTIONS.get(id);
    if (kind === "map") return { kind, key: first, value: second };
    if (kind === "promise") return { kind, value: first };
    if (kind) return { kind, element: first };
    const special = target.isClass() ? undefined : this.#withoutIdentity(type, place);
    return special ?? this.#named(target.symbol, target, parameters, args);
  }

  #tuple(type: ts.TupleTypeReference, place: Place): Type {
    const { fixedLength, minLength, elementFlags } = type.target;
    const all = this.checker.getTypeArguments(type).slice(0, elementFlags.length);
    const elements = all.slice(0, fixedLength).map((element, index) => {
      const converted = this.convert(element, place);
      return index < minLength ? converted : withoutUndefined(converted);
    });
    const rest = all.slice(fixedLength).map((element) => this.convert(element, place));
    return {
      kind: "tuple",
      elements,
      required: Math.min(minLength, fixedLength),
      rest: rest.length > 0 ? unionOf(rest) : undefined,
    };
  }

  /** A class value, a function or a dictionary, which are the same whatever they are called. */
  #withoutIdentity(type: ts.Type, place: Place): Type | undefined {
    const constructor = type.getConstructSignatures()[0];
    if (constructor) return { kind: "class", instance: this.convert(constructor.getReturnType(), place) };
    if (type.getProperties().length > 0) return undefined;
    if (type.getCallSignatures().length > 0) return { kind: "function" };
    const [index] = this.checker.getIndexInfosOfType(type);
    return index && { kind: "record", value: this.convert(index.type, place) };
  }

  #shape(type: ts.Type, place: Place): Type {
    const special = this.#withoutIdentity(type, place);
    if (special) return special;
    const { aliasSymbol, aliasTypeArguments = [] } = type;
    if (aliasSymbol && aliasTypeArguments.length === 0) return this.#named(aliasSymbol, type, [], []);
    if (type.getProperties().length === 0) return ANY;
    const generic = aliasSymbol && this.checker.getDeclaredTypeOfSymbol(aliasSymbol);
    if (generic && this.#keepsItsShape(generic)) {
      const args = aliasTypeArguments.map((argument) => this.convert(argument, place));
      return this.#named(aliasSymbol, generic, generic.aliasTypeArguments ?? [], args);
    }
    const alias =
      aliasSymbol || objectFlags(type) & ts.ObjectFlags.Instantiated ? this.hooks.aliasFor(type) : undefined;
    return alias ? this.#named(alias, type, [], []) : this.#withoutName(type, place);
  }

  /** Whether a generic alias can be declared once, like an interface. `Partial<T>` cannot: its fields depend on T. */
  #keepsItsShape(generic: ts.Type): boolean {
    const isFixed = (type: ts.Type): boolean =>
      (type.flags & ts.TypeFlags.Object) !== 0 && !(objectFlags(type) & ts.ObjectFlags.Mapped);
    if (!generic.isIntersection()) return isFixed(generic);
    if (generic.types.every(isFixed)) return true;
    // A service, such as pino's Logger, is wired by its name, and that matters more than its few mapped members.
    const hasMethods = generic.getProperties().some((member) => member.flags & ts.SymbolFlags.Method);
    return hasMethods && generic.types.every((part) => part.flags & ts.TypeFlags.Object);
  }

  #named(symbol: ts.Symbol, type: ts.Type, parameters: readonly ts.Type[], args: readonly Type[]): ObjectType {
    const id = this.idOf(symbol);
    let declarable = this.declarables.get(id);
    if (!declarable) {
      const isUsers = symbol.declarations?.[0] !== undefined && ownerOf(symbol.declarations[0]) === "user";
      this.declarables.set(
        id,
        (declarable = { id, name: nameOf(symbol), type, symbol, parameters, depth: 0, isUsers }),
      );
    }
    const { name } = declarable;
    return args.length > 0 ? { kind: "object", id, name, args } : { kind: "object", id, name };
  }

  /** Its id says where it was first met. It may use the type parameters there, so it takes them as its own. */
  #withoutName(type: ts.Type, { scope, member }: Place): ObjectType {
    const { parameters } = scope;
    const met = this.#nameless.get(type) ?? [];
    const known = met.find(
      (entry) => entry.parameters === parameters || entry.parameters.length + parameters.length === 0,
    );
    if (known) return known.result;
    // A module's type is printed with its absolute path, which must not reach a message or a compiled context.
    const text = this.checker.typeToString(type).replace(/(?<=import\(")(?:[a-z]:)?\/[^"]*\//gi, "./");
    const name = text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME)}…` : text;
    let id = `${scope.id}.${member}~${contentHash(text).slice(0, 6)}`;
    while (this.declarables.has(id)) id += "+";
    const declaration = type.getProperties()[0]?.declarations?.[0];
    const isUsers = declaration ? ownerOf(declaration) === "user" : (this.declarables.get(scope.id)?.isUsers ?? false);
    this.declarables.set(id, { id, name, type, symbol: undefined, parameters, depth: scope.depth + 1, isUsers });
    const args = parameters.map((_, index): Type => ({ kind: "parameter", index }));
    const result: ObjectType = args.length > 0 ? { kind: "object", id, name, args } : { kind: "object", id, name };
    this.#nameless.set(type, [...met, { result, parameters }]);
    return result;
  }
}

export function withoutUndefined(type: Type): Type {
  return type.kind === "union" ? unionOf(type.types.filter((part) => part.kind !== "undefined")) : type;
}
