/// <reference types="node" preserve="true" />
/// <reference lib="esnext.disposable" preserve="true" />
// What the modules that `beanwire compile` writes import. Every later release must go on serving them.
import "../errors/esm-bundle";
import { COMPILED_MODULES, preload } from "../resources/preload";

preload(...COMPILED_MODULES);

export { createContext, createContextAsync } from "./compiled/compiled-context";
export type { CompiledContext, CompiledContextOptions } from "./compiled/context-types";
