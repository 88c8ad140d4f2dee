import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const REPOSITORY = path.resolve(__dirname, "..", "..");
export const TSX = path.join(REPOSITORY, "node_modules/tsx/dist/cli.mjs");
export const TSC = path.join(REPOSITORY, "node_modules/typescript/bin/tsc");

const made: string[] = [];

afterAll(() => {
  for (const folder of made) fs.rmSync(folder, { recursive: true, force: true });
});

/** For a process of a project's: with its own cache, and with nothing that says it runs under jest. */
export function environmentFor(cache: string, env = {}) {
  const { JEST_WORKER_ID, NODE_OPTIONS, ...inherited } = process.env;
  return { ...inherited, BEANWIRE_CACHE_DIR: cache, ...env };
}

/** A user's project in a temporary folder, with a cache of its own. It sees our packages, as those of a folder above. */
export function scratchProject(files: Record<string, string | object>) {
  const outer = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "beanwire-test-")));
  made.push(outer);
  fs.symlinkSync(path.join(REPOSITORY, "node_modules"), path.join(outer, "node_modules"), "junction");
  const root = path.join(outer, "app");
  const cache = path.join(outer, "cache");
  const file = (name: string) => path.join(root, name);
  const write = (more: Record<string, string | object>) => {
    for (const [name, content] of Object.entries(more)) {
      fs.mkdirSync(path.dirname(file(name)), { recursive: true });
      fs.writeFileSync(file(name), typeof content === "string" ? content : JSON.stringify(content));
    }
  };
  /** Runs node there, and gives its output if it succeeds. */
  const node = (args: string[], env: Record<string, string> = {}) => {
    const options = { cwd: root, env: environmentFor(cache, env), timeout: 100_000 };
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { ...options, encoding: "utf8" });
    if (status !== 0) throw new Error(`node ${args.join(" ")} ended with ${status}:\n${stdout}\n${stderr}`);
    return { stdout, stderr };
  };
  const json = (args: string[], env?: Record<string, string>) => JSON.parse(node(args, env).stdout);
  write({ "package.json": {}, ...files });
  return { root, cache, file, write, node, json };
}
