import path from "node:path";
import { displayPath } from "../../errors/format";
import { kindOf } from "../../validate/bean-files";
import { Check } from "../../validate/check-contexts";
import { loadConfig } from "../config";
import { EXIT_FAILED, painterFor, reportError, say } from "../output";
import { contextOptions, type CommonFlags } from "../shared";
import { watchFiles } from "../watch";
import { asGitHub, asJson, asText, printable } from "./formats";
import { outcomeOf, type Outcome } from "./outcome";
import { progressOn } from "./progress";
import { asSarif } from "./sarif";
import { checkTargets } from "./targets";

/** Each watched folder costs a handle, of which a system has only so many. */
const MOST_WATCHED_FOLDERS = 2000;
const WATCHED_DEPTH = 8;

export interface ValidateFlags extends CommonFlags {
  readonly format: "text" | "json" | "sarif" | "github";
  readonly allProfiles?: boolean;
  readonly assume?: readonly string[];
  readonly classes: boolean;
  readonly each?: boolean;
  readonly maxWarnings?: number;
  readonly watch?: boolean;
}

/** What the outcome depends on. */
interface Inputs {
  readonly files: Set<string>;
  readonly folders: Set<string>;
}

function check(args: readonly string[], flags: ValidateFlags, inputs?: Inputs): Outcome {
  const config = loadConfig(flags.config);
  if (config.file) inputs?.files.add(config.file);
  const progress = progressOn(process.stderr);
  const run = new Check({
    allProfiles: flags.allProfiles,
    rules: config.rules,
    optionsFor(locations) {
      const options = contextOptions(locations, flags, config);
      for (const folder of options.classpath ?? []) inputs?.folders.add(folder);
      return {
        ...options,
        assume: [...(config.assume ?? []), ...(flags.assume ?? [])],
        noClasses: !flags.classes,
        declaredScopes: config.scopes,
        declaredNamespaces: Object.keys(config.namespaceHandlers ?? {}),
        onProgress: (doing) => progress.show(`${path.basename(locations.at(-1)!)}: ${doing}`),
      };
    },
  });
  try {
    checkTargets(run, args, config, flags.each ?? false);
  } finally {
    progress.clear();
  }
  return outcomeOf(run.report, flags.maxWarnings ?? config.maxWarnings);
}

function print(outcome: Outcome, format: ValidateFlags["format"]): void {
  const text =
    format === "text"
      ? asText(outcome, painterFor(process.stdout))
      : { json: asJson, sarif: asSarif, github: asGitHub }[format](outcome);
  if (text !== "") process.stdout.write(`${text}\n`);
  if (format === "sarif" || format === "github") say(outcome.summary.map(printable).join("\n"));
  process.exitCode = outcome.ok ? 0 : EXIT_FAILED;
}

/** A module or bean file may come to be in any folder below these. */
function foldersUnder(roots: Iterable<string>): string[] {
  const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
  const options = { onlyDirectories: true, absolute: true, ignore: ["**/node_modules/**"], deep: WATCHED_DEPTH };
  const existing = [...roots].filter((root) => kindOf(root) === "folder");
  const below = existing.flatMap((cwd) => globSync("**", { ...options, cwd }).map((folder) => path.resolve(folder)));
  return [...new Set([...existing, ...below])].slice(0, MOST_WATCHED_FOLDERS);
}

export function runValidation(args: readonly string[], flags: ValidateFlags): void {
  if (!flags.watch) return print(check(args, flags), flags.format);
  // They add up over the rounds, since a round that fails early learns of few.
  const inputs: Inputs = { files: new Set(), folders: new Set([".", ...args].map((arg) => path.resolve(arg))) };
  const round = (changed?: string): void => {
    if (changed !== undefined) say(`\n${displayPath(changed)} changed.`);
    let outcome: Outcome | undefined;
    try {
      outcome = check(args, flags, inputs);
    } catch (error) {
      reportError(error, flags.verbose ?? false);
    }
    for (const file of outcome?.report.inputs ?? []) inputs.files.add(file);
    // Before the result is out, so that a save which answers it is not missed.
    watcher.update(inputs.files, foldersUnder(inputs.folders));
    if (outcome) print(outcome, flags.format);
    say("Watching for changes. Press Ctrl+C to stop.");
  };
  const watcher = watchFiles(round);
  round();
}
