import fs from "node:fs";
import { REPOSITORY, scratchProject } from "../support/scratch-project";

export const CLI = "node_modules/beanwire/bin/beanwire.js";

/** A user's project in which this checkout is installed as beanwire. */
export function projectWithBeanwire(files: Record<string, string | object>) {
  const project = scratchProject(files);
  fs.mkdirSync(project.file("node_modules"), { recursive: true });
  fs.symlinkSync(REPOSITORY, project.file("node_modules/beanwire"), "junction");
  return project;
}
