import { displayPath } from "../../errors/format";
import { DEFAULT_LIMITS } from "../../errors/limits";
import { describeAsWritten } from "../as-written";
import type { InspectFlags } from "../commands/inspect";
import { loadConfig } from "../config";
import { EXIT_FAILED, painterFor, say } from "../output";
import { locationsFor } from "../shared";
import { formatTable, printable } from "./table";

const COLUMNS = ["name", "element", "class", "parent", "scope", "line"];

export function listAsWritten(args: readonly string[], flags: InspectFlags): void {
  const config = loadConfig(flags.config);
  const options = { profiles: flags.profile ?? config.profiles, limits: { ...DEFAULT_LIMITS, ...config.limits } };
  const paint = painterFor(process.stdout);
  for (const file of args.length > 0 ? args : locationsFor(args, config).map((location) => displayPath(location))) {
    const described = describeAsWritten(file, options);
    if ("error" in described) {
      const place = [file, described.line, described.column].filter((part) => part !== undefined).join(":");
      say(`${place} error ${described.code}\n  ${described.error}`);
      process.exitCode = EXIT_FAILED;
    }
    if (flags.format === "json") {
      process.stdout.write(`${JSON.stringify(described)}\n`);
    } else if ("beans" in described) {
      const rows = described.beans.map((bean) => COLUMNS.map((column) => String(bean[column] ?? "")));
      process.stdout.write([printable(file), ...formatTable(COLUMNS, rows, paint), "", ""].join("\n"));
    }
  }
}
