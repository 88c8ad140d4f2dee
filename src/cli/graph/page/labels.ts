// How a node is worded and marked, in every format.
import type { GraphNode } from "../../inspect/schemas";

function shortClass(node: GraphNode): string | undefined {
  return node.class?.replace(/^.*#|^(\w+\.)+(?=\w+$)/, "");
}

/** The name, and under it the type with whatever is unusual. */
export function labelOf(node: GraphNode): [title: string, detail: string] {
  const { kind, name, scope } = node;
  if (kind === "missing") return [name, "not defined"];
  if (kind === "unseen") return [name, "not seen"];
  if (kind === "external") return [name, "from the container"];
  const type = node.type ?? shortClass(node);
  if (kind === "inner" && name.startsWith("(inner ")) return [type ?? name, "inner bean"];
  const notes = [type, scope !== "singleton" && scope, node.lazyInit && kind === "bean" && "lazy"];
  return [name, notes.filter(Boolean).join(", ")];
}

export function markOf({ kind, errors, inCycle }: GraphNode): "error" | "cycle" | undefined {
  if (kind === "missing" || errors.length > 0) return "error";
  return inCycle ? "cycle" : undefined;
}
