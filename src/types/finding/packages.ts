import { createRequire } from "node:module";
import path from "node:path";
import { lazyRequire } from "../lazy-require";
import type { Projects } from "./projects";

function byRequire(specifier: string, folder: string): string | undefined {
  try {
    const file = createRequire(path.join(folder, "beans.js")).resolve(specifier);
    return path.isAbsolute(file) ? file : undefined;
  } catch {
    return undefined;
  }
}

function manifestOf(name: string, folder: string, projects: Projects): string | undefined {
  const own = projects.nearest("package.json", folder);
  if (own !== undefined && projects.files.readJson(own).name === name) return own;
  for (let current = folder; ; current = path.dirname(current)) {
    const manifest = path.join(current, "node_modules", name, "package.json");
    if (projects.files.isFile(manifest)) return manifest;
    if (path.dirname(current) === current) return undefined;
  }
}

/** What `import` finds through a package's `exports`. Node offers no synchronous way to ask that for another folder. */
export function resolveByImport(specifier: string, folder: string, projects: Projects): string | undefined {
  const [, name, subpath = ""] = /^((?:@[^/]+\/)?[^/]+)(?:\/(.*))?$/.exec(specifier) ?? [];
  const manifest = name && manifestOf(name, folder, projects);
  if (!manifest) return undefined;
  const { resolveExports } = lazyRequire<typeof import("resolve-pkg-maps")>("resolve-pkg-maps");
  const exports = projects.files.readJson(manifest).exports as Parameters<typeof resolveExports>[0] | undefined;
  if (!exports) return undefined;
  try {
    const file = resolveExports(exports, subpath, ["node", "import", "module-sync"])
      .map((target) => path.join(path.dirname(manifest), target))
      .find((target) => projects.files.isFile(target));
    return file && projects.files.realPath(file);
  } catch {
    return undefined; // The subpath is not exported.
  }
}

/** A package may have one build for `import` and one for `require`; `esm` says which of them the user's code gets. */
export function resolvePackage(
  specifier: string,
  folder: string,
  esm: boolean,
  projects: Projects,
): string | undefined {
  if (esm) return resolveByImport(specifier, folder, projects) ?? byRequire(specifier, folder);
  return byRequire(specifier, folder) ?? resolveByImport(specifier, folder, projects);
}
