type Fields = Readonly<Record<string, unknown>>;

const isWindows = process.platform === "win32";
const INFINITIES: Fields = { POSITIVE_INFINITY: Infinity, NEGATIVE_INFINITY: -Infinity, NaN };
const TIME_UNITS = ["NANOSECONDS", "MICROSECONDS", "MILLISECONDS", "SECONDS", "MINUTES", "HOURS", "DAYS"];

/** Getters, where each user needs an object of their own. */
const FIELDS = new Map<string, Fields>([
  ["java.lang.Byte", { MIN_VALUE: -128, MAX_VALUE: 127, SIZE: 8, BYTES: 1 }],
  ["java.lang.Short", { MIN_VALUE: -32768, MAX_VALUE: 32767, SIZE: 16, BYTES: 2 }],
  ["java.lang.Integer", { MIN_VALUE: -(2 ** 31), MAX_VALUE: 2 ** 31 - 1, SIZE: 32, BYTES: 4 }],
  ["java.lang.Long", { MIN_VALUE: -(2n ** 63n), MAX_VALUE: 2n ** 63n - 1n, SIZE: 64, BYTES: 8 }],
  ["java.lang.Float", { MIN_VALUE: 1.4e-45, MAX_VALUE: 3.4028235e38, ...INFINITIES }],
  ["java.lang.Double", { MIN_VALUE: Number.MIN_VALUE, MAX_VALUE: Number.MAX_VALUE, ...INFINITIES }],
  ["java.lang.Boolean", { TRUE: true, FALSE: false }],
  ["java.lang.Math", { PI: Math.PI, E: Math.E }],
  ["java.lang.Thread", { MIN_PRIORITY: 1, NORM_PRIORITY: 5, MAX_PRIORITY: 10 }],
  ["java.math.BigInteger", { ZERO: 0n, ONE: 1n, TWO: 2n, TEN: 10n }],
  ["java.io.File", { separator: isWindows ? "\\" : "/", pathSeparator: isWindows ? ";" : ":" }],
  [
    "java.nio.charset.StandardCharsets",
    { UTF_8: "UTF-8", UTF_16LE: "UTF-16LE", UTF_16BE: "UTF-16BE", ISO_8859_1: "ISO-8859-1", US_ASCII: "US-ASCII" },
  ],
  [
    "java.sql.Connection",
    {
      TRANSACTION_NONE: 0,
      TRANSACTION_READ_UNCOMMITTED: 1,
      TRANSACTION_READ_COMMITTED: 2,
      TRANSACTION_REPEATABLE_READ: 4,
      TRANSACTION_SERIALIZABLE: 8,
    },
  ],
  ["java.util.concurrent.TimeUnit", Object.fromEntries(TIME_UNITS.map((unit) => [unit, unit]))],
  [
    "java.util.Collections",
    {
      get EMPTY_LIST(): unknown {
        return [];
      },
      get EMPTY_SET(): unknown {
        return new Set();
      },
      get EMPTY_MAP(): unknown {
        return new Map();
      },
    },
  ],
  ["org.springframework.core.Ordered", { HIGHEST_PRECEDENCE: -(2 ** 31), LOWEST_PRECEDENCE: 2 ** 31 - 1 }],
]);

/** The names of a class's constants, or undefined for a class that has none here. */
export function jdkConstantNames(className: string): string[] | undefined {
  const fields = FIELDS.get(className);
  return fields && Object.keys(fields);
}

/** A static field by its full name, such as "java.lang.Integer.MAX_VALUE". */
export function jdkConstant(field: string): { value: unknown } | undefined {
  const dot = field.lastIndexOf(".");
  const fields = FIELDS.get(field.slice(0, dot));
  const name = field.slice(dot + 1);
  return fields && Object.hasOwn(fields, name) ? { value: fields[name] } : undefined;
}
