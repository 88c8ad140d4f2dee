import { readFileSync } from "node:fs";
import path from "node:path";
import { parsed, run, Teacher, thrownBy } from "../../test/support/expressions";
import { DEFAULT_LIMITS } from "../errors/limits";
import { evaluate } from "./evaluate";
import { jdkConstant } from "./jdk-constants";

function dump(value: unknown): unknown {
  if (typeof value === "bigint") return { $bigint: String(value) };
  if (value instanceof URL) return { $url: value.href };
  if (value instanceof Set) return { $set: [...value].map(dump) };
  if (value instanceof Map) return { $map: [...value].map(dump) };
  return Array.isArray(value) ? value.map(dump) : value;
}

describe("answers recorded from Spring", () => {
  const file = path.join(__dirname, "../../fixtures/expressions/spring-answers.json");
  const answers: [string, any][] = JSON.parse(readFileSync(file, "utf8"));
  test.each(answers)("%s", (text, expected) => {
    expect(expected?.$error ? { $error: thrownBy(() => run(text)).code } : dump(run(text))).toEqual(expected);
  });
});

describe("JavaScript's side", () => {
  test.each([
    ["#{30 * 24 * 60 * 60 * 1000}", 2_592_000_000],
    ["#{2 ^ 62}", 2n ** 62n],
    ["#{'abc'.length + ts.length + set.size}", 8],
    ["#{'7'.padStart(3, '0')}", "007"],
    ["#{{1, 2}.concat({3}).join('-')}", "1-2-3"],
    ["#{environment['app.region']} #{environment.region}", "north north"],
    ["#{T(String)}", String],
    ["#{null?.[0]}", null],
    ["#{{1: 'a'}['1']}", "a"],
  ])("%s", (text, expected) => expect(run(text)).toEqual(expected));

  test("a bean's whole number is an integer", () => {
    expect(run("#{a / 2} #{b / 2}", { a: 7, b: 7.5 })).toBe("3 3.75");
  });

  test("a getter comes before a field, and one with parameters is no getter", () => {
    const bean = { a: 1, getA: () => 2, isB: () => true, c: 3, getC: (key: string) => key };
    expect(run("#{{x.a, x.b, x.c}}", { x: bean })).toEqual([2, true, 3]);
  });

  test("a collection's own methods come before Java's", () => {
    class Stack extends Array {
      size() {
        return "own";
      }
    }
    expect(run("#{x.size()} #{x.isEmpty()}", { x: new Stack() })).toBe("own true");
  });

  test("System reads the beans that stand for it", () => {
    const beans = { systemProperties: { a: "1" }, systemEnvironment: { B: "2" } };
    expect(run("#{T(System).getProperty('a') + T(System).getenv('B') + T(System).getenv()['B']}", beans)).toBe("122");
  });

  test("constants are served by their full name, and collections are not shared", () => {
    expect(jdkConstant("java.lang.Integer.MAX_VALUE")).toEqual({ value: 2147483647 });
    expect(jdkConstant("java.lang.Integer.constructor")).toBeUndefined();
    const empty = () => jdkConstant("java.util.Collections.EMPTY_LIST")?.value;
    expect(empty()).not.toBe(empty());
  });
});

describe("the scope", () => {
  test("requests are yielded in order, and what is thrown in passes unchanged", () => {
    const steps = evaluate(parsed("#{&f.x + T(a.B).C}"), { limits: DEFAULT_LIMITS, containsBean: () => true });
    expect(steps.next().value).toEqual({ kind: "bean", name: "&f" });
    expect(steps.next({ x: 1 }).value).toEqual({ kind: "class", name: "a.B", member: "C" });
    const error = new TypeError("the caller's");
    expect(thrownBy(() => steps.throw(error))).toBe(error);
  });

  test("a root's properties come before beans", () => {
    const scope = { root: { one: "root" }, variables: new Map([["v", 2]]) };
    expect(run("#{one} #{key} #{@one} #{#v} #{#root.one}", {}, scope)).toBe("root a 1 2 root");
  });

  test("only the user's methods and constructors have their arguments converted", () => {
    const calls: unknown[] = [];
    const convertArguments = (target: unknown, method: string | undefined, args: unknown[]) => {
      calls.push([target === Teacher, method, args]);
      return args.map((arg) => `<${arg}>`);
    };
    expect(run("#{new a.Teacher(1.0, 'x').describe('y').substring(1)}", {}, { convertArguments })).toBe("y><x>");
    expect(calls).toEqual([
      [true, undefined, [1, "x"]],
      [false, "describe", ["y"]],
    ]);
  });

  test("a declared field that was never set is null", () => {
    const scope = { declaresProperty: (_: unknown, name: string) => name === "later" };
    expect(run("#{t.later}", {}, scope)).toBeNull();
    expect(thrownBy(() => run("#{t.never}", {}, scope)).code).toBe("expression-failed");
  });

  test("instanceof asks about interfaces", () => {
    expect(run("#{one instanceof T(a.Dao)}", {}, { isInstance: (_, name) => name === "a.Dao" })).toBe(true);
  });

  test("a real keeps its point where text is wanted", () => {
    expect([run("#{4 / 2.0}"), run("#{4 / 2.0}", {}, { textWanted: true })]).toEqual([2, "2.0"]);
  });
});

