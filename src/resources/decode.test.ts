import { encode } from "iconv-lite";
import { failureOf } from "../../test/support/host";
import { decodeText, decodeXml } from "./decode";

const xml = (encoding, text) => `<?xml version="1.0" encoding="${encoding}"?>\n<a>${text}</a>`;

test.each([
  ["UTF-8", "utf8", "数据\uFFFD😀"],
  ["UTF-8", "utf8 bom", "é"],
  ["UTF-16", "utf16le bom", "数据😀"],
  ["UTF-16", "utf16be bom", "数据"],
  ["UTF-16", "utf16le", "数据"],
  ["UnicodeBigUnmarked", "utf16be", "数据"],
  ["GBK", "gbk", "数据源"],
  ["gb2312", "gbk", "茅"],
  ["GB18030", "gb18030", "数\uFFFD😀"],
  ["Big5", "big5", "資料"],
  ["Shift_JIS", "sjis", "表示\\~"],
  ["MS932", "sjis", "表示"],
  ["8859_1", "latin1", "café\x80"],
  ["Cp1252", "cp1252", "€ “é”"],
  ["ISO8859_15", "iso885915", "€"],
])("reads XML declared as %s and saved as %s", (declared, saved, text) => {
  const [charset, bom] = saved.split(" ");
  const bytes = encode(xml(declared, text).replace("\n", "\r\n"), charset, { addBOM: Boolean(bom) });
  expect(decodeXml(bytes, "a.xml").text).toBe(xml(declared, text));
});

test.each([
  ["UTF-8", "a\xe9b", 5],
  ["UTF-8", "\xef\xbf\xbd\xff", 5],
  ["GBK", "\xca\xfd\xff", 5],
  ["Big5", "\xff", 4],
  ["Shift_JIS", "\x81 ", 4],
  ["windows-1252", "\x81", 4],
  ["US-ASCII", "ab\xe9", 6],
  ["ISO-8859-1", "caf\xc3\xa9", 7],
  ["GBK", Buffer.from("数据").toString("latin1"), 4],
])("refuses bytes that are not %s", (encoding, bytes, column) => {
  const error = failureOf(() => decodeXml(Buffer.from(xml(encoding, bytes), "latin1"), "a.xml"));
  expect(error).toMatchObject({ code: "bad-encoding", position: { line: 2, column } });
  expect(error.problem.message).toContain(encoding);
});

test.each([
  [encode(xml("GBK", ""), "utf8", { addBOM: true }), "saved as UTF-8"],
  [encode(xml("UTF-8", ""), "utf16le", { addBOM: true }), "saved as UTF-16LE"],
  [Buffer.from(xml("UTF-16", "")), "is not saved as that"],
  [Buffer.from(xml("base64", "")), '"base64" is not supported'],
  [encode("<a/>", "utf32le", { addBOM: true }), '"UTF-32" is not supported'],
  [Buffer.from("\uFEFF<a>\ud800</a>", "utf16le"), "not valid UTF-16LE"],
  [Buffer.from("\uFEFF<a/>", "utf16le").subarray(0, -1), "not valid UTF-16LE"],
])("refuses contradictions and damage %#", (bytes, reason) => {
  expect(failureOf(() => decodeXml(bytes, "a.xml")).message).toContain(reason);
});

test("lets UTF-8 pass in the comment of a legacy file", () => {
  expect(decodeXml(Buffer.from(xml("ISO-8859-1", "<!-- é -->x")), "a.xml").text).toContain("-->x</a>");
});

test("text goes by its mark, then the given encoding, then UTF-8, then ISO-8859-1", () => {
  expect(decodeText(Buffer.from("\uFEFFé\r"), "a", "GBK").text).toBe("é\n");
  expect(decodeText(encode("数", "gbk"), "a", "GBK").text).toBe("数");
  expect(decodeText(Buffer.from("é"), "a").text).toBe("é");
  expect(decodeText(Buffer.from("é", "latin1"), "a").text).toBe("é");
  expect(decodeText(Buffer.from("数=a", "utf16le"), "a").text).toBe("数=a");
  expect(decodeText(Buffer.alloc(0), "a").text).toBe("");
});
