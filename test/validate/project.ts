import fs from "node:fs";
import path from "node:path";
import { REPOSITORY, scratchProject } from "../support/scratch-project";

const SHOP = fs.readFileSync(path.join(REPOSITORY, "fixtures/diagnostics/shop/index.ts"), "utf8");

/** A bean file whose line n + 1 is the nth of these lines. */
export function beans(...lines: string[]) {
  const namespaces = ["context", "util", "aop", "jee", "p"].map(
    (name) => `xmlns:${name}="http://www.springframework.org/schema/${name}"`,
  );
  return [
    `<beans xmlns="http://www.springframework.org/schema/beans" ${namespaces.join(" ")}>`,
    ...lines,
    "</beans>",
  ].join("\n");
}

/** A project with the classes of fixtures/diagnostics, whose module throws if anything loads it. */
export function shopProject(files: Record<string, string | object> = {}) {
  return scratchProject({ "shop/index.ts": `${SHOP}\nthrow new Error("The module was run.");`, ...files });
}
