import type { InspectFlags } from "../commands/inspect";
import { painterFor, type Paint } from "../output";
import { setUp } from "../shared";
import { analyzeFiles, tellErrors } from "./analyze-files";
import { explainBean, listBeans } from "./reports";
import { formatBean, formatListing } from "./text";

export function inspect(files: readonly string[], flags: InspectFlags): void {
  const inspection = analyzeFiles(setUp(files, flags), flags);
  function print<Report>(report: Report, format: (report: Report, paint: Paint) => string[]): void {
    const text =
      flags.format === "json" ? JSON.stringify(report, null, 2) : format(report, painterFor(process.stdout)).join("\n");
    process.stdout.write(`${text}\n`);
  }
  try {
    if (flags.bean === undefined) print(listBeans(inspection), formatListing);
    else print(explainBean(inspection, flags.bean), formatBean);
  } finally {
    // An error may be the very reason why the bean is not found.
    tellErrors(inspection);
  }
}
