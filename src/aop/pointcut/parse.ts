// The part of AspectJ's pointcut language that Spring accepts.
import { DEFAULT_LIMITS, limitProblem, type Limits } from "../../errors/limits";
import type { Problem } from "../../errors/problem";
import { didYouMean } from "../../errors/suggest";
import { Refusal, refusePointcut } from "../refusal";
import { GAP } from "./tree";
import type { Execution, Gap, Junction, Negation, Pointcut, Requirement, TypePattern } from "./tree";

const DESIGNATORS = ["execution", "within", "this", "target", "args", "bean", "@annotation", "@within", "@target"];
const UNSUPPORTED =
  /^(call|get|set|handler|(pre|static)?initialization|adviceexecution|withincode|cflow(below)?|if|@(this|withincode|args))$/;
const MODIFIER = /^(public|protected|private|static|final|abstract|synchronized|native|strictfp)$/;
const TOKEN = /\s*(@?[\p{ID_Continue}$*.]+|&&|\|\||\S)?/uy;
const WORD = /^[\p{ID_Continue}$*.]/u;
const BEAN_NAME = /[^\s()]+/y;
const OPERATORS = { and: "&&", or: "||", not: "!" };

class Parser {
  /** "" at the end. */
  #token = "";
  #end = 0;
  #depth = 0;

  constructor(
    private readonly text: string,
    private readonly limits: Limits,
  ) {
    this.#advance();
  }

  whole(): Pointcut {
    const pointcut = this.#pointcut();
    return this.#token === "" ? pointcut : this.#unexpected('"and", "or" or the end');
  }

