import { lazyRequire } from "../../types/lazy-require";
import type * as ProjectFiles from "./project-files";

/** Out of a bundler's sight, since a compiled context has the answers already. */
export function projectFiles(): typeof ProjectFiles {
  return lazyRequire("../decorators/scanning/project-files");
}
