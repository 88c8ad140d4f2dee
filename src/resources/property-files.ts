import path from "node:path";
import { exceptionFor } from "../errors/exceptions";
import { decodeText } from "./decode";
import { parseProperties } from "./properties";
import type { PropertyEntries } from "./property-table";
import type { ResourceLoader } from "./resource-loader";

export type PropertyFormat = "properties" | "YAML" | "JSON" | "env" | "XML";

/** Any other name is read as .properties, as in Spring. */
export function propertyFormatOf(file: string): PropertyFormat {
  const name = path.basename(file).toLowerCase();
  if (/\.ya?ml$/.test(name)) return "YAML";
  if (name.endsWith(".json")) return "JSON";
  if (name.endsWith(".xml")) return "XML";
  return /\.env$|^\.env\.(?!properties$)/.test(name) ? "env" : "properties";
}

/** The entries of a .properties, YAML, JSON or .env file. */
export function readPropertyFile(resources: ResourceLoader, file: string, encoding?: string): PropertyEntries {
  const bytes = resources.read(file);
  const format = propertyFormatOf(file);
  if (format === "properties") return parseProperties(decodeText(bytes, file, encoding));
  if (format === "XML") {
    const message = "Java's XML format for properties is not read. Use a .properties, YAML, JSON or .env file.";
    throw exceptionFor({ code: "malformed-properties", message, position: { file, line: 1, column: 1 } });
  }
  // Only .properties files have ISO-8859-1 as their tradition.
  const source = decodeText(bytes, file, encoding || "UTF-8");
  if (format === "env") return (require("./dotenv") as typeof import("./dotenv")).parseDotenv(source);
  return (require("./yaml") as typeof import("./yaml")).parseTree(source, resources.limits, format);
}
