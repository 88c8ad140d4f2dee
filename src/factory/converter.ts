import { exceptionFor } from "../errors/exceptions";
import type { Problem } from "../errors/problem";
import type { ClassSource } from "../types/class-source";
import { describeType } from "../types/describe";
import type { Type } from "../types/model";
import { findMember, isOpen, withoutNull } from "../types/relations";
import type { ConverterEntry } from "../wiring/converters";
import { typeOfValue } from "../wiring/runtime-types";

export interface Converter<S, T> {
  convert(source: S): T;
}

/** What a converter of this type converts, from the signature of its `convert` method. */
export function converterTypes(classes: ClassSource, type: Type): Omit<ConverterEntry, "convert"> | Problem {
  const signature = findMember(classes, type, "convert")?.signatures?.[0];
  const source = signature?.parameters[0]?.type;
  if (signature && source && !isOpen(signature.returns)) return { source, target: withoutNull(signature.returns) };
  const what = type.kind === "object" ? describeType(type) : "an object that is not of a known class";
  const message = `A converter is a class with a method convert(source) whose return type is declared, which ${what} is not.`;
  return { code: "missing-types", message };
}

export function converterOf(classes: ClassSource, converter: Converter<never, unknown>): ConverterEntry {
  const types = converterTypes(classes, typeOfValue(classes, converter));
  if ("code" in types) throw exceptionFor(types);
  return { ...types, convert: (value) => converter.convert(value as never) };
}
