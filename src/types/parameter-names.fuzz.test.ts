import fc from "fast-check";
import { fuzzOptions } from "../../test/support/fuzz";
import { parametersIn } from "./parameter-names";

const names = (source: string) =>
  parametersIn(source)?.map((p) => `${p.rest ? "..." : ""}${p.name}${p.optional ? "?" : ""}`);

test.each([
  ["class A {}", undefined],
  [
    "class A extends mix(function (x) {}) { static constructor(y) {} run() { this.constructor(z); } constructor(a) {} }",
    ["a"],
  ],
  ["function A(a, /* b, */ { c }, [d] = [], ...e) {}", ["a", "arg1", "arg2?", "...e"]],
  ["async größe => 1", ["größe"]],
  ["[key(x)](a,) {}", ["a"]],
  ["class(a) {}", ["a"]],
  ["function Map() { [native code] }", ["...args"]],
])("%s", (source, expected) => {
  expect(names(source)).toEqual(expected);
});

test("parameters are found whatever their defaults and the members before them hold", () => {
  const value = fc.constantFrom(
    "1 / 2",
    '")"',
    "'\\','",
    "/[/)],/g",
    "`${`)`}, ${{ a: 1 }.a}`",
    "(x, y) => { return /}/; }",
    "[1, 2]",
    "0 // )\n",
  );
  const parameter = fc.record({ name: fc.stringMatching(/^[a-z_$][\w$]{0,6}$/), value: fc.option(value) });
  fc.assert(
    fc.property(fc.array(value), fc.array(parameter), (fields, parameters) => {
      const list = parameters.map((p) => (p.value ? `${p.name} = ${p.value}` : p.name)).join(", ");
      const source = `class A { ${fields.map((field) => `f = ${field};`).join("")} constructor(${list}) {} }`;
      expect(names(source)).toEqual(parameters.map((p) => p.name + (p.value ? "?" : "")));
    }),
    fuzzOptions(),
  );
});

test("any text gives an answer", () => {
  const piece = fc.constantFrom(..."(){}[]`'\"/\\*,=.\n ", "${", "class ", "constructor", "a", "=>");
  fc.assert(
    fc.property(fc.string({ unit: piece, size: "medium" }), (source) => {
      for (const { name } of parametersIn(source) ?? []) expect(name).not.toBe("");
    }),
    fuzzOptions(),
  );
});
