// The flags that every command which reads bean files has, and what they come to together with the config file.
import { existsSync } from "node:fs";
import path from "node:path";
import { InvalidArgumentError, type Command } from "commander";
import type { XmlContextOptions } from "../context/xml-application-context";
import { loadConfig, type Config } from "./config";
import { UsageError } from "./output";

export interface CommonFlags {
  readonly classpath?: readonly string[];
  readonly profile?: readonly string[];
  readonly define?: readonly (readonly [key: string, value: string])[];
  readonly config?: string;
  readonly verbose?: boolean;
}

/** For a flag that may be repeated, and may hold a list. */
export function collectSplit(separator: string): (value: string, earlier?: readonly string[]) => string[] {
  return (value, earlier = []) => [...earlier, ...value.split(separator).filter((part) => part !== "")];
}

function collectDefinition(value: string, earlier: CommonFlags["define"] = []): CommonFlags["define"] {
  const equals = value.indexOf("=");
  if (equals <= 0) throw new InvalidArgumentError("Write it as key=value.");
  return [...earlier, [value.slice(0, equals), value.slice(equals + 1)]];
}

export function withCommonFlags(command: Command): Command {
  return command
    .option(
      "--classpath <folder>",
      "also look for classes and resources here (repeatable)",
      collectSplit(path.delimiter),
    )
    .option("--profile <name>", "activate a profile (repeatable, or a comma-separated list)", collectSplit(","))
    .option("-D, --define <key=value>", "set a property, ahead of the environment (repeatable)", collectDefinition)
    .option("--config <file>", "read this in place of beanwire.config.json")
    .option("--verbose", "show the stack of every error");
}

/** The bean files' own folders come first; then what was asked for; then the usual places. */
function classpathFor(files: readonly string[], flags: CommonFlags, config: Config): string[] {
  const folders = files.filter((file) => path.isAbsolute(file)).map((file) => path.dirname(file));
  const given = [...(flags.classpath ?? []), ...(config.classpath ?? [])];
  const missing = flags.classpath?.find((folder) => !existsSync(folder));
  if (missing !== undefined) throw new UsageError(`The classpath folder "${missing}" does not exist.`);
  const sourceFolders = folders.map((folder) => path.join(folder, "src")).filter((folder) => existsSync(folder));
  return [
    ...new Set([...folders, ...given, ".", "src", "resources", ...sourceFolders].map((folder) => path.resolve(folder))),
  ];
}

/** The options of a context over these files. A flag wins over the config file. */
export function contextOptions(files: readonly string[], flags: CommonFlags, config: Config): XmlContextOptions {
  return {
    classpath: classpathFor(files, flags, config),
    profiles: flags.profile ?? config.profiles,
    properties: { ...config.properties, ...Object.fromEntries(flags.define ?? []) },
    limits: config.limits,
    allowBeanDefinitionOverriding: config.allowBeanDefinitionOverriding,
  };
}

/** The locations that arguments stand for: a file from the working folder, a context of the config, or else a location. */
export function locationsFor(args: readonly string[], config: Config): string[] {
  const contexts = new Map(Object.entries(config.contexts ?? {}));
  if (args.length > 0) return args.flatMap((arg) => contexts.get(arg) ?? (existsSync(arg) ? path.resolve(arg) : arg));
  if (contexts.size === 1) return [...contexts.values()][0]!;
  if (contexts.size > 1)
    throw new UsageError(`Name a bean file, or one of the contexts: ${[...contexts.keys()].join(", ")}.`);
  if (existsSync("beans.xml")) return [path.resolve("beans.xml")];
  throw new UsageError("Name a bean file, such as beans.xml.");
}

export interface Setup {
  readonly config: Config;
  readonly locations: readonly string[];
  readonly options: XmlContextOptions;
}

/** For a command whose files make up one context. */
export function setUp(args: readonly string[], flags: CommonFlags): Setup {
  const config = loadConfig(flags.config);
  const locations = locationsFor(args, config);
  return { config, locations, options: contextOptions(locations, flags, config) };
}
