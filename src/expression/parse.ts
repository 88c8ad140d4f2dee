import type { Limits } from "../errors/limits";
import type { Problem } from "../errors/problem";
import { Budget, Failure } from "./failure";
import { Grammar } from "./grammar";
import { jdkClass } from "./jdk-classes";
import { Scanner } from "./scanner";
import { complete } from "./task";
import type { Expression, Node } from "./tree";

export type { Expression } from "./tree";

function parsed(text: string, limits: Limits, parse: () => Node): Expression | Problem {
  try {
    // A tree takes far more memory than its text, so the size of the file is no bound.
    new Budget(limits).afford(text.length);
    return { root: parse() };
  } catch (error) {
    if (error instanceof Failure) return error.problem;
    throw error;
  }
}

/** A bare expression, as in an event's condition or a cache key. */
export function parseExpression(text: string, limits: Limits): Expression | Problem {
  return parsed(text, limits, () => {
    const scanner = new Scanner(text, 0);
    const root = complete(new Grammar(scanner, limits).expression());
    return scanner.token.kind === "end" ? root : scanner.unexpected("an operator or the end");
  });
}

/** Text with `#{…}` in it. A lone expression keeps its value; anything more is joined into text. */
export function parseTemplate(text: string, limits: Limits): Expression | Problem {
  return parsed(text, limits, () => {
    const parts: Node[] = [];
    let from = 0;
    for (let start = text.indexOf("#{"); start >= 0; start = text.indexOf("#{", from)) {
      if (start > from) parts.push({ kind: "literal", value: text.slice(from, start), at: from });
      const scanner = new Scanner(text, start + 2);
      parts.push(complete(new Grammar(scanner, limits).expression()));
      if (!scanner.sees("}")) scanner.unexpected('an operator or "}"');
      from = scanner.token.at + 1;
    }
    if (from < text.length) parts.push({ kind: "literal", value: text.slice(from), at: from });
    return parts.length === 1 ? parts[0]! : { kind: "template", parts, at: 0 };
  });
}

/** A node, and whether its bare names are those of beans rather than properties of an item. */
type Visit = readonly [node: Node, atRoot: boolean];

function childrenOf(node: Node, atRoot: boolean): Visit[] {
  const here = (nodes: readonly (Node | undefined)[]): Visit[] =>
    nodes.flatMap((child) => (child ? [[child, atRoot]] : []));
  switch (node.kind) {
    case "template":
      return here(node.parts);
    case "list":
      return here(node.items);
    case "map":
      return here(node.entries.flat());
    case "new":
      return here(node.args);
    case "array":
      return here([node.size, ...(node.items ?? [])]);
    case "unary":
      return here([node.operand]);
    case "operation":
      return here([node.first, ...node.rest.map((operand) => operand.node)]);
    case "choice":
      return here([...node.branches.flatMap(({ test, then }) => [test, then]), node.otherwise]);
    case "path":
      return here([node.head]).concat(
        node.steps.flatMap((step): Visit[] => {
          if (step.kind === "property") return [];
          if (step.kind === "method") return here(step.args);
          return [step.kind === "index" ? [step.index, true] : [step.body, false]];
        }),
      );
    default:
      return [];
  }
}

/** The bean in `#root.name` or `getObject('name')`. */
function beanThroughRoot({ head, steps: [step] }: Node & { kind: "path" }, atRoot: boolean): unknown {
  if (head.kind !== "variable" || !(head.name === "root" || (head.name === "this" && atRoot))) return undefined;
  if (step?.kind === "property") return step.name;
  const name = step?.kind === "method" && step.name === "getObject" ? step.args[0] : undefined;
  return name?.kind === "literal" ? name.value : undefined;
}

/** The names that may be beans, and the classes that the caller will be asked for, in the order written. */
export function namesIn(expression: Expression): { beans: string[]; classes: string[] } {
  const beans = new Set<string>();
  const classes = new Set<string>();
  const pending: Visit[] = [[expression.root, true]];
  for (let visit = pending.pop(); visit; visit = pending.pop()) {
    const [node, atRoot] = visit;
    if (node.kind === "bean" || (node.kind === "name" && atRoot)) beans.add(node.name);
    if ((node.kind === "type" || node.kind === "new") && !jdkClass(node.name)) classes.add(node.name);
    const indirect = node.kind === "path" ? beanThroughRoot(node, atRoot) : undefined;
    if (typeof indirect === "string") beans.add(indirect);
    for (const child of childrenOf(node, atRoot).reverse()) pending.push(child);
  }
  return { beans: [...beans], classes: [...classes] };
}
