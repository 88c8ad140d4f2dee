// How a node is worded and marked, in every format.
import type { GraphNode } from "../../inspect/schemas";

function shortClass(node: GraphNode): string | undefined {
  return node.class?.replace(/^.*#|^(\w+\.)+(?=\w+$)/, "");
}

/** The name, and under it the type with whatever is unusual. */
export function labelOf(node: GraphNode): [title: string, detail: string] {
  const { kind, name, scope } = node;
  if (kind === "missing") return [name, "not defined"];
  if (kind === "external") return [name, "from the container"];
  const title = kind === "inner" && name.endsWith("#inner") ? "(inner bean)" : name;
  const notes = [node.type ?? shortClass(node), scope !== "singleton" && scope, node.lazyInit && "lazy"];
  return [title, notes.filter(Boolean).join(", ")];
}

export function markOf({ kind, errors, inCycle }: GraphNode): "error" | "cycle" | undefined {
  if (kind === "missing" || errors.length > 0) return "error";
  return inCycle ? "cycle" : undefined;
}
