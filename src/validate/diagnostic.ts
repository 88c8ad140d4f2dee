// What `validate` takes and gives. This file loads nothing, so that the package's entry can name its types.
import type { XmlContextOptions } from "../context/xml-application-context";
import type { ErrorCode } from "../errors/codes";
import type { SourcePosition } from "../errors/position";

export interface ValidateOptions extends XmlContextOptions {
  /** Placeholder keys that will have a value when the application runs, such as secrets. A `*` stands for any characters. */
  readonly assume?: readonly string[];
  /** Check with no profile active, and then with each one that the files declare. */
  readonly allProfiles?: boolean;
  /** Check only what needs no class, as for the files of a Java project. */
  readonly noClasses?: boolean;
  /** The level of each code, in place of its own. */
  readonly rules?: Readonly<Partial<Record<ErrorCode, "error" | "warning" | "off">>>;
}

/** One mistake. `file` is absolute. A mistake with no place in a file, such as a missing one, is at its line 1. */
export interface Diagnostic extends SourcePosition {
  readonly severity: "error" | "warning";
  readonly code: ErrorCode;
  /** It may have several lines. Secrets are masked. */
  readonly message: string;
  /** Other places that help to explain it. */
  readonly related: readonly (SourcePosition & { readonly message: string })[];
  /** The beans through which a start comes to the mistake, outermost first: at most the nearest 24. */
  readonly path: readonly string[];
  /** With `allProfiles`, those under which it occurs. Several that are active together are joined by commas. */
  readonly profiles?: readonly string[];
}

export interface ValidationResult {
  /** In the order of their files and lines. */
  readonly diagnostics: readonly Diagnostic[];
}
