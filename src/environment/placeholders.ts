import { limitProblem, type Limits } from "../errors/limits";
import type { Problem } from "../errors/problem";
import { isSecretName, MASK } from "../errors/secrets";
import { didYouMean } from "../errors/suggest";
import { isStackOverflow } from "../resources/stack-overflow";
import { findProperty, type FoundProperty, type PropertySource } from "./property-sources";
import { SYSTEM_ENVIRONMENT, variableFor } from "./system-sources";

export interface PlaceholderSyntax {
  readonly prefix?: string;
  readonly suffix?: string;
  /** Null or "": there are no defaults. */
  readonly separator?: string | null;
}

/** A placeholder that was filled in: from `source`, or from its default where there is none. */
export interface UsedKey {
  readonly key: string;
  readonly source?: PropertySource;
}

export interface MissingKey {
  readonly key: string;
  /** The key in whose value it stands. */
  readonly within?: string;
}

export interface Resolution {
  /** Escapes, and placeholders that could not be filled in, stay as written. */
  readonly text: string;
  readonly used: readonly UsedKey[];
  readonly missing: readonly MissingKey[];
  /** A cycle, or a limit that was passed. It has no position, and `text` is then the text as given. */
  readonly problem?: Problem;
}

interface Brackets {
  readonly prefix: string;
  readonly suffix: string;
  /** What a suffix may also close, as the "{" in `${a:{b}}`. */
  readonly opener: string;
  readonly escapable: boolean;
}

interface Placeholder {
  readonly start: number;
  readonly end: number;
  readonly content: string;
}

const STANDARD: readonly Brackets[] = [
  { prefix: "${", suffix: "}", opener: "{", escapable: true },
  { prefix: "$<", suffix: ">", opener: "<", escapable: true },
];

function bracketsFor(prefix: string, suffix: string): readonly Brackets[] {
  if (prefix === "${" && suffix === "}") return STANDARD;
  if (prefix === "" || suffix === "") return [];
  const opener = ["{}", "[]", "()"].find((pair) => pair[1] === suffix && prefix.endsWith(pair[0]!))?.[0] ?? prefix;
  return [{ prefix, suffix, opener, escapable: prefix === "${" }];
}

/** Where the suffix stands that closes a placeholder whose content begins at `from`, or -1. */
function findClose(text: string, from: number, { suffix, opener }: Brackets): number {
  let close = text.indexOf(suffix, from);
  if (close < 0 || !text.slice(from, close).includes(opener)) return close;
  for (let open = text.indexOf(opener, from); open >= 0 && open < close;) {
    close = text.indexOf(suffix, close + suffix.length);
    open = text.indexOf(opener, open + opener.length);
  }
  return close;
}

/** The outermost placeholders of a text. As in Spring, one that is never closed is text, and so is all after it. */
function findPlaceholders(text: string, kinds: readonly Brackets[]): Placeholder[] {
  const found: Placeholder[] = [];
  const cursors = kinds.map((brackets) => ({ brackets, at: text.indexOf(brackets.prefix) }));
  for (;;) {
    const next = cursors.filter(({ at }) => at >= 0).sort((left, right) => left.at - right.at)[0];
    if (!next) return found;
    const { brackets, at: start } = next;
    let end = start + brackets.prefix.length;
    if (!brackets.escapable || text[start - 1] !== "\\") {
      const close = findClose(text, end, brackets);
      if (close < 0) {
        next.at = -1;
        continue;
      }
      const content = text.slice(end, close);
      end = close + brackets.suffix.length;
      found.push({ start, end, content });
    }
    for (const cursor of cursors) {
      if (cursor.at >= 0 && cursor.at < end) cursor.at = text.indexOf(cursor.brackets.prefix, end);
    }
  }
}

/** The work on one text. */
class Expansion {
  readonly used = new Map<string, UsedKey>();
  readonly missing = new Map<string, MissingKey>();
  problem: Problem | undefined;
  /** The keys whose values are being expanded, outermost first. */
  readonly #open = new Set<string>();
  #misses = 0;
  #characters = 0;

  constructor(private readonly resolver: PlaceholderResolver) {}

