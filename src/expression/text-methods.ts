import { ANY_NUMBER, method, methods, type Arguments, type Builtin, type Returns } from "./builtin";
import { fail } from "./failure";
import type { Method } from "./members";
import { calculate, isNumeric, isWhole, real, toDouble, truncate, type Numeric } from "./numbers";
import { guarded, matchesWhole, replaceMatches, splitText } from "./regex";
import { areEqual, compareValues, plain, printValue } from "./values";

/** What every value has, unless its class says otherwise. */
export const OBJECT_METHODS = methods<unknown>({
  toString: method("string", 0, (value, args) => printValue(value, args.budget)),
  equals: method("boolean", 1, (value, args) => areEqual(value, args.values[0], args.budget)),
});

/** JavaScript's own methods. They are listed, so that none which could outrun the limits is reachable. */
export function nativeMethods(returns: Returns, names: string): Map<string, Builtin<unknown>> {
  const call = (name: string): Builtin<unknown> =>
    method(returns, ANY_NUMBER, (target, args) => {
      const native = (Object(target) as Record<string, Method>)[name]!;
      return Reflect.apply(native, target, args.values.map(plain));
    });
  return new Map(names.split(" ").map((name) => [name, call(name)]));
}

function compareTexts(left: string, right: string): number {
  for (let at = 0; at < Math.min(left.length, right.length); at++) {
    if (left[at] !== right[at]) return left.charCodeAt(at) - right.charCodeAt(at);
  }
  return left.length - right.length;
}

export function repeatText(text: string, times: number, { budget }: Pick<Arguments, "budget">): string {
  if (times < 0) fail("Text cannot be repeated a negative number of times.");
  budget.afford(text.length * times);
  return text === "" ? "" : text.repeat(times);
}

function pad(side: "padStart" | "padEnd"): Builtin<string> {
  return method("string", [1, 2], (text, args) => {
    args.budget.afford(args.int(0));
    return text[side](args.int(0), args.has(1) ? args.text(1) : " ");
  });
}

/** Java takes a character's code as well as text. */
function sought(args: Arguments): string {
  return isNumeric(args.values[0]) ? String.fromCharCode(args.int(0)) : args.text(0);
}

function formatOne(value: unknown, conversion: string, precision: number | undefined, args: Arguments): string {
  if (conversion === "b") return String(value !== null && value !== false);
  if (conversion === "s" || value === null) return printValue(value, args.budget).slice(0, precision);
  if (conversion === "f" && isNumeric(value)) {
    const digits = { minimumFractionDigits: precision ?? 6, maximumFractionDigits: precision ?? 6 };
    // Unlike toFixed, this rounds the decimal digits half up, as Java does.
    return toDouble(value).toLocaleString("en-US", { ...digits, useGrouping: false });
  }
  const radix = { d: 10, x: 16, o: 8 }[conversion];
  if (radix === undefined || !isWhole(value)) fail(`The format "%${conversion}" does not fit its argument.`);
  return (radix !== 10 && value < 0 ? BigInt.asUintN(32, BigInt(value)) : value).toString(radix);
}

/** The common part of Java's format strings. */
export function formatText(format: string, values: readonly unknown[], args: Arguments): string {
  let next = 0;
  return format.replace(/%(?:(\d{1,9})\$)?([-+0,]*)(\d*)(?:\.(\d+))?([^]?)/g, (_, ...groups: unknown[]) => {
    const [position, flags = "", width, precision, letter = ""] = groups as (string | undefined)[];
    if (letter === "%" || letter === "n") return letter === "n" ? "\n" : "%";
    const value = values[position === undefined ? next++ : Number(position) - 1];
    if (value === undefined) fail("The format needs more arguments than it was given.");
    let text = formatOne(value, letter.toLowerCase(), precision === undefined ? undefined : Number(precision), args);
    if (letter !== letter.toLowerCase()) text = text.toUpperCase();
    if (flags.includes(",")) text = text.replace(/\d+/, (digits) => BigInt(digits).toLocaleString("en-US"));
    if (flags.includes("+") && !text.startsWith("-")) text = `+${text}`;
    args.budget.spend(Math.max(text.length, Number(width)));
    if (flags.includes("-")) return text.padEnd(Number(width));
    if (!flags.includes("0")) return text.padStart(Number(width));
    return text.replace(/^[+-]?/, (sign) => sign + "0".repeat(Math.max(0, Number(width) - text.length)));
  });
}

function searching(name: "match" | "search"): Builtin<string> {
  return method("unknown", 1, (text, args) => {
    const regex = args.values[0] instanceof RegExp ? args.values[0] : new RegExp(args.text(0));
    return guarded(regex.source, text, args.budget, () => text[name](regex));
  });
}

