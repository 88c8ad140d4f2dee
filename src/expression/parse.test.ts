import { parsed } from "../../test/support/expressions";
import { DEFAULT_LIMITS } from "../errors/limits";
import { namesIn, parseExpression, parseTemplate } from "./parse";

test.each([
  ["#{1 +}", 'Expected a value, but found "}". (At character 6 '],
  ["ab #{1", 'Expected an operator or "}", but found the end. (At character 7 '],
  ["#{a = 1}", 'To compare, write "=="'],
  ["#{1 < 2 < 3}", 'Brackets must say what "<" applies to'],
  ["#{'open}", "has no closing '. (At character 3 "],
  ["#{a ; b}", 'The character ";" has no meaning'],
  ["#{T(vm).runInThisContext('1')}", 'Declare a bean for "vm"'],
  ["#{new 'node:vm#Script'('1')}", 'Declare a bean for "node:vm"'],
])("%s is refused", (text, message) => {
  const problem = { code: "invalid-expression", message: expect.stringContaining(message) };
  expect(parseTemplate(text, DEFAULT_LIMITS)).toEqual(problem);
});

test("a bare expression must be read to its end", () => {
  expect(parseExpression("#event.size > 1", DEFAULT_LIMITS)).toHaveProperty("root.kind", "operation");
  expect(parseExpression("1 }", DEFAULT_LIMITS)).toHaveProperty("code", "invalid-expression");
});

test("namesIn leaves out properties of items, keys, variables and the JDK", () => {
  const text = "#{a.b(c).?[d > @e[f]] + {g: #h} + &i + #root.j + getObject('k')}";
  expect(namesIn(parsed(text)).beans).toEqual(["a", "c", "e", "f", "&i", "j", "k"]);
  const classes = namesIn(
    parsed("#{T(Math).max(T(a.B).C, new './d#E'(T('node:os'), new java.util.HashMap()))}"),
  ).classes;
  expect(classes).toEqual(["a.B", "./d#E", "node:os"]);
});
