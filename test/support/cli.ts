import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { environmentFor, REPOSITORY } from "./scratch-project";

export const BIN = path.join(REPOSITORY, "bin/beanwire.js");

function optionsFor(project: { root: string; cache: string }, env = {}) {
  return { cwd: project.root, env: environmentFor(project.cache, env) };
}

/** Runs the command to its end. */
export function beanwire(project, args: string[], env = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    ...optionsFor(project, env),
    encoding: "utf8",
    timeout: 100_000,
  });
  return { status, stdout, stderr };
}

const running = new Set<ReturnType<typeof spawn>>();
afterEach(() => running.forEach((child) => child.kill("SIGKILL")));

/** Starts node, for a test that talks to it while it runs. */
export function startNode(project, args: string[]) {
  const child = spawn(process.execPath, args, optionsFor(project));
  running.add(child);
  const exited = once(child, "close").then(([status, signal]) => (running.delete(child), status ?? signal));
  let output = "";
  let read = 0;
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  /** The next match in what it prints, on either stream. */
  async function next(pattern: RegExp) {
    for (;;) {
      const match = pattern.exec(output.slice(read));
      if (match) return ((read += match.index + match[0].length), match);
      if (!running.has(child)) throw new Error(`It ended without printing ${pattern}:\n${output}`);
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  }
  return { child, exited, next, output: () => output };
}
