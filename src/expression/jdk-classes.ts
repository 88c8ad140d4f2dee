// The JDK's classes that `T(…)` and `new` serve without a class of the user's.
import { ANY_NUMBER, JdkClass, method, methods, type Arguments, type Builtin, type JdkClassParts } from "./builtin";
import { getProperty, joinItems, setProperty } from "./collection-methods";
import { fail } from "./failure";
import { jdkConstantNames } from "./jdk-constants";
import { isRecord } from "./members";
import { compareNumbers, isNumeric, isWhole, negate, parseReal, parseWhole, real, truncate } from "./numbers";
import { formatText, NANOSECONDS_IN } from "./text-methods";
import {
  compareValues,
  entriesOf,
  isCollection,
  isMapping,
  makeList,
  makeMap,
  plain,
  printValue,
  type Mapping,
} from "./values";

type Static = Builtin<unknown>;

const os = (): typeof import("node:os") => require("node:os") as typeof import("node:os");

function fixed(returns: Static["returns"], arity: Static["arity"], run: (args: Arguments) => unknown): Static {
  return method(returns, arity, (_, args) => run(args));
}

function changing(returns: Static["returns"], arity: Static["arity"], run: (args: Arguments) => unknown): Static {
  return { ...fixed(returns, arity, run), changing: true };
}

function extreme(sign: 1 | -1): Static {
  return fixed("number", 2, (args) => {
    const [a, b] = [args.numeric(0), args.numeric(1)];
    if (isWhole(a) && isWhole(b)) return compareNumbers(a, b) * sign >= 0 ? a : b;
    return real((sign > 0 ? Math.max : Math.min)(args.double(0), args.double(1)));
  });
}

const realFunction = (run: (x: number) => number): Static => fixed("number", 1, (args) => real(run(args.double(0))));
const divisor = (args: Arguments): number => args.int(1) || fail("A whole number is divided by zero.");
const toString = fixed("string", 1, (args) => printValue(args.values[0], args.budget));
const ORDERED = methods({
  max: extreme(1),
  min: extreme(-1),
  compare: fixed("number", 2, (args) => compareNumbers(args.numeric(0), args.numeric(1))),
  toString,
});

const SAME_NAME = ["sqrt", "cbrt", "floor", "ceil", "exp", "log", "log10", "sin", "cos", "tan", "atan"] as const;
const MATH = methods({
  ...Object.fromEntries(SAME_NAME.map((name) => [name, realFunction(Math[name])])),
  max: extreme(1),
  min: extreme(-1),
  signum: realFunction(Math.sign),
  toRadians: realFunction((degrees) => degrees * (Math.PI / 180)),
  toDegrees: realFunction((radians) => radians * (180 / Math.PI)),
  abs: fixed("number", 1, (args) => (args.double(0) < 0 ? negate(args.numeric(0)) : args.numeric(0))),
  pow: fixed("number", 2, (args) => real(args.double(0) ** args.double(1))),
  hypot: fixed("number", 2, (args) => real(Math.hypot(args.double(0), args.double(1)))),
  round: fixed("number", 1, (args) => truncate(real(Math.round(args.double(0))))),
  floorDiv: fixed("number", 2, (args) => Math.floor(args.int(0) / divisor(args)) + 0),
  floorMod: fixed("number", 2, (args) => args.int(0) - Math.floor(args.int(0) / divisor(args)) * args.int(1)),
  random: changing("number", 0, () => real(Math.random())),
});

function wholeClass(parseName: string, bits: number): JdkClassParts {
  const fits = (value: number | bigint): boolean => BigInt.asIntN(bits, BigInt(value)) === BigInt(value);
  const parse = fixed("number", [1, 2], (args) => {
    const value = isNumeric(args.values[0]) ? truncate(args.values[0]) : parseWhole(args.text(0), args.int(1, 10));
    return fits(value) ? value : fail(`The number does not fit in ${bits} bits.`);
  });
  const inRadix = (radix: number): Static =>
    fixed("string", 1, (args) => BigInt.asUintN(bits, BigInt(truncate(args.numeric(0)))).toString(radix));
  const toString = fixed("string", [1, 2], (args) => truncate(args.numeric(0)).toString(args.int(1, 10)));
  const texts = { toString, toHexString: inRadix(16), toOctalString: inRadix(8), toBinaryString: inRadix(2) };
  return {
    statics: methods({ [parseName]: parse, valueOf: parse, ...texts }, ORDERED),
    create: parse,
    isInstance: (value) => isWhole(value) && fits(value),
    counterpart: Number,
  };
}

