import { InvalidArgumentError, Option, type Command } from "commander";
import { collectSplit, withCommonFlags } from "../shared";
import type { ValidateFlags } from "../validate/run-validation";

function parseCount(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError("It must be a whole number, 0 or more.");
  return Number(value);
}

export function addValidateCommand(program: Command): void {
  const command = program
    .command("validate")
    .summary("find the mistakes in bean files without running them")
    .description(
      "Finds the mistakes in bean files without running them. Named files load together, as for `run`. " +
        "Each file in a folder or glob is a context of its own, unless it needs another.",
    )
    .argument(
      "[files...]",
      "files, folders, globs or contexts of the config (default: its contexts, or beans.xml, or .)",
    );
  withCommonFlags(command)
    .addOption(
      new Option("--format <format>", "how to print").choices(["text", "json", "sarif", "github"]).default("text"),
    )
    .option("--all-profiles", "check the default and each declared profile")
    .option("--assume <key>", "take a placeholder to have a value (repeatable; * matches anything)", collectSplit(","))
    .option("--no-classes", "check only what needs no class, as for a Java project")
    .option("--each", "treat the named files as those of a folder, not as one context")
    .option("--max-warnings <count>", "fail with more warnings than this", parseCount)
    .option("--watch", "check again on each save")
    .action((args: string[], flags: ValidateFlags) => {
      const { runValidation } = require("../validate/run-validation") as typeof import("../validate/run-validation");
      runValidation(args, flags);
    });
}
