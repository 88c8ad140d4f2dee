import type TypeScript from "typescript";
import { displayPath } from "../../errors/format";
import { lazyRequire } from "../lazy-require";

export interface TsconfigFault {
  readonly file: string;
  readonly line?: number;
  readonly message: string;
}

/** get-tsconfig reads past a syntax error without a word, so what is not plain JSON is shown to TypeScript. */
export function syntaxFault(file: string, text: string): TsconfigFault | undefined {
  try {
    JSON.parse(text);
    return undefined;
  } catch {
    const ts = lazyRequire<typeof TypeScript>("typescript");
    // Not under its own name: TypeScript fails an assertion on an error in a file whose name has backslashes.
    const { error } = ts.parseConfigFileTextToJson("tsconfig.json", text);
    if (!error) return undefined;
    const line = (error.file?.getLineAndCharacterOfPosition(error.start ?? 0).line ?? 0) + 1;
    return { file, line, message: ts.flattenDiagnosticMessageText(error.messageText, " ") };
  }
}

export function describeFault({ file, line, message }: TsconfigFault): string {
  return `${displayPath(file)}${line ? `:${line}` : ""} is broken: ${message.replace(/\.?$/, ".")}`;
}

const told = new Set<string>();

/** Once in a process, however many contexts and classes it touches. */
export function warnOfFault(fault: TsconfigFault, specifier: string): void {
  const cause = describeFault(fault);
  if (told.has(cause)) return;
  told.add(cause);
  const effect = `That may be why the import of "${specifier}" does not resolve, which leaves its types unknown.`;
  process.emitWarning(`${cause} ${effect}`, { code: "BEANWIRE_BROKEN_TSCONFIG" });
}
