import fs from "node:fs";
import path from "node:path";
import { REPOSITORY, scratchProject } from "../support/scratch-project";

export function shopProject() {
  const project = scratchProject({});
  fs.cpSync(path.join(REPOSITORY, "fixtures/inspect/shop"), project.root, { recursive: true });
  return project;
}
