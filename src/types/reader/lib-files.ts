// TypeScript's own declarations of the language, which take longer to read than a small application does.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

export const LIB_FOLDER = path.dirname(ts.getDefaultLibFilePath({}));

/** Stands in for @types/node, which is larger still, where only these names are used. */
export const STAND_IN_FILE = path.join(LIB_FOLDER, "beanwire-globals.d.ts");
const STAND_INS = `
interface URL { href: string }
declare var URL: { new (url: string | URL, base?: string | URL): URL };
interface Buffer<T extends ArrayBufferLike = ArrayBufferLike> extends Uint8Array<T> {}
declare var process: { env: { [name: string]: string | undefined } };
`;

const COMMENT = /^[ \t]*\/\*[^]*?\*\//gm;
/** Half of all the declarations. A lean program leaves them out; a type that needs one then shows as missing. */
const RARE_FILE = /\.(intl|sharedmemory)\.d\.ts$/;
const RARE_DECLARATION =
  /^(interface|declare var) (?!Uint8Array)(\w+\d+(Clamped)?Array|DataView)\w*\b(.*\{\r?$[^]*?^\}|.*)/gm;

const parsed = new Map<string, ts.SourceFile>();

export function isLibFile(file: string): boolean {
  return path.dirname(path.resolve(file)) === LIB_FOLDER;
}

export function parseFile(fileName: string, text: string): ts.SourceFile {
  const options = { languageVersion: ts.ScriptTarget.ES2023, jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo };
  return ts.createSourceFile(fileName, text, options);
}

function textOf(fileName: string, lean: boolean): string {
  if (path.resolve(fileName) === STAND_IN_FILE) return STAND_INS;
  if ((lean && RARE_FILE.test(fileName)) || !fs.existsSync(fileName)) return "";
  // A regular expression passes over comments far faster than a scanner that starts cold.
  const text = fs.readFileSync(fileName, "utf8").replace(COMMENT, "");
  return lean ? text.replace(RARE_DECLARATION, "") : text;
}

/** Parsed once in a process. */
export function libFile(fileName: string, lean: boolean): ts.SourceFile {
  const key = `${lean} ${fileName}`;
  if (!parsed.has(key)) parsed.set(key, parseFile(fileName, textOf(fileName, lean)));
  return parsed.get(key)!;
}
