import path from "node:path";
import { pathToFileURL } from "node:url";
import { WARNING_CODES } from "../../errors/codes";
import type { SourcePosition } from "../../errors/position";
import type { Diagnostic } from "../../validate/diagnostic";
import { toDiagnostic } from "../../validate/report";
import { fullMessage, printableJson } from "./formats";
import { portablePath, repositoryRoot, type Outcome } from "./outcome";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const ROOT = "SRCROOT";

/** A URL may hold a few characters that a URI may not. */
function fileUri(file: string, paths: path.PlatformPath = path): string {
  return pathToFileURL(file, { windows: paths.sep === "\\" }).href.replace(/[[\]|^]/g, encodeURIComponent);
}

export function artifactLocation(file: string, root: string, paths: path.PlatformPath = path): object {
  const relative = portablePath(file, root, paths);
  if (paths.isAbsolute(relative)) return { uri: fileUri(file, paths) };
  return { uri: relative.split("/").map(encodeURIComponent).join("/"), uriBaseId: ROOT };
}

function physicalLocation({ file, line, column, endLine, endColumn }: SourcePosition): object {
  return {
    artifactLocation: artifactLocation(file, repositoryRoot()),
    region: { startLine: line, startColumn: column, endLine, endColumn },
  };
}

/** In a SARIF message, "{0}" is a placeholder and "[text](target)" a link. */
export function plainText(text: string, inLink = false): string {
  const unlinked = inLink || text.includes("](") ? text.replace(/[\\[\]]/g, "\\$&") : text;
  return unlinked.replace(/[{}]/g, "$&$&");
}

/** GitHub shows a related place only where the message links to it. */
function resultText(diagnostic: Diagnostic): string {
  const links = diagnostic.related.map(({ message }, id) => `[${plainText(message, true)}](${id})`);
  return [plainText(fullMessage(diagnostic)), ...links].join("\n");
}

function ruleFor(id: string): object {
  const title = id[0]!.toUpperCase() + id.slice(1).replaceAll("-", " ");
  const level = WARNING_CODES.some((code) => code === id) ? "warning" : "error";
  const effect = level === "error" ? "a mistake in the wiring" : "the application may start, but not as was meant";
  // GitHub requires all three texts.
  return {
    id,
    shortDescription: { text: title },
    fullDescription: { text: `${title}: ${effect}.` },
    help: { text: `See "${id}" in beanwire's docs/diagnostics.md.` },
    defaultConfiguration: { level },
  };
}

export function asSarif({ entries, report }: Outcome): string {
  const { version } = require("../../../package.json") as { version: string };
  const diagnostics = entries.map(toDiagnostic);
  const codes = [...new Set(diagnostics.map(({ code }) => code))];
  const rules = codes.map(ruleFor);
  const results = diagnostics.map((diagnostic) => ({
    ruleId: diagnostic.code,
    ruleIndex: codes.indexOf(diagnostic.code),
    level: diagnostic.severity,
    message: { text: resultText(diagnostic) },
    locations: [{ physicalLocation: physicalLocation(diagnostic) }],
    relatedLocations: diagnostic.related.map((place, id) => ({
      id,
      physicalLocation: physicalLocation(place),
      message: { text: plainText(place.message) },
    })),
  }));
  const notifications = Array.from(report.notes, (note) => ({ level: "note", message: { text: plainText(note) } }));
  const run = {
    tool: { driver: { name: "beanwire", version, rules } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
    originalUriBaseIds: { [ROOT]: { uri: fileUri(path.join(repositoryRoot(), path.sep)) } },
    columnKind: "utf16CodeUnits",
    results,
  };
  return printableJson({ $schema: SCHEMA, version: "2.1.0", runs: [run] });
}
