/** Why a text is not a value of some type; it finishes the sentence `"12abc" …`. */
export interface Refusal {
  readonly refused: string;
}

export type Parsed<T> = { readonly value: T } | Refusal;

const HEX = /^(-?)(?:0x|#)([\da-f]+)$/i;
const WHOLE = /^[+-]?\d+$/;
const REAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[df]?$/i;
const NOT_FINITE = /^(?:[+-]?Infinity|NaN)$/;

/** Spring drops all white space from a number, so "1 000" is a thousand. */
const compact = (text: string): string => text.replace(/\s+/g, "");

export function parseBigInt(text: string): Parsed<bigint> {
  const digits = compact(text);
  if (WHOLE.test(digits)) return { value: BigInt(digits) };
  const hex = HEX.exec(digits);
  return hex ? { value: BigInt(`0x${hex[2]}`) * (hex[1] ? -1n : 1n) } : { refused: "is not a whole number" };
}

export function exactNumber(whole: bigint): Parsed<number> {
  const value = Number(whole);
  if (Number.isFinite(value) && BigInt(value) === whole) return { value };
  return { refused: "is a whole number that a number cannot hold exactly; declare a bigint or a string" };
}

/** With `bits`, only a whole number of that width, as Java's int or long. */
export function parseNumber(text: string, bits?: number): Parsed<number> {
  const whole = parseBigInt(text);
  if ("value" in whole) {
    if (bits && BigInt.asIntN(bits, whole.value) !== whole.value) return { refused: `does not fit in ${bits} bits` };
    return exactNumber(whole.value);
  }
  if (bits) return whole;
  const digits = compact(text);
  if (NOT_FINITE.test(digits)) return { value: Number(digits) };
  const real = REAL.exec(digits);
  if (!real)
    return {
      refused: /^[+-]?\d+,\d+$/.test(digits)
        ? "is not one number. Write a decimal point, or a <list> for several"
        : "is not a number",
    };
  const value = Number(real[1]);
  return Number.isFinite(value) ? { value } : { refused: "is too large for a number" };
}

export function parseBoolean(text: string): Parsed<boolean> {
  const word = text.trim().toLowerCase();
  if (word === "true" || word === "yes" || word === "on" || word === "1") return { value: true };
  if (word === "false" || word === "no" || word === "off" || word === "0") return { value: false };
  return { refused: "is not a boolean (true, false, yes, no, on, off, 1 or 0)" };
}

/** Only ISO 8601, since any other spelling is read differently from one machine to the next. */
export function parseDate(text: string): Parsed<Date> {
  const written = text.trim();
  const day = /^(\d{4}-\d\d-\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)?)?$/.exec(written)?.[1];
  const value = new Date(written);
  // Date would turn 30 February into 2 March.
  const exists = day !== undefined && !Number.isNaN(value.getTime()) && new Date(day).toISOString().startsWith(day);
  return exists ? { value } : { refused: "is not an ISO 8601 date, such as 2024-03-31 or 2024-03-31T09:00:00Z" };
}

export function looksLikeScalar(text: string): boolean {
  return /^(?:true|false|[+-]?\d+(?:\.\d+)?)$/.test(text.trim());
}
