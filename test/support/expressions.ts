import { DEFAULT_LIMITS } from "../../src/errors/limits";
import { exceptionFor } from "../../src/errors/exceptions";
import { isProblem } from "../../src/errors/problem";
import { evaluateSync, type ExpressionScope } from "../../src/expression/evaluate";
import { parseTemplate, type Expression } from "../../src/expression/parse";

export class Teacher {
  constructor(
    public teacherId?: number,
    public teacherName?: string,
  ) {}

  describe(prefix: string) {
    return prefix + (this.teacherName ?? null);
  }
}

class Environment {
  getProperty(key: string) {
    return key === "app.region" || key === "region" ? "north" : undefined;
  }
}

/** The beans with which fixtures/expressions/spring-answers.json was recorded from Spring 4.3.30. */
export function sampleBeans(): Record<string, unknown> {
  return {
    t: new Teacher(1, "Ada"),
    ts: [new Teacher(1, "Ada"), new Teacher(2, "Bob"), new Teacher(3)],
    m: new Map(Object.entries({ a: 1, b: 2, size: 9 })),
    ps: { "a.b": "7", k: "v" },
    set: new Set(["x", "y"]),
    one: 1,
    key: "a",
    "a.b": "dotted",
    environment: new Environment(),
    systemProperties: {},
    systemEnvironment: {},
  };
}

export function parsed(text: string, limits = DEFAULT_LIMITS): Expression {
  const expression = parseTemplate(text, limits);
  if (isProblem(expression)) throw exceptionFor(expression);
  return expression;
}

/** `extra` holds further beans and classes. Any other class is Teacher. */
export function run(text: string, extra: Record<string, unknown> = {}, scope: Partial<ExpressionScope> = {}): any {
  const known = new Map(Object.entries({ ...sampleBeans(), ...extra }));
  return evaluateSync(
    parsed(text, scope.limits),
    { limits: DEFAULT_LIMITS, containsBean: (name) => known.has(name), ...scope },
    ({ kind, name }) => (kind === "class" && !known.has(name) ? Teacher : known.get(name)),
  );
}

export { thrownBy } from "./thrown-by";
