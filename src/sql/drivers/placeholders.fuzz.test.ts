import fc from "fast-check";
import { fuzzOptions } from "../../../test/support/fuzz";
import { InvalidDataAccessApiUsageException } from "../exceptions";
import { numberPlaceholders } from "./placeholders";

const tricky = fc.string({ unit: fc.constantFrom(..."?'\"\\$-/*eE1a \né"), maxLength: 30 });

/** Pieces of SQL in which a question mark is no parameter. */
const inert = fc.oneof(
  tricky.map((text) => `'${text.replaceAll("'", "''")}'`),
  tricky.map((text) => `date'${text.replaceAll("'", "''")}'`),
  tricky.map((text) => `E'${text.replace(/['\\]/g, "\\$&")}'`),
  tricky.map((text) => `"${text.replaceAll('"', '""')}"`),
  tricky.map((text) => `$tag$${text}$tag$`),
  tricky.map((text) => `--${text.replaceAll("\n", "")}\n`),
  tricky.map((text) => `/* /* ? */ ${text.replaceAll("*", "")} */`),
  fc.constantFrom("a$b$", "a$1", "1 - 2"),
);

test("numbers exactly the parameters, and copies the rest", () => {
  const property = fc.property(fc.array(fc.oneof(inert, fc.constantFrom("?", "??"))), (pieces) => {
    let count = 0;
    const expected = pieces.map((piece) => (piece === "?" ? ` $${++count} ` : piece === "??" ? "?" : piece));
    expect(numberPlaceholders(pieces.join(","), count)).toBe(expected.join(","));
  });
  fc.assert(property, fuzzOptions());
});

test("any text gives a statement or our error", () => {
  const property = fc.property(tricky, fc.nat(2), (text, count) => {
    try {
      expect(numberPlaceholders(text, count).replace(/[^'"]/g, "")).toBe(text.replace(/[^'"]/g, ""));
    } catch (error) {
      expect(error).toBeInstanceOf(InvalidDataAccessApiUsageException);
    }
  });
  fc.assert(property, fuzzOptions(1000));
});

test("the two kinds of parameter cannot be mixed", () => {
  expect(() => numberPlaceholders("select $1, ?", 2)).toThrow("mixes");
});
