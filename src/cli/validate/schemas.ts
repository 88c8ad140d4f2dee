import { z } from "zod";

const positive = z.number().int().positive();
const count = z.number().int().nonnegative();

const place = {
  file: z.string().describe('From the working folder, with "/" between folders; absolute where it lies outside.'),
  line: positive,
  column: positive.describe("In UTF-16 code units, from 1."),
  endLine: positive.optional(),
  endColumn: positive.optional().describe("One past the last character."),
};

const diagnostic = z.object({
  severity: z.enum(["error", "warning"]),
  code: z.string().describe("One of the codes in docs/diagnostics.md. Later releases may add more."),
  message: z.string(),
  ...place,
  related: z.array(z.object({ message: z.string(), ...place })).describe("Other places that help to explain it."),
  path: z.array(z.string()).describe("The beans through which a start comes to it, outermost first."),
  profiles: z.array(z.string()).optional().describe("With --all-profiles, those under which it occurs."),
});

export const validateReportSchema = z
  .object({
    version: z.literal(1),
    ok: z.boolean().describe("Whether the command exits with 0."),
    errors: count,
    warnings: count,
    files: z.array(z.string()).describe("The bean files that were read."),
    notes: z.array(z.string()).describe("What was not checked, and which files were taken together."),
    diagnostics: z.array(diagnostic),
  })
  .meta({ title: "The output of beanwire validate --format json" });

export type ValidateReport = z.infer<typeof validateReportSchema>;
