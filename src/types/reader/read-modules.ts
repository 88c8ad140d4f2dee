// The way into the reader. Only this folder loads TypeScript, and only a miss in the cache loads this folder.
import path from "node:path";
import { isOwnFile } from "../finding/own-package";
import { isInPackage } from "../finding/paths";
import { Projects } from "../finding/projects";
import type { ModuleRequest, Reading } from "../module-model";
import type { ObservedFiles } from "../observed-files";
import { nodeTypes, projectTypes } from "./ambient-types";
import { ModuleResolver } from "./module-resolver";
import { createProgram } from "./program";
import { ProgramReader, type MissingTypes } from "./program-reader";

class MoreFilesNeeded extends Error {}

/** Starts with no ambient types, and starts again with Node's, then the project's, if a type turns out to need them. */
export function readModules(requests: readonly ModuleRequest[], files: ObservedFiles): Reading {
  const projects = new Projects(files);
  const resolver = new ModuleResolver(projects);
  const places = requests.map(({ module, from }) => from ?? path.dirname(module));
  const folders = [...new Set(places)].filter((folder) => !isInPackage(folder) && !isOwnFile(folder));
  const stages = [() => nodeTypes(folders, resolver), () => projectTypes(folders, projects, resolver)];
  const ambient: string[] = [];
  let stage = 0;

  /** Whether any of the first `count` stages had files left to add. */
  const widen = (count: number): boolean => {
    const before = ambient.length;
    while (stage < count && ambient.length === before) ambient.push(...stages[stage++]!());
    return ambient.length > before;
  };
  const missing: MissingTypes = (kind) => {
    if (widen(kind === "node" ? 1 : stages.length)) throw new MoreFilesNeeded();
  };

  if (requests.some(({ module }) => module.startsWith("node:"))) widen(1);
  for (;;) {
    try {
      const reading = new ProgramReader(createProgram(requests, ambient, projects, resolver), missing).read(requests);
      return { ...reading, brokenTsconfigs: [...resolver.brokenTsconfigs.values()] };
    } catch (error) {
      if (!(error instanceof MoreFilesNeeded)) throw error;
    }
  }
}
