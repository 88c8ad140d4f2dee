import type { ConstantValue, PathValue, TextValue, Value } from "../definitions/values";
import { isProblem, type Problem } from "../errors/problem";
import { didYouMean } from "../errors/suggest";
import type { Expression } from "../expression/parse";
import type { ResolvedClass } from "../types/class-source";
import { ANY, NULL, STRING, UNTYPED, type Type } from "../types/model";
import { awaited } from "../types/relations";
import type { BeanNode, PathStep } from "./plan";
import { stepType } from "./properties-of";
import { parsePropertyPath } from "./property-path";
import { typeOfValue } from "./runtime-types";
import type { Wiring } from "./wiring";

/** The file that class names inside a value are relative to. */
export function originOf(value: Value, node: BeanNode): string | undefined {
  return value.position?.file ?? node.definition.origin;
}

export function isExpression(text: string): boolean {
  return text.includes("#{");
}

export interface ExpressionAnalysis {
  readonly expression: Expression | undefined;
  readonly type: Type;
  readonly problems: readonly Problem[];
  readonly constant?: { readonly value: unknown };
}

export function analyzeExpression(wiring: Wiring, text: string, origin: string | undefined): ExpressionAnalysis {
  const { parseTemplate } = require("../expression/parse") as typeof import("../expression/parse");
  const { checkExpression } = require("../expression/check") as typeof import("../expression/check");
  const { limits } = wiring.host;
  const expression = parseTemplate(text, limits);
  if (isProblem(expression)) return { expression: undefined, type: UNTYPED, problems: [expression] };
  const checked = checkExpression(expression, {
    classes: wiring.classes,
    limits,
    beanType: (name) => wiring.typeOfBean(name),
    beanNames: () => wiring.knownNames(),
    classNamed: (name) => wiring.resolveClass(name, origin),
  });
  return { expression, ...checked, type: awaited(checked.type) };
}

export type StaticField =
  { readonly value: unknown } | { readonly resolved: ResolvedClass; readonly member: string; readonly type: Type };

export function findStaticField(wiring: Wiring, node: BeanNode, value: ConstantValue): StaticField | Problem {
  const { jdkConstant } = require("../expression/jdk-constants") as typeof import("../expression/jdk-constants");
  const { field, position } = value;
  const constant = jdkConstant(field);
  if (constant) return constant;
  const dot = field.lastIndexOf(".");
  if (dot <= 0) return { code: "invalid-definition", message: `"${field}" is not of the form class.FIELD.`, position };
  const resolved = wiring.resolveClass(field.slice(0, dot), originOf(value, node));
  if (isProblem(resolved)) return { ...resolved, position };
  const member = field.slice(dot + 1);
  const members = resolved.type?.kind === "enum" ? resolved.type.members : [];
  const enumMember = members.find(([name]) => name === member);
  if (enumMember) return { value: enumMember[1] };
  const type = resolved.statics.find(({ name }) => name === member)?.type;
  if (type) return { resolved, member, type };
  const suggestion = didYouMean(member, [
    ...members.map(([name]) => name),
    ...resolved.statics.map(({ name }) => name),
  ]);
  return {
    code: "unknown-property",
    message: `${resolved.name} has no static field "${member}".${suggestion}`,
    position,
  };
}

export function followPath(
  wiring: Wiring,
  node: BeanNode,
  value: PathValue,
): { steps: PathStep[]; type: Type } | Problem {
  const { position } = value;
  const steps = parsePropertyPath(value.path);
  if (typeof steps === "string") return { code: "unknown-property", message: steps, position };
  let type = predictValue(wiring, node, value.target);
  for (const step of steps) {
    const next = stepType(wiring.classes, type, step);
    if (typeof next === "string") return { code: "unknown-property", message: next, position };
    type = next;
  }
  return { steps, type };
}

function predictText(wiring: Wiring, node: BeanNode, value: TextValue): Type {
  if (wiring.host.unresolved.has(value.text)) return UNTYPED;
  if (value.typeName !== undefined) {
    const named = wiring.namedType(value.typeName, originOf(value, node));
    return isProblem(named) ? UNTYPED : named.type;
  }
  return isExpression(value.text) ? analyzeExpression(wiring, value.text, originOf(value, node)).type : STRING;
}

/** The type that a value has before it is converted for any target. */
export function predictValue(wiring: Wiring, node: BeanNode, value: Value): Type {
  switch (value.kind) {
    case "text":
      return predictText(wiring, node, value);
    case "idref":
      return STRING;
    case "null":
      return NULL;
    case "ref":
      return (value.toParent ? wiring.parent : wiring)?.typeOfBean(value.name) ?? UNTYPED;
    case "bean": {
      const shape = wiring.shapeOf(wiring.innerNode(node, value));
      return shape.product ?? shape.instance;
    }
    case "list":
    case "array":
      return { kind: "array", element: ANY };
    case "set":
      return { kind: "set", element: ANY };
    case "map":
      return { kind: "map", key: ANY, value: ANY };
    case "props":
      return { kind: "record", value: ANY };
    case "constant": {
      const field = findStaticField(wiring, node, value);
      return isProblem(field) ? UNTYPED : "type" in field ? field.type : typeOfValue(wiring.classes, field.value);
    }
    case "path": {
      const reached = followPath(wiring, node, value);
      return isProblem(reached) ? UNTYPED : reached.type;
    }
    case "object":
      return value.value === undefined ? UNTYPED : typeOfValue(wiring.classes, value.value);
    case "autowired":
      return UNTYPED;
  }
}
