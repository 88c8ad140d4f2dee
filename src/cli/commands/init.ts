import type { Command } from "commander";

export function addInitCommand(program: Command): void {
  program
    .command("init")
    .description("write a small working application; no file is overwritten")
    .argument("[folder]", "where to write it", ".")
    .action((folder: string) => {
      const { writeStarter } = require("../init/write-starter") as typeof import("../init/write-starter");
      writeStarter(folder);
    });
}
