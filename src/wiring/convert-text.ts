import { BeansException } from "../errors/exceptions";
import { describeThrown } from "../errors/format";
import { SourceText } from "../errors/position";
import { isProblem } from "../errors/problem";
import { didYouMean } from "../errors/suggest";
import type { ResolvedClass } from "../types/class-source";
import { describeType } from "../types/describe";
import { STRING, type ObjectType, type Type } from "../types/model";
import { allowsNull, alternativesOf, isOpen, requiredCount, withoutNull } from "../types/relations";
import { isAssignable } from "../types/structural";
import { findConverter } from "./converters";
import { parseBigInt, parseBoolean, parseDate, parseNumber, type Parsed, type Refusal } from "./parse-scalars";
import type { Wiring } from "./wiring";

/** `make` puts off whatever is mutable or runs the user's code, so that a text can be judged without either. */
export type TextConversion =
  { readonly value: unknown } | { readonly make: () => unknown; readonly uses?: readonly ResolvedClass[] } | Refusal;

export interface TextTarget {
  readonly type: Type;
  readonly optional?: boolean;
  /** The width of a Java whole-number type. */
  readonly bits?: number;
  /** The file that a class name in the text is relative to. */
  readonly origin?: string;
  /** The text is known to be a list, so commas separate its items whatever the collection. */
  readonly isList?: boolean;
}

/** Which alternative of a union gets the first try. A text that may stay text does, however it looks. */
const PREFERENCE: readonly Type["kind"][] = ["string", "literal", "enum", "number", "bigint", "boolean", "object"];

const preference = (type: Type): number => PREFERENCE.indexOf(type.kind) + 1 || PREFERENCE.length + 1;

export function madeValue(conversion: Exclude<TextConversion, Refusal>): unknown {
  return "value" in conversion ? conversion.value : conversion.make();
}

export function convertText(wiring: Wiring, text: string, target: TextTarget): TextConversion {
  const type = withoutNull(target.type);
  const converter = findConverter(wiring, STRING, type);
  if (converter) return { make: () => converter.convert(text) };
  if (type.kind === "string" || isOpen(type)) return { value: text };
  const conversion = toType(wiring, text, type, target);
  const meansNothing = text.trim() === "" && ("refused" in conversion || type.kind === "object");
  if (meansNothing && (target.optional || allowsNull(target.type))) {
    return { value: alternativesOf(target.type).some(({ kind }) => kind === "null") ? null : undefined };
  }
  return conversion;
}

function toType(wiring: Wiring, text: string, type: Type, target: TextTarget): TextConversion {
  switch (type.kind) {
    case "number":
      return parseNumber(text, target.bits);
    case "bigint":
      return parseBigInt(text);
    case "boolean":
      return parseBoolean(text);
    case "literal":
      return toLiteral(text, type.value);
    case "enum":
      return toEnum(text.trim(), type);
    case "union":
      return toUnion(wiring, text, type.types, target);
    case "array":
    case "set":
    case "tuple":
      return toCollection(wiring, text, type, target);
    case "record":
      return toRecord(wiring, text, type.value);
    case "class":
      return toClass(wiring, text.trim(), type.instance, target.origin);
    case "object":
      return type.id.startsWith("global#") ? toGlobal(text, type) : toInstance(wiring, text, type);
    default:
      return { refused: "is only text" };
  }
}

function toLiteral(text: string, literal: string | number | boolean): TextConversion {
  const parse = typeof literal === "number" ? parseNumber : typeof literal === "boolean" ? parseBoolean : undefined;
  const parsed: Parsed<unknown> = parse ? parse(text) : { value: text === literal ? text : text.trim() };
  return "value" in parsed && parsed.value === literal ? parsed : { refused: "is something else" };
}

function toEnum(word: string, { members }: Type & { kind: "enum" }): TextConversion {
  const member = members.find(([name]) => name === word) ?? members.find(([, value]) => value === word);
  if (member) return { value: member[1] };
  const names = members.map(([name]) => name);
  return { refused: `is not one of ${names.join(", ")}.${didYouMean(word, names)}` };
}

function toUnion(wiring: Wiring, text: string, types: readonly Type[], { origin }: TextTarget): TextConversion {
  for (const type of types.toSorted((a, b) => preference(a) - preference(b))) {
    const conversion = convertText(wiring, text, { type, origin });
    if (!("refused" in conversion)) return conversion;
  }
  const words = types.flatMap((type) => (type.kind === "literal" ? [String(type.value)] : []));
  return { refused: `is none of these.${didYouMean(text.trim(), words)}` };
}

