import { isAscii, isUtf8 } from "node:buffer";

/** Where `complete` is false, `text` is what came before the first bytes that do not fit. */
export interface Decoded {
  readonly text: string;
  readonly complete: boolean;
}

type CharsetLibrary = typeof import("iconv-lite");

/** Its tables would be half of a bundle, so only a compiled context that names such an encoding brings it in. */
export const charsetLibrary: { loaded?: CharsetLibrary } = {};

function loadCharsetLibrary(): CharsetLibrary | undefined {
  const { createRequire } = require("node:module") as typeof import("node:module");
  try {
    return createRequire(__filename)("iconv-lite") as CharsetLibrary;
  } catch {
    return undefined; // In a bundle.
  }
}

const REPLACEMENT = "\uFFFD";

/** Spellings, Java's among them, by their letters and digits. iconv-lite knows the rest. */
const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^(unicode11)?utf8$/, "utf8"],
  [/^(utf16|unicode|unicodebig|ucs2|iso10646ucs2)$/, "utf16"],
  [/^(x?utf16le(bom)?|unicodelittle(unmarked)?)$/, "utf16le"],
  [/^(x?utf16be|unicodebigunmarked)$/, "utf16be"],
  [/^((iso)?88591(1987)?|l(atin)?1|(cp|ibm)?819|csisolatin1|isoir100)$/, "latin1"],
  [/^((us)?ascii7?|us|646|iso646us)$/, "ascii"],
  [/^(x?mswin936|xgbk)$/, "gbk"],
  [/^(xsjis|pck)$/, "shiftjis"],
];

/** iconv-lite offers these too, but they are no encodings of a text file that we could check. */
const NOT_CHARSETS = /^(hex|base64|binary|cesu8|utf7.*|unicode11utf7|utf32.*|ucs4.*)$/;

/** One spelling for each encoding that is told apart here. */
export function canonicalCharset(name: string): string {
  const bare = name.toLowerCase().replace(/[^a-z\d]/g, "");
  const alias = ALIASES.find(([spelling]) => spelling.test(bare));
  return alias ? alias[1] : bare.replace(/^8859/, "iso8859").replace(/^x(?=windows|mac|euc)/, "");
}

/** Cuts at the first replacement character that the bytes do not themselves spell. */
function upToFault(text: string, bytes: Buffer, encode: (text: string) => Buffer): Decoded {
  const spelt = encode(REPLACEMENT);
  let offset = 0;
  let from = 0;
  for (let at = text.indexOf(REPLACEMENT); at >= 0; at = text.indexOf(REPLACEMENT, at + 1)) {
    offset += encode(text.slice(from, at)).length;
    from = at;
    const meant = spelt.length > 1 && spelt.equals(bytes.subarray(offset, offset + spelt.length));
    if (!meant) return { text: text.slice(0, at), complete: false };
  }
  return { text, complete: true };
}

function cutAt(text: string, fault: RegExp): Decoded {
  const at = text.search(fault);
  return at < 0 ? { text, complete: true } : { text: text.slice(0, at), complete: false };
}

function decodeUtf16(bytes: Buffer, bigEndian: boolean): Decoded {
  const pairs = bytes.subarray(0, bytes.length - (bytes.length % 2));
  const { text, complete } = cutAt((bigEndian ? Buffer.from(pairs).swap16() : pairs).toString("utf16le"), /\p{Cs}/u);
  return { text, complete: complete && pairs.length === bytes.length };
}

/**
 * Undefined for an encoding that we do not know. TextDecoder is no help here: on Node 20 it reads windows-1252 as
 * ISO-8859-1, and turns some invalid GBK and Big5 bytes into private-use characters even when told to fail.
 */
export function decodeAs(bytes: Buffer, charset: string): Decoded | undefined {
  switch (charset) {
    case "utf8": {
      const text = bytes.toString("utf8");
      return isUtf8(bytes) ? { text, complete: true } : upToFault(text, bytes, (part) => Buffer.from(part));
    }
    case "utf16le":
      return decodeUtf16(bytes, false);
    case "utf16":
    case "utf16be":
      return decodeUtf16(bytes, true);
    case "latin1":
      return { text: bytes.toString("latin1"), complete: true };
    case "ascii": {
      const text = bytes.toString("latin1");
      return isAscii(bytes) ? { text, complete: true } : cutAt(text, /[\x80-\xff]/);
    }
  }
  const iconv = (charsetLibrary.loaded ??= loadCharsetLibrary());
  if (NOT_CHARSETS.test(charset) || !iconv?.encodingExists(charset)) return undefined;
  return upToFault(iconv.decode(bytes, charset), bytes, (part) => iconv.encode(part, charset));
}
