import { writeFileSync } from "node:fs";
import path from "node:path";
import { failureOf, testHost } from "../../test/support/host";
import { parseLocale } from "./locales";
import { formatMessage } from "./message-format";
import { ResourceBundleMessageSource } from "./message-source";

const files = {
  "i18n/m.properties": "hi=Hello {0}\nbye=Bye\nquote=It''s\nbroken={0",
  "i18n/m_de.properties": "hi=Hallo {0}\nbye=Tschüss",
  "i18n/m_de_AT.properties": "hi=Servus {0}",
  "i18n/m_zh_Hant.properties": "bye=再見",
  "other.properties": "bye=Hidden\nmore=More {0}",
};
const { wire, folder } = testHost({ files, throwing: true });
const sourceWith = (values = {}) =>
  wire(new ResourceBundleMessageSource(), { basename: "i18n.m", fallbackToSystemLocale: false, ...values });

test("goes from the most specific file to the base file", () => {
  const source = sourceWith({ basenames: ["classpath:i18n/m", "other"] });
  expect(source.getMessage("hi", [1234.5], "de-DE")).toBe("Hallo 1.234,5");
  expect(source.getMessage("hi", ["Ada"], "de_AT")).toBe("Servus Ada");
  expect(source.getMessage("bye", null, new Intl.Locale("de-AT-u-nu-latn"))).toBe("Tschüss");
  expect(source.getMessage("bye", null, "zh-Hant-TW")).toBe("再見");
  expect(source.getMessage("bye", [], "fr")).toBe("Bye");
  expect(source.getMessage("more")).toBe("More {0}");
  expect(sourceWith({ defaultLocale: "de" }).getMessage("bye", [], "fr")).toBe("Tschüss");
});

test("then tries common messages, the parent, the default and the code", () => {
  const parentMessageSource = sourceWith({ basename: "other" });
  const source = sourceWith({ parentMessageSource, commonMessages: { c: "C" }, useCodeAsDefaultMessage: true });
  expect(["c", "more", "constructor"].map((code) => source.getMessage(code, [1], "en"))).toEqual([
    "C",
    "More 1",
    "constructor",
  ]);
  expect(source.getMessage("none", [1], "Default {0}", "en")).toBe("Default 1");
});

test("formats only with arguments, unless told otherwise", () => {
  expect(sourceWith().getMessage("quote")).toBe("It''s");
  expect(sourceWith({ alwaysUseMessageFormat: true }).getMessage("quote")).toBe("It's");
});

test("reports a missing code, a broken message and a bad locale", () => {
  const source = sourceWith();
  const missing = failureOf(() => source.getMessage("qoute", [], "de"));
  expect(missing).toMatchObject({ code: "message-not-found", message: expect.stringContaining('mean "quote"') });
  expect(failureOf(() => source.getMessage("broken", [1])).position.line).toBe(4);
  expect(failureOf(() => source.getMessage("hi", [], "/../../other")).code).toBe("invalid-options");
});

test("reads files again as cacheSeconds says", () => {
  const sources = [-1, 0].map((cacheSeconds) => sourceWith({ basename: "live", cacheSeconds }));
  const afterWriting = (text) => {
    writeFileSync(path.join(folder, "live.properties"), `k=${text}`);
    return sources.map((source) => source.getMessage("k"));
  };
  expect([afterWriting("old"), afterWriting("new")]).toEqual([
    ["old", "old"],
    ["old", "new"],
  ]);
});

const date = new Date(2026, 0, 5, 14, 3, 9);
const choice = "{0,choice,0#none|1#one|1<{0,number,integer} files}";

test.each([
  ["'{0}' ''{0}'' {1} }", "x", "{0} 'x' {1} }"],
  ["{0} {0,number}", null, "null null"],
  ["{0} {0,number,integer} {0,number,currency}", 1234.5, "1,234.5 1,234 $1,234.50"],
  ["{0,number,percent} {0,number,#.00} {0,number,0.0%} {0,number,#.#}", 0.256, "26% .26 25.6% 0.3"],
  [
    "{0,number,#} {0,number,000000} {0,number,'#'#,##0.0;(#)} {0,number,0.0E00}",
    -1234,
    "-1234 -001234 (1,234.0) -1.2E03",
  ],
  ["{0}", 12345678901234567890n, "12,345,678,901,234,567,890"],
  [
    "{0,date} / {0,date,long} / {0,date,EEE, yyyy-MM-dd 'at' hh:mm:ss a}",
    date,
    "Jan 5, 2026 / January 5, 2026 / Mon, 2026-01-05 at 02:03:09 PM",
  ],
  [choice, -1, "none"],
  [choice, 1, "one"],
  [choice, 1200, "1,200 files"],
])("formats %s", (pattern, value, expected) => {
  expect(formatMessage(pattern, [value], parseLocale("en_US"))).toBe(expected);
});