function combine(parts: readonly TextConversion[], assemble: (values: unknown[]) => unknown): TextConversion {
  const accepted = parts.filter((part) => "value" in part || "make" in part);
  const refusal = parts.find((part) => "refused" in part);
  if (refusal) return parts.length > 1 ? { refused: `has a part that ${refusal.refused}` } : refusal;
  const uses = accepted.flatMap((part) => ("uses" in part && part.uses) || []);
  return { make: () => assemble(accepted.map(madeValue)), uses };
}

/** As in Spring, commas separate the items of an array, while by default a Set takes the whole text as its one item. */
function toCollection(
  wiring: Wiring,
  text: string,
  type: Type & { kind: "array" | "set" | "tuple" },
  { origin, isList }: TextTarget,
): TextConversion {
  const split =
    isList || wiring.hasConversionService || type.kind === "tuple" || (type.kind === "array" && !isOpen(type.element));
  const texts = !split ? [text] : text.trim() === "" ? [] : text.split(",").map((part) => part.trim());
  if (type.kind === "tuple" && !fitsTuple(type, texts.length)) return { refused: `has ${texts.length} items` };
  const parts = texts.map((part, index) => convertText(wiring, part, { type: elementType(type, index), origin }));
  return combine(parts, (items) => (type.kind === "set" ? new Set(items) : items));
}

export function fitsTuple({ elements, required, rest }: Type & { kind: "tuple" }, count: number): boolean {
  return count >= required && (count <= elements.length || rest !== undefined);
}

export function elementType(type: Type & { kind: "array" | "set" | "tuple" }, index: number): Type {
  return type.kind === "tuple" ? (type.elements[index] ?? type.rest ?? { kind: "any" }) : type.element;
}

function toRecord(wiring: Wiring, text: string, type: Type): TextConversion {
  const { parseProperties } = require("../resources/properties") as typeof import("../resources/properties");
  try {
    const entries = [...parseProperties(new SourceText("", text))];
    const parts = entries.map(([, { value }]) => convertText(wiring, value, { type }));
    return combine(parts, (values) => Object.fromEntries(entries.map(([key], index) => [key, values[index]])));
  } catch (error) {
    if (!(error instanceof BeansException)) throw error;
    return { refused: `is not in .properties syntax: ${error.problem.message}` };
  }
}

function toClass(wiring: Wiring, name: string, instance: Type, origin: string | undefined): TextConversion {
  const resolved = wiring.resolveClass(name, origin);
  if (isProblem(resolved)) {
    return resolved.code === "unchecked" ? { value: undefined } : { refused: `names no class. ${resolved.message}` };
  }
  if (resolved.constructors.length === 0) return { refused: "does not name a class" };
  if (resolved.type && !isAssignable(wiring.classes, resolved.type, instance)) {
    return { refused: `names a class that is not a ${describeType(instance)}` };
  }
  return { make: () => wiring.classes.load(resolved), uses: [resolved] };
}

const GLOBAL_MAKERS = new Map<string, (text: string) => unknown>([
  ["URL", (text) => new URL(text.trim())],
  ["URLSearchParams", (text) => new URLSearchParams(text)],
  ["RegExp", toRegExp],
  ["Buffer", (text) => Buffer.from(text)],
  ["Uint8Array", (text) => new TextEncoder().encode(text)],
  ["Locale", (text) => new Intl.Locale(text.trim().replaceAll("_", "-"))],
]);

/** Java writes flags at the start of the pattern, as in "(?i)abc". */
function toRegExp(text: string): RegExp {
  const flags = /^\(\?([imsu]+)\)/.exec(text);
  return flags ? new RegExp(text.slice(flags[0].length), flags[1]) : new RegExp(text);
}

function toGlobal(text: string, { name }: ObjectType): TextConversion {
  if (name === "Date") {
    const parsed = parseDate(text);
    return "value" in parsed ? { make: () => new Date(parsed.value) } : parsed;
  }
  const make = GLOBAL_MAKERS.get(name);
  if (!make) return { refused: "is only text" };
  try {
    make(text);
  } catch (error) {
    return { refused: `is not one (${describeThrown(error).replace(/: \/.*\/\w*:/s, ":")})` };
  }
  return { make: () => make(text) };
}

/** Spring's last resort: a constructor that takes one string. */
function toInstance(wiring: Wiring, text: string, { id }: ObjectType): TextConversion {
  const declaration = wiring.classes.declaration(id);
  const takesText = declaration?.constructors?.some((signature) => {
    const [first] = signature.parameters;
    const takesString = first && alternativesOf(first.type).some(({ kind }) => kind === "string");
    return takesString && requiredCount(signature) === 1 && signature.parameters.length === 1;
  });
  const resolved = takesText && !declaration?.abstract ? wiring.classes.classOfType(id) : undefined;
  if (!resolved) return { refused: "is only text" };
  return { make: () => new (wiring.classes.load(resolved) as new (text: string) => unknown)(text), uses: [resolved] };
}
