import { Option, type Command } from "commander";
import { withAnalysisFlags, type AnalysisFlags } from "../inspect/flags";

const FORMATS = ["mermaid", "dot", "json", "html"] as const;

export type GraphFormat = (typeof FORMATS)[number];

export interface GraphFlags extends AnalysisFlags {
  readonly format?: GraphFormat;
  readonly out?: string;
}

export function addGraphCommand(program: Command): void {
  const format = new Option("--format <format>", "by default what the extension of --out says, or else mermaid");
  const command = program
    .command("graph")
    .description("draw which bean needs which, without running them")
    .addOption(format.choices(FORMATS))
    .option("-o, --out <file>", "write to this file in place of stdout");
  withAnalysisFlags(command).action((files: string[], flags: GraphFlags) => {
    (require("../graph/graph") as typeof import("../graph/graph")).graph(files, flags);
  });
}