  #advance(): string {
    const passed = this.#token;
    TOKEN.lastIndex = this.#end;
    this.#token = TOKEN.exec(this.text)![1] ?? "";
    this.#end = TOKEN.lastIndex;
    return passed;
  }

  #peek(): string {
    TOKEN.lastIndex = this.#end;
    return TOKEN.exec(this.text)![1] ?? "";
  }

  #accept(token: string): boolean {
    return this.#token === token && this.#advance() === token;
  }

  #acceptOperator(name: keyof typeof OPERATORS): boolean {
    return this.#accept(OPERATORS[name]) || this.#accept(name);
  }

  #expect(token: string): void {
    if (!this.#accept(token)) this.#unexpected(`"${token}"`);
  }

  #unexpected(wanted: string): never {
    if (this.#token === "") refusePointcut(`The pointcut ends where it needs ${wanted}.`);
    const place = this.#end - this.#token.length + 1;
    refusePointcut(`The pointcut needs ${wanted} at character ${place}, but has "${this.#token.slice(0, 60)}".`);
  }

  #nested<T>(read: () => T): T {
    // What reads the tree recurses too, so a raised limit is not followed here.
    const most = Math.min(this.limits.nesting, DEFAULT_LIMITS.nesting / 4);
    if (++this.#depth > most) {
      if (most < this.limits.nesting) refusePointcut(`The pointcut is nested more than ${most} levels deep.`);
      throw new Refusal(limitProblem(this.limits, "nesting", "The pointcut is nested deeper"));
    }
    const result = read();
    this.#depth--;
    return result;
  }

  /** Pointcuts and type patterns share their operators and brackets. */
  #logic<T>(primary: () => T): T {
    const joined = (kind: "and" | "or", operand: () => T): T => {
      const operands = [operand()];
      while (this.#acceptOperator(kind)) operands.push(operand());
      return operands.length === 1 ? operands[0]! : ({ kind, operands } satisfies Junction<T> as T);
    };
    return joined("or", () => joined("and", () => this.#unary(primary)));
  }

  #unary<T>(primary: () => T): T {
    if (this.#acceptOperator("not")) {
      return { kind: "not", operand: this.#nested(() => this.#unary(primary)) } satisfies Negation<T> as T;
    }
    if (!this.#accept("(")) return primary();
    const inner = this.#nested(() => this.#logic(primary));
    this.#expect(")");
    return inner;
  }

  #list<T>(item: () => T, closing: string): T[] {
    const items = this.#token === closing ? [] : [item()];
    while (this.#accept(",")) items.push(item());
    if (this.#token !== closing) this.#unexpected(`"," or "${closing}"`);
    return items;
  }

  #pointcut(): Pointcut {
    return this.#logic(() => {
      const name = this.#token;
      if (!WORD.test(name.replace(/^@/, "")) || name.includes("*")) this.#unexpected("a designator such as execution");
      if (UNSUPPORTED.test(name)) refusePointcut(`"${name}" is not supported. Use ${DESIGNATORS.join(", ")}.`);
      this.#advance();
      this.#expect("(");
      const pointcut = this.#designator(name);
      this.#expect(")");
      return pointcut;
    });
  }

  #designator(kind: string): Pointcut {
    switch (kind) {
      case "execution":
        return this.#execution();
      case "within":
        return { kind, type: this.#typePattern() };
      case "this":
      case "target":
      case "@annotation":
      case "@within":
      case "@target":
        return { kind, name: this.#exactName(kind) };
      case "args": {
        const names = this.#list(() => (this.#accept(GAP) ? GAP : this.#exactName(kind)), ")");
        if (names.indexOf(GAP) !== names.lastIndexOf(GAP)) refusePointcut('args() can have only one "..".');
        return { kind, names };
      }
      case "bean":
        return { kind, pattern: this.#beanName() };
      default:
        return this.#reference(kind);
    }
  }

  #reference(name: string): Pointcut {
    const misspelt = `There is no designator "${name}".${didYouMean(name, DESIGNATORS)}`;
    const isArgument = (): boolean => /^[,)]$/.test(this.#peek()) && !/[*.]./.test(this.#token);
    if (name.startsWith("@")) refusePointcut(misspelt);
    const argument = (): string => (isArgument() ? this.#exactName(name) : refusePointcut(misspelt));
    return { kind: "reference", name, names: this.#list(argument, ")") };
  }

  #beanName(): string {
    BEAN_NAME.lastIndex = this.#end - this.#token.length;
    const name = BEAN_NAME.exec(this.text)?.[0] ?? this.#unexpected("a bean's name");
    this.#end = BEAN_NAME.lastIndex;
    this.#advance();
    return name;
  }

  #dottedName(wanted: string): string {
    if (!WORD.test(this.#token) || /^\.|\.$|\.\.\./.test(this.#token)) this.#unexpected(wanted);
    return this.#advance();
  }

  #exactName(designator: string): string {
    let name = this.#dottedName("a name");
    if (name !== "*" && (/\*|\.\./.test(name) || this.#token === "+")) {
      refusePointcut(`${designator}() takes the name of a type or a parameter, without wildcards or "+".`);
    }
    while (designator === "args" && this.#acceptBrackets()) name += "[]";
    return name;
  }

  #acceptBrackets(): boolean {
    if (!this.#accept("[")) return false;
    this.#expect("]");
    return true;
  }

  #typePattern(): TypePattern {
    return this.#logic(() => this.#namedType());
  }

  #namedType(): TypePattern {
    if (/^@./.test(this.#token)) {
      const annotated = { kind: "annotated", annotation: this.#advance().slice(1) } as const;
      return { kind: "and", operands: [annotated, this.#nested(() => this.#unary(() => this.#namedType()))] };
    }
    // The dots of "String..." are part of the word.
    const isRest = /[^.]\.\.\.$/.test(this.#token);
    if (isRest) this.#token = this.#token.slice(0, -3);
    const name = this.#dottedName("a type");
    let typeArguments: TypePattern[] = [];
    if (this.#accept("<")) {
      typeArguments = this.#nested(() => this.#list(() => this.#typeArgument(), ">"));
      this.#advance();
    }
    return this.#arrayOf({ kind: "name", name, typeArguments, subtypes: this.#accept("+") }, isRest);
  }

  #arrayOf(element: TypePattern, isArray: boolean): TypePattern {
    if (!isArray && !this.#acceptBrackets() && !this.#accept("...")) return element;
    return this.#nested(() => this.#arrayOf({ kind: "array", element }, false));
  }

  #typeArgument(): TypePattern {
    return this.#accept("?") ? named("*") : this.#typePattern();
  }

  #requirements(pattern: RegExp): Requirement[] {
    const found: Requirement[] = [];
    while (pattern.test(this.#token === "!" ? this.#peek() : this.#token)) {
      found.push({ negated: this.#accept("!"), name: this.#advance().replace(/^@/, "") });
    }
    return found;
  }

  #execution(): Execution {
    const annotations = this.#requirements(/^@./);
    const modifiers = this.#requirements(MODIFIER);
    const returns = this.#typePattern();
    const { declaringType, name } = this.#methodName();
    this.#expect("(");
    const parameters = this.#list((): TypePattern | Gap => (this.#accept(GAP) ? GAP : this.#typePattern()), ")");
    this.#advance();
    if (this.#token === "throws") refusePointcut('A TypeScript method declares no exceptions. Remove "throws".');
    return { kind: "execution", annotations, modifiers, returns, declaringType, name, parameters };
  }

  #methodName(): Pick<Execution, "declaringType" | "name"> {
    if (this.#token === "(" && /^(\)|\.\.)$/.test(this.#peek())) {
      refusePointcut('execution() needs a return type, a space and then the method, as in "execution(* find*(..))".');
    }
    if (this.#token === "(" || this.#peek() === "+") {
      const declaringType = this.#unary(() => this.#namedType());
      if (!/^\.[^.]+$/.test(this.#token)) this.#unexpected("a dot and the name of a method");
      return { declaringType, name: this.#advance().slice(1) };
    }
    const dotted = this.#dottedName("the name of a method");
    const dot = dotted.lastIndexOf(".");
    if (dot < 0) return { declaringType: undefined, name: dotted };
    // In "shop..find", the dots stand for any type in or below the package.
    const owner = dotted[dot - 1] === "." ? `${dotted.slice(0, dot)}.*` : dotted.slice(0, dot);
    return { declaringType: named(owner), name: dotted.slice(dot + 1) };
  }
}

function named(name: string): TypePattern {
  return { kind: "name", name, subtypes: false, typeArguments: [] };
}

/** A problem has no position; the caller knows it. */
export function parsePointcut(text: string, limits: Limits): Pointcut | Problem {
  if (text.length > limits.expressionExpansion) {
    return limitProblem(limits, "expressionExpansion", "The pointcut is longer");
  }
  try {
    return new Parser(text, limits).whole();
  } catch (error) {
    if (error instanceof Refusal) return error.problem;
    throw error;
  }
}
