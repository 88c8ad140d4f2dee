import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { buildSync } from "esbuild";
import { REPOSITORY, scratchProject, TSC } from "../support/scratch-project";

const CLI = path.join(REPOSITORY, "bin/beanwire.js");
const deployments: string[] = [];

afterAll(() => {
  for (const folder of deployments) fs.rmSync(folder, { recursive: true, force: true });
});

export const TSCONFIG = {
  compilerOptions: {
    target: "es2022",
    module: "nodenext",
    strict: true,
    skipLibCheck: true,
    types: ["node"],
    rootDir: "src",
    outDir: "dist",
  },
  include: ["src"],
};

export function beansXml(body: string) {
  const namespaces = ["context", "util", "aop", "tx", "p", "c"].map(
    (name) => `xmlns:${name}="http://www.springframework.org/schema/${name}"`,
  );
  return `<beans xmlns="http://www.springframework.org/schema/beans" ${namespaces.join(" ")}>\n${body}\n</beans>\n`;
}

/** A user's project that has beanwire installed. */
export function userProject(files: Record<string, string | object>) {
  const project = scratchProject(files);
  fs.mkdirSync(project.file("node_modules"), { recursive: true });
  fs.symlinkSync(REPOSITORY, project.file("node_modules/beanwire"), "junction");
  const attempt = (args: string[], env: Record<string, string> = {}) => {
    const options = { cwd: project.root, env: { ...process.env, BEANWIRE_CACHE_DIR: project.cache, ...env } };
    return spawnSync(process.execPath, args, { ...options, encoding: "utf8" });
  };
  return {
    ...project,
    read: (name: string) => fs.readFileSync(project.file(name), "utf8"),
    has: (name: string) => fs.existsSync(project.file(name)),
    compile: (args: string[], env?: Record<string, string>) => project.node([CLI, "compile", ...args], env).stderr,
    tryCompile: (args: string[]) => attempt([CLI, "compile", ...args]),
    tsc: (...args: string[]) => project.node([TSC, ...args]),

    /** One minified file in a folder with no node_modules in or above it. */
    bundle(entry: string, format: "cjs" | "esm", beside: Record<string, string> = {}) {
      const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "beanwire-bundle-")));
      deployments.push(folder);
      const outfile = path.join(folder, format === "esm" ? "app.mjs" : "app.cjs");
      const settings = {
        bundle: true,
        minify: true,
        platform: "node",
        target: "node20",
        metafile: true,
        logLevel: "silent",
      } as const;
      const { metafile, warnings } = buildSync({ ...settings, entryPoints: [project.file(entry)], outfile, format });
      for (const [name, text] of Object.entries(beside)) {
        fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
        fs.writeFileSync(path.join(folder, name), text);
      }
      const run = (env: Record<string, string> = {}) => {
        const options = { cwd: os.tmpdir(), env, encoding: "utf8" } as const;
        const { status, stdout, stderr } = spawnSync(process.execPath, [outfile], options);
        if (status !== 0) throw new Error(stderr.slice(-2000));
        return JSON.parse(stdout);
      };
      return { run, warnings, inputs: Object.keys(metafile.inputs), bytes: fs.statSync(outfile).size };
    },
  };
}
