import { isAscii, isUtf8 } from "node:buffer";
import { exceptionFor, type BeansException } from "../errors/exceptions";
import { SourceText } from "../errors/position";
import { canonicalCharset, decodeAs } from "./charsets";

const DECLARATION = /^\s*<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"'>]*)/;
/** How far into a file the declaration, and the zero bytes of UTF-16, are looked for. */
const HEAD_LENGTH = 1024;

/** An encoding that the bytes themselves show, and the length of the byte-order mark. */
interface Mark {
  readonly encoding: string;
  readonly length: number;
}

function findMark(bytes: Buffer): Mark | undefined {
  const [first, second, third, fourth] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return { encoding: "UTF-8", length: 3 };
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) return { encoding: "UTF-32", length: 0 };
  if (first === 0xff && second === 0xfe) return { encoding: "UTF-16LE", length: 2 };
  if (first === 0xfe && second === 0xff) return { encoding: "UTF-16BE", length: 2 };
  // No other encoding puts zero bytes in text, and UTF-16 has one beside each ASCII character.
  const head = bytes.subarray(0, HEAD_LENGTH);
  if (!head.includes(0)) return undefined;
  const zerosAt = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.abs(even - odd) * 16 < head.length) return undefined;
  return { encoding: even > odd ? "UTF-16BE" : "UTF-16LE", length: 0 };
}

function withNewlines(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** The error stands at the end of `before`. */
function badEncoding(file: string, before: string, message: string): BeansException {
  const source = new SourceText(file, withNewlines(before));
  return exceptionFor({ code: "bad-encoding", message, position: source.span(source.text.length) });
}

function decode(bytes: Buffer, file: string, encoding: string, mend: string): string {
  const decoded = decodeAs(bytes, canonicalCharset(encoding));
  if (!decoded) throw badEncoding(file, "", `The encoding "${encoding}" is not supported. Save the file as UTF-8.`);
  if (decoded.complete) return withNewlines(decoded.text);
  throw badEncoding(file, decoded.text, `The bytes here are not valid ${encoding}. ${mend}`);
}

function decodeMarked(bytes: Buffer, file: string, mark: Mark): string {
  return decode(bytes.subarray(mark.length), file, mark.encoding, "The file is damaged, or mixes two encodings.");
}

/** Most UTF-8 also fits a legacy encoding, as nonsense. That does no harm in a comment, and Spring allows it. */
function refuseMislabelledUtf8(bytes: Buffer, file: string, declared: string, decoded: string): void {
  if (isAscii(bytes) || !isUtf8(bytes)) return;
  const text = bytes.toString("utf8");
  // A character or two of a double-byte encoding can be valid UTF-8 by chance.
  const oneByteEach = decoded.length === withNewlines(bytes.toString("latin1")).length;
  const telling = oneByteEach ? /[\u0080-\uffff]/ : /[\u0800-\uffff]{2}/;
  const at = text.replace(/<!--[^]*?(-->|$)/g, (comment) => " ".repeat(comment.length)).search(telling);
  if (at < 0) return;
  const message = `The file declares the encoding ${declared}, but is saved as UTF-8. Declare encoding="UTF-8".`;
  throw badEncoding(file, text.slice(0, at), message);
}

/** The text of an XML file, by its byte-order mark or its declaration, and otherwise as UTF-8. */
export function decodeXml(bytes: Buffer, file: string): SourceText {
  const mark = findMark(bytes);
  const marked = mark && decodeMarked(bytes, file, mark);
  const head = marked?.slice(0, HEAD_LENGTH) ?? bytes.toString("latin1", 0, HEAD_LENGTH);
  const [upToEnd = "", declared = mark?.encoding ?? "UTF-8"] = DECLARATION.exec(head) ?? [];
  const charset = canonicalCharset(declared);
  const fits = mark ? [charset, `${charset}le`, `${charset}be`].includes(canonicalCharset(mark.encoding)) : true;
  if (!fits || (!mark && charset.startsWith("utf16"))) {
    const actual = mark ? `is saved as ${mark.encoding}` : "is not saved as that";
    const mend = `Declare encoding="${mark?.encoding.replace(/[LB]E$/, "") ?? "UTF-8"}", or save it as ${declared}.`;
    const message = `The file declares the encoding ${declared}, but ${actual}. ${mend}`;
    throw badEncoding(file, upToEnd.slice(0, upToEnd.length - declared.length), message);
  }
  if (marked !== undefined) return new SourceText(file, marked);
  const mend = `Save the file as ${declared}, or name its encoding in <?xml version="1.0" encoding="…"?>.`;
  const text = decode(bytes, file, declared, mend);
  if (charset !== "utf8") refuseMislabelledUtf8(bytes, file, declared, text);
  return new SourceText(file, text);
}

/** The text of a file by its byte-order mark, else by `encoding`, else as UTF-8 where valid and ISO-8859-1 where not. */
export function decodeText(bytes: Buffer, file: string, encoding?: string): SourceText {
  const mark = findMark(bytes);
  if (mark) return new SourceText(file, decodeMarked(bytes, file, mark));
  const chosen = encoding || (isUtf8(bytes) ? "UTF-8" : "ISO-8859-1");
  const mend = `Save the file as ${chosen}, or name its encoding with file-encoding.`;
  return new SourceText(file, decode(bytes, file, chosen, mend));
}
