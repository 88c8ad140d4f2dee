// Spring's helper factory beans and the JDK's value classes say nothing that a definition cannot say by itself.
// Rewriting them lets types, validation and compilation see through them.
import type { BeanDefinition } from "../definitions/bean-definition";
import type { ListValue, MapValue, Value } from "../definitions/values";
import type { SourcePosition } from "../errors/position";
import { isProblem, type Problem } from "../errors/problem";
import { didYouMean } from "../errors/suggest";
import { counterpartOf } from "../types/counterparts";
import { javaType } from "./java-types";
import { parseBoolean } from "./parse-scalars";

const HELPER_PACKAGE = "org.springframework.beans.factory.config.";

type Report = (problem: Problem) => void;

/** Reads a helper's properties, and knows afterwards which ones nobody asked for. */
class Settings {
  readonly asked: string[] = [];

  constructor(
    readonly name: string,
    readonly definition: BeanDefinition,
    private readonly report: Report,
  ) {}

  value(property: string): Value | undefined {
    this.asked.push(property);
    return this.definition.properties.find(({ name }) => name === property)?.value;
  }

  text(property: string): string | undefined {
    const value = this.value(property);
    if (value === undefined) return undefined;
    if (value.kind === "text") return value.text.trim();
    return value.kind === "idref" ? value.name : this.fail(`needs text for "${property}"`, value.position);
  }

  fail(why: string, position: SourcePosition | undefined = this.definition.position): undefined {
    const message = `${this.definition.className?.replace(/.*\./, "")} ${why}.`;
    this.report({ code: "invalid-definition", message, position });
    return undefined;
  }
}

type Rewrite = (settings: Settings, into: BeanDefinition) => void;

function asCollection(value: Value, kind: "list" | "set" | "map" | "props", sorted: boolean): Value {
  if ("items" in value && (kind === "list" || kind === "set")) return { ...value, kind, sorted } satisfies ListValue;
  if ("entries" in value && (kind === "map" || kind === "props")) return { ...value, kind, sorted } satisfies MapValue;
  return value;
}

function collectionFactory(kind: "list" | "set" | "map", word: string): Rewrite {
  return (settings, into) => {
    const source = settings.value(`source${word}`) ?? settings.fail(`needs the property "source${word}"`);
    const className = settings.text(`target${word}Class`);
    if (className && !className.startsWith("java.util.")) settings.fail(`cannot make a ${className}`);
    const sorted = kind !== "list" && /\.Tree/.test(className ?? "");
    into.value = source && asCollection(source, kind, sorted);
    into.valueTypeName = `java.util.${sorted ? "Tree" : ""}${word}`;
    applySingleton(settings, into);
  };
}

function applySingleton(settings: Settings, into: BeanDefinition): void {
  const parsed = parseBoolean(settings.text("singleton") ?? "true");
  if (!("value" in parsed)) settings.fail(`needs a boolean for "singleton"`);
  else if (!parsed.value) into.scope = "prototype";
}

function splitAtLastDot(qualified: string): [owner: string, member: string] {
  const dot = qualified.lastIndexOf(".");
  return [qualified.slice(0, Math.max(dot, 0)), qualified.slice(dot + 1)];
}

const invokeMethod: Rewrite = (settings, into) => {
  const staticMethod = settings.text("staticMethod");
  const named = [settings.text("targetClass"), settings.text("targetMethod")] as const;
  const [className, method] = staticMethod === undefined ? named : splitAtLastDot(staticMethod);
  const target = settings.value("targetObject");
  const given = settings.value("arguments");
  if (!method || !(className || target)) {
    settings.fail(`needs "staticMethod", or "targetMethod" with "targetClass" or "targetObject"`);
  }
  into.className = target ? undefined : className;
  into.factoryTarget = target;
  into.factoryMethodName = method;
  const values = given === undefined ? [] : "items" in given ? given.items : [given];
  into.constructorArguments = values.map((value, index) => ({ index, value, position: value.position }));
  applySingleton(settings, into);
};

const retrieveField: Rewrite = (settings, into) => {
  const { position } = into;
  const [target, className, field] = [
    settings.value("targetObject"),
    settings.text("targetClass"),
    settings.text("targetField"),
  ];
  const staticField = settings.text("staticField") ?? settings.name;
  if ((target || className) && !field) settings.fail(`needs the property "targetField"`);
  else if (target) into.value = { kind: "path", target, path: field!, position };
  else into.value = { kind: "constant", field: className ? `${className}.${field}` : staticField, position };
};

const followPath: Rewrite = (settings, into) => {
  const { position } = into;
  const [object, beanName] = [settings.value("targetObject"), settings.text("targetBeanName")];
  const path = settings.text("propertyPath");
  into.valueTypeName = settings.text("resultType");
  if (object ?? beanName) {
    if (!path) return settings.fail(`needs the property "propertyPath"`);
    into.value = { kind: "path", target: object ?? { kind: "ref", name: beanName!, position }, path, position };
    return;
  }
  const [name, ...rest] = settings.name.split(".");
  if (rest.length === 0)
    return settings.fail(`needs "targetObject" or "targetBeanName", or an id like "bean.property"`);
  into.value = { kind: "path", target: { kind: "ref", name: name!, position }, path: rest.join("."), position };
};

