import { existsSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { nearest } from "../errors/suggest";
import { addCompileCommand } from "./commands/compile";
import { addGraphCommand } from "./commands/graph";
import { addInitCommand } from "./commands/init";
import { addInspectCommand } from "./commands/inspect";
import { addRunCommand } from "./commands/run";
import { addValidateCommand } from "./commands/validate";
import { EXIT_USAGE, reportError, UsageError } from "./output";

function createProgram(): Command {
  const { version } = require("../../package.json") as { version: string };
  const program = new Command("beanwire")
    .description("Spring's XML container for Node. `beanwire beans.xml` is short for `beanwire run beans.xml`.")
    .version(version)
    .showHelpAfterError("(add --help for usage)")
    .exitOverride();
  const commands = [
    addRunCommand,
    addValidateCommand,
    addInspectCommand,
    addGraphCommand,
    addCompileCommand,
    addInitCommand,
  ];
  for (const add of commands) add(program);
  return program;
}

/** Since `run` is the default, a misspelt command would otherwise be taken for a missing file. */
function checkCommandName(program: Command, word: string): void {
  const names = program.commands.map((command) => command.name());
  if (!/^[a-z]+$/i.test(word) || word === "help" || names.includes(word) || existsSync(word)) return;
  const suggestion = nearest(word, names);
  const mend = suggestion ? `Did you mean "${suggestion}"?` : `The commands are ${names.join(", ")}.`;
  throw new UsageError(`There is no command "${word}". ${mend}`);
}

export async function main(args: readonly string[]): Promise<void> {
  // A reader such as `head` may close the pipe early, which is no failure of ours.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
  try {
    const program = createProgram();
    if (args[0] === undefined) program.help({ error: true });
    else checkCommandName(program, args[0]);
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
    else reportError(error, args.includes("--verbose"));
  }
}
