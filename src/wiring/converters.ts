import type { Type } from "../types/model";
import { isOpen, matchDeclared, typeKey, withoutNull, type Declarations } from "../types/relations";
import { isAssignable } from "../types/structural";

/** A user's conversion. Under `validate` only its types are known. */
export interface ConverterEntry {
  readonly source: Type;
  readonly target: Type;
  readonly convert: (value: unknown) => unknown;
}

/** The converter from `source` to `target`; a later one wins. */
export function findConverter(
  { converters, classes }: { readonly converters: readonly ConverterEntry[]; readonly classes: Declarations },
  source: Type,
  target: Type,
): ConverterEntry | undefined {
  if (converters.length === 0 || isOpen(target)) return undefined;
  const wanted = withoutNull(target);
  return converters.findLast((converter) => {
    const gives =
      wanted.kind === "object"
        ? matchDeclared(classes, converter.target, wanted) !== undefined
        : typeKey(converter.target) === typeKey(wanted);
    return gives && isAssignable(classes, source, converter.source);
  });
}
