import { ApplicationContext } from "../../context/application-context";
import { CONTEXT_OPTION_RULES } from "../../context/options";
import { decodeWithLines } from "../../definitions/document-codec";
import { DocumentLoader, type DocumentSource } from "../../definitions/document-loader";
import { exceptionFor } from "../../errors/exceptions";
import type { Problem } from "../../errors/problem";
import { maskValue } from "../../errors/secrets";
import { checkOptions, INTERNAL } from "../../factory/options";
import { defaultClasspath } from "../../resources/resource-loader";
import type { CompiledContextOptions } from "./context-types";
import { StoredClasses } from "./stored-classes";
import { openModule, RECOMPILE, type CompiledModule, type StoredContext } from "./stored-context";

const { importer: _, ...OPTION_RULES } = CONTEXT_OPTION_RULES;

function storedDocuments({ documents, located }: StoredContext): DocumentSource {
  const key = (location: string, relativeTo?: string | null): string => `${location}\n${relativeTo ?? ""}`;
  const filesByLocation = new Map(located.map(([location, relativeTo, files]) => [key(location, relativeTo), files]));
  const byFile = new Map(documents.map((document) => [document.files[0], document]));
  return {
    locate(location, relativeTo): string[] | Problem {
      const files = filesByLocation.get(key(location, relativeTo));
      if (files) return [...files];
      const message =
        `The bean file "${maskValue(location)}" is not part of this compiled context, which holds only the imports ` +
        `that placeholders named when it was compiled. ${RECOMPILE}, with -D for the value that is used here.`;
      return { code: "resource-not-found", message, subject: location };
    },
    read: (file) => decodeWithLines(byFile.get(file)!),
  };
}

/** The usual context, over the documents and types that were recorded when it was compiled. */
class CompiledApplicationContext extends ApplicationContext {
  /** @internal */
  readonly loader: DocumentLoader;

  constructor(compiled: CompiledModule, options: CompiledContextOptions) {
    checkOptions(options, OPTION_RULES);
    const { stored, folder } = openModule(compiled);
    const { limits, allowBeanDefinitionOverriding } = stored.settings;
    const inherited = options.parent?.engine.host.resources.classpath ?? [];
    super(() => stored.roots.forEach((file) => this.loader.loadFile(file)), {
      ...options,
      classpath: options.classpath ?? [...stored.classpath, folder, ...defaultClasspath(), ...inherited],
      limits: limits ? { ...limits, ...options.limits } : options.limits,
      allowBeanDefinitionOverriding: options.allowBeanDefinitionOverriding ?? allowBeanDefinitionOverriding,
      [INTERNAL]: { classSource: () => new StoredClasses(stored, compiled, options.classes) },
    });
    this.loader = new DocumentLoader(this.engine.host, storedDocuments(stored));
    Object.defineProperty(this, "loader", { enumerable: false });
    this.engine.provide(this, "ClassPathXmlApplicationContext", "FileSystemXmlApplicationContext");
  }
}

/** The promise of a context. Taking it for the context itself is a clear error, and releases what has started. */
function promiseOf(context: ApplicationContext, starting: Promise<unknown>): Promise<ApplicationContext> {
  const promise = starting.then(() => context);
  const close = (): Promise<void> => {
    promise.catch(() => undefined);
    return context.close();
  };
  const refuse = (): never => {
    void close();
    const message = "A bean of this context awaits as it starts. Write `await createContext()`.";
    throw exceptionFor({ code: "async-required", message });
  };
  for (let at: object = ApplicationContext.prototype; Object.getPrototypeOf(at); at = Object.getPrototypeOf(at)) {
    for (const name of Reflect.ownKeys(at)) {
      const value = name === "close" || name === Symbol.asyncDispose ? close : refuse;
      if (name !== "constructor") Object.defineProperty(promise, name, { value, configurable: true });
    }
  }
  return promise;
}

/** Gives the context at once, unless a bean awaits; then it gives a promise of the context. */
export function createContext(
  compiled: CompiledModule,
  options: CompiledContextOptions = {},
): ApplicationContext | Promise<ApplicationContext> {
  const context = new CompiledApplicationContext(compiled, options);
  const starting = options.refresh === false ? undefined : context.refreshEagerly();
  return starting ? promiseOf(context, starting) : context;
}

export async function createContextAsync(
  compiled: CompiledModule,
  options?: CompiledContextOptions,
): Promise<ApplicationContext> {
  return createContext(compiled, options);
}
