// Mermaid and DOT. Nodes get ids of our own, so that a bean's name only ever stands in a label.
import type { GraphEdge, GraphNode, GraphReport } from "../inspect/schemas";
import { printable } from "../inspect/table";
import { labelOf, markOf } from "./page/labels";

const COLOURS = {
  error: { line: "#c62828", fill: "#fdecea" },
  cycle: { line: "#b45f06", fill: "#fff3dc" },
} as const;

/** Graphviz refuses a quoted string of more than 16 KiB. */
const LONGEST_LABEL = 300;

function shortened(text: string): string {
  const characters = [...printable(text)];
  return characters.slice(0, LONGEST_LABEL).join("") + (characters.length > LONGEST_LABEL ? "…" : "");
}

function labelLines(node: GraphNode): string[] {
  return labelOf(node).filter(Boolean).map(shortened);
}

function idsOf({ nodes }: GraphReport): (id: string) => string {
  const numbers = new Map(nodes.map(({ id }, index) => [id, index]));
  return (id) => `n${numbers.get(id)}`;
}

const isLoose = ({ deferred, stage }: GraphEdge): boolean => deferred || stage === "depends-on";

/** Mermaid reads HTML, Markdown, icons, formulas and directives even inside quotes, but turns #35; into a character. */
function mermaidText(text: string): string {
  // It looks for $$, \n and fa:fa- even after that, so an invisible joiner parts them.
  return text
    .replace(/\$(?=\$)|\\(?=n)|:(?=fa-)/g, "$&\u2060")
    .replace(
      /[^\p{L}\p{N}\p{M} ,./_-]|(?<![\p{L}\p{N}])[_-]|_(?![\p{L}\p{N}])|(?<=^\d+)\.|(?<=direction) /gu,
      (character) => `#${character.codePointAt(0)};`,
    );
}

export function toMermaid(graph: GraphReport): string {
  const idOf = idsOf(graph);
  const nodes = graph.nodes.map((node) => {
    const label = `"${labelLines(node).map(mermaidText).join("<br>") || " "}"`;
    const mark = markOf(node);
    return `${idOf(node.id)}${node.kind === "bean" ? `[${label}]` : `([${label}])`}${mark ? `:::${mark}` : ""}`;
  });
  const edges = graph.edges.map((edge) => {
    const arrow = edge.inCycle ? "==>" : isLoose(edge) ? "-.->" : "-->";
    return `${idOf(edge.from)} ${arrow}|"${mermaidText(shortened(edge.place)) || " "}"| ${idOf(edge.to)}`;
  });
  const styles = Object.entries(COLOURS)
    .filter(([mark]) => graph.nodes.some((node) => markOf(node) === mark))
    .map(([mark, { line, fill }]) => `classDef ${mark} stroke:${line},stroke-width:2px,fill:${fill},color:#000`);
  return `${["flowchart LR", ...nodes, ...edges, ...styles].join("\n  ")}\n`;
}

/** Graphviz reads backslash escapes and HTML entities in a label. */
function dotLabel(lines: readonly string[]): string {
  return `label="${lines.map((line) => line.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")).join("\\n")}"`;
}

export function toDot(graph: GraphReport): string {
  const idOf = idsOf(graph);
  const nodes = graph.nodes.map((node) => {
    const mark = markOf(node);
    const attributes = [dotLabel(labelLines(node))];
    if (node.kind !== "bean") attributes.push(`style="rounded,filled,dashed"`);
    if (mark) attributes.push(`color="${COLOURS[mark].line}"`, `fillcolor="${COLOURS[mark].fill}"`, "penwidth=2");
    return `${idOf(node.id)} [${attributes.join(", ")}];`;
  });
  const edges = graph.edges.map((edge) => {
    const attributes = [dotLabel([shortened(edge.place)])];
    if (isLoose(edge)) attributes.push("style=dashed");
    if (edge.inCycle) attributes.push(`color="${COLOURS.cycle.line}"`, "penwidth=2");
    return `${idOf(edge.from)} -> ${idOf(edge.to)} [${attributes.join(", ")}];`;
  });
  const head = [
    "digraph beans {",
    "rankdir=LR;",
    `node [shape=box, style="rounded,filled", fillcolor=white, fontname=Helvetica, fontsize=11];`,
    "edge [fontname=Helvetica, fontsize=9];",
  ];
  return `${[...head, ...nodes, ...edges].join("\n  ")}\n}\n`;
}