describe("messages", () => {
  test.each([
    ["#{t.teacherNmae}", 'Teacher has no property "teacherNmae". Did you mean "teacherName"? (At character 5 '],
    ["#{'a'.lenght()}", 'Text has no method "lenght". Did you mean "length"?'],
    ["#{ts.?[teacherId == one]}", "For the bean, write @one."],
    ["#{ts[2].teacherName.trim()}", 'write "?.trim"'],
    ["#{1 + 1 / 0}", "divided by zero. (At character 9 "],
  ])("%s", (text, message) => expect(thrownBy(() => run(text)).message).toContain(message));

  test("what a method throws is the cause", () => {
    const cause = new Error("boom");
    const fail = () => {
      throw cause;
    };
    expect(thrownBy(() => run("#{x.fail()}", { x: { fail } }))).toMatchObject({ code: "expression-failed", cause });
    expect(thrownBy(() => run("#{x}!", { x: { toString: fail } }))).toMatchObject({ code: "expression-failed", cause });
  });

  test.each(["#{T(Integer).parseInt('hunter2')}", "#{1 'hunter2'}", "#{'hunter2' / 2}", "#{'' matches '(hunter2'}"])(
    "%s does not repeat its text",
    (text) => expect(thrownBy(() => run(text)).message).not.toContain("hunter2"),
  );
});

describe("prototypes and code are out of reach", () => {
  const leaks = { F: Function, O: Object, R: Reflect, G: globalThis, P: Teacher.prototype };
  const beans = {
    ...leaks,
    leaks,
    fn: function () {},
    list: [(async () => {}).constructor],
    give: { it: () => Function },
  };
  test.each([
    "t.constructor",
    "t['constr' + 'uctor']",
    "t[{'constructor'}]",
    "t.__proto__",
    "t.__lookupGetter__('__proto__')",
    "t.constructor('return 1')",
    "ps.constructor",
    "ps.valueOf()",
    "'a'.constructor",
    "1.constructor",
    "ts.constructor",
    "ts.map",
    "ts.![constructor]",
    "m.forEach(fn)",
    "T(a.B).prototype",
    "T(a.B).constructor",
    "T(Math).parts",
    "1.0.value",
    "t.describe.call(t, 'a')",
    "t.describe.apply(t, {'a'})",
    "t.describe.bind(t)",
    "t.describe.constructor",
    "fn.caller",
    "fn.prototype",
    "new F('return 1')",
    "T(O).getPrototypeOf(t)",
    "R",
    "G",
    "P",
    "leaks.F",
    "leaks['P']",
    "leaks.values()",
    "list[0]",
    "list.at(0)",
    "give.it()",
  ])("%s", (text) => expect(thrownBy(() => run(`#{${text}}`, beans)).code).toBe("expression-failed"));

  test("the same names are ordinary as keys, and as a class's own methods", () => {
    const data = JSON.parse('{"__proto__": 1, "constructor": 2}');
    const rule = new (class {
      apply() {
        return 3;
      }
    })();
    expect(run("#{{d.__proto__, d['constructor'], r.apply()}}", { d: data, r: rule })).toEqual([1, 2, 3]);
  });

  test("put cannot replace a record's prototype", () => {
    const record = {};
    run("#{r.put('__proto__', t)}", { r: record });
    expect([Object.getPrototypeOf(record), Object.keys(record)]).toEqual([Object.prototype, ["__proto__"]]);
  });
});

describe("limits", () => {
  test.each([
    ["sums", `1${"+1".repeat(50_000)}`, 50_001],
    ["texts", `(''${"+'ab'".repeat(50_000)}).length()`, 100_000],
    ["conditions", `${"false?0:".repeat(50_000)}1`, 1],
    ["elvis", `${"null?:".repeat(50_000)}1`, 1],
    ["negations", `${"!".repeat(50_000)}true`, true],
    ["calls", `'a'${".trim()".repeat(50_000)}`, "a"],
  ])("a long chain of %s needs no stack", (_, text, expected) => expect(run(`#{${text}}`)).toBe(expected));

  test("nesting needs no stack either, once its limit is raised", () => {
    const text = `#{${"(1+".repeat(10_000)}0${")".repeat(10_000)}}`;
    expect(thrownBy(() => run(text)).message).toContain("limits.nesting");
    expect(run(text, {}, { limits: { ...DEFAULT_LIMITS, nesting: 10_000 } })).toBe(10_000);
  });

  test.each([
    ["repetition", "'ab' * 2000000000"],
    ["padding", "''.padEnd(400000000)"],
    ["formatting", "T(String).format('%400000000s', 1)"],
    ["powers", "9 ^ (9 ^ 9)"],
    ["squaring", `{9}${".![#this * #this]".repeat(60)}`],
    ["arrays", "new int[2000000000]"],
    ["doubled text", `{'a'}${".![#this + #this]".repeat(60)}`],
    ["doubled lists", `{1}${".![{#this, #this}]".repeat(60)}`],
    ["replacement", "('a' * 50000).replace('a', 'b' * 50000)"],
    ["projections", `${"@ts.![".repeat(30)}1${"]".repeat(30)}`],
    ["a list that holds itself", "{new java.util.ArrayList()}.![add(#this) + toString()]"],
    ["reading long text", `new int[100000].!['${"a".repeat(400_000)}'.hashCode()]`],
    ["backtracking", "'a' * 60 matches '(a+)+b'"],
  ])("%s past the limit is an error", (_, text) => {
    expect(thrownBy(() => run(`#{${text}}`)).code).toBe("limit-exceeded");
  });
});
