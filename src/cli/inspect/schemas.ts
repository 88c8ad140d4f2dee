// The JSON that `inspect` and `graph` print. The commands import only the types, so they do not load zod.
import { z } from "zod";

const position = z
  .object({ file: z.string(), line: z.int().positive(), column: z.int().positive() })
  .meta({ id: "position", description: "A file under the working folder is relative to it, with forward slashes." });

const problem = z
  .object({ code: z.string(), message: z.string(), position: position.optional(), bean: z.string().optional() })
  .meta({ id: "problem" });

const condition = z
  .object({
    subject: z.string(),
    condition: z.string(),
    outcome: z.enum(["matched", "not matched", "not evaluated"]),
    reason: z.string(),
  })
  .meta({ id: "condition" });

const stage = z
  .enum(["depends-on", "construct", "inject", "call"])
  .describe("When it is needed: first of all, to make the bean, once the bean exists, or when a method is called.");

const need = {
  place: z.string().describe("The property, parameter or attribute that asks for the bean."),
  stage,
  deferred: z.boolean().describe("It is looked up at each use: through a proxy, a provider or a lookup method."),
  reason: z.string().optional().describe("Why autowiring chose the bean."),
};

const inheritedFrom = z.string().optional().describe("The parent bean that gives it.");

const valueFields = z.object({
  kind: z.enum([
    "text",
    "null",
    "ref",
    "idref",
    "bean",
    "list",
    "set",
    "array",
    "map",
    "props",
    "constant",
    "path",
    "autowired",
    "unknown",
  ]),
  text: z.string().optional().describe("The text with secrets masked, a bean's name, a static field or a path."),
  written: z.string().optional().describe("The text before its placeholders were filled in."),
  placeholders: z
    .array(z.object({ key: z.string(), source: z.string().optional(), position: position.optional() }))
    .optional()
    .describe("One with no source took its default."),
  chosen: z.array(z.object({ bean: z.string(), reason: z.string() })).optional(),
  position: position.optional(),
  inheritedFrom,
});

/** Written out, since TypeScript cannot infer a type that holds itself. */
export interface ReportedValue extends z.infer<typeof valueFields> {
  items?: ReportedValue[];
  entries?: { key: ReportedValue; value: ReportedValue }[];
  target?: ReportedValue;
  definition?: ReportedDefinition;
}

const value: z.ZodType<ReportedValue> = z
  .lazy(() =>
    valueFields.extend({
      items: z.array(value).optional(),
      entries: z.array(z.object({ key: value, value })).optional(),
      target: value.optional(),
      definition: definition.optional(),
    }),
  )
  .meta({ id: "value" });

const definition = z
  .object({
    position: position.optional(),
    parents: z.array(z.object({ name: z.string(), position: position.optional() })).describe("The nearest first."),
    settings: z.array(z.object({ name: z.string(), value: z.string(), inheritedFrom })),
    value: value.optional(),
    constructorArgs: z.array(z.object({ name: z.string(), value })),
    properties: z.array(z.object({ name: z.string(), value })),
  })
  .meta({ id: "definition" });

const bean = z.object({
  name: z.string(),
  aliases: z.array(z.string()),
  class: z.string().optional().describe("As written, in the bean or in a parent."),
  type: z.string().optional().describe("The type of what getBean gives, where that is known."),
  element: z.string(),
  scope: z.string(),
  lazyInit: z.boolean(),
  abstract: z.boolean(),
  primary: z.boolean(),
  position: position.optional(),
  dependencies: z.array(z.string()).describe("The named beans that it, or an inner bean of it, needs."),
});

const report = { version: z.literal(1), profiles: z.array(z.string()), errors: z.array(problem) };

export const inspectReportSchema = z
  .object({ ...report, beans: z.array(bean), conditions: z.array(condition) })
  .meta({ title: "beanwire inspect --format json" });

export const beanReportSchema = z
  .object({
    ...report,
    bean: bean.extend({
      definition,
      neededBy: z.array(z.object({ bean: z.string(), ...need, position: position.optional() })),
      children: z.array(z.string()).describe("The beans that name it as their parent."),
      advice: z.array(z.object({ method: z.string(), advice: z.array(z.string()).describe("The outermost first.") })),
      conditions: z.array(condition),
    }),
  })
  .meta({ title: "beanwire inspect --bean NAME --format json" });

const graphNode = z.object({
  id: z.string().describe("Unique. For a named bean it is the name."),
  name: z.string(),
  kind: z
    .enum(["bean", "inner", "external", "missing", "unseen"])
    .describe(
      "External: the container's own. Missing: not defined. Unseen: perhaps defined in a way that was not followed.",
    ),
  aliases: z.array(z.string()),
  class: z.string().optional(),
  type: z.string().optional(),
  scope: z.string().optional(),
  lazyInit: z.boolean(),
  position: position.optional(),
  inCycle: z.boolean(),
  errors: z.array(problem),
});

const graphEdge = z.object({ from: z.string(), to: z.string(), ...need, inCycle: z.boolean() });

export const graphReportSchema = z
  .object({
    ...report,
    nodes: z.array(graphNode),
    edges: z.array(graphEdge).describe("From the bean that needs to the bean that is needed."),
    cycles: z.array(z.array(z.string())).describe("Each is a set of beans that all reach one another."),
  })
  .meta({ title: "beanwire graph --format json" });

export type ReportedPosition = z.infer<typeof position>;
export type ReportedProblem = z.infer<typeof problem>;
export type ReportedCondition = z.infer<typeof condition>;
export type ReportedDefinition = z.infer<typeof definition>;
export type ReportedBean = z.infer<typeof bean>;
export type InspectReport = z.infer<typeof inspectReportSchema>;
export type BeanReport = z.infer<typeof beanReportSchema>;
export type GraphNode = z.infer<typeof graphNode>;
export type GraphEdge = z.infer<typeof graphEdge>;
export type GraphReport = z.infer<typeof graphReportSchema>;
