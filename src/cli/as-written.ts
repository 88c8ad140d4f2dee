import path from "node:path";
import type { BeanDefinition } from "../definitions/bean-definition";
import { DocumentLoader } from "../definitions/document-loader";
import type { DefinitionHost } from "../definitions/host";
import { DefinitionRegistry } from "../definitions/registry";
import type { Value } from "../definitions/values";
import { Environment } from "../environment/environment";
import { BeansException, exceptionFor } from "../errors/exceptions";
import { DEFAULT_LIMITS, type Limits } from "../errors/limits";
import type { Problem, ProblemReporter } from "../errors/problem";
import { ResourceLoader } from "../resources/resource-loader";
import type { NamespaceHandler } from "../xml/namespace-handler";
import { SPRING_SCHEMAS } from "../xml/uris";
import { XmlDocumentSource } from "../xml/xml-document-source";

export interface AsWrittenOptions {
  readonly profiles?: readonly string[];
  readonly limits?: Limits;
}

type Description = Record<string, unknown>;

export type FileAsWritten =
  | { readonly file: string; readonly beans: readonly Description[] }
  | { readonly file: string; readonly error: string; readonly code: string; line?: number; column?: number };

/** What Spring reads without complaint, although we could not start it. */
const PASSED_OVER: readonly Problem["code"][] = ["unknown-namespace", "unknown-class"];

/** These namespaces say what is done to beans. What they register for that is not written in the file. */
const SILENT_HANDLERS: Record<string, NamespaceHandler> = Object.fromEntries(
  ["aop", "tx", "cache", "task"].map((name) => [
    SPRING_SCHEMAS + name,
    { parse: () => undefined, decorate: () => undefined },
  ]),
);

/** The definitions in one file alone, or why it is refused. No import is followed, and values stay as written, secrets too. */
export function describeAsWritten(file: string, options: AsWrittenOptions = {}): FileAsWritten {
  const host = newHost(options);
  try {
    const absolute = path.resolve(file);
    const document = new XmlDocumentSource(host, { namespaceHandlers: SILENT_HANDLERS }).read(absolute);
    new DocumentLoader(host, { locate: () => [], read: () => document }).loadFile(absolute);
  } catch (thrown) {
    if (!(thrown instanceof BeansException)) throw thrown;
    const { code, message, position } = thrown.problem;
    return { file, error: message, code, line: position?.line, column: position?.column };
  }
  const beans = Array.from(host.registry.definitions, ([name, definition]) =>
    describeBean(definition, { name, aliases: host.registry.aliasesOf(name) }),
  );
  return { file, beans };
}

/** Leaves the placeholders in imports alone, as these are not followed. */
class VerbatimEnvironment extends Environment {
  override resolveRequiredPlaceholders(text: string): string {
    return text;
  }
}

function newHost({ profiles, limits = DEFAULT_LIMITS }: AsWrittenOptions): DefinitionHost {
  const problems: ProblemReporter = {
    error(problem) {
      if (!PASSED_OVER.includes(problem.code)) throw exceptionFor(problem);
    },
    warn: () => undefined,
    thorough: false,
  };
  return {
    registry: new DefinitionRegistry(problems),
    environment: new VerbatimEnvironment({ profiles, limits }),
    resources: new ResourceLoader({ classpath: [], limits }),
    limits,
    problems,
    unresolved: new Set(),
  };
}

function withoutEmpty(description: Description): Description {
  const isEmpty = (field: unknown): boolean => !field || (typeof field === "object" && Object.keys(field).length === 0);
  return Object.fromEntries(
    Object.entries(description).filter(([key, field]) => (key === "value" ? field !== undefined : !isEmpty(field))),
  );
}

function describeBean(definition: BeanDefinition, names: { name?: string; aliases?: readonly string[] }): Description {
  return withoutEmpty({
    element: definition.element,
    ...names,
    class: definition.className,
    parent: definition.parentName,
    scope: definition.scope,
    lazyInit: definition.lazyInit,
    abstract: definition.abstract,
    factoryBean: definition.factoryBeanName,
    factoryMethod: definition.factoryMethodName,
    initMethod: definition.initMethodName,
    destroyMethod: definition.destroyMethodName,
    dependsOn: definition.dependsOn,
    properties: Object.fromEntries(definition.properties.map(({ name, value }) => [name, describeValue(value)])),
    constructorArgs: definition.constructorArguments.map(({ index, name, typeName, value }) => ({
      index,
      name,
      type: typeName,
      value: describeValue(value),
    })),
    value: definition.value && describeValue(definition.value),
    line: definition.position?.line,
    column: definition.position?.column,
  });
}

function describeValue(value: Value): unknown {
  switch (value.kind) {
    case "text":
      return value.text;
    case "null":
      return null;
    case "ref":
    case "idref":
      return { [value.kind]: value.name };
    case "bean":
      return { bean: describeBean(value.definition, { name: value.name }) };
    case "list":
    case "set":
    case "array":
      return { [value.kind]: value.items.map(describeValue) };
    case "map":
    case "props": {
      const entries = value.entries.map((entry) => entry.map(describeValue));
      return value.kind === "map" ? { map: entries } : { props: Object.fromEntries(entries) as Description };
    }
    case "constant":
      return { constant: value.field };
    case "path":
      return { path: value.path, of: describeValue(value.target) };
    default:
      return { foreign: true };
  }
}