export const TEXT_METHODS = methods<string>(
  {
    length: method("number", 0, (text) => text.length),
    isEmpty: method("boolean", 0, (text) => text === ""),
    isBlank: method("boolean", 0, (text) => text.trim() === ""),
    charAt: method("string", 1, (text, args) => text[args.position(0, text.length - 1)]),
    contains: method("boolean", 1, (text, args) => text.includes(args.text(0))),
    indexOf: method("number", [1, 2], (text, args) => text.indexOf(sought(args), args.int(1, 0))),
    lastIndexOf: method("number", [1, 2], (text, args) => text.lastIndexOf(sought(args), args.int(1, Infinity))),
    startsWith: method("boolean", [1, 2], (text, args) => text.startsWith(args.text(0), args.int(1, 0))),
    endsWith: method("boolean", 1, (text, args) => text.endsWith(args.text(0))),
    equalsIgnoreCase: method("boolean", 1, (text, args) => {
      return args.values[0] !== null && text.toLowerCase() === args.text(0).toLowerCase();
    }),
    compareTo: method("number", 1, (text, args) => compareTexts(text, args.text(0))),
    compareToIgnoreCase: method("number", 1, (text, args) =>
      compareTexts(text.toLowerCase(), args.text(0).toLowerCase()),
    ),
    hashCode: method("number", 0, (text) =>
      text.split("").reduce((sum, unit) => (sum * 31 + unit.charCodeAt(0)) | 0, 0),
    ),
    substring: method("string", [1, 2], (text, args) => {
      const end = args.has(1) ? args.position(1, text.length) : text.length;
      return text.slice(args.position(0, end), end);
    }),
    concat: method("string", [1, Infinity], (text, args) => text + args.values.map((_, at) => args.text(at)).join("")),
    repeat: method("string", 1, (text, args) => repeatText(text, args.int(0), args)),
    padStart: pad("padStart"),
    padEnd: pad("padEnd"),
    strip: method("string", 0, (text) => text.trim()),
    stripLeading: method("string", 0, (text) => text.trimStart()),
    stripTrailing: method("string", 0, (text) => text.trimEnd()),
    matches: method("boolean", 1, (text, args) => matchesWhole(text, args.text(0), args.budget)),
    match: searching("match"),
    search: searching("search"),
    split: method("texts", [1, 2], (text, args) => splitText(text, args.text(0), args.int(1, 0), args.budget)),
    replace: method("string", 2, (text, args) => {
      const replacement = args.text(1);
      return text.replaceAll(args.text(0), () => {
        args.budget.spend(replacement.length);
        return replacement;
      });
    }),
    replaceAll: method("string", 2, (text, args) =>
      replaceMatches(text, args.text(0), args.text(1), Infinity, args.budget),
    ),
    replaceFirst: method("string", 2, (text, args) => replaceMatches(text, args.text(0), args.text(1), 1, args.budget)),
    formatted: method("string", ANY_NUMBER, (text, args) => formatText(text, args.rest(0), args)),
    toCharArray: method("texts", 0, (text) => text.split("")),
    getBytes: method("unknown", [0, 1], (text, args) => {
      const charset = args.has(0) ? args.text(0).replace(/^ISO-8859-1$|^US-ASCII$/i, "latin1") : "utf-8";
      return Buffer.isEncoding(charset) ? Buffer.from(text, charset) : fail("getBytes() does not know this charset.");
    }),
  },
  OBJECT_METHODS,
  nativeMethods("string", "toUpperCase toLowerCase trim trimStart trimEnd slice normalize"),
  nativeMethods("string", "toLocaleUpperCase toLocaleLowerCase"),
  nativeMethods("number", "charCodeAt localeCompare"),
  nativeMethods("boolean", "includes"),
  nativeMethods("unknown", "at codePointAt"),
);

export const NANOSECONDS_IN: ReadonlyMap<string, number> = new Map([
  ["NANOSECONDS", 1],
  ["MICROSECONDS", 1e3],
  ["MILLISECONDS", 1e6],
  ["SECONDS", 1e9],
  ["MINUTES", 60e9],
  ["HOURS", 3600e9],
  ["DAYS", 86400e9],
]);

function convertTime(from: string, to: string, args: Arguments): Numeric {
  const size = (unit: string): number => NANOSECONDS_IN.get(unit) ?? fail("convert() needs a TimeUnit.");
  const nanoseconds = calculate("*", truncate(args.numeric(0)), size(from), args.budget);
  return calculate("/", nanoseconds, size(to), args.budget);
}

const convertingTo = (to: string): Builtin<string> => method("number", 1, (unit, args) => convertTime(unit, to, args));

/** A TimeUnit is its name, so that it fits an enum or a union of texts. These are the methods of those names. */
export const TIME_UNIT_METHODS = methods<string>(
  {
    toNanos: convertingTo("NANOSECONDS"),
    toMicros: convertingTo("MICROSECONDS"),
    toMillis: convertingTo("MILLISECONDS"),
    toSeconds: convertingTo("SECONDS"),
    toMinutes: convertingTo("MINUTES"),
    toHours: convertingTo("HOURS"),
    toDays: convertingTo("DAYS"),
    convert: method("number", 2, (unit, args) => convertTime(args.text(1), unit, args)),
    name: method("string", 0, (unit) => unit),
  },
  TEXT_METHODS,
);

const compareTo = method<unknown>("number", 1, (value, args) => compareValues(value, args.values[0]));

export const NUMBER_METHODS = methods<Numeric>(
  {
    intValue: method("number", 0, truncate),
    longValue: method("number", 0, truncate),
    doubleValue: method("number", 0, (value) => real(toDouble(value))),
    floatValue: method("number", 0, (value) => real(toDouble(value))),
    isNaN: method("boolean", 0, (value) => Number.isNaN(value)),
    isInfinite: method("boolean", 0, (value) => value === Infinity || value === -Infinity),
    toFixed: method("string", [0, 1], (value, args) => toDouble(value).toFixed(args.int(0, 0))),
    toPrecision: method("string", 1, (value, args) => toDouble(value).toPrecision(args.int(0))),
    toString: method<Numeric>("string", [0, 1], (value, args) => {
      return args.has(0) ? truncate(value).toString(args.int(0)) : printValue(value, args.budget);
    }),
    compareTo,
  },
  OBJECT_METHODS,
);

export const BOOLEAN_METHODS = methods<unknown>(
  { booleanValue: method("boolean", 0, (value) => value), compareTo },
  OBJECT_METHODS,
);
