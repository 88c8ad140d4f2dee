import { z } from "zod";
import { configSchema } from "./config-schema";
import { beanReportSchema, graphReportSchema, inspectReportSchema } from "./inspect/schemas";
import { validateReportSchema } from "./validate/schemas";

const SCHEMAS: Readonly<Record<string, z.ZodType>> = {
  config: configSchema,
  "validate-report": validateReportSchema,
  "inspect-report": inspectReportSchema,
  "bean-report": beanReportSchema,
  "graph-report": graphReportSchema,
};

/** The text of each JSON Schema in schemas/, by its file name. */
export function jsonSchemaFiles(): [name: string, text: string][] {
  return Object.entries(SCHEMAS).map(([name, schema]) => {
    // Draft 7 is the one that editors know best. As "input", an object is closed only where it is strict.
    const json = z.toJSONSchema(schema, { target: "draft-7", io: "input" });
    return [`${name}.schema.json`, `${JSON.stringify(json, undefined, 2)}\n`];
  });
}
