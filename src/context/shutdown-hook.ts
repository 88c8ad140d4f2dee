interface Closeable {
  close(): Promise<void>;
}

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** One set of listeners serves every context, however many there are. */
const hooked = new Set<Closeable>();

function unlisten(): void {
  for (const signal of SIGNALS) process.off(signal, onSignal);
  process.off("beforeExit", onIdle);
}

/** Last to first, so that a child context goes before its parent. */
async function closeAll(): Promise<void> {
  unlisten();
  for (const context of [...hooked].reverse()) await context.close();
}

function onIdle(): void {
  void closeAll();
}

/** With our listeners gone, a second signal ends the process at once. */
function onSignal(signal: NodeJS.Signals): void {
  const handledByOthers = process.listenerCount(signal) > 1;
  void closeAll().then(() => {
    if (!handledByOthers) process.kill(process.pid, signal);
  });
}

export function addShutdownHook(context: Closeable): void {
  unlisten();
  hooked.add(context);
  for (const signal of SIGNALS) process.on(signal, onSignal);
  process.on("beforeExit", onIdle);
}

export function removeShutdownHook(context: Closeable): void {
  if (hooked.delete(context) && hooked.size === 0) unlisten();
}
