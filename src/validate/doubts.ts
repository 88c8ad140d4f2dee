// What each kind of thing that validation cannot see might have put right.
import type { ErrorCode } from "../errors/codes";
import type { Problem } from "../errors/problem";

const MISSING_BEAN: readonly ErrorCode[] = ["unknown-bean", "unknown-parent", "no-candidate"];

/** A quoted value that looks like a placeholder in somebody's own syntax: %{port}, {{port}}, @port@, ENC(…). */
const FOREIGN_PLACEHOLDER = /"[^"]*([$%@#][{[(<]|\{\{|\[\[|([@%])[\w.-]+\2|[A-Z]{3}\()[^"]*"/;

export function isMissingBean({ code }: Problem): boolean {
  return MISSING_BEAN.includes(code);
}

export function isMissingKey({ code }: Problem): boolean {
  return code === "unresolved-placeholder";
}

/** A name that is a letter or two from a known one is a slip, whatever else may be defined out of sight. */
export function isNearMiss({ message }: Problem): boolean {
  return message.includes("Did you mean");
}

export function isUnfilledValue({ code, message }: Problem): boolean {
  return code === "invalid-value" && FOREIGN_PLACEHOLDER.test(message);
}

export function isFailedConversion({ code }: Problem): boolean {
  return code === "invalid-value" || code === "type-mismatch" || code === "argument-mismatch";
}

/** A reference to an alias that leads nowhere. The alias is at fault, and is reported. */
export function isThroughAlias({ code, message }: Problem): boolean {
  return code === "unknown-bean" && message.includes('" is an alias of "');
}
