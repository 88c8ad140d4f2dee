// A pointcut expression, parsed.

/** Stands for `..`: any number of packages or parameters. */
export const GAP = "..";
export type Gap = typeof GAP;

export interface Negation<Operand> {
  readonly kind: "not";
  readonly operand: Operand;
}

export interface Junction<Operand> {
  readonly kind: "and" | "or";
  readonly operands: readonly Operand[];
}

export interface NamePattern {
  readonly kind: "name";
  /** As written, wildcards included. */
  readonly name: string;
  /** Written with "+". */
  readonly subtypes: boolean;
  readonly typeArguments: readonly TypePattern[];
}

export type TypePattern =
  | NamePattern
  | { readonly kind: "array"; readonly element: TypePattern }
  | { readonly kind: "annotated"; readonly annotation: string }
  | { readonly kind: "not"; readonly operand: TypePattern }
  | { readonly kind: "and" | "or"; readonly operands: readonly TypePattern[] };

/** A decorator or modifier that a method must have, or with `negated` must not. */
export interface Requirement {
  readonly name: string;
  readonly negated: boolean;
}

export interface Execution {
  readonly kind: "execution";
  readonly annotations: readonly Requirement[];
  readonly modifiers: readonly Requirement[];
  readonly returns: TypePattern;
  readonly declaringType: TypePattern | undefined;
  readonly name: string;
  readonly parameters: readonly (TypePattern | Gap)[];
}

export type AnnotationDesignator = "@annotation" | "@within" | "@target";

/** In `this`, `target`, `args` and the annotation designators, a name is a type or a parameter of the advice. */
export type Pointcut =
  | Execution
  | { readonly kind: "within"; readonly type: TypePattern }
  | { readonly kind: "this" | "target" | AnnotationDesignator; readonly name: string }
  | { readonly kind: "args"; readonly names: readonly string[] }
  | { readonly kind: "bean"; readonly pattern: string }
  | { readonly kind: "reference"; readonly name: string; readonly names: readonly string[] }
  | { readonly kind: "not"; readonly operand: Pointcut }
  | { readonly kind: "and" | "or"; readonly operands: readonly Pointcut[] };
