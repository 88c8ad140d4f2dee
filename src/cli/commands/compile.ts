import fs from "node:fs";
import path from "node:path";
import { Option, type Command } from "commander";
import type { ImportKind } from "../../compile/specifiers";
import { describeThrown, displayPath, formatProblem } from "../../errors/format";
import { EXIT_FAILED, plural, say, UsageError } from "../output";
import { collectSplit, setUp, withCommonFlags, type CommonFlags } from "../shared";

interface CompileFlags extends CommonFlags {
  readonly out: string;
  readonly imports?: ImportKind;
  readonly type?: readonly string[];
  readonly assume?: readonly string[];
}

/** Each file is written beside its place and then renamed, so that a failure leaves no half of one. */
function writeAll(files: ReadonlyMap<string, string>, heading: string): void {
  const draftOf = (file: string): string => `${file}.${process.pid}.tmp`;
  const drafts: string[] = [];
  try {
    for (const file of files.keys()) {
      const present = fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "";
      if (present.trim() === "" || present.includes(heading)) continue;
      throw new Error(`${displayPath(file)} is there already, and compile did not write it. Choose another --out.`);
    }
    for (const [file, text] of files) {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(draftOf(file), text);
      drafts.push(draftOf(file));
    }
    for (const file of files.keys()) fs.renameSync(draftOf(file), file);
  } catch (error) {
    for (const draft of drafts) fs.rmSync(draft, { force: true });
    throw new UsageError(`Cannot write the compiled context: ${describeThrown(error)}`);
  }
}

function compileCommand(args: readonly string[], flags: CompileFlags): void {
  const { compile } = require("../../compile/compile") as typeof import("../../compile/compile");
  const { HEADING } = require("../../compile/module-text") as typeof import("../../compile/module-text");
  const { OUTPUT_NAME } = require("../../compile/output-file") as typeof import("../../compile/output-file");
  const { out, imports } = flags;
  if (!OUTPUT_NAME.test(out)) throw new UsageError("--out must end in .js, .mjs, .cjs, .ts, .mts or .cts.");
  const { locations, options, config } = setUp(args, flags);
  const assume = [...(flags.assume ?? []), ...(config.assume ?? [])];
  const { errors, warnings, output } = compile(locations, {
    ...options,
    out,
    imports,
    assume,
    types: flags.type,
    rules: config.rules,
  });
  for (const problem of warnings) say(`${formatProblem(problem, "warning")}\n`);
  for (const problem of errors) say(`${formatProblem(problem)}\n`);
  if (!output) {
    say(`${plural(errors.length, "error")}. Nothing was written.`);
    process.exitCode = EXIT_FAILED;
    return;
  }
  writeAll(output.files, HEADING);
  say(`Wrote ${Array.from(output.files.keys(), (file) => displayPath(file)).join(" and ")}.`);
  if (output.unbuilt.length > 0)
    say(`It imports the build of ${displayPath(output.unbuilt[0]!)}, which is not there yet.`);
  if (output.importsTypeScript && !/ts$/.test(out)) {
    say("It imports TypeScript sources, for tsx or a bundler. For plain node, add --imports build.");
  }
}

export function addCompileCommand(program: Command): void {
  const command = program
    .command("compile")
    .description("validate under every profile, then write a module that starts the context without XML or TypeScript")
    .argument("[files...]", "the bean files of one context, or its name in the config file")
    .requiredOption("-o, --out <file>", "the module to write: .js, .mjs or .cjs, each with declarations, or .ts")
    .addOption(new Option("--imports <kind>", "which of your files it imports").choices(["build", "source"]))
    .option("--type <name>", "keep a type whose name is computed for typeNamed (repeatable)", collectSplit(","))
    .option(
      "--assume <key>",
      "a property or file that production will have (repeatable, * allowed)",
      collectSplit(","),
    );
  withCommonFlags(command).action(compileCommand);
}
