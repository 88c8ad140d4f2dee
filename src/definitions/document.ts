import type { SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import type { BeanDefinition } from "./bean-definition";
import type { ObjectValue, Value } from "./values";

/** One thing that a file says. Profiles, imports and generated names are settled when it is loaded. */
export type Statement =
  | {
      readonly kind: "bean";
      /** Unset: a name is generated. */
      readonly name?: string;
      readonly aliases?: readonly string[];
      readonly definition: BeanDefinition;
      /** For infrastructure that several elements may ask for. */
      readonly ifAbsent?: boolean;
    }
  | { readonly kind: "alias"; readonly name: string; readonly alias: string; readonly position: SourcePosition }
  | { readonly kind: "import"; readonly location: string; readonly position: SourcePosition }
  | {
      readonly kind: "profile";
      readonly expression: string;
      readonly statements: readonly Statement[];
      readonly position: SourcePosition;
    }
  | {
      /** A problem that counts only if its profile is active. */
      readonly kind: "error" | "warning";
      readonly problem: Problem;
    };

/** Rules that a comment switches off from `start` to `end`, which are offsets. No codes: every rule. */
export interface Suppression {
  readonly codes: readonly string[];
  readonly start: number;
  readonly end: number;
}

/** A bean file, parsed. It depends on nothing but the file's content, so it can be cached and compiled. */
export interface BeanDocument {
  readonly file: string;
  readonly statements: readonly Statement[];
  readonly suppressions: readonly Suppression[];
}

/** Stands where a value could not be read. An error has said why, so nothing more is to be said about it. */
export function unknownValue(position: SourcePosition | undefined): ObjectValue {
  return { kind: "object", value: undefined, position };
}

export function isUnknownValue(value: Value): boolean {
  return value.kind === "object" && value.value === undefined;
}
