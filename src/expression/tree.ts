// Chains of operators, conditions and steps are flat lists, so a tree is only as deep as its brackets.

export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=" | "matches" | "instanceof" | "between";
export type BinaryOperator = "or" | "and" | Comparison | "+" | "-" | "*" | "/" | "%" | "^";
export type UnaryOperator = "+" | "-" | "!";

interface Located {
  /** The offset in the parsed text. */
  readonly at: number;
}

export interface Operand extends Located {
  readonly operator: BinaryOperator;
  readonly node: Node;
}

/** `test ? then : …`, or without `then` the elvis form `test ?: …`. */
export interface Branch {
  readonly test: Node;
  readonly then?: Node;
}

export type Step = Located & { readonly safe: boolean } & (
    | { readonly kind: "property"; readonly name: string }
    | { readonly kind: "method"; readonly name: string; readonly args: readonly Node[] }
    | { readonly kind: "index"; readonly index: Node }
    | { readonly kind: "all" | "first" | "last" | "project"; readonly body: Node }
  );

export type Node = Located &
  (
    | { readonly kind: "literal"; readonly value: unknown }
    | { readonly kind: "template"; readonly parts: readonly Node[] }
    | { readonly kind: "list"; readonly items: readonly Node[] }
    | { readonly kind: "map"; readonly entries: readonly (readonly [Node, Node])[] }
    /** A "name" is a bean, or inside a selection or projection a property of the item. */
    | { readonly kind: "name" | "bean" | "variable" | "type"; readonly name: string }
    | { readonly kind: "new"; readonly name: string; readonly args: readonly Node[] }
    | { readonly kind: "array"; readonly name: string; readonly size?: Node; readonly items?: readonly Node[] }
    /** Innermost operator first. */
    | { readonly kind: "unary"; readonly operators: readonly UnaryOperator[]; readonly operand: Node }
    | { readonly kind: "operation"; readonly first: Node; readonly rest: readonly Operand[] }
    | { readonly kind: "choice"; readonly branches: readonly Branch[]; readonly otherwise: Node }
    | { readonly kind: "path"; readonly head: Node; readonly steps: readonly Step[] }
  );

export type NodeOf<Kind extends Node["kind"]> = Node & { readonly kind: Kind };

export interface Expression {
  readonly root: Node;
}

/** Messages never quote the expression: placeholders were resolved into it, and may have been secrets. */
export function placed(message: string, at: number): string {
  return `${message} (At character ${at + 1} of the expression.)`;
}
