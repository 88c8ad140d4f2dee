import type { Limits } from "../errors/limits";
import { attempt, builtinsOf, failMissing, findProperty, readIndex, runBuiltin, userMethod } from "./access";
import type { AccessContext } from "./access";
import { Arguments, JdkClass, type Builtin } from "./builtin";
import { fail, type Budget } from "./failure";
import { jdkClass } from "./jdk-classes";
import { real } from "./numbers";
import { applyBinary, applyUnary } from "./operators";
import { descend, type Task } from "./task";
import type { Node, NodeOf, Step } from "./tree";
import {
  admit,
  charge,
  describeValue,
  entriesOf,
  InternalValue,
  isCollection,
  isMapping,
  itemsOf,
  makeEntry,
  makeList,
  makeMap,
  plain,
  toBoolean,
  toText,
} from "./values";

/** Yielded for the caller to answer with the bean or the loaded class. `member` is the static about to be used. */
export type ExpressionRequest = { kind: "bean"; name: string } | { kind: "class"; name: string; member?: string };

export interface ExpressionScope {
  readonly limits: Limits;
  containsBean(name: string): boolean;
  /** `#root`. Its properties come before beans of the same name. */
  readonly root?: unknown;
  readonly variables?: ReadonlyMap<string, unknown>;
  /** The result is wanted as text, so a number should come as Java prints it: "2.0". */
  readonly textWanted?: boolean;
  /** Converts the arguments of a user's method, or with no `method` a constructor, to their declared types. */
  convertArguments?(target: unknown, method: string | undefined, args: unknown[]): unknown[];
  /** Whether a property that the object lacks is a declared field that was never set. */
  declaresProperty?(target: unknown, name: string): boolean;
  /** Answers `instanceof T(…)` for a user's type, which may be an interface. Undefined leaves it to JavaScript. */
  isInstance?(value: unknown, className: string): boolean | undefined;
}

/** The root where the scope has none. Its properties are the beans. */
class Beans extends InternalValue {
  readonly name = "The root of the expression";

  toPlain(): never {
    return fail("The root of an expression is not a value. Name a bean.");
  }
}
const BEANS = new Beans();

/** What `#this` is, and what bare names are properties of. They differ only inside an index. */
interface Focus {
  readonly item: unknown;
  readonly owner: unknown;
}

type Work<Result = unknown> = Task<Result, ExpressionRequest>;

/** One run of an expression. */
export class Evaluation implements AccessContext {
  /** Where the work is, for the message of a failure. */
  at = 0;
  readonly #root: unknown;

  constructor(
    private readonly scope: ExpressionScope,
    readonly budget: Budget,
  ) {
    this.#root = scope.root === undefined ? BEANS : scope.root;
  }

  /** Called before anything whose value is not fixed by the expression's text, other than a request. */
  protected leaveConstants(): void {}

  declaresProperty(target: unknown, name: string): boolean {
    return this.scope.declaresProperty?.(target, name) ?? false;
  }

  start(node: Node): Work {
    return this.#node(node, { item: this.#root, owner: this.#root });
  }

  *#value(node: Node, focus: Focus): Work {
    this.budget.spend(1);
    return node.kind === "literal" ? node.value : yield* descend(this.#node(node, focus));
  }

  *#values(nodes: readonly Node[], focus: Focus): Work<unknown[]> {
    const values: unknown[] = [];
    for (const node of nodes) values.push(yield* this.#value(node, focus));
    return values;
  }

