import fc from "fast-check";
import { fuzzOptions } from "../../../test/support/fuzz";
import { DEFAULT_LIMITS } from "../../errors/limits";
import { isProblem } from "../../errors/problem";
import { parsePointcut } from "./parse";
import { matchesDottedName, matchesName } from "./wildcards";

const parse = (text: string, limits = {}): any => parsePointcut(text, { ...DEFAULT_LIMITS, ...limits });

const PIECES = [
  ..."()!*+.,[]<>@? é\0",
  "..",
  "...",
  "&&",
  "||",
  " and ",
  " not ",
  "execution(",
  "within(",
  "args(",
  "bean(",
  "this(",
  "@annotation(",
  "public ",
  "a.B",
  "__proto__",
  " throws ",
];
const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 20 }).map((pieces) => pieces.join(""));

const SOUND = [
  "execution(public !void shop..*Dao+.find*(String, .., int[]))",
  "execution(@A !@B java.util.List<? > (a.B || !c.D).*(String...))",
  "within(@Service *)",
  "args(a, .., *)",
  "bean(&my-bean#0*)",
  "@annotation(a.B)",
  "a.B.named(x, *)",
];

const { tree } = fc.letrec<{ tree: { text: string; expected: unknown } }>((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(...SOUND).map((text) => ({ text, expected: parse(text) })),
    fc
      .tuple(fc.constantFrom("!", "not "), tie("tree"))
      .map(([sign, { text, expected }]) => ({ text: sign + text, expected: { kind: "not", operand: expected } })),
    fc.tuple(fc.constantFrom("and", "&&", "or", "||"), tie("tree"), tie("tree")).map(([sign, a, b]) => ({
      text: `(${a.text}\n${sign} ${b.text})`,
      expected: { kind: /and|&/.test(sign) ? "and" : "or", operands: [a.expected, b.expected] },
    })),
  ),
}));

test("any text gives a tree or a problem", () => {
  const damaged = fc
    .tuple(tree, fc.nat(80), fc.nat(3), soup)
    .map(([{ text }, at, cut, more]) => text.slice(0, at) + more + text.slice(at + cut));
  fc.assert(
    fc.property(fc.oneof(soup, damaged, fc.string({ unit: "binary" })), (text) => {
      const parsed = parse(text);
      expect(isProblem(parsed) ? parsed.code : parsed.kind).toMatch(/^(invalid-pointcut|@?[a-z]+)$/);
    }),
    fuzzOptions(3000),
  );
});

test("what is put together parses to its parts", () => {
  expect(SOUND.map((text) => parse(text)).filter(isProblem)).toEqual([]);
  fc.assert(
    fc.property(tree, ({ text, expected }) => void expect(parse(text)).toEqual(expected)),
    fuzzOptions(),
  );
});

test("wildcards agree with regular expressions", () => {
  const text = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });
  fc.assert(
    fc.property(text("a", "b", "*"), text("a", "b"), (pattern, name) => {
      expect(matchesName(pattern, name)).toBe(new RegExp(`^${pattern.replaceAll("*", ".*")}$`).test(name));
    }),
    fuzzOptions(2000),
  );
  fc.assert(
    fc.property(text(".a", ".*", "..a", "..b"), text(".a", ".b"), (pattern, name) => {
      const source = pattern.replace(/\.\.|[.*]/g, (sign) => ({ "..": "(\\.\\w)*\\.", ".": "\\.", "*": "\\w" })[sign]);
      expect(matchesDottedName(`a${pattern}`, `a${name}`)).toBe(new RegExp(`^${source}$`).test(name));
    }),
    fuzzOptions(2000),
  );
});

test.each(["(", "!", "within(!", "within(a<", "within(@a "])("%s repeated is refused, whatever the limit", (start) => {
  const text = start + start.replace("within(", "").repeat(100_000);
  expect(parse(text, { nesting: 10 }).code).toBe("limit-exceeded");
  expect(parse(text, { nesting: 1e9 }).message).toContain("nested more than");
});

test("a long pointcut is read up to the limit", () => {
  const text = Array(50_000).fill("bean(a)").join(" or ");
  expect(parse(text).operands).toHaveLength(50_000);
  expect(parse(text, { expressionExpansion: 1000 }).code).toBe("limit-exceeded");
  expect(matchesName(`${"*a".repeat(200)}b`, "a".repeat(1000))).toBe(false);
});
