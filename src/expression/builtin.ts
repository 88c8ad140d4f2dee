// The form in which the JDK's methods and classes are declared, for the evaluator and the checker alike.
import { fail, type Budget } from "./failure";
import { isNumeric, parseReal, parseWhole, toDouble, truncate, type Numeric } from "./numbers";
import { describeValue, InternalValue, isCollection, isMapping, itemsOf, toText, type Mapping } from "./values";

/** "item" is an element of the target, or a value of it if it is a map; "texts" is a list of text. */
export type Returns = "string" | "number" | "boolean" | "texts" | "item" | "unknown";

/** How many arguments: exactly, or at least and at most. */
export type Arity = number | readonly [number, number];
export const ANY_NUMBER: Arity = [0, Infinity];

export interface Builtin<Target = never> {
  readonly returns: Returns;
  readonly arity: Arity;
  readonly run: (target: Target, args: Arguments) => unknown;
  /** Gives another answer each time, or on each machine. */
  readonly changing?: boolean;
  /** A static method that is run on this bean. */
  readonly bean?: string;
  /** Hands back something that exists already, and so costs nothing. */
  readonly reads?: boolean;
}

export type Builtins<Target = never> = ReadonlyMap<string, Builtin<Target>>;

export function method<Target>(returns: Returns, arity: Arity, run: Builtin<Target>["run"]): Builtin<Target> {
  return { returns, arity, run, reads: returns === "item" };
}

export function methods<Target>(
  table: Record<string, Builtin<Target>>,
  ...bases: Builtins<Target>[]
): Builtins<Target> {
  return new Map([...bases.flatMap((base) => [...base]), ...Object.entries(table)]);
}

/** Why this many arguments do not fit, if they do not. */
export function arityMismatch(name: string, arity: Arity, count: number): string | undefined {
  const [least, most] = typeof arity === "number" ? [arity, arity] : arity;
  if (count >= least && count <= most) return undefined;
  const range = most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  return `${name}() takes ${least === most ? least : range} argument${most === 1 ? "" : "s"}, not ${count}.`;
}

/** A call's arguments, converted on demand as Spring converts them to a Java method's parameters. */
export class Arguments {
  constructor(
    readonly name: string,
    readonly values: readonly unknown[],
    readonly budget: Budget,
  ) {}

  has(index: number): boolean {
    return index < this.values.length;
  }

  text(index: number): string {
    const value = this.values[index];
    return value === null ? this.#mismatch(index, "text") : toText(value, this.budget);
  }

  numeric(index: number): Numeric {
    const value = this.values[index];
    if (typeof value === "string") return /^\s*[+-]?\d+\s*$/.test(value) ? parseWhole(value.trim()) : parseReal(value);
    return isNumeric(value) ? value : this.#mismatch(index, "a number");
  }

  double(index: number): number {
    return toDouble(this.numeric(index));
  }

  int(index: number, fallback?: number): number {
    return fallback !== undefined && !this.has(index) ? fallback : Number(truncate(this.numeric(index)));
  }

  /** A position from 0 up to and including `last`. */
  position(index: number, last: number): number {
    const position = this.int(index);
    return position >= 0 && position <= last ? position : fail(`Index ${position} is out of range in ${this.name}().`);
  }

  items(index: number): unknown[] {
    const value = this.values[index];
    if (!isCollection(value)) return this.#mismatch(index, "a list");
    const items = itemsOf(value);
    this.budget.spend(items.length);
    return items;
  }

  mapping(index: number): Mapping {
    const value = this.values[index];
    return isMapping(value) ? value : this.#mismatch(index, "a map");
  }

  /** Java's variable arguments, which may also come as one array. */
  rest(from: number): unknown[] {
    const packed = this.values.length === from + 1 && isCollection(this.values[from]);
    return packed ? this.items(from) : this.values.slice(from);
  }

  #mismatch(index: number, wanted: string): never {
    return fail(`Argument ${index + 1} of ${this.name}() must be ${wanted}, not ${describeValue(this.values[index])}.`);
  }
}

export interface JdkClassParts {
  readonly statics?: Builtins<unknown>;
  readonly create?: Builtin<unknown>;
  readonly isInstance?: (value: unknown) => boolean;
  /** The JavaScript class that a bean gets for `T(…)`. */
  readonly counterpart?: unknown;
}

export class JdkClass extends InternalValue {
  constructor(
    readonly name: string,
    readonly parts: JdkClassParts,
  ) {
    super();
  }

  toPlain(): unknown {
    return this.parts.counterpart ?? this.name;
  }
}
