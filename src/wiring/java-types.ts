import { ANY, BIGINT, BOOLEAN, NUMBER, STRING, UNTYPED, globalType, type Type } from "../types/model";

/** What a `type=` attribute asks for. */
export interface NamedType {
  readonly type: Type;
  /** Set for Java's whole-number types. */
  readonly bits?: number;
}

const LIST: Type = { kind: "array", element: ANY };
const SET: Type = { kind: "set", element: ANY };
const MAP: Type = { kind: "map", key: ANY, value: ANY };

const GROUPS: readonly (readonly [names: string, type: Type, bits?: number])[] = [
  ["string char java.lang.String java.lang.Character java.lang.CharSequence", STRING],
  ["java.io.File java.nio.file.Path java.nio.charset.Charset java.util.Locale java.util.TimeZone", STRING],
  ["byte java.lang.Byte", NUMBER, 8],
  ["short java.lang.Short", NUMBER, 16],
  ["int java.lang.Integer", NUMBER, 32],
  ["long java.lang.Long", NUMBER, 64],
  ["number float double java.lang.Float java.lang.Double java.lang.Number java.math.BigDecimal", NUMBER],
  ["bigint java.math.BigInteger", BIGINT],
  ["boolean java.lang.Boolean", BOOLEAN],
  ["java.lang.Object", ANY],
  ["java.lang.Class", { kind: "class", instance: UNTYPED }],
  ["java.util.List java.util.Collection java.util.ArrayList java.util.LinkedList java.util.Vector", LIST],
  ["java.util.ArrayDeque java.util.concurrent.CopyOnWriteArrayList", LIST],
  ["java.util.Set java.util.HashSet java.util.LinkedHashSet java.util.TreeSet", SET],
  ["java.util.concurrent.CopyOnWriteArraySet", SET],
  ["java.util.Map java.util.HashMap java.util.LinkedHashMap java.util.TreeMap java.util.Hashtable", MAP],
  ["java.util.concurrent.ConcurrentHashMap", MAP],
  ["java.util.Properties", { kind: "record", value: STRING }],
  ["java.net.URL java.net.URI", globalType("URL")],
  ["RegExp java.util.regex.Pattern", globalType("RegExp")],
  ["java.util.Date", globalType("Date")],
];

let table: Map<string, NamedType> | undefined;

/** A JDK type by its full or simple name, or a TypeScript primitive. */
export function javaType(name: string): NamedType | undefined {
  if (name.endsWith("[]")) {
    return { type: { kind: "array", element: javaType(name.replace(/(\[\])+$/, ""))?.type ?? ANY } };
  }
  table ??= new Map(
    GROUPS.flatMap(([names, type, bits]) =>
      names.split(" ").flatMap((full) => [full, full.replace(/.*\./, "")].map((key) => [key, { type, bits }] as const)),
    ),
  );
  return table.get(name);
}
