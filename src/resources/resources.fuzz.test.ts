import fc from "fast-check";
import { fuzzOptions } from "../../test/support/fuzz";
import { BeansException } from "../errors/exceptions";
import { DEFAULT_LIMITS } from "../errors/limits";
import { SourceText } from "../errors/position";
import { decodeText, decodeXml } from "./decode";
import { parseDotenv } from "./dotenv";
import { parseProperties } from "./properties";
import { parseTree } from "./yaml";

const pieces = [
  ..."ab1=:#!\\\n\n  \t\"'`[]{},-|>?%",
  "\\u",
  "00e9",
  "&a ",
  "*a",
  "<<: ",
  ": ",
  "---\n",
  "!!set ",
  "!!binary ",
  '"a"',
];
const soup = fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((parts) => parts.join(""));
const source = (text) => new SourceText("file", text);

function resultOrLocatedError(action) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof BeansException)) throw error;
    expect(error.position.line).toBeGreaterThan(0);
    return undefined;
  }
}

test.each([
  [".properties", parseProperties],
  [".env", parseDotenv],
  ["YAML", (text) => parseTree(text, DEFAULT_LIMITS, "YAML")],
  ["JSON", (text) => parseTree(text, DEFAULT_LIMITS, "JSON")],
])("any %s text gives entries or a located error", (_, parse) => {
  const property = fc.property(fc.constantFrom("", "a: ", "a="), soup, (start, text) => {
    for (const { value, position } of resultOrLocatedError(() => parse(source(start + text)))?.values() ?? []) {
      expect(typeof value).toBe("string");
      expect(position.endLine).toBeGreaterThanOrEqual(position.line);
    }
  });
  fc.assert(property, fuzzOptions(1000));
});

test("escaped properties and JSON read back as they were", () => {
  const text = fc.string({ unit: "binary" });
  const escape = (plain) =>
    plain.replace(/[^a-z]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const property = fc.property(text, text, (key, value) => {
    expect(parseProperties(source(`${escape(key)}=${escape(value)}`)).get(key).value).toBe(value);
    expect(parseTree(source(JSON.stringify({ [key]: value })), DEFAULT_LIMITS, "JSON").get(key).value).toBe(value);
  });
  fc.assert(property, fuzzOptions());
});

test("any bytes give text or a located error", () => {
  const encodings = fc.oneof(
    fc.constantFrom("UTF-8", "UTF-16", "GBK", "Big5", "Shift_JIS", "Cp1252", "ASCII"),
    fc.string(),
  );
  const property = fc.property(fc.uint8Array(), encodings, (bytes, encoding) => {
    const declared = Buffer.concat([Buffer.from(`<?xml version="1.0" encoding="${encoding}"?>`), bytes]);
    for (const decode of [() => decodeXml(declared, "a"), () => decodeText(Buffer.from(bytes), "a", encoding)]) {
      expect(resultOrLocatedError(decode)?.text ?? "").not.toContain("\r");
    }
  });
  fc.assert(property, fuzzOptions());
});
