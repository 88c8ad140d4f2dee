import type { BeanDefinition } from "../definitions/bean-definition";
import type { DefinitionHost } from "../definitions/host";
import { childValues, type Value } from "../definitions/values";
import { BeansException, exceptionFor } from "../errors/exceptions";
import { isProblem, type Problem } from "../errors/problem";
import type { ClassReference } from "../types/class-source";
import { javaType } from "./java-types";
import type { Wiring } from "./wiring";

/** The values that a definition holds directly. */
export function definitionValues(definition: BeanDefinition): Value[] {
  const values: Value[] = [];
  for (const { value } of definition.constructorArguments) values.push(value);
  for (const { value } of definition.properties) values.push(value);
  for (const injection of definition.injections) values.push(...injection.values);
  if (definition.value) values.push(definition.value);
  if (definition.factoryTarget) values.push(definition.factoryTarget);
  return values;
}

/** Every class that the definitions name, once each, so that their types can be read in one go. */
export function* classReferences(wiring: Wiring): Iterable<ClassReference> {
  const namesByOrigin = new Map<string | undefined, Set<string>>();
  const add = (name: string | undefined, origin: string | undefined): void => {
    if (name === undefined) return;
    const names = namesByOrigin.get(origin);
    if (names) names.add(name);
    else namesByOrigin.set(origin, new Set([name]));
  };
  const addType = (name: string | undefined, origin: string | undefined): void => {
    if (name !== undefined && !javaType(name)) add(name, origin);
  };
  const nodes = [...wiring.nodes()];
  for (const node of nodes) {
    const { definition } = node;
    if (definition.abstract) continue;
    add(definition.className, definition.origin);
    for (const { typeName } of definition.constructorArguments) addType(typeName, definition.origin);
    const values = definitionValues(definition);
    for (const value of values) {
      if (value.kind === "ref") continue;
      const origin = value.position?.file ?? definition.origin;
      if (value.kind === "text") addType(value.typeName, origin);
      else if (value.kind === "constant") addType(value.field.slice(0, value.field.lastIndexOf(".")), origin);
      else if (value.kind !== "bean") for (const child of childValues(value)) values.push(child);
      else if (!node.problem) nodes.push(wiring.innerNode(node, value));
    }
  }
  for (const [origin, names] of namesByOrigin) for (const name of names) yield { name, origin };
}

/** A class name that is an expression. Types are needed before any bean exists, so it can use only the environment. */
export function evaluateClassName({ environment, limits }: DefinitionHost, written: string): string | Problem {
  const { parseTemplate } = require("../expression/parse") as typeof import("../expression/parse");
  const { evaluateSync } = require("../expression/evaluate") as typeof import("../expression/evaluate");
  const expression = parseTemplate(written, limits);
  if (isProblem(expression)) return expression;
  try {
    const name = String(
      evaluateSync(expression, { limits, containsBean: () => true }, (request) => {
        if (request.name === "environment") return environment;
        if (request.name === "systemProperties" || request.name === "systemEnvironment")
          return environment[request.name];
        const message = `An expression for a class can use environment, systemProperties and systemEnvironment, but not "${request.name}".`;
        throw exceptionFor({ code: "invalid-expression", message });
      }),
    );
    return name.includes("#{")
      ? { code: "unknown-class", message: "The expression gives another expression, not a class name." }
      : name;
  } catch (error) {
    if (!(error instanceof BeansException)) throw error;
    return { ...error.problem, code: "invalid-expression" };
  }
}
