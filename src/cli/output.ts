// Results go to stdout; this is everything else.
import path from "node:path";
import { BeansException } from "../errors/exceptions";
import { describeThrown } from "../errors/format";
import { maskValue } from "../errors/secrets";

export const EXIT_FAILED = 1;
export const EXIT_USAGE = 2;

/** The command line, or the config file, asks for something that makes no sense. */
export class UsageError extends Error {}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Paint = (style: keyof typeof STYLES, text: string) => string;

/** Colours only on a terminal, and never under NO_COLOR. */
export function painterFor(stream: { readonly isTTY?: boolean }): Paint {
  const enabled = stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return (style, text) => (enabled ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

export function say(text: string): void {
  process.stderr.write(`${text}\n`);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function stackOf(thrown: unknown, verbose: boolean): string {
  const { stack } = Object(thrown) as { stack?: unknown };
  const lines = (typeof stack === "string" ? stack : describeThrown(thrown)).split("\n");
  const ours = path.dirname(__dirname);
  const isNoise = (line: string): boolean =>
    /^\s+at /.test(line) &&
    (line.includes(ours) || /node:internal|node_modules[\\/](tsx|esbuild)[\\/]|<anonymous>\)$/.test(line));
  return maskValue((verbose ? lines : lines.filter((line) => !isNoise(line))).join("\n"));
}

/** Our own errors say all that there is to say. A stack is shown for the user's exceptions, or on request. */
export function describeError(error: unknown, verbose: boolean): string {
  const paint = painterFor(process.stderr);
  const chain = new Set<unknown>([error]);
  for (const link of chain) if (link instanceof Error && link.cause !== undefined) chain.add(link.cause);
  const showsCause = error instanceof BeansException && /-failed$/.test(error.code);
  const foreign = [...chain].filter((link) => !(link instanceof BeansException));
  if (!(error instanceof BeansException)) return foreign.map((link) => stackOf(link, verbose)).join("\nCaused by: ");
  const report = error.message.replace(/\b(error|warning) [a-z-]+$/m, (heading, severity: string) =>
    paint(severity === "error" ? "red" : "yellow", heading),
  );
  const ownStack = verbose ? (error.stack?.split("\n").filter((line) => /^\s+at /.test(line)) ?? []) : [];
  const causes = verbose || showsCause ? foreign.map((link) => `Caused by: ${stackOf(link, verbose)}`) : [];
  return [report, ...ownStack, ...causes].join("\n");
}

/** Prints the error and sets the exit code. */
export function reportError(error: unknown, verbose: boolean): void {
  const isUsage = error instanceof UsageError;
  say(isUsage ? `error: ${error.message}` : describeError(error, verbose));
  process.exitCode = isUsage ? EXIT_USAGE : EXIT_FAILED;
}
