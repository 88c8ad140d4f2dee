import { DEFAULT_LIMITS } from "../errors/limits";
import type { Problem } from "../errors/problem";

const TOKEN = /[!&|(),;]|[^\s!&|(),;]+/g;
const OPERATOR = /^[!&|(),;]$/;

/** Evaluates while it parses. It goes through the whole text, so that a mistake is found whatever is active. */
class ProfileParser {
  /** The first mistake. After one, the result means nothing. */
  fault: string | undefined;
  #at = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly isActive: (name: string) => boolean,
  ) {}

  list(): boolean {
    const results: boolean[] = [];
    while (this.#at < this.tokens.length) {
      if (!this.#take(",") && !this.#take(";")) results.push(this.#expression(0));
    }
    return results.length === 0 || results.includes(true);
  }

  #expression(depth: number): boolean {
    const operands = [this.#operand(depth)];
    const operator = this.tokens[this.#at] === "&" ? "&" : "|";
    while (this.#take(operator)) operands.push(this.#operand(depth));
    if (this.#take(operator === "&" ? "|" : "&")) return this.#fail('mixes "&" and "|" without parentheses');
    return operator === "&" ? !operands.includes(false) : operands.includes(true);
  }

  #operand(depth: number): boolean {
    let negated = false;
    while (this.#take("!")) negated = !negated;
    const token = this.tokens[this.#at++];
    if (token === undefined) return this.#fail("ends where a name should follow");
    if (!OPERATOR.test(token)) return this.isActive(token) !== negated;
    if (token !== "(") return this.#fail(`has "${token}" where a name should be`);
    if (depth >= DEFAULT_LIMITS.nesting) return this.#fail(`nests deeper than ${DEFAULT_LIMITS.nesting} levels`);
    const inner = this.#expression(depth + 1);
    return this.#take(")") ? inner !== negated : this.#fail('needs "&", "|" or ")" after a name in parentheses');
  }

  #take(token: string): boolean {
    if (this.tokens[this.#at] !== token) return false;
    this.#at++;
    return true;
  }

  #fail(fault: string): false {
    this.fault ??= fault;
    this.#at = this.tokens.length;
    return false;
  }
}

/** Whether a `profile` attribute holds: any one of its expressions does, or it has none. */
export function matchesProfiles(expression: string, isActive: (name: string) => boolean): boolean | Problem {
  const parser = new ProfileParser(expression.match(TOKEN) ?? [], isActive);
  const matches = parser.list();
  if (parser.fault === undefined) return matches;
  return { code: "invalid-profile", message: `The profile expression "${expression.slice(0, 200)}" ${parser.fault}.` };
}

/** The profiles that an expression mentions, each once. */
export function profileNames(expression: string): string[] {
  return [...new Set(expression.match(TOKEN))].filter((token) => !OPERATOR.test(token));
}
