// Destroying beans: dependents first, past any failure, and never waiting for ever.
import { describeThrown } from "../errors/format";
import { maskValue } from "../errors/secrets";
import { dependentsFirst, type BeanRecord } from "./bean-record";
import type { Disposal, StopCall } from "./disposal";
import type { Engine } from "./engine";
import { drive, isThenable, Wait, type Steps } from "./steps";

/** False where the time ran out. */
export function* withinTimeLimit(engine: Engine, promise: PromiseLike<unknown>): Steps<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const timeLimit = new Promise<boolean>((resolve) => {
    if (engine.closeTimeout !== Infinity) timer = setTimeout(resolve, engine.closeTimeout, false);
  });
  try {
    return (yield new Wait(Promise.race([promise.then(() => true), timeLimit]))) as boolean;
  } finally {
    clearTimeout(timer);
  }
}

export function reportTimeout(engine: Engine, what: string, position?: Disposal["position"]): void {
  const message = `${what} did not finish within ${engine.closeTimeout} ms, so closing went on without it. The option closeTimeout sets this limit.`;
  engine.host.problems.warn({ code: "close-timeout", message, position });
}

/** Reports a failure instead of throwing it, so that the other beans still get their turn. */
export function* stopSafely(
  engine: Engine,
  { name, position }: Omit<Disposal, "calls">,
  { label, call }: StopCall,
): Steps<void> {
  engine.onStage?.(name, "begin");
  try {
    const result = call();
    if (isThenable(result) && !(yield* withinTimeLimit(engine, Promise.resolve(result)))) {
      reportTimeout(engine, `The ${label} of the bean "${name}"`, position);
    }
    engine.onStage?.(name, label.replace(/^method |"/g, ""));
  } catch (cause) {
    // A server that never listened, or that its owner has closed, is already as closed as we want it.
    if ((cause as { code?: unknown } | undefined)?.code === "ERR_SERVER_NOT_RUNNING") return;
    const message = `The bean "${name}" failed in its ${label}: ${maskValue(describeThrown(cause))}`;
    engine.host.problems.warn({ code: "close-failed", message, position, cause });
  }
}

export function* dispose(engine: Engine, disposal: Disposal): Steps<void> {
  for (const call of disposal.calls) yield* stopSafely(engine, disposal, call);
}

/** Runs a disposal outside any request. */
export function disposeNow(engine: Engine, disposal: Disposal | undefined): Promise<void> | undefined {
  const outcome = disposal && drive(dispose(engine, disposal));
  return outcome instanceof Promise ? outcome.then(() => undefined) : undefined;
}

function* destroyRecord(engine: Engine, record: BeanRecord): Steps<void> {
  const { disposal } = record;
  record.disposal = undefined;
  engine.disposables.delete(record);
  if (record.ready && !record.given) engine.forget(record);
  if (disposal) yield* dispose(engine, disposal);
}

function* destroyInOrder(engine: Engine, order: readonly BeanRecord[]): Steps<void> {
  // What unfinished work depends on must wait for it; everything else goes now.
  const busy = new Map(order.flatMap((record) => (record.busy ? [[record, record.busy] as const] : [])));
  const later = new Set<BeanRecord>();
  for (const record of order) {
    const held = busy.size > 0 && (busy.has(record) || [...(record.dependents ?? [])].some((one) => later.has(one)));
    if (held) later.add(record);
    else yield* destroyRecord(engine, record);
  }
  for (const record of later) {
    const work = busy.get(record);
    if (work && !(yield* withinTimeLimit(engine, work))) reportTimeout(engine, `The bean "${record.name}"`);
    yield* destroyRecord(engine, record);
  }
}

/** Destroys these beans and whatever depends on them. What is left when this returns is in the engine's `unfinished`. */
export function destroy(engine: Engine, roots: Iterable<BeanRecord>): Promise<unknown> | undefined {
  const order = dependentsFirst(roots);
  const outcome = drive(destroyInOrder(engine, order));
  return outcome instanceof Promise ? engine.keepBusy(order, outcome) : undefined;
}
