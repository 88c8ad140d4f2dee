import type { Command } from "commander";
import { collectSplit, withCommonFlags, type CommonFlags } from "../shared";

export interface AnalysisFlags extends CommonFlags {
  /** False under --no-classes. */
  readonly classes: boolean;
  readonly assume?: readonly string[];
}

export function withAnalysisFlags(command: Command): Command {
  return withCommonFlags(
    command
      .argument("[files...]", "bean files that load together, or a context of the config file")
      .option("--no-classes", "look at no class, as for the files of a Java project")
      .option("--assume <key>", "take a placeholder to have a value (repeatable; * is a wildcard)", collectSplit(",")),
  );
}