  expand(text: string, depth: number, within?: string): string {
    const { resolver } = this;
    if (!resolver.mayHold(text)) return text;
    if (depth >= resolver.limits.nesting) this.tooDeep();
    let result = "";
    let from = 0;
    for (const { start, end, content } of findPlaceholders(text, resolver.brackets)) {
      if (this.problem) break;
      result += text.slice(from, start) + (this.#fill(content, depth + 1, within) ?? text.slice(start, end));
      from = end;
    }
    return result + text.slice(from);
  }

  tooDeep(): void {
    this.problem ??= limitProblem(this.resolver.limits, "nesting", "The placeholders are nested deeper");
  }

  #fill(content: string, depth: number, within: string | undefined): string | undefined {
    const { resolver } = this;
    const split = this.#separatorIn(content);
    // As in Spring, a key may itself hold the separator.
    const whole = split >= 0 && !resolver.mayHold(content) ? resolver.find(content) : undefined;
    if (whole) return this.#use(content, whole, depth);
    const misses = this.#misses;
    const key = this.expand(split < 0 ? content : content.slice(0, split), depth, within);
    const found = resolver.find(key);
    if (found) return this.#use(key, found, depth);
    if (split >= 0) {
      this.used.set(key, { key });
      return this.expand(content.slice(split + resolver.separator.length), depth, within);
    }
    // A key that is itself missing a part is no second mistake.
    if (misses === this.#misses && !this.missing.has(key)) this.missing.set(key, { key, within });
    this.#misses++;
    return undefined;
  }

  #use(key: string, { value, source }: FoundProperty, depth: number): string {
    const { limits } = this.resolver;
    // Values count as written, so that those which expand to nothing use up the limit too.
    this.#characters += value.length;
    if (this.#characters > limits.placeholderExpansion) {
      this.problem ??= limitProblem(limits, "placeholderExpansion", "The placeholders expand to more characters");
    } else if (this.#open.has(key)) {
      const open = [...this.#open];
      const message = `The placeholder "${key}" needs itself: ${[...open.slice(open.indexOf(key)), key].join(" → ")}.`;
      this.problem ??= { code: "circular-placeholder", message, subject: key };
    }
    if (this.problem) return "";
    this.used.set(key, { key, source });
    this.#open.add(key);
    const expanded = this.expand(value, depth, key);
    this.#open.delete(key);
    return expanded;
  }

  /** The first separator outside any nested placeholder, or -1. */
  #separatorIn(content: string): number {
    const { separator, brackets } = this.resolver;
    let at = separator === "" ? -1 : content.indexOf(separator);
    if (at < 0 || !this.resolver.mayHold(content.slice(0, at))) return at;
    for (const { start, end } of findPlaceholders(content, brackets)) {
      if (at >= start && at < end) at = content.indexOf(separator, end);
    }
    return at;
  }
}

/** Fills in `${key}`, `${key:default}` and their `$<…>` spellings from property sources. */
export class PlaceholderResolver {
  readonly brackets: readonly Brackets[];
  readonly separator: string;
  readonly #found = new Map<string, FoundProperty | undefined>();

  /** It remembers what the sources answer, so make a new one for each pass. */
  constructor(
    readonly sources: readonly PropertySource[],
    readonly limits: Limits,
    { prefix = "${", suffix = "}", separator = ":" }: PlaceholderSyntax = {},
  ) {
    this.brackets = bracketsFor(prefix, suffix);
    this.separator = separator ?? "";
  }

  /** A quick test that rules most texts out. */
  mayHold(text: string): boolean {
    if (this.brackets === STANDARD && !text.includes("$")) return false;
    return this.brackets.some(({ prefix }) => text.includes(prefix));
  }

  find(key: string): FoundProperty | undefined {
    if (!this.#found.has(key)) this.#found.set(key, findProperty(this.sources, key));
    return this.#found.get(key);
  }

  /** `within` is the key whose value the text is, if it is one. */
  resolve(text: string, within?: string): Resolution {
    const expansion = new Expansion(this);
    let expanded = text;
    try {
      expanded = expansion.expand(text, 0, within);
    } catch (error) {
      // Reached only where limits.nesting has been raised past what the stack holds.
      if (!isStackOverflow(error)) throw error;
      expansion.tooDeep();
    }
    const { used, missing, problem } = expansion;
    if (problem) return { text, used: [], missing: [], problem };
    return { text: expanded, used: [...used.values()], missing: [...missing.values()] };
  }

  /** The error for a missing key, without a position. */
  describeMissing({ key, within }: MissingKey): Problem {
    const code = "unresolved-placeholder";
    const position = within === undefined ? undefined : this.find(within)?.source.positionOf?.(within);
    const related = position ? [{ message: `"${within}" is set here`, position }] : [];
    if (isSecretName(within)) {
      // What looks like a key may be a piece of the secret.
      const mend = 'If its "$" is meant as it stands, put a backslash before it.';
      const message = `The value of "${within}" holds a placeholder (${MASK}) that has no value. ${mend}`;
      return { code, message, related, subject: key };
    }
    const known = this.sources.flatMap((source) => [...(source.keys?.() ?? [])]);
    const place = within === undefined ? "" : `, in the value of "${within}",`;
    const names = this.sources.map(({ name }) => name);
    const variable = variableFor(key);
    const byVariable = names.includes(SYSTEM_ENVIRONMENT) && /^\w+$/.test(variable);
    const message = [
      `The placeholder "${key}"${place} has no value.${didYouMean(key, known)}`,
      `Searched: ${names.join(", ") || "no property source"}.`,
      ...(byVariable ? [`The environment variable ${variable} would supply it.`] : []),
    ].join("\n");
    return { code, message, related, subject: key };
  }
}

/** Turns `\${` into `${`, and `\$<` into `$<`. Done once, after the last placeholder has been filled in. */
export function removeEscapes(text: string): string {
  return text.includes("\\$") ? text.replace(/\\(?=\$[{<])/g, "") : text;
}
