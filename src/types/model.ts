// What the TypeScript checker knows about the user's classes, as plain JSON. It is cached and compiled as it is.
import type { SourcePosition } from "../errors/position";

/**
 * A class, an interface or an anonymous object type. Its members are in the declaration with this `id`:
 * - "<real path of the source file>#<name>", the same whether the source or its build was named;
 * - "global#URL", "global#RegExp", "global#Date", "global#Buffer", "global#Error" and so on;
 * - "node:events#EventEmitter";
 * - "beanwire#<name>" for this package's own types.
 */
export interface ObjectType {
  readonly kind: "object";
  readonly id: string;
  readonly name: string;
  readonly args?: readonly Type[];
}

export type Type =
  /** Nothing says what it is: an implicit `any`, or an import that did not resolve. */
  | { readonly kind: "untyped" }
  /** Declared to take anything: `any`, `unknown`, `object`, `{}`. */
  | { readonly kind: "any" }
  /** `void` is "undefined". Branded and template-literal primitives are their base. */
  | { readonly kind: "string" | "number" | "boolean" | "bigint" | "symbol" | "null" | "undefined" | "function" }
  | { readonly kind: "literal"; readonly value: string | number | boolean }
  | { readonly kind: "enum"; readonly name: string; readonly members: readonly (readonly [string, string | number])[] }
  /** Readonly forms too. Iterable and ArrayLike are "array". */
  | { readonly kind: "array" | "set"; readonly element: Type }
  | { readonly kind: "tuple"; readonly elements: readonly Type[]; readonly required: number; readonly rest?: Type }
  | { readonly kind: "map"; readonly key: Type; readonly value: Type }
  /** An index signature and no named members. */
  | { readonly kind: "record"; readonly value: Type }
  | { readonly kind: "promise"; readonly value: Type }
  /** Flat. `true | false` is folded to "boolean", and a whole enum to "enum". */
  | { readonly kind: "union"; readonly types: readonly Type[] }
  /** `typeof X` or `new (…) => X`. */
  | { readonly kind: "class"; readonly instance: Type }
  /** A type parameter of the declaration around it. A method's own are replaced by their constraint, or "any". */
  | { readonly kind: "parameter"; readonly index: number; readonly constraint?: Type }
  | ObjectType;

export interface Parameter {
  readonly name: string;
  /** For a rest parameter, the type of one argument. An optional one's does not gain "undefined". */
  readonly type: Type;
  /** Marked with `?`, or has a default. */
  readonly optional?: boolean;
  readonly rest?: boolean;
  readonly position?: SourcePosition;
  readonly annotations?: readonly Annotation[];
}

export interface Signature {
  readonly parameters: readonly Parameter[];
  readonly returns: Type;
  /**
   * For a decorated method: the class of all that it returns, where that class has decorators that `returns` hides.
   * Where it returns several types, a union of those that are such classes, even if only one is.
   */
  readonly makes?: Type;
}

export interface Member {
  /** Well-known symbols are "[Symbol.dispose]" and so on. `#private` members are left out. */
  readonly name: string;
  readonly kind: "field" | "accessor" | "method";
  /** What reading gives; "function" for a method. An optional member's does not gain "undefined". */
  readonly type: Type;
  /** What a setter takes, where that differs. */
  readonly writeType?: Type;
  /** The overloads of a method, or of a field or export that can be called. */
  readonly signatures?: readonly Signature[];
  readonly optional?: boolean;
  /** A `readonly` field, or a getter with no setter. */
  readonly readonly?: boolean;
  /** Private or protected, which makes its class nominal to TypeScript. */
  readonly hidden?: boolean;
  readonly abstract?: boolean;
  /** A field of a class that is not optional and that the class's own code never assigns, such as `dao!: Dao`. */
  readonly unset?: boolean;
  /** Declared with "!": its class leaves it to be set from outside, or by a method. */
  readonly asserted?: boolean;
  /** The id of the supertype that declares it, if it is inherited. */
  readonly inheritedFrom?: string;
  /** Only in the user's own files; for a field, only if it is left unset or may be decorated. */
  readonly position?: SourcePosition;
  readonly annotations?: readonly Annotation[];
}

/** A decorator's argument, as far as it can be known without running anything. Constants and enums are folded. */
export type AnnotationArgument =
  | { readonly kind: "value"; readonly value: string | number | boolean | null }
  | { readonly kind: "array"; readonly items: readonly AnnotationArgument[] }
  | { readonly kind: "object"; readonly entries: readonly (readonly [string, AnnotationArgument])[] }
  | { readonly kind: "class"; readonly type: ObjectType }
  /** Another decorator, called or only named. */
  | { readonly kind: "annotation"; readonly annotation: Annotation }
  | { readonly kind: "opaque"; readonly text: string };

export interface Annotation {
  /** Of the decorator's own declaration, in the form of a type's id: "beanwire#Component". */
  readonly id: string;
  readonly name: string;
  readonly args: readonly AnnotationArgument[];
  readonly position: SourcePosition;
  /** Applied without parentheses. */
  readonly bare?: boolean;
  /** The decorators that a user's own decorator is composed of. */
  readonly composedOf?: readonly Annotation[];
}

export interface TypeDeclaration {
  readonly id: string;
  readonly name: string;
  /** "literal" is any other object type: an alias, a mapped type, an intersection. */
  readonly form: "class" | "interface" | "literal";
  readonly abstract?: boolean;
  /** Has `#private` members. */
  readonly nominal?: boolean;
  /** Direct `extends`, then `implements`; for an intersection, its named parts. Written in this type's parameters. */
  readonly supertypes: readonly ObjectType[];
  /** For a class or interface that extends Array, Set or Map: that type. */
  readonly collection?: Type;
  /** Inherited ones too, apart from Object's. Unset for a type that was too far from any bean to be read. */
  readonly members?: readonly Member[];
  /** The values of a string index signature. */
  readonly indexType?: Type;
  /** Of a class whose members were read; inherited ones too. */
  readonly constructors?: readonly Signature[];
  /** Made up from a class at run time, so fields may be missing and no type is known. */
  readonly reflected?: boolean;
  readonly position?: SourcePosition;
  readonly annotations?: readonly Annotation[];
}

export const UNTYPED: Type = { kind: "untyped" };
export const ANY: Type = { kind: "any" };
export const STRING: Type = { kind: "string" };
export const NUMBER: Type = { kind: "number" };
export const BOOLEAN: Type = { kind: "boolean" };
export const BIGINT: Type = { kind: "bigint" };
export const NULL: Type = { kind: "null" };

export function globalType(name: string): ObjectType {
  return { kind: "object", id: `global#${name}`, name };
}
