import path from "node:path";
import { pathToFileURL } from "node:url";
import { WARNING_CODES } from "../../errors/codes";
import type { SourcePosition } from "../../errors/position";
import { toDiagnostic } from "../../validate/report";
import { fullMessage } from "./formats";
import { portablePath, repositoryRoot, type Outcome } from "./outcome";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const ROOT = "SRCROOT";

/** A URL may hold a few characters that a URI may not. */
function fileUri(file: string): string {
  return pathToFileURL(file).href.replace(/[[\]|^]/g, encodeURIComponent);
}

function artifactLocation(file: string): object {
  const relative = portablePath(file, repositoryRoot());
  if (path.isAbsolute(relative)) return { uri: fileUri(file) };
  return { uri: relative.split("/").map(encodeURIComponent).join("/"), uriBaseId: ROOT };
}

function physicalLocation({ file, line, column, endLine, endColumn }: SourcePosition): object {
  return {
    artifactLocation: artifactLocation(file),
    region: { startLine: line, startColumn: column, endLine, endColumn },
  };
}

/** In SARIF, "[text](target)" in a message is a link, unless its brackets are escaped. */
function plainMessage(text: string): { text: string } {
  return { text: text.replace(/\[([^[\]]*)\](?=\()/g, "\\[$1\\]") };
}

export function asSarif({ entries, report }: Outcome): string {
  const { version } = require("../../../package.json") as { version: string };
  const diagnostics = entries.map(toDiagnostic);
  const codes = [...new Set(diagnostics.map(({ code }) => code))];
  const rules = codes.map((id) => ({
    id,
    shortDescription: { text: id[0]!.toUpperCase() + id.slice(1).replaceAll("-", " ") },
    help: { text: `See "${id}" in beanwire's docs/diagnostics.md.` },
    defaultConfiguration: { level: WARNING_CODES.some((code) => code === id) ? "warning" : "error" },
  }));
  const results = diagnostics.map((diagnostic) => ({
    ruleId: diagnostic.code,
    ruleIndex: codes.indexOf(diagnostic.code),
    level: diagnostic.severity,
    message: plainMessage(fullMessage(diagnostic)),
    locations: [{ physicalLocation: physicalLocation(diagnostic) }],
    relatedLocations: diagnostic.related.map((place, id) => ({
      id,
      physicalLocation: physicalLocation(place),
      message: plainMessage(place.message),
    })),
  }));
  const notifications = Array.from(report.notes, (note) => ({ level: "note", message: plainMessage(note) }));
  const run = {
    tool: { driver: { name: "beanwire", version, rules } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
    originalUriBaseIds: { [ROOT]: { uri: fileUri(path.join(repositoryRoot(), path.sep)) } },
    columnKind: "utf16CodeUnits",
    results,
  };
  return JSON.stringify({ $schema: SCHEMA, version: "2.1.0", runs: [run] }, undefined, 2);
}
