import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describeThrown, displayPath } from "../../errors/format";
import type { GraphFlags, GraphFormat } from "../commands/graph";
import { analyzeFiles, tellErrors } from "../inspect/analyze-files";
import type { GraphReport } from "../inspect/schemas";
import { EXIT_FAILED, plural, say, UsageError } from "../output";
import { setUp } from "../shared";
import { buildGraph } from "./build-graph";
import { toDot, toMermaid } from "./diagram-text";
import { toHtml } from "./html";

const RENDERERS: Readonly<Record<GraphFormat, (graph: GraphReport, title: string) => string>> = {
  mermaid: toMermaid,
  dot: toDot,
  json: (graph) => `${JSON.stringify(graph, null, 2)}\n`,
  html: toHtml,
};

const FORMATS_BY_EXTENSION = new Map<string, GraphFormat>([
  [".mmd", "mermaid"],
  [".mermaid", "mermaid"],
  [".dot", "dot"],
  [".gv", "dot"],
  [".json", "json"],
  [".html", "html"],
  [".htm", "html"],
]);

/** Mermaid's default `maxEdges` and `maxTextSize`. */
const MERMAID_EDGES = 500;
const MERMAID_CHARACTERS = 50_000;

function chooseFormat({ format, out }: GraphFlags): GraphFormat {
  const extension = path.extname(out ?? "").toLowerCase();
  if (extension === ".xml") throw new UsageError(`--out would overwrite "${out}" with a graph. Name another file.`);
  const chosen = format ?? (out === undefined ? "mermaid" : FORMATS_BY_EXTENSION.get(extension));
  if (chosen) return chosen;
  throw new UsageError(`The name "${out}" tells no format. Add --format, or end it in .html, .mmd, .dot or .json.`);
}

function save(file: string, text: string, { nodes }: GraphReport): void {
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text);
    say(`Wrote a graph of ${plural(nodes.length, "bean")} to ${displayPath(file)}`);
  } catch (error) {
    say(`error: Cannot write ${displayPath(file)}: ${describeThrown(error)}`);
    process.exitCode = EXIT_FAILED;
  }
}

export function graph(files: readonly string[], flags: GraphFlags): void {
  const format = chooseFormat(flags);
  const setup = setUp(files, flags);
  const inspection = analyzeFiles(setup, flags);
  const report = buildGraph(inspection);
  const text = RENDERERS[format](report, setup.locations.map((location) => displayPath(location)).join(", "));
  if (flags.out === undefined) process.stdout.write(text);
  // A file that could not be read must not cost the graph that was there.
  else if (report.nodes.length === 0 && report.errors.length > 0) say(`No bean was read, so nothing was written.`);
  else save(path.resolve(flags.out), text, report);
  if (format === "mermaid" && (report.edges.length > MERMAID_EDGES || text.length > MERMAID_CHARACTERS)) {
    say("This graph is larger than Mermaid draws by default. --format html has room for it.");
  }
  tellErrors(inspection);
}
