import { z } from "zod";
import { ERROR_CODES, WARNING_CODES } from "../errors/codes";

const names = z.array(z.string().min(1));
const limit = z.number().int().positive().optional();

/** beanwire.config.json. Paths in it are relative to its own folder. */
export const configSchema = z
  .strictObject({
    $schema: z.string().optional(),
    contexts: z
      .record(z.string(), names.min(1))
      .optional()
      .describe("Sets of bean files that load together, by a name of your choice."),
    classpath: names.optional().describe("Folders in which classes and classpath: locations are looked up."),
    profiles: names.optional().describe("The active profiles, unless --profile names others."),
    properties: z
      .record(z.string(), z.union([z.string(), z.number(), z.boolean()], "Expected a text, a number or a boolean"))
      .optional()
      .describe("Values for placeholders, as -D gives them."),
    assume: names.optional().describe("Placeholder keys that validation takes to have a value."),
    scopes: names.optional().describe("Custom scopes that the application registers in code."),
    namespaceHandlers: z
      .record(z.string(), z.string().min(1))
      .optional()
      .describe('For `run`: the handler of each namespace URI, as "./module#Export".'),
    rules: z
      .partialRecord(z.enum([...ERROR_CODES, ...WARNING_CODES]), z.enum(["error", "warning", "off"]))
      .optional()
      .describe("The level of each diagnostic code."),
    maxWarnings: z.number().int().nonnegative().optional().describe("Validation fails with more warnings than this."),
    allowBeanDefinitionOverriding: z.boolean().optional().describe("Whether a later file may define a bean again."),
    limits: z
      .strictObject({
        fileSize: limit,
        nesting: limit,
        importDepth: limit,
        entityExpansion: limit,
        placeholderExpansion: limit,
        expressionExpansion: limit,
      })
      .optional()
      .describe("Bounds on what a file may make the reader do."),
  })
  .meta({ title: "beanwire.config.json" });

export type ConfigFile = z.infer<typeof configSchema>;
