import fs from "node:fs";
import path from "node:path";
import { REPOSITORY, scratchProject } from "../support/scratch-project";

export const MODES = [
  ["standard", false],
  ["experimental", true],
] as const;

export function tsconfig(experimentalDecorators: boolean, more = {}) {
  const compilerOptions = { target: "es2022", module: "node20", strict: true, skipLibCheck: true, types: ["node"] };
  return {
    compilerOptions: { ...compilerOptions, rootDir: "src", outDir: "dist", experimentalDecorators, ...more },
    include: ["src"],
  };
}

export function linkBeanwire(project) {
  fs.mkdirSync(project.file("node_modules"), { recursive: true });
  fs.symlinkSync(REPOSITORY, project.file("node_modules/beanwire"), "junction");
}

/** A scratch project that has beanwire installed, and starts as a copy of a fixture if one is named. */
export function decoratedProject(files: Record<string, string | object>, fixture?: string) {
  const project = scratchProject({ "tsconfig.json": tsconfig(false), ...files });
  linkBeanwire(project);
  if (fixture) fs.cpSync(path.join(REPOSITORY, "fixtures/decorators", fixture), project.root, { recursive: true });
  return project;
}

export function beansFile(body: string) {
  const spring = "http://www.springframework.org/schema";
  return `<beans xmlns="${spring}/beans" xmlns:context="${spring}/context">\n${body}\n</beans>`;
}
