import { fail, type Budget } from "./failure";

/** A real number that happens to be whole, such as 2.0. Every other number shows its kind by its value. */
export class Real {
  constructor(readonly value: number) {}
}

export type Numeric = number | bigint | Real;
export type Arithmetic = "+" | "-" | "*" | "/" | "%" | "^";

export function real(value: number): number | Real {
  return Number.isSafeInteger(value) ? new Real(value) : value;
}

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === "number" || typeof value === "bigint" || value instanceof Real;
}

export function isWhole(value: unknown): value is number | bigint {
  return typeof value === "bigint" || Number.isSafeInteger(value);
}

export function toDouble(value: Numeric): number {
  return value instanceof Real ? value.value : Number(value);
}

/** A number where that holds it exactly. */
export function whole(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** Java's cast to a whole number. */
export function truncate(value: Numeric): number | bigint {
  if (isWhole(value)) return typeof value === "bigint" ? whole(value) : value;
  const double = toDouble(value);
  if (Number.isNaN(double)) return 0;
  if (Math.abs(double) >= 2 ** 63) return double > 0 ? 2n ** 63n - 1n : -(2n ** 63n);
  return whole(BigInt(Math.trunc(double)));
}

export function parseWhole(text: string, radix = 10): number | bigint {
  const digits = [...text.replace(/^[+-]/, "")].map((digit) => parseInt(digit, radix));
  if (digits.length === 0 || digits.length > 1000 || digits.some(Number.isNaN)) fail("The text is not a whole number.");
  const size = digits.reduce((sum, digit) => sum * BigInt(radix) + BigInt(digit), 0n);
  return whole(text.startsWith("-") ? -size : size);
}

export function parseReal(text: string): number | Real {
  const digits = /^[+-]?(NaN|Infinity|(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?(?=[dDfF]?$))/.exec(text.trim())?.[0];
  if (digits === undefined || text.trim().length > digits.length + 1) fail("The text is not a number.");
  return real(Number(digits));
}

/** As Java prints it: 2.0, 1.0E7. */
export function formatNumber(value: Numeric): string {
  if (isWhole(value)) return String(value);
  const double = toDouble(value);
  if (!Number.isFinite(double)) return String(double);
  if (double === 0) return Object.is(double, -0) ? "-0.0" : "0.0";
  const withPoint = (digits: string): string => (digits.includes(".") ? digits : `${digits}.0`);
  if (Math.abs(double) >= 1e-3 && Math.abs(double) < 1e7) return withPoint(String(double));
  const [digits, exponent] = double.toExponential().split("e");
  return `${withPoint(digits!)}E${Number(exponent)}`;
}

/** Negative, zero, positive, or NaN where they have no order. */
export function compareNumbers(left: Numeric, right: Numeric): number {
  const a = left instanceof Real ? left.value : left;
  const b = right instanceof Real ? right.value : right;
  if (a < b) return -1;
  if (a > b) return 1;
  return a >= b ? 0 : NaN;
}

const REAL_OPERATIONS: Record<Arithmetic, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "^": (a, b) => a ** b,
};

function digitCount(value: bigint): number {
  return value.toString(16).length;
}

function wholeOperation(operator: Arithmetic, a: bigint, b: bigint, budget: Budget): bigint {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
    case "%":
      if (b === 0n) fail("A whole number is divided by zero.");
      return operator === "/" ? a / b : a % b;
    case "^":
      if (b < 0n || (a >= -1n && a <= 1n)) return BigInt(truncate(Number(a) ** Number(b)));
      budget.afford(digitCount(a) * Number(b));
      return a ** b;
  }
}

/** Whole numbers never wrap around: a result too large for a number is a bigint. */
export function calculate(operator: Arithmetic, left: Numeric, right: Numeric, budget: Budget): Numeric {
  if (!isWhole(left) || !isWhole(right)) return real(REAL_OPERATIONS[operator](toDouble(left), toDouble(right)));
  const result = wholeOperation(operator, BigInt(left), BigInt(right), budget);
  budget.spend(digitCount(result));
  // A small bigint is one by its owner's choice, as Java's BigInteger is, and so is the result.
  const chosen = [left, right].some((side) => typeof side === "bigint" && typeof whole(side) === "number");
  return chosen ? result : whole(result);
}

export function negate(value: Numeric): Numeric {
  if (typeof value === "bigint") return -value;
  return isWhole(value) ? 0 - value : real(-toDouble(value));
}