  *#node(node: Node, focus: Focus): Work {
    this.at = node.at;
    switch (node.kind) {
      case "literal":
        return node.value;
      case "template": {
        const values = yield* this.#values(node.parts, focus);
        return values.map((value) => (value === null ? "" : charge(toText(value, this.budget), this.budget))).join("");
      }
      case "list":
        return charge(makeList(yield* this.#values(node.items, focus)), this.budget);
      case "map": {
        const entries: [unknown, unknown][] = [];
        for (const [key, value] of node.entries) {
          entries.push([yield* this.#value(key, focus), yield* this.#value(value, focus)]);
        }
        return charge(makeMap(entries), this.budget);
      }
      case "name":
        return yield* this.#name(node.name, focus.owner);
      case "bean":
        return yield* this.#bean(node.name);
      case "variable":
        return this.#variable(node.name, focus);
      case "type":
        return yield* this.#class(node.name);
      case "new":
        return yield* this.#construct(node, focus);
      case "array":
        return yield* this.#array(node, focus);
      case "unary": {
        const operand = yield* this.#value(node.operand, focus);
        this.at = node.at;
        return node.operators.reduce((value, operator) => applyUnary(operator, value), operand);
      }
      case "operation":
        return yield* this.#operation(node, focus);
      case "choice":
        return yield* this.#choice(node, focus);
      case "path": {
        const { head, steps } = node;
        const member = steps[0] && "name" in steps[0] ? steps[0].name : undefined;
        let value = yield* head.kind === "type" ? this.#class(head.name, member) : this.#value(head, focus);
        for (const step of steps) if (value !== null || !step.safe) value = yield* this.#step(value, step, focus);
        return value;
      }
    }
  }

  *#bean(name: string): Work {
    return admit(yield { kind: "bean", name });
  }

  *#class(name: string, member?: string): Work {
    return jdkClass(name) ?? admit(yield { kind: "class", name, member });
  }

  #variable(name: string, focus: Focus): unknown {
    const value = name === "this" ? focus.item : name === "root" ? this.#root : this.scope.variables?.get(name);
    if (name !== "this" || value === BEANS) this.leaveConstants();
    return admit(value);
  }

  *#name(name: string, owner: unknown): Work {
    if (owner === BEANS) this.leaveConstants();
    const found = owner === BEANS ? undefined : findProperty(owner, name, this);
    if (found) return found.value;
    const isBean = this.scope.containsBean(name);
    if (isBean && owner === this.#root) return yield* this.#bean(name);
    if (owner === BEANS) fail(`No bean is named "${name}".`);
    return failMissing(owner, "property", name, isBean ? ` For the bean, write @${name}.` : "");
  }

