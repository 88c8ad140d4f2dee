import { limitProblem, type Limits } from "../errors/limits";
import { Failure } from "./failure";
import { real, whole } from "./numbers";
import { syntaxError, type Scanner, type Token } from "./scanner";
import { descend, type Task } from "./task";
import type { BinaryOperator, Branch, Node, Operand, Step, UnaryOperator } from "./tree";

/** Loosest first. Comparisons and powers do not chain: `1 < 2 < 3` is an error. */
const LEVELS: readonly { operators: readonly BinaryOperator[]; chains: boolean }[] = [
  { operators: ["or"], chains: true },
  { operators: ["and"], chains: true },
  { operators: ["==", "!=", "<", "<=", ">", ">=", "matches", "instanceof", "between"], chains: false },
  { operators: ["+", "-"], chains: true },
  { operators: ["*", "/", "%"], chains: true },
  { operators: ["^"], chains: false },
];

const SPELLINGS = new Map([
  ...Object.entries({ "||": "or", "&&": "and", not: "!", div: "/", mod: "%" }),
  ...Object.entries({ eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" }),
]);
const KEYWORDS = new Map(Object.entries({ true: true, false: false, null: null }));
const FILTERS = new Map(Object.entries({ "?[": "all", "^[": "first", "$[": "last", "![": "project" } as const));

/** Others, such as node:vm and node:module, would hand an expression the means to run any code. */
const OPEN_NODE_MODULES = ["os", "path", "url", "crypto"];

function operatorOf({ kind, text }: Token): string | undefined {
  return kind === "sign" || kind === "word" ? (SPELLINGS.get(text.toLowerCase()) ?? text.toLowerCase()) : undefined;
}

function numberOf({ text, at }: Token): unknown {
  if (!/^0x/i.test(text) && /[.edf]/i.test(text)) return real(parseFloat(text));
  const value = text.length > 100 ? undefined : BigInt(text.replace(/l$/i, ""));
  if (value === undefined || value >= 2n ** 63n) syntaxError("The number is too large for a whole number.", at);
  return whole(value);
}

function checkModule(className: string, at: number): void {
  const module = className.split("#", 1)[0]!.trim();
  if (module.includes(".") && !module.startsWith("node:")) return;
  const { isBuiltin } = require("node:module") as typeof import("node:module");
  if (!isBuiltin(module) || OPEN_NODE_MODULES.includes(module.replace(/^node:/, ""))) return;
  const open = OPEN_NODE_MODULES.join(", ");
  syntaxError(`Of Node's modules an expression may name only ${open}. Declare a bean for "${module}".`, at);
}

/** Spring's grammar, without assignment. */
export class Grammar {
  #depth = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly limits: Limits,
  ) {}

  *expression(): Task<Node> {
    const { scanner } = this;
    const { at } = scanner.token;
    const branches: Branch[] = [];
    for (;;) {
      const test = yield* this.#operation(0);
      if (scanner.accept("?:")) {
        branches.push({ test });
      } else if (scanner.accept("?")) {
        branches.push({ test, then: yield* this.#nested() });
        scanner.expect(":");
      } else {
        return branches.length === 0 ? test : { kind: "choice", branches, otherwise: test, at };
      }
    }
  }

  *#nested(): Task<Node> {
    if (++this.#depth > this.limits.nesting) {
      throw new Failure(limitProblem(this.limits, "nesting", "The expression is nested deeper"));
    }
    const node = yield* descend(this.expression());
    this.#depth--;
    return node;
  }

  *#closedBy(sign: string): Task<Node> {
    const node = yield* this.#nested();
    this.scanner.expect(sign);
    return node;
  }

  *#listUntil(sign: string): Task<Node[]> {
    const items: Node[] = [];
    if (this.scanner.accept(sign)) return items;
    do items.push(yield* this.#nested());
    while (this.scanner.accept(","));
    this.scanner.expect(sign);
    return items;
  }

  *#operation(depth: number): Task<Node> {
    const level = LEVELS[depth];
    if (!level) return yield* this.#unary();
    const first = yield* this.#operation(depth + 1);
    const rest: Operand[] = [];
    for (;;) {
      const written = operatorOf(this.scanner.token);
      const operator = level.operators.find((candidate) => candidate === written);
      if (!operator) return rest.length === 0 ? first : { kind: "operation", first, rest, at: first.at };
      const { at } = this.scanner.take();
      if (!level.chains && rest.length > 0) syntaxError(`Brackets must say what "${operator}" applies to.`, at);
      rest.push({ operator, node: yield* this.#operation(depth + 1), at });
    }
  }

  *#unary(): Task<Node> {
    const { at } = this.scanner.token;
    const operators: UnaryOperator[] = [];
    for (;;) {
      const operator = operatorOf(this.scanner.token);
      if (operator !== "+" && operator !== "-" && operator !== "!") break;
      this.scanner.take();
      operators.push(operator);
    }
    const operand = yield* this.#path();
    return operators.length === 0 ? operand : { kind: "unary", operators: operators.reverse(), operand, at };
  }

  *#path(): Task<Node> {
    const { scanner } = this;
    let head = yield* this.#primary();
    const steps: Step[] = [];
    if (head.kind === "name" && scanner.accept("(")) {
      steps.push({ kind: "method", name: head.name, args: yield* this.#listUntil(")"), safe: false, at: head.at });
      head = { kind: "variable", name: "this", at: head.at };
    }
    for (;;) {
      const { at } = scanner.token;
      if (scanner.accept("[")) steps.push({ kind: "index", index: yield* this.#closedBy("]"), safe: false, at });
      else if (scanner.accept(".")) steps.push(yield* this.#step(false));
      else if (scanner.accept("?.")) steps.push(yield* this.#step(true));
      else return steps.length === 0 ? head : { kind: "path", head, steps, at: head.at };
    }
  }

  *#step(safe: boolean): Task<Step> {
    const { scanner } = this;
    const { kind, text, at } = scanner.token;
    const filter = kind === "sign" ? FILTERS.get(text) : undefined;
    if (filter) {
      scanner.take();
      return { kind: filter, body: yield* this.#closedBy("]"), safe, at };
    }
    if (safe && scanner.accept("[")) return { kind: "index", index: yield* this.#closedBy("]"), safe, at };
    const name = this.#word("a property or method");
    if (!scanner.accept("(")) return { kind: "property", name, safe, at };
    return { kind: "method", name, args: yield* this.#listUntil(")"), safe, at };
  }

  #word(wanted: string): string {
    return this.scanner.token.kind === "word" ? this.scanner.take().text : this.scanner.unexpected(wanted);
  }

  *#primary(): Task<Node> {
    const { scanner } = this;
    const { kind, text, at } = scanner.token;
    if (kind === "number") return { kind: "literal", value: numberOf(scanner.take()), at };
    if (kind === "text") return { kind: "literal", value: scanner.take().text, at };
    if (scanner.accept("(")) return yield* this.#closedBy(")");
    if (scanner.accept("{")) return yield* this.#inline(at);
    if (scanner.accept("#")) return { kind: "variable", name: this.#word("a variable's name"), at };
    if (scanner.accept("@") || scanner.accept("&")) {
      const name = scanner.token.kind === "text" ? scanner.take().text : this.#word("a bean's name");
      return { kind: "bean", name: text === "&" ? `&${name}` : name, at };
    }
    const name = this.#word("a value");
    const keyword = KEYWORDS.get(name.toLowerCase());
    if (keyword !== undefined) return { kind: "literal", value: keyword, at };
    if (name === "T" && scanner.accept("(")) {
      const type: Node = { kind: "type", name: this.#className(), at };
      scanner.expect(")");
      return type;
    }
    const named = scanner.token.kind === "word" || scanner.token.kind === "text";
    return name.toLowerCase() === "new" && named ? yield* this.#construction(at) : { kind: "name", name, at };
  }

  /** Dotted, or in quotes any spelling that `class="…"` takes. */
  #className(): string {
    const { scanner } = this;
    const { kind, at } = scanner.token;
    let name = kind === "text" ? scanner.take().text : this.#word("a class name, dotted or in quotes");
    while (kind === "word" && scanner.accept(".")) name += `.${this.#word("the rest of the class name")}`;
    checkModule(name, at);
    return name;
  }

  *#construction(at: number): Task<Node> {
    const { scanner } = this;
    const name = this.#className();
    if (!scanner.accept("[")) {
      scanner.expect("(");
      return { kind: "new", name, args: yield* this.#listUntil(")"), at };
    }
    const size = scanner.accept("]") ? undefined : yield* this.#closedBy("]");
    if (scanner.sees("[")) syntaxError("An array may have only one dimension. Nest lists: {{1, 2}, {3, 4}}.", at);
    if (scanner.accept("{")) return { kind: "array", name, size, items: yield* this.#listUntil("}"), at };
    return size ? { kind: "array", name, size, at } : scanner.unexpected("the array's items in braces");
  }

  *#inline(at: number): Task<Node> {
    const { scanner } = this;
    if (scanner.accept("}")) return { kind: "list", items: [], at };
    if (scanner.accept(":")) {
      scanner.expect("}");
      return { kind: "map", entries: [], at };
    }
    let key = yield* this.#nested();
    if (!scanner.sees(":")) {
      const items = [key];
      while (scanner.accept(",")) items.push(yield* this.#nested());
      scanner.expect("}");
      return { kind: "list", items, at };
    }
    const entries: [Node, Node][] = [];
    for (;;) {
      scanner.expect(":");
      entries.push([
        key.kind === "name" ? { kind: "literal", value: key.name, at: key.at } : key,
        yield* this.#nested(),
      ]);
      if (!scanner.accept(",")) break;
      key = yield* this.#nested();
    }
    scanner.expect("}");
    return { kind: "map", entries, at };
  }
}
