import fc from "fast-check";
import { run, sampleBeans } from "../../test/support/expressions";
import { fuzzOptions } from "../../test/support/fuzz";
import { BeansException } from "../errors/exceptions";
import { DEFAULT_LIMITS } from "../errors/limits";
import { isProblem } from "../errors/problem";
import type { ClassSource } from "../types/class-source";
import { UNTYPED } from "../types/model";
import { checkExpression } from "./check";
import { LIST_METHODS, MAP_METHODS } from "./collection-methods";
import { isForbiddenValue } from "./members";
import { namesIn, parseTemplate } from "./parse";
import { NUMBER_METHODS, TEXT_METHODS } from "./text-methods";

const oneOf = (words: string) => fc.constantFrom(...words.split(" "));
const atom = oneOf(
  "0 1 7 2.0 1e308 9007199254740993L 'a' '' '1' '(' true false null t ts m ps set nobody #this T(Math) T(String)",
);
const operator = oneOf("+ - * / % ^ == < >= and or ?: matches between instanceof");
const member = fc.oneof(
  oneOf("teacherName describe key value empty max format join constructor __proto__ prototype call"),
  fc.constantFrom(...[TEXT_METHODS, NUMBER_METHODS, LIST_METHODS, MAP_METHODS].flatMap((table) => [...table.keys()])),
);

const { expression } = fc.letrec<{ expression: string }>((tie) => {
  const inner = tie("expression");
  const several = fc.array(inner, { maxLength: 2 }).map((items) => items.join(","));
  return {
    expression: fc.oneof(
      { maxDepth: 4, depthSize: "medium" },
      atom,
      fc.tuple(inner, operator, inner).map((parts) => `(${parts.join(" ")})`),
      fc.tuple(oneOf("- !"), inner).map(([sign, operand]) => `(${sign}${operand})`),
      fc.tuple(inner, inner, inner).map(([test, then, otherwise]) => `(${test} ? ${then} : ${otherwise})`),
      several.map((items) => `{${items}}`),
      fc.tuple(inner, inner).map(([key, value]) => `{${key} : ${value}}`),
      fc.tuple(inner, oneOf(". ?."), member).map((parts) => parts.join("")),
      fc
        .tuple(inner, oneOf(". ?."), member, several)
        .map(([target, dot, name, args]) => `${target}${dot}${name}(${args})`),
      fc.tuple(inner, oneOf("[ .?[ .^[ .$[ .!["), inner).map((parts) => `${parts.join("")}]`),
    ),
  };
});

const sign = oneOf("#{ } { ( ) [ ] ![ . ?. , : ? ' \" # @ & T( new");
const soup = fc
  .array(fc.oneof(atom, operator, sign, fc.string({ maxLength: 2, unit: "binary" })))
  .map((parts) => parts.join(""));

function outcomeOf(text: string): { value: unknown } | undefined {
  try {
    return { value: run(text) };
  } catch (error) {
    expect(error).toBeInstanceOf(BeansException);
    // A cause with no "threw" before it would be a fault of ours, caught by the last resort.
    if ((error as Error).cause) expect((error as Error).message).toContain("threw");
    return undefined;
  }
}

test("any text gives a tree, or a problem that says where", () => {
  const property = fc.property(soup, (body) => {
    const result = parseTemplate(`#{${body}}`, DEFAULT_LIMITS);
    if (isProblem(result)) expect(result.message).toMatch(/\(At character \d+ of the expression\.\)$/);
    else expect(isForbiddenValue(outcomeOf(`#{${body}}`)?.value)).toBe(false);
  });
  fc.assert(property, fuzzOptions(1000));
});

test("the checker agrees with evaluation, which gives a value or one of our errors", () => {
  const beans = sampleBeans();
  const property = fc.property(expression, (body) => {
    const text = `#{${body}}`;
    const tree = parseTemplate(text, DEFAULT_LIMITS);
    if (isProblem(tree)) throw new Error(tree.message);
    const asked: string[] = [];
    const { problems, constant } = checkExpression(tree, {
      classes: { declaration: () => undefined } as unknown as ClassSource,
      limits: DEFAULT_LIMITS,
      beanType: (name) => (Object.hasOwn(beans, name) ? (asked.push(name), UNTYPED) : undefined),
      beanNames: () => Object.keys(beans),
      classNamed: (name) => ({ code: "unknown-class", message: name }),
    });
    const outcome = outcomeOf(text);
    expect(isForbiddenValue(outcome?.value)).toBe(false);
    expect(namesIn(tree).beans).toEqual(expect.arrayContaining(asked));
    if (constant) expect(outcome).toEqual(constant);
    // A misspelt member is reported even in a branch that this run does not take.
    const sure = problems.filter(({ code }) => code === "invalid-expression" || code === "unknown-bean");
    if (outcome) expect(sure).toEqual([]);
  });
  fc.assert(property, fuzzOptions(1000));
});
