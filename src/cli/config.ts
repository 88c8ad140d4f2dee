import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import type { z } from "zod";
import { ERROR_CODES, WARNING_CODES } from "../errors/codes";
import { BeansException } from "../errors/exceptions";
import { describeThrown, displayPath, formatPosition } from "../errors/format";
import { DEFAULT_LIMITS } from "../errors/limits";
import type { SourceText } from "../errors/position";
import { didYouMean } from "../errors/suggest";
import { decodeText } from "../resources/decode";
import type { ConfigFile } from "./config-schema";
import { UsageError } from "./output";

const CONFIG_NAME = "beanwire.config.json";

/** The config file, with `classpath` and `contexts` made absolute. With no file, it is empty. */
export interface Config extends ConfigFile {
  readonly file?: string;
}

/** In the working folder or above it, as far up as the package's root. */
function findConfig(): string | undefined {
  for (let folder = process.cwd(); ; folder = path.dirname(folder)) {
    const file = path.join(folder, CONFIG_NAME);
    if (existsSync(file)) return file;
    if (existsSync(path.join(folder, "package.json")) || path.dirname(folder) === folder) return undefined;
  }
}

function refuse(source: SourceText, offset: number, message: string): UsageError {
  return new UsageError(`${displayPath(source.file)}:${source.lineAt(offset)}:${source.columnAt(offset)} ${message}`);
}

/** Where the last of these nested keys is written. */
function offsetOf({ text }: SourceText, keys: readonly PropertyKey[]): number {
  return keys.reduce<number>((from, key) => Math.max(from, text.indexOf(JSON.stringify(String(key)), from)), 0);
}

function describeIssue(source: SourceText, issue: z.core.$ZodIssue, settings: readonly string[]): UsageError {
  const isKey = issue.code === "unrecognized_keys" || issue.code === "invalid_key";
  const keys = issue.code === "unrecognized_keys" ? [...issue.path, issue.keys[0]!] : issue.path;
  const name = keys.join(".");
  if (!isKey) return refuse(source, offsetOf(source, keys), `${name ? `"${name}": ` : ""}${issue.message}.`);
  const known = { rules: [...ERROR_CODES, ...WARNING_CODES], limits: Object.keys(DEFAULT_LIMITS) };
  const candidates = keys.length === 1 ? settings : known[keys[0] as keyof typeof known];
  return refuse(
    source,
    offsetOf(source, keys),
    `There is no setting "${name}".${didYouMean(String(keys.at(-1)), candidates ?? [])}`,
  );
}

/** Whether JSON could start like this. */
function mayGoOn(start: string): boolean {
  try {
    JSON.parse(start);
    return true;
  } catch (error) {
    const message = describeThrown(error);
    return (
      /^Unexpected end of JSON/.test(message) || Number(/ JSON at position (\d+)/.exec(message)?.[1]) >= start.length
    );
  }
}

/** Where a text stops being JSON. V8 says so for some mistakes only. */
function offsetOfMistake(text: string): number {
  let [good, bad] = [0, text.length + 1];
  while (bad - good > 1) {
    const middle = (good + bad) >>> 1;
    if (mayGoOn(text.slice(0, middle))) good = middle;
    else bad = middle;
  }
  return good;
}

function decodeConfig(bytes: Buffer, file: string): SourceText {
  try {
    return decodeText(bytes, file, "UTF-8");
  } catch (error) {
    if (!(error instanceof BeansException)) throw error;
    const place = formatPosition(error.problem.position ?? { file, line: 1, column: 1 });
    throw new UsageError(`${place} The bytes here cannot be read as text. Save the file as UTF-8.`);
  }
}

function parseJson(source: SourceText): unknown {
  try {
    return JSON.parse(source.text);
  } catch (error) {
    const message = describeThrown(error);
    // The rest of V8's message quotes the file, which may hold secrets.
    throw refuse(
      source,
      offsetOfMistake(source.text),
      `This is not JSON: ${message.replace(/( in JSON)? at position.*|, (\.\.\.)?".*/s, "")}.`,
    );
  }
}

export function loadConfig(named: string | undefined): Config {
  const file = named === undefined ? findConfig() : path.resolve(named);
  if (file === undefined) return {};
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new UsageError(`Cannot read the config file: ${describeThrown(error)}`);
  }
  const source = decodeConfig(bytes, file);
  const { configSchema } = require("./config-schema") as typeof import("./config-schema");
  const parsed = configSchema.safeParse(parseJson(source));
  if (!parsed.success) throw describeIssue(source, parsed.error.issues[0]!, Object.keys(configSchema.shape));
  const { classpath, contexts } = parsed.data;
  const absolute = (location: string): string =>
    /^[a-z]{2,}\*?:/i.test(location) ? location : path.resolve(path.dirname(file), location);
  return {
    ...parsed.data,
    file,
    classpath: classpath?.map(absolute),
    contexts:
      contexts && Object.fromEntries(Object.entries(contexts).map(([name, files]) => [name, files.map(absolute)])),
  };
}