  *#operation({ first, rest }: NodeOf<"operation">, focus: Focus): Work {
    let left = yield* this.#value(first, focus);
    for (const { operator, node, at } of rest) {
      this.at = at;
      const logical = operator === "and" || operator === "or";
      if (logical && toBoolean(left) === (operator === "or")) return operator === "or";
      const asksScope = operator === "instanceof" && node.kind === "type" && !jdkClass(node.name);
      const isInstance = asksScope ? this.scope.isInstance?.(plain(left), node.name) : undefined;
      if (isInstance !== undefined) return isInstance;
      const right = yield* this.#value(node, focus);
      this.at = at;
      left = logical
        ? toBoolean(right)
        : attempt(`"${operator}"`, () => applyBinary(operator, left, right, this.budget));
    }
    return left;
  }

  *#choice({ branches, otherwise }: NodeOf<"choice">, focus: Focus): Work {
    for (const { test, then } of branches) {
      const value = yield* this.#value(test, focus);
      this.at = test.at;
      if (then && toBoolean(value)) return yield* this.#value(then, focus);
      if (!then && value !== null && value !== "") return value;
    }
    return yield* this.#value(otherwise, focus);
  }

  *#step(target: unknown, step: Step, focus: Focus): Work {
    this.budget.spend(1);
    this.at = step.at;
    switch (step.kind) {
      case "property":
        if (target === BEANS) return yield* this.#name(step.name, target);
        return (findProperty(target, step.name, this) ?? failMissing(target, "property", step.name)).value;
      case "method": {
        const args = yield* this.#values(step.args, focus);
        this.at = step.at;
        return yield* this.#call(target, step.name, args);
      }
      case "index": {
        // In a map's index a bare name is the key itself. Otherwise an index is read from the root, as in Spring.
        const index =
          step.index.kind === "name" && isMapping(target)
            ? step.index.name
            : yield* this.#value(step.index, { item: focus.item, owner: this.#root });
        this.at = step.at;
        if (target === BEANS) return yield* this.#name(toText(index, this.budget), target);
        return readIndex(target, index, this);
      }
      default:
        return yield* this.#filter(target, step);
    }
  }

  *#filter(target: unknown, { kind, body, at }: Step & { body: Node }): Work {
    if (!isCollection(target) && !isMapping(target)) {
      fail(
        `Only a list, set or map can be ${kind === "project" ? "projected" : "selected from"}, not ${describeValue(target)}.`,
      );
    }
    const entries = isCollection(target) ? undefined : entriesOf(target);
    const items = isCollection(target) ? itemsOf(target) : entries!.map(([key, value]) => makeEntry(key, value));
    let results: unknown[] = [];
    for (const [index, item] of items.entries()) {
      const value = yield* this.#value(body, { item, owner: item });
      this.at = at;
      if (kind === "project") results.push(value);
      else if (typeof value !== "boolean") fail(`A selection needs true or false, not ${describeValue(value)}.`);
      else if (value) results.push(entries ? entries[index] : item);
      if (kind === "first" && results.length > 0) break;
    }
    if (kind === "first" || kind === "last") {
      if (results.length === 0 || !entries) return results.at(-1) ?? null;
      results = results.slice(-1);
    }
    const selectsEntries = entries && kind !== "project";
    return charge(selectsEntries ? makeMap(results as [unknown, unknown][]) : makeList(results), this.budget);
  }

  *#call(target: unknown, name: string, args: unknown[]): Work {
    if (target === BEANS) return yield* this.#askRoot(name, args);
    const own = attempt(`Reading "${name}"`, () => userMethod(target, name));
    if (own) {
      const converted = this.#convert(target, name, args);
      return admit(attempt(`${describeValue(target)}.${name}()`, () => Reflect.apply(own, target, converted)));
    }
    const builtin = target === null ? undefined : builtinsOf(target).get(name);
    return yield* this.#builtin(builtin ?? failMissing(target, "method", name), name, target, args);
  }

  *#builtin(builtin: Builtin, name: string, target: unknown, args: unknown[]): Work {
    if (builtin.changing) this.leaveConstants();
    const receiver = builtin.bean === undefined ? target : yield* this.#bean(builtin.bean);
    return runBuiltin(builtin, name, receiver, args, this.budget);
  }

  /** The two methods of Spring's BeanExpressionContext. */
  *#askRoot(method: string, [name, ...others]: unknown[]): Work {
    if ((method !== "containsObject" && method !== "getObject") || typeof name !== "string" || others.length > 0) {
      fail(`${method}() needs a bean to be called on. Only containsObject('name') and getObject('name') stand alone.`);
    }
    const exists = this.scope.containsBean(name);
    if (method === "containsObject") return exists;
    return exists ? yield* this.#bean(name) : null;
  }

  #convert(target: unknown, method: string | undefined, args: unknown[]): unknown[] {
    const values = args.map(plain);
    return this.scope.convertArguments?.(target, method, values) ?? values;
  }

  *#construct({ name, args, at }: NodeOf<"new">, focus: Focus): Work {
    const type = yield* this.#class(name);
    const values = yield* this.#values(args, focus);
    this.at = at;
    if (type instanceof JdkClass && type.parts.create)
      return yield* this.#builtin(type.parts.create, name, type, values);
    if (typeof type !== "function") fail(`${name} cannot be made with "new".`);
    const converted = this.#convert(type, undefined, values);
    return admit(attempt(`new ${name}()`, () => Reflect.construct(type, converted)));
  }

  *#array({ name, size, items, at }: NodeOf<"array">, focus: Focus): Work {
    const length = size && new Arguments("new", [yield* this.#value(size, focus)], this.budget).int(0);
    const given = items && new Arguments(`new ${name}[]`, yield* this.#values(items, focus), this.budget);
    this.at = at;
    if (length !== undefined && (length < 0 || (given && given.values.length !== length))) {
      fail(
        given ? `The array has ${given.values.length} items, not ${length}.` : "An array's size cannot be negative.",
      );
    }
    this.budget.afford(length ?? 0);
    const values = Array.from({ length: length ?? given!.values.length }, (_, index) => arrayItem(name, given, index));
    return charge(makeList(values), this.budget);
  }
}

/** An item converted to the array's type, or with none given that type's default. */
function arrayItem(type: string, given: Arguments | undefined, index: number): unknown {
  if (/^(int|long|short|byte)$/.test(type)) return given?.int(index) ?? 0;
  if (/^(double|float)$/.test(type)) return real(given?.double(index) ?? 0);
  if (type === "boolean") return given ? toBoolean(given.values[index]) : false;
  const value = given?.values[index] ?? null;
  return value !== null && /^(java\.lang\.)?String$/.test(type) ? given?.text(index) : value;
}
