// `run --watch`: the application runs in a child process, since a module that has been loaded cannot be loaded anew.
import { fork, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { displayPath, formatProblem } from "../../errors/format";
import type { ProjectClasses } from "../../types/project-classes";
import { analyze } from "../../validate/analysis";
import type { RunFlags } from "../commands/run";
import { say, UsageError } from "../output";
import { setUp } from "../shared";
import { watchFiles, type Watcher } from "../watch";

/** Says what is wrong, if anything, and points the watcher at the files that were read. */
function isValid(files: readonly string[], flags: RunFlags, watcher: Watcher): boolean {
  const { locations, options, config } = setUp(files, flags);
  const { errors, host, wiring } = analyze(locations, {
    ...options,
    declaredScopes: config.scopes,
    declaredNamespaces: Object.keys(config.namespaceHandlers ?? {}),
  });
  const sources = (wiring.classes as ProjectClasses).sourceFiles();
  watcher.update([...host.resources.filesRead, ...sources, ...(config.file ? [config.file] : [])], options.classpath);
  const blocking = errors.filter(({ code }) => (config.rules?.[code as never] ?? "error") === "error");
  for (const problem of blocking) say(formatProblem(problem));
  return blocking.length === 0;
}

class Supervisor {
  #child: ChildProcess | undefined;
  #turn: Promise<void> = Promise.resolve();
  #ending = false;
  #stopping = false;
  readonly #watcher = watchFiles((file) => this.#enqueue(() => this.#reload(file)));

  constructor(
    private readonly files: readonly string[],
    private readonly flags: RunFlags,
  ) {}

  begin(): void {
    if (isValid(this.files, this.flags, this.#watcher)) this.#start();
    else say("Waiting for a change.");
    process.on("SIGINT", () => this.#end()).on("SIGTERM", () => this.#end());
  }

  #enqueue(action: () => Promise<void>): void {
    this.#turn = this.#turn.then(action);
  }

  async #reload(changed: string): Promise<void> {
    if (this.#ending) return;
    say(`${displayPath(changed)} changed.`);
    let valid = false;
    try {
      valid = isValid(this.files, this.flags, this.#watcher);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      say(`error: ${error.message}`);
    }
    if (!valid) return say(this.#child ? "The application keeps running as it was." : "Waiting for a change.");
    await this.#stop();
    if (!this.#ending) this.#start();
  }

  #start(): void {
    const [script = "", ...args] = process.argv.slice(1);
    const child = fork(script, args.toSpliced(args.indexOf("--watch"), 1), {
      env: { ...process.env, BEANWIRE_SUPERVISED: "1" },
    });
    this.#child = child;
    child.once("exit", (code) => {
      this.#child = undefined;
      if (!this.#stopping) say(`${code === 0 ? "Finished" : "Failed"}. Waiting for a change.`);
    });
  }

  async #stop(): Promise<void> {
    const child = this.#child;
    if (!child) return;
    this.#stopping = true;
    const exited = once(child, "exit");
    if (child.connected) child.disconnect();
    await exited;
    this.#stopping = false;
  }

  #end(): void {
    if (this.#ending) {
      this.#child?.kill("SIGKILL");
      process.exit(1);
    }
    this.#ending = true;
    this.#watcher.close();
    this.#enqueue(() => this.#stop());
  }
}

export function runAndWatch(files: readonly string[], flags: RunFlags): void {
  new Supervisor(files, flags).begin();
}
