import { constants } from "node:os";
import { ClassPathXmlApplicationContext } from "../../context/xml-application-context";
import type { BeansException } from "../../errors/exceptions";
import { displayPath } from "../../errors/format";
import { INTERNAL } from "../../factory/options";
import type { RunFlags } from "../commands/run";
import { describeError, EXIT_FAILED, plural, reportError, say } from "../output";
import type { Setup } from "../shared";
import { callMethod, formatResult, parseCall } from "./calls";
import { loadNamespaceHandlers } from "./namespace-handlers";
import { stageTracer } from "./trace";

const MOST_NAMES_SHOWN = 10;
const DRAIN_POLL_MS = 100;
const LONGEST_DRAIN_MS = 10_000;

const countActive = (kind: RegExp): number => process.getActiveResourcesInfo().filter((name) => kind.test(name)).length;
const listeningServers = (): number => countActive(/^(TCP|Pipe)ServerWrap$/);

function announce({ engine }: ClassPathXmlApplicationContext, locations: readonly string[], began: number): void {
  const names = [...engine.host.registry.definitions]
    .filter(([name, { infrastructure }]) => !infrastructure && engine.existingRecord(name)?.ready)
    .map(([name]) => name);
  const shown = names.slice(0, MOST_NAMES_SHOWN).join(", ") + (names.length > MOST_NAMES_SHOWN ? ", …" : "");
  const profiles = engine.host.environment.getActiveProfiles();
  const under = profiles.length > 0 ? ` under ${profiles.join(", ")}` : "";
  const files = locations.map((location) => displayPath(location)).join(", ");
  say(
    `Started ${plural(names.length, "bean")} from ${files}${under} in ${Math.round(performance.now() - began)} ms${shown && `: ${shown}`}`,
  );
}

/** Something that no bean closed, such as a timer, must not keep the process up. Connections get a while to finish. */
function exitOnceDrained(): void {
  const deadline = Date.now() + LONGEST_DRAIN_MS;
  setInterval(() => {
    const writing = process.stdout.writableLength + process.stderr.writableLength > 0;
    if (!writing && (countActive(/^(TCPSocketWrap|FSReq\w+)$/) === 0 || Date.now() > deadline)) process.exit();
  }, DRAIN_POLL_MS).unref();
}

/** Settles when the application is to end: it has nothing left to do, a signal came, or it crashed. */
function ending(verbose: boolean): Promise<"idle" | "stopped"> {
  return new Promise((resolve) => {
    let signalled = false;
    const stop = (signal: NodeJS.Signals): void => {
      if (signalled) process.exit(128 + constants.signals[signal]);
      signalled = true;
      say(`Stopping on ${signal}. Send it again to exit at once.`);
      resolve("stopped");
    };
    process.on("SIGINT", stop).on("SIGTERM", stop);
    process.once("beforeExit", () => resolve("idle"));
    process.on("uncaughtException", (error) => {
      reportError(error, verbose);
      resolve("stopped");
    });
    // Under --watch the supervisor asks for the end by closing the channel, which also works on Windows.
    if (process.env.BEANWIRE_SUPERVISED && process.channel) {
      delete process.env.BEANWIRE_SUPERVISED;
      process.once("disconnect", () => resolve("stopped"));
      process.channel.unref();
    }
  });
}

export async function runApplication({ locations, options, config }: Setup, flags: RunFlags): Promise<void> {
  const began = performance.now();
  const verbose = flags.verbose ?? false;
  const call = flags.call && parseCall(flags.call);
  const onWarning = (warning: BeansException): void => {
    say(describeError(warning, verbose));
    if (warning.code === "close-failed" || warning.code === "close-timeout") process.exitCode = EXIT_FAILED;
  };
  const context = new ClassPathXmlApplicationContext(locations, {
    ...options,
    namespaceHandlers: await loadNamespaceHandlers(config, options.classpath ?? []),
    concurrency: flags.concurrency,
    closeTimeout: flags.closeTimeout,
    refresh: false,
    onWarning,
    [INTERNAL]: { onStage: flags.trace ? stageTracer() : undefined },
  });
  const ended = ending(verbose);
  let closing = false;

  /** True where the application is to stay up. */
  async function work(): Promise<boolean> {
    await context.refreshAsync();
    announce(context, locations, began);
    const servers = listeningServers();
    const print = (value: unknown, mask: boolean): void => void process.stdout.write(formatResult(value, mask));
    for (const name of flags.get ?? []) print(await context.getBeanAsync(name), true);
    if (call) print(await callMethod(context, call), false);
    // A call that starts a server is the start of the work, not its end.
    return !(call ?? flags.get) || listeningServers() > servers;
  }

  const working = work().catch((error: unknown) => {
    if (!closing || (error as BeansException | undefined)?.code !== "context-closed") reportError(error, verbose);
    return false;
  });
  const first = await Promise.race([working, ended]);
  if (first === true) await ended;
  if (first === "idle") {
    const waiting = [...context.engine.requests.active.keys()].findLast((task) => task.current?.node)?.current?.node;
    say(
      `error: ${waiting ? `The bean "${waiting.name}"` : "The call"} waits for a promise that nothing is left to settle.`,
    );
    process.exitCode = EXIT_FAILED;
    context.engine.requests.active.clear();
  }
  closing = true;
  await context.close();
  exitOnceDrained();
}