const REWRITES = new Map<string, Rewrite>([
  ["ListFactoryBean", collectionFactory("list", "List")],
  ["SetFactoryBean", collectionFactory("set", "Set")],
  ["MapFactoryBean", collectionFactory("map", "Map")],
  ["MethodInvokingFactoryBean", invokeMethod],
  ["MethodInvokingBean", invokeMethod],
  ["FieldRetrievingFactoryBean", retrieveField],
  ["PropertyPathFactoryBean", followPath],
]);

const COLLECTION_KINDS = new Map<string, "list" | "set" | "map" | "props">([
  ["array", "list"],
  ["set", "set"],
  ["map", "map"],
  ["record", "props"],
]);

const constructJdkValue: Rewrite = (settings, into) => {
  const { className = "", constructorArguments, factoryMethodName, position } = settings.definition;
  const { type } = javaType(className)!;
  const given = constructorArguments[0]?.value;
  const kind = COLLECTION_KINDS.get(type.kind);
  into.valueTypeName = className;
  if (factoryMethodName && !/^(valueOf|parse\w+|decode|compile|create|forName)$/.test(factoryMethodName)) {
    settings.fail(`has no counterpart of the method "${factoryMethodName}"`);
  } else if (kind) {
    const empty: Value = kind === "list" || kind === "set" ? { kind, items: [] } : { kind, entries: [] };
    // Text would be an initial capacity, which means nothing here.
    into.value = asCollection(!given || given.kind === "text" ? empty : given, kind, className.includes(".Tree"));
  } else if (constructorArguments.length > 1) {
    settings.fail("takes one constructor argument here");
  } else if (given ?? type.kind === "string") {
    into.value = given ?? { kind: "text", text: "", position };
  } else if (className === "java.util.Date" || className === "java.lang.Object") {
    into.value = className === "java.util.Date" ? { kind: "text", text: "#{new java.util.Date()}" } : EMPTY_PROPS;
  } else {
    settings.fail("needs a constructor argument");
  }
};

const EMPTY_PROPS: Value = { kind: "props", entries: [] };

/** A static method of the JDK is called on the class that an expression would get. */
export function jdkOwnerOf(definition: BeanDefinition): { owner: unknown } | Problem | undefined {
  const { className, factoryMethodName: method } = definition;
  if (method === undefined || !className?.startsWith("java.")) return undefined;
  const { findJdkOwner } = require("../expression/jdk-calls") as typeof import("../expression/jdk-calls");
  return findJdkOwner(className, method, definition.constructorArguments.length);
}

function withJdkOwner(definition: BeanDefinition): BeanDefinition {
  const found = jdkOwnerOf(definition);
  if (!found || isProblem(found)) return definition;
  const factoryTarget: Value = { kind: "object", value: found.owner, position: definition.position };
  return Object.assign(definition.clone(), { className: undefined, factoryTarget });
}

function rewriteFor(className: string | undefined): Rewrite | undefined {
  if (className?.startsWith(HELPER_PACKAGE)) return REWRITES.get(className.slice(HELPER_PACKAGE.length));
  return className?.startsWith("java.") && javaType(className) ? constructJdkValue : undefined;
}

/** The definition itself, unless its class is one of these helpers. */
export function rewriteHelper(name: string, definition: BeanDefinition, report: Report): BeanDefinition {
  const rewrite = definition.abstract ? undefined : rewriteFor(definition.className);
  if (!rewrite) return withJdkOwner(definition);
  const into = definition.clone();
  into.className = into.factoryMethodName = undefined;
  into.constructorArguments = into.properties = [];
  into.autowire = "no";
  into.product = rewrite !== constructJdkValue;
  const settings = new Settings(name, definition, report);
  rewrite(settings, into);
  const simpleName = definition.className!.replace(/.*\./, "");
  for (const { name: property, position } of definition.properties) {
    if (settings.asked.includes(property)) continue;
    const message = `${simpleName} has no property "${property}".${didYouMean(property, settings.asked)}`;
    report({ code: "unknown-property", message, position });
  }
  if (into.product && definition.constructorArguments.length > 0) settings.fail("takes no constructor arguments");
  return withJdkOwner(into);
}

/** The bean that a ProxyFactoryBean stands in front of, whose type its product has. */
export function proxiedValue({ className, properties }: BeanDefinition): Value | undefined {
  if (!className?.endsWith("ProxyFactoryBean") || !counterpartOf(className)) return undefined;
  const given = (property: string): Value | undefined => properties.find(({ name }) => name === property)?.value;
  const names = given("targetName") ?? given("interceptorNames");
  const last = names && "items" in names ? names.items.at(-1) : names;
  const name =
    last?.kind === "text" ? last.text.split(",").at(-1)!.trim() : last?.kind === "idref" ? last.name : undefined;
  return given("target") ?? (name === undefined ? undefined : { kind: "ref", name });
}
