/// <reference types="node" preserve="true" />
/// <reference lib="esnext.disposable" preserve="true" />
import "../errors/esm-bundle";

export type { WebScopesOptions } from "./options";
export { ServerLifecycle } from "./server-lifecycle";
export { WebScopes } from "./web-scopes";
export type { RequestHandler } from "./web-scopes";
