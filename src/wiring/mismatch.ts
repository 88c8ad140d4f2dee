// The wording of values that do not fit, shared by planning and by conversion at run time.
import type { SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import { maskValue } from "../errors/secrets";
import { didYouMean } from "../errors/suggest";
import { describeType } from "../types/describe";
import type { Member, ObjectType, Type } from "../types/model";
import { allowsNull, isCallable, membersOf, substitute, withoutNull, type Declarations } from "../types/relations";
import { describeTarget, type Target } from "./plan";

const LONGEST_QUOTE = 120;

export function quoteValue(text: string, ...names: (string | undefined)[]): string {
  const masked = maskValue(text, ...names);
  return JSON.stringify(masked.length > LONGEST_QUOTE ? `${masked.slice(0, LONGEST_QUOTE)}…` : masked);
}

/** Says why a text was refused, unless naming the type has said it already. */
export function refusalOf(quoted: string, reason: string): string {
  if (reason === "is only text") return `got the text ${quoted}`;
  return reason === "is not a number" || reason === "is something else" ? `got ${quoted}` : `${quoted} ${reason}`;
}

/** `given` finishes the sentence "… needs a number, but". */
export function mismatch(
  code: "invalid-value" | "type-mismatch",
  target: Target,
  given: string,
  position?: SourcePosition,
): Problem {
  const type = withoutNull(target.type);
  const article = /^(string|number|boolean|bigint)$/.test(type.kind) ? "a " : "";
  const sentence = `${describeTarget(target)} needs ${article}${describeType(type)}, but ${given}`;
  return { code, message: /[.?]$/.test(sentence) || sentence.includes("\n") ? sentence : `${sentence}.`, position };
}

/** Like Java's primitives, a number or boolean cannot be null unless its type says so. */
export function refusesNull({ type, optional }: Target): boolean {
  return !optional && !allowsNull(type) && (type.kind === "number" || type.kind === "boolean");
}

/** An interface or object type that a map can fill field by field. */
export interface OptionsType {
  readonly type: ObjectType;
  readonly members: readonly Member[];
  readonly indexType: Type | undefined;
}

export function asOptionsType(classes: Declarations, type: Type): OptionsType | undefined {
  if (type.kind !== "object" || type.id.startsWith("global#")) return undefined;
  const declaration = classes.declaration(type.id);
  const members = membersOf(classes, type);
  if (declaration?.form === "class" && (!members || members.some((member) => member.hidden || isCallable(member)))) {
    return undefined;
  }
  const indexType = members ? declaration?.indexType && substitute(declaration.indexType, type.args) : UNKNOWN_FIELD;
  return { type, members: members ?? [], indexType };
}

const UNKNOWN_FIELD: Type = { kind: "untyped" };

export function optionTarget(options: OptionsType, key: string, position?: SourcePosition): Target | Problem {
  const member = options.members.find(({ name }) => name === key);
  const type = member?.type ?? options.indexType;
  if (type) return { type, optional: member?.optional, owner: options.type.name, name: key };
  const suggestion = didYouMean(
    key,
    options.members.map(({ name }) => name),
  );
  return { code: "unknown-property", message: `${options.type.name} has no property "${key}".${suggestion}`, position };
}

export function missingOptions(options: OptionsType, keys: ReadonlySet<unknown>): string | undefined {
  const missing = options.members.filter(
    ({ name, type, optional }) => !optional && !allowsNull(type) && !keys.has(name),
  );
  return missing.length === 0 ? undefined : `the entries lack ${missing.map(({ name }) => `"${name}"`).join(", ")}`;
}
