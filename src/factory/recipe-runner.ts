import type { Operation, Recipe } from "./recipe";
import type { Method } from "./user-calls";

export type Maker = () => unknown;

function perform(operation: Operation, slots: readonly unknown[]): unknown {
  switch (operation.kind) {
    case "constant":
      return operation.value;
    case "new":
      return Reflect.construct(
        operation.type,
        operation.args.map((slot) => slots[slot]),
      );
    case "array":
      return operation.items.map((slot) => slots[slot]);
    case "assign":
      return ((slots[operation.object] as Record<string, unknown>)[operation.member] = slots[operation.value]);
    case "call":
      return (slots[operation.object] as Record<string, Method>)[operation.member]!(slots[operation.value]);
  }
}

function interpreted({ operations, result, explain }: Recipe): Maker {
  return () => {
    const slots: unknown[] = [];
    try {
      for (const operation of operations) slots.push(perform(operation, slots));
    } catch (error) {
      throw explain(slots.length, error);
    }
    return slots[result];
  };
}

/** What an operation brings from outside. It reaches generated code as the variable `d<index>`, never as text. */
function dataOf(operation: Operation): unknown {
  return operation.kind === "constant"
    ? operation.value
    : operation.kind === "new"
      ? operation.type
      : "member" in operation && operation.member;
}

function sourceOf(operation: Operation, index: number): string {
  const list = (slots: readonly number[]): string => slots.map((slot) => `v${slot}`).join(", ");
  switch (operation.kind) {
    case "constant":
      return `d${index}`;
    case "new":
      return `new d${index}(${list(operation.args)})`;
    case "array":
      return `[${list(operation.items)}]`;
    case "assign":
      return `v${operation.object}[d${index}] = v${operation.value}`;
    case "call":
      return `v${operation.object}[d${index}](v${operation.value})`;
  }
}

/** Each `new` gets a call site of its own, which V8 can then optimise as it would code written by hand. */
function generated({ operations, result, explain }: Recipe): Maker {
  const source = `"use strict";
    const [${operations.map((_, index) => `d${index}`).join(", ")}] = data;
    return function makeBean() {
      let at = 0;
      try {
        ${operations.map((operation, index) => `at = ${index}; const v${index} = ${sourceOf(operation, index)};`).join("\n")}
        return v${result};
      } catch (error) {
        throw explain(at, error);
      }
    };`;
  return (new Function("data", "explain", source) as (data: unknown[], explain: Recipe["explain"]) => Maker)(
    operations.map(dataOf),
    explain,
  );
}

export function makerFor(recipe: Recipe): Maker {
  try {
    return generated(recipe);
  } catch (error) {
    // As under --disallow-code-generation-from-strings.
    if ((error as Error).name === "EvalError") return interpreted(recipe);
    throw error;
  }
}
