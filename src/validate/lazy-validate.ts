import { createRequire } from "node:module";
import type { ValidateOptions, ValidationResult } from "./diagnostic";

/**
 * Finds the mistakes in bean files without running any of the application. Several files load together, as they do in
 * a context. It rejects only for wrong options.
 */
export async function validate(
  files: string | readonly string[],
  options: ValidateOptions = {},
): Promise<ValidationResult> {
  // Out of a bundler's sight, and loaded only now, since a start needs none of it.
  const { validateFiles } = createRequire(__filename)("./validate") as typeof import("./validate");
  return validateFiles(files, options);
}
