import { encodingExists } from "iconv-lite";
import { canonicalCharset } from "../resources/charsets";
import type { StoredContext } from "../runtime/compiled/stored-context";
import { annotationsIn, argumentsOf } from "./annotations";

const BUILT_INTO_NODE = /^(utf8|utf16([bl]e)?|latin1|ascii)$/;

/** Whether the context may read a file in an encoding that needs iconv-lite, which would double a bundle. */
export function needsCharsets({ documents, declarations }: StoredContext): boolean {
  const written = documents.flatMap(({ cells }) => cells).filter((cell) => typeof cell === "string");
  // A property's name is followed by its text.
  const inFiles = written.filter((_, index) => /encodings?$/i.test(written[index - 1] ?? ""));
  const inDecorators = argumentsOf(declarations.flatMap(annotationsIn))
    .flatMap((one) => (one.kind === "object" ? one.entries : []))
    .flatMap(([key, one]) => (key === "encoding" && one.kind === "value" ? [String(one.value)] : []));
  return [...inFiles, ...inDecorators].some((text) => {
    const charset = canonicalCharset(text);
    return /[$#][{<]/.test(text) || (!BUILT_INTO_NODE.test(charset) && encodingExists(charset));
  });
}
