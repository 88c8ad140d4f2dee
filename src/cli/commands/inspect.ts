import { Option, type Command } from "commander";
import { withAnalysisFlags, type AnalysisFlags } from "../inspect/flags";

export interface InspectFlags extends AnalysisFlags {
  readonly format: "table" | "json";
  readonly bean?: string;
  readonly asWritten?: boolean;
}

export function addInspectCommand(program: Command): void {
  const asWritten = new Option("--as-written", "read each file alone and resolve nothing; its JSON is not masked");
  const command = program
    .command("inspect")
    .description("list the beans or explain one, without running them")
    .option("--bean <name>", "explain this bean: its values, where they come from, and who needs it")
    .addOption(new Option("--format <format>", "how to print the result").choices(["table", "json"]).default("table"))
    .addOption(asWritten.conflicts(["bean", "assume", "define"]));
  withAnalysisFlags(command).action((files: string[], flags: InspectFlags) => {
    if (flags.asWritten) {
      (require("../inspect/list-as-written") as typeof import("../inspect/list-as-written")).listAsWritten(
        files,
        flags,
      );
    } else {
      (require("../inspect/inspect") as typeof import("../inspect/inspect")).inspect(files, flags);
    }
  });
}
