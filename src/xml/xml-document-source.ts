import type { BeanDocument } from "../definitions/document";
import { decodeWithOffsets, encodeWithOffsets, type StoredDocument } from "../definitions/document-codec";
import type { DocumentSource } from "../definitions/document-loader";
import type { DefinitionHost } from "../definitions/host";
import { exceptionFor } from "../errors/exceptions";
import { SourceText } from "../errors/position";
import type { Problem } from "../errors/problem";
import { contentHash } from "../resources/content-hash";
import { readCache, writeCache } from "../resources/disk-cache";
import type { NamespaceHandler } from "./namespace-handler";
import { isBeansNamespace } from "./uris";

const CACHE_KIND = "document";

export interface XmlDocumentSourceOptions {
  /** By the URI of the namespace. */
  readonly namespaceHandlers?: Readonly<Record<string, NamespaceHandler>>;
}

/** Bundlers do not follow this require, so the parser, fast-xml-parser and zod stay out of a compiled context's bundle. */
function loadParser(): typeof import("./document-parser") {
  const { createRequire } = require("node:module") as typeof import("node:module");
  return createRequire(__filename)("./document-parser") as typeof import("./document-parser");
}

function decode(bytes: Buffer, file: string): SourceText {
  return (require("../resources/decode") as typeof import("../resources/decode")).decodeXml(bytes, file);
}

/** Reads bean files. One whose content was read before comes from the disk cache, and needs no parser. */
export class XmlDocumentSource implements DocumentSource {
  readonly #handlers = new Map<string, NamespaceHandler>();

  constructor(
    private readonly host: Pick<DefinitionHost, "resources" | "limits">,
    { namespaceHandlers = {} }: XmlDocumentSourceOptions = {},
  ) {
    for (const [uri, handler] of Object.entries(namespaceHandlers)) this.registerNamespaceHandler(uri, handler);
  }

  registerNamespaceHandler(uri: string, handler: NamespaceHandler): void {
    if (typeof uri !== "string" || isBeansNamespace(uri)) {
      const message = "A namespace handler needs the URI of a namespace other than that of <beans>.";
      throw exceptionFor({ code: "invalid-options", message });
    }
    if (typeof handler?.parse !== "function" && typeof handler?.decorate !== "function") {
      const message = `The handler for ${uri} must be an object with a parse() or a decorate() method.`;
      throw exceptionFor({ code: "invalid-options", message });
    }
    this.#handlers.set(uri, handler);
  }

  locate(location: string, relativeTo?: string): string[] | Problem {
    return this.host.resources.resolve(location, relativeTo);
  }

  read(file: string): BeanDocument {
    const { resources, limits } = this.host;
    const bytes = resources.read(file);
    // A user's handler may take the place of one of ours, so which namespaces have one is part of the key.
    const key = JSON.stringify([contentHash(bytes), limits.nesting, limits.entityExpansion, ...this.#handlers.keys()]);
    const cached = readCache(CACHE_KIND, key);
    if (cached !== undefined) {
      const source = new SourceText(file, () => decode(bytes, file).text);
      const document = unlessItFails(() => decodeWithOffsets(JSON.parse(cached) as StoredDocument, source));
      if (document) return document;
    }
    const { document, cacheable } = loadParser().parseDocument(decode(bytes, file), limits, this.#handlers);
    if (cacheable) unlessItFails(() => writeCache(CACHE_KIND, key, JSON.stringify(encodeWithOffsets(document))));
    return document;
  }
}

/** The cache only saves time: a document that is too deep or too large for JSON is simply parsed each time. */
function unlessItFails<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
