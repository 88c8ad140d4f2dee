import path from "node:path";
import { failureOf, folderWith } from "../../test/support/host";
import { codeFrame } from "../errors/format";
import { readPropertyFile } from "./property-files";
import { ResourceLoader } from "./resource-loader";

const entriesOf = (name, content) =>
  readPropertyFile(new ResourceLoader({}), path.join(folderWith({ [name]: content }), name));
const read = (name, content) =>
  Object.fromEntries([...entriesOf(name, content)].map(([key, { value }]) => [key, value]));

test.each([
  ["a=1\nb:2\nc 3\n  d  =  4 \ne\nf==:", { a: "1", b: "2", c: "3", d: "4 ", e: "", f: "=:" }],
  ["# x \\\na=1\n! y", { a: "1" }],
  ["a=1,\\\r\n   2\\\n#3\nb=\\\\\nc=x\\", { a: "1,2#3", b: "\\", c: "x" }],
  ["a\\ b\\:c=\\ \\t\\u4e\\\n 2d\\q", { "a b:c": " \t中q" }],
  ["a=1\\\n\nb=2\nb=3", { a: "1", b: "3" }],
])("reads the .properties text %j", (text, expected) => expect(read("a.properties", text)).toEqual(expected));

test("flattens YAML and keeps scalars as written", () => {
  const text =
    "a:\n  n: 007\n  v: 1.10\n  big: 12345678901234567890\n  none:\n  s: 'x: y'\nl: [1, b]\nm:\n- k: 0x1F\ne: []";
  expect(read("a.yml", text)).toEqual({
    ...{ "a.n": "007", "a.v": "1.10", "a.big": "12345678901234567890", "a.none": "", "a.s": "x: y" },
    ...{ "l[0]": "1", "l[1]": "b", l: "1,b", "m[0].k": "0x1F", e: "" },
  });
});

test("follows YAML's anchors, merges and later documents", () => {
  const text = "a: &a {x: 1, y: 2}\nb:\n  y: 3\n  <<: *a\n---\na.x: 4\n---\n";
  expect(read("a.yaml", text)).toEqual({ "a.x": "4", "a.y": "2", "b.x": "1", "b.y": "3" });
});

test("reads JSON", () => {
  const text = '{\n\t"a": {"v": 1.10, "s": "\\u00e9\\/", "n": null},\n\t"l":[true,1e3]\n}';
  expect(read("a.json", text)).toEqual({
    "a.v": "1.10",
    "a.s": "é/",
    "a.n": "",
    l: "true,1e3",
    "l[0]": "true",
    "l[1]": "1e3",
  });
});

test("reads .env files", () => {
  const text = "# c\nexport A=1 # c\n\nB=\"x\\ny\"\nC='one\nD=two'\nE=\nF='C:\\d\\'\nG='a#b'";
  expect(read(".env.local", text)).toEqual({ A: "1", B: "x\ny", C: "one\nD=two", E: "", F: "C:\\d\\", G: "a#b" });
});

test.each([
  ["a.properties", "x=1\n__proto__=2\npassword hunter2"],
  ["a.yml", "x: 1\n__proto__: 2\npassword: <hunter2>"],
  ["a.json", '{"x": 1,\n"__proto__": 2,\n"password":"hunter2"}'],
  [".env", "x=1\n__proto__=2\nexport password=<hunter2>"],
])("%s has positions, ordinary keys and masked secrets", (name, text) => {
  const entries = entriesOf(name, text);
  expect(entries.get("__proto__")).toMatchObject({ value: "2", position: { line: 2, column: 1 } });
  expect(entries.get("password").value).toContain("hunter2");
  expect(codeFrame(entries.get("password").position)[0]).toMatch(/password\W+$/);
});

const doubling = (entry) => Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} ${entry(`*a${n}`)}`).join("\n");

test.each([
  ["a.properties", "a=1\nb=C:\\users", "malformed-properties", 2],
  ["a.yml", "a: 1\n\tb: 2", "malformed-properties", 2],
  ["a.yml", "a: 1\na: 2", "malformed-properties", 2],
  ["a.yml", "a: 1\nb: *c", "malformed-properties", 2],
  ["a.yml", "a: 1\nb: !vault x", "malformed-properties", 2],
  ["a.yml", "a=1", "malformed-properties", 1],
  ["a.yml", "a: 1\n---\nspring.profiles: dev\na: 2", "malformed-properties", 3],
  ["a.yml", "a: &a [*a]", "limit-exceeded", 1],
  ["a.yml", Buffer.from("a: 1\nb: é", "latin1"), "bad-encoding", 2],
  ["a.json", '{"a": 1,\n"b": x}', "malformed-properties", 2],
  ["a.json", '{"a": 1,\n}', "malformed-properties", 2],
  ["a.json", `{"a":${"[".repeat(50_000)}${"]".repeat(50_000)}}`, "limit-exceeded", 1],
  ["a.yml", `a:\n${"- ".repeat(50_000)}x`, "limit-exceeded", 2],
  [".env", "A=1\nB 2", "malformed-properties", 2],
  [".env", 'A=1\nB="x\nC="y"', "malformed-properties", 2],
  ["a.xml", "<properties/>", "malformed-properties", 1],
])("refuses a broken %s (%#)", (name, content, code, line) => {
  expect(failureOf(() => read(name, content))).toMatchObject({ code, position: { line } });
});

test.each([(alias) => `[${alias}, ${alias}]`, (alias) => `{<<: [${alias}, ${alias}]}`])(
  "stops YAML aliases that double 40 times (%#)",
  (entry) => expect(failureOf(() => read("a.yml", `a0: &a0 {}\n${doubling(entry)}`)).code).toBe("limit-exceeded"),
);
