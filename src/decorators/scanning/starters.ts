// The configuration that an application's direct dependencies offer in their package.json.
import path from "node:path";
import type { Problem } from "../../errors/problem";
import { Projects } from "../../types/finding/projects";
import { ObservedFiles } from "../../types/observed-files";

export interface Offer {
  readonly packageName: string;
  /** As in `class="…"`. */
  readonly name: string;
  /** The package.json that the name is relative to. */
  readonly origin: string;
  readonly manifest: string;
}

export interface Starters {
  readonly offers: Offer[];
  readonly problems: Problem[];
}

function installedManifest({ files }: Projects, packageName: string, from: string): string | undefined {
  for (let folder = from; ; folder = path.dirname(folder)) {
    const manifest = path.join(folder, "node_modules", packageName, "package.json");
    if (files.isFile(manifest)) return files.realPath(manifest);
    if (path.dirname(folder) === folder) return undefined;
  }
}

/** `origin` is the file that switched auto-configuration on. */
export function findStarters(origin: string | undefined): Starters {
  const projects = new Projects(new ObservedFiles());
  const found: Starters = { offers: [], problems: [] };
  const own = projects.nearest("package.json", origin === undefined ? process.cwd() : path.dirname(origin));
  if (own === undefined) {
    const message =
      "Auto-configuration needs the application's package.json, to know its dependencies, and found none.";
    return { offers: [], problems: [{ code: "resource-not-found", message }] };
  }
  const { dependencies, optionalDependencies } = projects.files.readJson(own);
  for (const packageName of Object.keys({ ...Object(dependencies), ...Object(optionalDependencies) }).sort()) {
    const manifest = installedManifest(projects, packageName, path.dirname(own));
    if (manifest === undefined) continue;
    const { autoConfiguration = [] } = Object(projects.files.readJson(manifest).beanwire) as Record<string, unknown>;
    for (const name of [autoConfiguration].flat()) {
      if (typeof name === "string") {
        found.offers.push({ packageName, name, manifest, origin: name.startsWith(".") ? manifest : own });
        continue;
      }
      const message = `"beanwire.autoConfiguration" in the package.json of ${packageName} must list class names, such as "${packageName}#Config".`;
      found.problems.push({ code: "invalid-definition", message });
    }
  }
  return found;
}
