import type { Command } from "commander";

export function addCompileCommand(program: Command): void {
  program.command("compile");
}
