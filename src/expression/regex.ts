// Java's regular expressions, on JavaScript's engine.
import { fail, Failure, type Budget } from "./failure";

const MATCH_TIMEOUT_MS = 2000;

const POSIX_CLASSES = new Map([
  ["Lower", "a-z"],
  ["Upper", "A-Z"],
  ["Alpha", "a-zA-Z"],
  ["Digit", "0-9"],
  ["Alnum", "a-zA-Z0-9"],
  ["XDigit", "0-9a-fA-F"],
  ["Punct", "!-\\/:-@\\[-`{-~"],
  ["Space", " \\t-\\r"],
  ["Blank", " \\t"],
  ["ASCII", "\\x00-\\x7f"],
]);

const ESCAPES = new Map([
  ["\\A", "(?<![^])"],
  ["\\z", "(?![^])"],
  ["\\Z", "(?=\\n?(?![^]))"],
  ["\\R", "(?:\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])"],
  ["\\h", "[ \\t\\xa0]"],
]);

function quote(text: string): string {
  return text.replace(/[ -/:-@[-`{-~]/g, (sign) => `\\x${sign.charCodeAt(0).toString(16)}`);
}

function translate(pattern: string): string {
  let inClass = false;
  return pattern.replace(/\\Q([^]*?)(?:\\E|$)|\\([pP])\{(\w+)\}|\\[^]|[[\]}]|&&/g, (part, ...groups: unknown[]) => {
    const [quoted, sign, className] = groups as (string | undefined)[];
    if (quoted !== undefined) return quote(quoted);
    const range = POSIX_CLASSES.get(className ?? "");
    if (range !== undefined && !inClass) return sign === "p" ? `[${range}]` : `[^${range}]`;
    if (range !== undefined && sign === "p") return range;
    if (inClass && (part === "[" || part === "&&")) fail("A regular expression may not nest character classes.");
    if (part === "]" && !inClass) return "\\]";
    if (part === "[" || part === "]") inClass = part === "[";
    return /^\\[ -/:-@[-`{-~]$/.test(part) ? quote(part[1]!) : (ESCAPES.get(part) ?? part);
  });
}

function compileRegex(pattern: string, use: "whole" | "first" | "every"): RegExp {
  const [prefix = "", inlineFlags = ""] = /^\(\?([ismu]+)\)/.exec(pattern) ?? [];
  const source = translate(pattern.slice(prefix.length));
  const flags = [...new Set(inlineFlags.replaceAll("u", ""))].join("") + (/\\p\{/i.test(source) ? "u" : "");
  try {
    // Compiled alone first, so that a stray ")" cannot close the group around it.
    const regex = new RegExp(source, use === "every" ? `${flags}g` : flags);
    return use === "whole" ? new RegExp(`(?:${source})(?![^])`, `${flags}y`) : regex;
  } catch (error) {
    return fail(`The regular expression is not valid: ${(error as Error).message.split(": ").at(-1)}.`);
  }
}

/** Runs a match, under a timeout unless it is plainly too simple to backtrack for long. */
export function guarded<T>(pattern: string, text: string, budget: Budget, match: () => T): T {
  budget.spend(pattern.length + text.length);
  const choices = pattern.match(/[*+?{|]/g)?.length ?? 0;
  if (!/\)[*+{]/.test(pattern) && (text.length + 2) ** (choices + 1) < 1e6) return match();
  const vm = require("node:vm") as typeof import("node:vm");
  try {
    // A fixed script: node:vm is the only way to interrupt a running match.
    return vm.runInNewContext("match()", { match }, { timeout: MATCH_TIMEOUT_MS }) as T;
  } catch (error) {
    if ((error as { code?: unknown }).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    const message = `The regular expression ran for more than ${MATCH_TIMEOUT_MS} ms. Remove its nested repetition.`;
    throw new Failure({ code: "limit-exceeded", message });
  }
}

export function matchesWhole(text: string, pattern: string, budget: Budget): boolean {
  return guarded(pattern, text, budget, () => compileRegex(pattern, "whole").test(text));
}

/** Java's `split`: no captured groups, and without a limit no empty texts at the end. */
export function splitText(text: string, pattern: string, limit: number, budget: Budget): string[] {
  const parts: string[] = [];
  let from = 0;
  for (const match of guarded(pattern, text, budget, () => [...text.matchAll(compileRegex(pattern, "every"))])) {
    if (parts.length === limit - 1) break;
    if (match.index === 0 && match[0] === "") continue;
    parts.push(text.slice(from, match.index));
    from = match.index + match[0].length;
  }
  if (parts.length === 0) return [text];
  parts.push(text.slice(from));
  while (limit === 0 && parts.at(-1) === "") parts.pop();
  return parts;
}

function expand(replacement: string, match: RegExpExecArray, budget: Budget): string {
  budget.spend(replacement.length);
  return replacement.replace(/\\([^])|\$(\d)|\$\{(\w+)\}|[$\\]/g, (_, ...groups: unknown[]) => {
    const [escaped, number, name] = groups as (string | undefined)[];
    if (escaped !== undefined) return escaped;
    const known = name === undefined ? Number(number) < match.length : name in (match.groups ?? {});
    if (!known) fail('The replacement names a group that the pattern lacks. Write "\\$" for a dollar sign.');
    const group = (name === undefined ? match[Number(number)] : match.groups?.[name]) ?? "";
    budget.spend(group.length);
    return group;
  });
}

export function replaceMatches(text: string, pattern: string, by: string, count: number, budget: Budget): string {
  const matches = guarded(pattern, text, budget, () => [...text.matchAll(compileRegex(pattern, "every"))]);
  let result = "";
  let from = 0;
  for (const match of matches.slice(0, count)) {
    result += text.slice(from, match.index) + expand(by, match, budget);
    from = match.index + match[0].length;
  }
  return result + text.slice(from);
}
