import { ApplicationContext } from "../context/application-context";
import { CONTEXT_OPTION_RULES, type ContextOptions } from "../context/options";
import { BeanDefinition } from "../definitions/bean-definition";
import { DocumentLoader } from "../definitions/document-loader";
import type { DefinitionHost } from "../definitions/host";
import { exceptionFor } from "../errors/exceptions";
import { checkOptions } from "../factory/options";
import { defaultClasspath } from "../resources/resource-loader";
import type { Class } from "../types/class-source";
import { XmlDocumentSource } from "../xml/xml-document-source";
import { ANNOTATION_PROCESSOR } from "./processors";

const SCANNER = "beanwire.annotations.ComponentScanner";

/** A configuration class or component, or a package or folder to scan. */
type Source = Class | string;

/** Any number of sources, or arrays of them, and then the options. */
export type AnnotationConfigArguments =
  (Source | readonly Source[])[] | [...(Source | readonly Source[])[], ContextOptions | undefined];

function isSource(value: unknown): value is Source {
  return typeof value === "string" || typeof value === "function";
}

function splitArguments(args: readonly unknown[]): [sources: Source[], options: ContextOptions] {
  const last = args.at(-1);
  const hasOptions = !isSource(last) && !Array.isArray(last);
  const sources = (hasOptions ? args.slice(0, -1) : args).flat();
  if (sources.length === 0 || !sources.every(isSource)) {
    const message =
      "A context needs classes, or folders to scan, as in new AnnotationConfigApplicationContext(AppConfig). A class that is undefined here often comes from a circle of imports.";
    throw exceptionFor({ code: "invalid-options", message });
  }
  const options = (hasOptions ? last : undefined) ?? {};
  if (options instanceof ApplicationContext) return [sources, { parent: options }];
  checkOptions(options, CONTEXT_OPTION_RULES);
  return [sources, options];
}

function register({ registry }: DefinitionHost, classNames: readonly string[], folders: readonly string[]): void {
  const add = (name: string, className: string, properties: Record<string, unknown>): void => {
    const definition = Object.assign(new BeanDefinition(className), { infrastructure: true });
    definition.properties = Object.entries(properties).map(([key, value]) => ({
      name: key,
      value: { kind: "object", value },
    }));
    registry.register(name, definition);
  };
  add(ANNOTATION_PROCESSOR, ANNOTATION_PROCESSOR, {});
  add(SCANNER, SCANNER, folders.length > 0 ? { classNames, basePackage: folders.join() } : { classNames });
}

/** A context that starts from configuration classes and scans, with no bean file. */
export class AnnotationConfigApplicationContext extends ApplicationContext {
  /** @internal For ImportResource. */
  readonly loader: DocumentLoader;

  constructor(...args: AnnotationConfigArguments) {
    const [sources, options] = splitArguments(args);
    const { nameClasses } = require("./scanning/given-classes") as typeof import("./scanning/given-classes");
    const given = sources.filter((source) => typeof source === "function");
    const { names, classes } = nameClasses(given, options.classpath ?? defaultClasspath());
    const folders = sources.filter((source) => typeof source === "string");
    const load = (host: DefinitionHost): void => {
      // Resolving a given class ties it to its source, so that its module, which may be the running one, is never loaded.
      const references = Object.keys(classes).map((name) => ({ name }));
      this.engine.classes.prepare(references);
      register(host, names, folders);
    };
    super(load, { ...options, classes: { ...classes, ...options.classes } });
    const { host } = this.engine;
    this.loader = new DocumentLoader(host, new XmlDocumentSource(host));
    Object.defineProperty(this, "loader", { enumerable: false });
    this.engine.provide(this, "AnnotationConfigApplicationContext");
    if (options.refresh !== false) this.refresh();
  }

  /** Starts the context asynchronously: it awaits modules, Bean methods, callbacks and post-processors. */
  static async create(...args: AnnotationConfigArguments): Promise<AnnotationConfigApplicationContext> {
    const [sources, options] = splitArguments(args);
    const context = new this(sources, { ...options, refresh: false });
    if (options.refresh !== false) await context.refreshAsync();
    return context;
  }
}
