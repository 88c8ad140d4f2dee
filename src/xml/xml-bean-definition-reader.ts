import { DocumentLoader } from "../definitions/document-loader";
import type { DefinitionHost } from "../definitions/host";
import { exceptionFor } from "../errors/exceptions";
import type { NamespaceHandler } from "./namespace-handler";
import { XmlDocumentSource } from "./xml-document-source";

/** What a reader loads definitions into: a DefaultListableBeanFactory. */
export interface BeanDefinitionTarget {
  /** @internal */
  readonly host: DefinitionHost;
}

/** Reads bean files into a factory. */
export class XmlBeanDefinitionReader {
  readonly #host: DefinitionHost;
  readonly #source: XmlDocumentSource;

  constructor(factory: BeanDefinitionTarget) {
    if (!factory?.host?.registry) {
      throw exceptionFor({
        code: "invalid-options",
        message: "A reader needs the DefaultListableBeanFactory to fill.",
      });
    }
    this.#host = factory.host;
    this.#source = new XmlDocumentSource(factory.host);
  }

  /** Returns by how many the factory's definitions have grown. */
  loadBeanDefinitions(...locations: string[]): number {
    if (locations.some((location) => typeof location !== "string")) {
      throw exceptionFor({ code: "invalid-options", message: 'Each location must be a string, such as "beans.xml".' });
    }
    const { definitions } = this.#host.registry;
    const before = definitions.size;
    const loader = new DocumentLoader(this.#host, this.#source);
    for (const location of locations) loader.load(location);
    return definitions.size - before;
  }

  /** Applies to the files that are loaded afterwards. It takes the place of any handler that the URI had. */
  registerNamespaceHandler(uri: string, handler: NamespaceHandler): void {
    this.#source.registerNamespaceHandler(uri, handler);
  }
}
