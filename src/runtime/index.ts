// What the modules that `beanwire compile` writes import. Every later release must go on serving them.
import "../errors/esm-bundle";

export { createContext, createContextAsync } from "./compiled/compiled-context";
export type { CompiledContext, CompiledContextOptions } from "./compiled/context-types";
