import { createRequire } from "node:module";

let ownRequire: NodeJS.Require | undefined;

/** Loads a heavy module in a way that bundlers do not follow. A relative name starts from this folder. */
export function lazyRequire<T>(name: string): T {
  return (ownRequire ??= createRequire(__filename))(name) as T;
}
