import type { BeanDefinition } from "../../src/definitions/bean-definition";
import type { BeanDocument } from "../../src/definitions/document";
import { DocumentLoader } from "../../src/definitions/document-loader";
import type { DefinitionHost } from "../../src/definitions/host";
import { DefinitionRegistry } from "../../src/definitions/registry";
import { Environment } from "../../src/environment/environment";
import { DEFAULT_LIMITS, type Limits } from "../../src/errors/limits";
import { SourceText, type SourcePosition, type SourceSpan } from "../../src/errors/position";
import type { Problem } from "../../src/errors/problem";
import { ResourceLoader } from "../../src/resources/resource-loader";
import { parseDocument } from "../../src/xml/document-parser";
import type { NamespaceHandler } from "../../src/xml/namespace-handler";

export const SPRING = "http://www.springframework.org/schema/";

export interface ReadOptions {
  profiles?: string[];
  properties?: Record<string, string>;
  limits?: Partial<Limits>;
  handlers?: Record<string, NamespaceHandler>;
  classpath?: string[];
}

/** A bean file with our namespaces declared, and `urn:x` as x. The body starts on line 2. */
export function beansXml(body: string, attributes = ""): string {
  const prefixes = ["p", "c", "util", "context", "aop"].map((prefix) => `xmlns:${prefix}="${SPRING}${prefix}"`);
  return `<beans xmlns="${SPRING}beans" ${prefixes.join(" ")} xmlns:x="urn:x" ${attributes}>\n${body}\n</beans>`;
}

export function parseText(text: string, options: ReadOptions = {}, file = "beans.xml"): BeanDocument {
  const handlers = new Map(Object.entries(options.handlers ?? {}));
  return parseDocument(new SourceText(file, text), { ...DEFAULT_LIMITS, ...options.limits }, handlers).document;
}

/** A host that lists problems, as validate does. */
export function collectingHost({ profiles, properties, limits: changed, classpath = [] }: ReadOptions = {}) {
  const errors: Problem[] = [];
  const warnings: Problem[] = [];
  const limits = { ...DEFAULT_LIMITS, ...changed };
  const problems = {
    error: (one: Problem) => errors.push(one),
    warn: (one: Problem) => warnings.push(one),
    thorough: false,
  };
  const host: DefinitionHost = {
    registry: new DefinitionRegistry(problems),
    environment: new Environment({ profiles, properties }),
    resources: new ResourceLoader({ classpath, limits }),
    limits,
    problems,
    unresolved: new Set(),
  };
  return { host, errors, warnings };
}

/** Loads the first of some files that exist only in memory. */
export function loadFiles(files: Record<string, string>, options: ReadOptions = {}) {
  const { host, errors, warnings } = collectingHost(options);
  const loader = new DocumentLoader(host, {
    locate: (name) => (Object.hasOwn(files, name) ? [name] : { code: "resource-not-found", message: `No ${name}.` }),
    read: (file) => parseText(files[file]!, options, file),
  });
  loader.load(Object.keys(files)[0]!);
  const { registry } = host;
  const bean = (name: string): BeanDefinition => registry.require(name);
  return { loader, registry, errors, warnings, bean, names: [...registry.definitions.keys()] };
}

export function loadBody(body: string, options: ReadOptions & { attributes?: string } = {}) {
  return loadFiles({ "beans.xml": beansXml(body, options.attributes) }, options);
}

/** The text that a position covers. */
export function textAt(position: SourcePosition | undefined): string {
  const { source, start, end } = position as SourceSpan;
  return source.text.slice(start, end);
}

/** Plain data for comparing, without positions. */
export function unplaced(part: unknown): any {
  return JSON.parse(JSON.stringify(part, (key, value) => (key === "position" ? undefined : value)));
}