function realClass(parseName: string): JdkClassParts {
  const parse = fixed("number", 1, (args) => parseReal(args.text(0)));
  const isNaN = fixed("boolean", 1, (args) => Number.isNaN(args.double(0)));
  return {
    statics: methods({ [parseName]: parse, valueOf: parse, isNaN }, ORDERED),
    create: parse,
    isInstance: (value) => isNumeric(value) && !isWhole(value),
    counterpart: Number,
  };
}

const parseBoolean = fixed("boolean", 1, (args) => args.values[0] !== null && args.text(0).toLowerCase() === "true");
const toBigInteger = fixed("unknown", 1, (args) => BigInt(parseWhole(args.text(0))));

function onBean(bean: string, builtin: Builtin<Mapping>): Static {
  return { ...builtin, bean, run: (target, args) => builtin.run(target as Mapping, args) };
}

const SYSTEM = methods({
  getProperty: onBean("systemProperties", method("string", [1, 2], getProperty)),
  setProperty: onBean("systemProperties", setProperty),
  getProperties: onBean("systemProperties", { ...method("unknown", 0, (all) => all), reads: true }),
  getenv: onBean(
    "systemEnvironment",
    method("unknown", [0, 1], (all, args) => (args.has(0) ? getProperty(all, args) : all)),
  ),
  currentTimeMillis: changing("number", 0, Date.now),
  nanoTime: changing("number", 0, () => truncate(process.hrtime.bigint())),
  lineSeparator: changing("string", 0, () => os().EOL),
});

class Runtime {
  availableProcessors(): number {
    return os().availableParallelism();
  }
}

class Random {
  nextInt(bound?: number): number {
    return bound === undefined ? (Math.random() * 2 ** 32) | 0 : Math.floor(Math.random() * bound);
  }
  nextDouble(): number {
    return Math.random();
  }
  nextBoolean(): boolean {
    return Math.random() < 0.5;
  }
}

/** A number in place of a collection is a capacity, which means nothing here. */
const copies = (args: Arguments): boolean => args.has(0) && !isNumeric(args.values[0]);
const givenItems = (args: Arguments): unknown[] => (copies(args) ? args.items(0) : []);
const givenEntries = (args: Arguments): [unknown, unknown][] => (copies(args) ? entriesOf(args.mapping(0)) : []);
const makeSet = (items: readonly unknown[]): Set<unknown> => new Set(items.map(plain));

function pairs({ values }: Arguments): [unknown, unknown][] {
  if (values.length % 2 !== 0) fail("A map needs a value for each key.");
  return Array.from({ length: values.length / 2 }, (_, at) => [values[2 * at], values[2 * at + 1]]);
}

const listOf = fixed("unknown", ANY_NUMBER, (args) => makeList(args.rest(0)));
const newList = fixed("unknown", [0, 1], (args) => makeList(givenItems(args)));
const newSet = fixed("unknown", [0, 1], (args) => makeSet(givenItems(args)));
const newMap = fixed("unknown", [0, 1], (args) => makeMap(givenEntries(args)));
const LIST: JdkClassParts = { isInstance: Array.isArray, counterpart: Array };
const SET: JdkClassParts = { isInstance: (value) => value instanceof Set, counterpart: Set };
const MAP: JdkClassParts = { isInstance: isMapping, counterpart: Map };

function endOfOrder(end: 0 | -1): Static {
  return fixed("unknown", 1, (args) => args.items(0).sort(compareValues).at(end) ?? fail("The collection is empty."));
}

const COLLECTIONS = methods({
  emptyList: { ...newList, arity: 0 },
  emptySet: { ...newSet, arity: 0 },
  emptyMap: { ...newMap, arity: 0 },
  singletonList: fixed("unknown", 1, (args) => makeList(args.values)),
  singleton: fixed("unknown", 1, (args) => makeSet(args.values)),
  singletonMap: fixed("unknown", 2, (args) => makeMap(pairs(args))),
  unmodifiableList: { ...newList, arity: 1 },
  unmodifiableSet: { ...newSet, arity: 1 },
  unmodifiableMap: { ...newMap, arity: 1 },
  min: endOfOrder(0),
  max: endOfOrder(-1),
});

