import { parsed } from "../../test/support/expressions";
import { DEFAULT_LIMITS } from "../errors/limits";
import type { ClassSource, ResolvedClass } from "../types/class-source";
import { describeType } from "../types/describe";
import { NUMBER, STRING, UNTYPED, type Member, type Type, type TypeDeclaration } from "../types/model";
import { checkExpression } from "./check";

const named = (name: string): Type => ({ kind: "object", id: `/app.ts#${name}`, name });
const field = (name: string, type: Type): Member => ({ name, kind: "field", type });
const method = (name: string, returns: Type): Member => {
  return { name, kind: "method", type: { kind: "function" }, signatures: [{ parameters: [], returns }] };
};

const DECLARATIONS: Record<string, Partial<TypeDeclaration>> = {
  Teacher: { members: [field("name", STRING), method("getAge", NUMBER), field("dao", named("Dao"))] },
  Dao: { form: "interface", members: [method("find", STRING)] },
  Env: { members: [method("getProperty", STRING)] },
  Reflected: { members: [], reflected: true },
};
const BEANS = new Map<string, Type>([
  ["teacher", named("Teacher")],
  ["teachers", { kind: "array", element: named("Teacher") }],
  ["byName", { kind: "map", key: STRING, value: named("Teacher") }],
  ["environment", named("Env")],
  ["reflected", named("Reflected")],
  ["mystery", UNTYPED],
]);
const TEACHER: ResolvedClass = {
  name: "Teacher",
  module: "/app.ts",
  exportName: "Teacher",
  builtIn: false,
  type: named("Teacher"),
  valueType: { kind: "class", instance: named("Teacher") },
  constructors: [{ parameters: [], returns: named("Teacher") }],
  statics: [field("LIMIT", NUMBER)],
};

function check(text: string) {
  const declaration = (id: string) => ({ id, form: "class", supertypes: [], ...DECLARATIONS[id.split("#")[1]!] });
  return checkExpression(parsed(`#{${text}}`), {
    classes: { declaration } as unknown as ClassSource,
    limits: DEFAULT_LIMITS,
    beanType: (name) => BEANS.get(name),
    beanNames: () => BEANS.keys(),
    classNamed: (name) => (name === "a.Teacher" ? TEACHER : { code: "unknown-class", message: `No ${name}.` }),
  });
}

test.each([
  ["teacher.age * 2", "number"],
  ["teacher.name + 1", "string"],
  ["teacher.name ?: 'none'", "string"],
  ["teacher.age > 1 ? 'a' : 1", "unknown"],
  ["teacher.name.split(',')", "string[]"],
  ["teachers.?[age > 1].![name]", "string[]"],
  ["teachers.^[age > 1]", "Teacher"],
  ["byName.![value.age]", "number[]"],
  ["byName[ada].dao.find()", "string"],
  ["byName.ada", "Teacher"],
  ["T(a.Teacher).LIMIT", "number"],
  ["new a.Teacher().name", "string"],
  ["T(Math).max(teacher.age, 1)", "number"],
  ["T(java.util.UUID).randomUUID().toString()", "string"],
  // What may be right at run time is not reported.
  ["teacher.dao.timeout", "unknown"],
  ["environment.anything", "unknown"],
  ["reflected.anything", "unknown"],
  ["mystery.a.b()[c].![d]", "unknown[]"],
  ["containsObject('optional') ? optional.name : 'none'", "unknown"],
  ["mystery.flag and nobody.flag", "boolean"],
  ["mystery.flag ? 1 / 0 : 1", "unknown"],
  ["false ? teacher.nothing : teacher.age", "number"],
  ["teacher instanceof T(a.Teacher) ? teacher.extra : 1", "unknown"],
])("%s is a %s", (text, type) => {
  const result = check(text);
  expect([describeType(result.type), result.problems, result.constant]).toEqual([type, [], undefined]);
});

test.each([
  ["teachr.name", "unknown-bean", 'Did you mean "teacher"?'],
  ["true ? @nobody : 1", "unknown-bean", '"nobody"'],
  ["nobody + nobody", "unknown-bean", '"nobody"'],
  ["teacher.nmae.length()", "unknown-property", 'Teacher has no property "nmae". Did you mean "name"?'],
  ["teachers.![aeg]", "unknown-property", 'Did you mean "age"?'],
  ["mystery.flag ? teacher.nmae : 1", "unknown-property", '"nmae"'],
  ["teacher.constructor", "unknown-property", "may not use"],
  ["T(a.Teacher).LIMT", "unknown-property", 'Did you mean "LIMIT"?'],
  ["teacher.name.toUppercase()", "unknown-method", 'Did you mean "toUpperCase"?'],
  ["T(Math).mxa(teacher.age, 1)", "unknown-method", 'Did you mean "max"?'],
  ["teacher.name.substring()", "argument-mismatch", "takes 1 to 2 arguments, not 0"],
  ["T(a.Nothing).X", "unknown-class", "a.Nothing"],
  ["1 / 0", "invalid-expression", "divided by zero"],
  ["teacher.age + 1 / 0", "invalid-expression", "divided by zero"],
  ["'a' * 2000000000", "limit-exceeded", "limits.expressionExpansion"],
])("%s is one %s", (text, code, message) => {
  expect(check(text).problems).toMatchObject([{ code, message: expect.stringContaining(message) }]);
});

test("an unknown bean is the problem's subject", () => {
  expect(check("nobody").problems[0]?.subject).toBe("nobody");
});

test.each([
  ["7 / 2.0", 3.5],
  ["null", null],
  ["{1, 2}.![#this * 2]", [2, 4]],
  ["true ? T(Integer).MAX_VALUE : nobody", 2147483647],
])("%s is constant", (text, value) => expect(check(text).constant).toEqual({ value }));

test.each(["T(Math).random()", "T(System).getenv('A')", "new java.util.Date()", "#variable"])(
  "%s is not constant",
  (text) => expect(check(text)).toEqual({ type: expect.anything(), problems: [] }),
);

test("deep and long expressions need no stack", () => {
  expect(check(`${"(1+".repeat(499)}teacher.age${")".repeat(499)}`).type).toEqual(NUMBER);
  expect(check(`teacher.age${"+1".repeat(50_000)}`).type).toEqual(NUMBER);
});
