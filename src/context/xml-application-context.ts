import { DocumentLoader } from "../definitions/document-loader";
import { exceptionFor } from "../errors/exceptions";
import { checkOptions, INTERNAL, RULES } from "../factory/options";
import type { NamespaceHandler } from "../xml/namespace-handler";
import { XmlDocumentSource } from "../xml/xml-document-source";
import { ApplicationContext } from "./application-context";
import { CONTEXT_OPTION_RULES, type ContextOptions } from "./options";

export interface XmlContextOptions extends ContextOptions {
  /** Handlers for namespaces of your own, by URI. */
  readonly namespaceHandlers?: Readonly<Record<string, NamespaceHandler>>;
}

type Locations = string | readonly string[];

/** One or several locations, or an array of them, and then the options. */
export type XmlContextArguments = [...Locations[]] | [...Locations[], XmlContextOptions | undefined];

/** @internal */
export const XML_OPTION_RULES = { ...CONTEXT_OPTION_RULES, namespaceHandlers: RULES.record };

function splitArguments(args: readonly unknown[]): [locations: string[], options: XmlContextOptions] {
  const last = args.at(-1);
  const hasOptions = typeof last !== "string" && !Array.isArray(last);
  const locations = (hasOptions ? args.slice(0, -1) : args).flat();
  if (locations.length === 0 || !locations.every((location) => typeof location === "string")) {
    const message = `A context needs the names of its bean files, as in new ClassPathXmlApplicationContext("beans.xml").`;
    throw exceptionFor({ code: "invalid-options", message });
  }
  const options = (hasOptions ? last : undefined) ?? {};
  // As in Spring, a parent context may stand in the place of the options.
  if (options instanceof ApplicationContext) return [locations, { parent: options }];
  checkOptions(options, XML_OPTION_RULES);
  return [locations, options];
}

export abstract class XmlApplicationContext extends ApplicationContext {
  /** @internal Knows the files that were read, once the definitions are loaded. */
  readonly loader: DocumentLoader;

  /** @internal */
  constructor(args: XmlContextArguments, base: "classpath" | "filesystem") {
    const [locations, { namespaceHandlers, ...options }] = splitArguments(args);
    const load = (): void => locations.forEach((location) => this.loader.load(location));
    super(load, { ...options, [INTERNAL]: { base, ...options[INTERNAL] } });
    const { host } = this.engine;
    this.loader = new DocumentLoader(host, new XmlDocumentSource(host, { namespaceHandlers }));
    Object.defineProperty(this, "loader", { enumerable: false });
    this.engine.provide(this, "ClassPathXmlApplicationContext", "FileSystemXmlApplicationContext");
    if (options.refresh !== false) this.refresh();
  }

  /** Starts the context asynchronously: it awaits modules, factory methods, callbacks and post-processors. */
  static async create<C extends XmlApplicationContext>(
    this: new (...args: XmlContextArguments) => C,
    ...args: XmlContextArguments
  ): Promise<C> {
    const [locations, options] = splitArguments(args);
    const context = new this(locations, { ...options, refresh: false });
    if (options.refresh !== false) await context.refreshAsync();
    return context;
  }
}

/** A context whose bean files are looked up on the classpath. */
export class ClassPathXmlApplicationContext extends XmlApplicationContext {
  constructor(...args: XmlContextArguments) {
    super(args, "classpath");
  }
}

/** A context whose bean files are named by their paths, from the working folder. */
export class FileSystemXmlApplicationContext extends XmlApplicationContext {
  constructor(...args: XmlContextArguments) {
    super(args, "filesystem");
  }
}