const PARTS: Record<string, JdkClassParts> = {
  "java.lang.Object": { isInstance: () => true, create: fixed("unknown", 0, () => ({})) },
  "java.lang.Math": { statics: MATH },
  "java.lang.System": { statics: SYSTEM },
  "java.lang.Runtime": { statics: methods({ getRuntime: changing("unknown", 0, () => new Runtime()) }) },
  "java.lang.Number": { isInstance: isNumeric, counterpart: Number },
  "java.lang.Byte": wholeClass("parseByte", 8),
  "java.lang.Short": wholeClass("parseShort", 16),
  "java.lang.Integer": wholeClass("parseInt", 32),
  "java.lang.Long": wholeClass("parseLong", 64),
  "java.lang.Float": realClass("parseFloat"),
  "java.lang.Double": realClass("parseDouble"),
  "java.lang.Boolean": {
    statics: methods({ parseBoolean, valueOf: parseBoolean, toString }),
    create: parseBoolean,
    isInstance: (value) => typeof value === "boolean",
    counterpart: Boolean,
  },
  "java.lang.String": {
    statics: methods({
      valueOf: toString,
      format: fixed("string", [1, Infinity], (args) => formatText(args.text(0), args.rest(1), args)),
      join: fixed("string", [1, Infinity], (args) => joinItems(args.rest(1), args.text(0), args)),
    }),
    create: fixed("string", [0, 1], (args) => (args.has(0) ? args.text(0) : "")),
    isInstance: (value) => typeof value === "string",
    counterpart: String,
  },
  "java.math.BigDecimal": { ...realClass("valueOf"), isInstance: isNumeric },
  "java.math.BigInteger": {
    statics: methods({ valueOf: toBigInteger }),
    create: toBigInteger,
    isInstance: (value) => typeof value === "bigint",
    counterpart: BigInt,
  },
  "java.net.URL": {
    create: fixed("unknown", 1, (args) => (URL.canParse(args.text(0)) ? new URL(args.text(0)) : fail("Not a URL."))),
    isInstance: (value) => value instanceof URL,
    counterpart: URL,
  },
  "java.util.Date": {
    create: changing("unknown", [0, 1], (args) => new Date(args.int(0, Date.now()))),
    isInstance: (value) => value instanceof Date,
    counterpart: Date,
  },
  "java.util.Random": { create: changing("unknown", 0, () => new Random()) },
  "java.util.UUID": { statics: methods({ randomUUID: changing("string", 0, () => crypto.randomUUID()) }) },
  "java.util.Arrays": { statics: methods({ asList: listOf, toString }) },
  "java.util.Collections": { statics: COLLECTIONS },
  "java.util.Collection": { isInstance: isCollection },
  "java.util.List": { ...LIST, statics: methods({ of: listOf }) },
  "java.util.ArrayList": { ...LIST, create: newList },
  "java.util.LinkedList": { ...LIST, create: newList },
  "java.util.Set": { ...SET, statics: methods({ of: fixed("unknown", ANY_NUMBER, (args) => makeSet(args.rest(0))) }) },
  "java.util.HashSet": { ...SET, create: newSet },
  "java.util.LinkedHashSet": { ...SET, create: newSet },
  "java.util.TreeSet": {
    ...SET,
    create: fixed("unknown", [0, 1], (args) => makeSet(givenItems(args).sort(compareValues))),
  },
  "java.util.Map": { ...MAP, statics: methods({ of: fixed("unknown", ANY_NUMBER, (args) => makeMap(pairs(args))) }) },
  "java.util.HashMap": { ...MAP, create: newMap },
  "java.util.LinkedHashMap": { ...MAP, create: newMap },
  "java.util.concurrent.ConcurrentHashMap": { ...MAP, create: newMap },
  "java.util.TreeMap": {
    ...MAP,
    create: fixed("unknown", [0, 1], (args) => makeMap(givenEntries(args).sort(([a], [b]) => compareValues(a, b)))),
  },
  "java.util.Properties": { isInstance: isRecord, create: fixed("unknown", 0, () => ({})) },
  "java.util.concurrent.TimeUnit": {
    statics: methods({
      valueOf: fixed("unknown", 1, (args) =>
        NANOSECONDS_IN.has(args.text(0)) ? args.text(0) : fail("No such TimeUnit."),
      ),
    }),
  },
};

const classes = new Map<string, JdkClass>();

/** As in Java, the classes of java.lang need no package. */
export function jdkClass(name: string): JdkClass | undefined {
  const fullName = name.includes(".") ? name : `java.lang.${name}`;
  if (!Object.hasOwn(PARTS, fullName) && !jdkConstantNames(fullName)) return undefined;
  if (!classes.has(fullName)) classes.set(fullName, new JdkClass(fullName, PARTS[fullName] ?? {}));
  return classes.get(fullName);
}
