import type { Signature, Type } from "./model";

/** A type as TypeScript would write it. */
export function describeType(type: Type): string {
  switch (type.kind) {
    case "untyped":
    case "any":
    case "parameter":
      return "unknown";
    case "function":
      return "Function";
    case "literal":
      return JSON.stringify(type.value);
    case "enum":
      return type.name;
    case "array":
      return type.element.kind === "union" ? `(${describeType(type.element)})[]` : `${describeType(type.element)}[]`;
    case "set":
      return `Set<${describeType(type.element)}>`;
    case "tuple":
      return `[${type.elements.map(describeType).join(", ")}${type.rest ? ", …" : ""}]`;
    case "map":
      return `Map<${describeType(type.key)}, ${describeType(type.value)}>`;
    case "record":
      return `Record<string, ${describeType(type.value)}>`;
    case "promise":
      return `Promise<${describeType(type.value)}>`;
    case "union":
      return type.types.map(describeType).join(" | ");
    case "class":
      return `typeof ${describeType(type.instance)}`;
    case "object":
      return type.args?.length ? `${type.name}<${type.args.map(describeType).join(", ")}>` : type.name;
    default:
      return type.kind;
  }
}

export function describeSignature(name: string, { parameters }: Signature): string {
  const described = parameters.map(({ name, type, optional, rest }) => {
    const written = type.kind === "untyped" ? "" : `: ${describeType(rest ? { kind: "array", element: type } : type)}`;
    return `${rest ? "..." : ""}${name}${optional && !rest ? "?" : ""}${written}`;
  });
  return `${name}(${described.join(", ")})`;
}
