// Making a shared object exactly once, whoever else asks for it meanwhile.
import type { BeanRecord } from "./bean-record";
import { CycleGroup, waitChain, waitFor, type Creation } from "./creation";
import type { Engine } from "./engine";
import { asyncRequired, cycleError } from "./failures";
import type { Steps } from "./steps";
import { methodOf } from "./user-calls";

function earlyReference(engine: Engine, target: Creation, from: Creation): unknown {
  const { name, definition } = target.node!;
  if (!target.early) {
    let value = target.raw!.value;
    for (const processor of definition.infrastructure ? [] : engine.processors.having("getEarlyBeanReference")) {
      value = methodOf(processor, "getEarlyBeanReference")!.call(processor, value, name) ?? value;
    }
    target.early = { value };
    if (!target.task.cycle?.open.size) target.task.cycle = new CycleGroup();
    target.task.cycle.open.add(target);
  }
  from.task.join(target.task.cycle!);
  return target.early.value;
}

function busyElsewhere(name: string): Error {
  return asyncRequired(`The bean "${name}" is still being created asynchronously.`);
}

/** Waits for a creation that is under way. Where that would never end, it is a cycle, and gives the early reference. */
function* joinCreation(engine: Engine, target: Creation, from: Creation): Steps<{ value: unknown } | undefined> {
  const { task } = from;
  const { name } = target.node!;
  const chain = waitChain(target, task);
  if (chain && target.raw) return { value: earlyReference(engine, target, from) };
  if (chain) {
    // Another task in the cycle may be waiting for a bean that can already be handed out.
    const releasable = task.async ? chain.find((other) => other.waiting?.on.raw) : undefined;
    if (!releasable) throw cycleError(from, name, "constructor");
    releasable.waiting!.wake(false);
  }
  if (!task.async) throw busyElsewhere(name);
  const finished = yield* waitFor(target, task);
  return finished || target.done ? undefined : { value: earlyReference(engine, target, from) };
}

/** A bean that was finished inside a cycle may hold one that is not. Only that cycle's own work may see it yet. */
export function* awaitCycle(cycle: CycleGroup, from: Creation, name: string): Steps<void> {
  const { task } = from;
  for (let [open] = cycle.open; open; [open] = cycle.open) {
    const inside = task.cycle?.open === cycle.open && from.node !== undefined;
    if (inside || [...cycle.open].some((one) => waitChain(one, task))) return task.join(cycle);
    if (!task.async) throw busyElsewhere(name);
    if (!(yield* waitFor(open, task))) return task.join(cycle);
  }
}

/** The record's object if it has one or is getting one; otherwise nothing, and the caller is to make it at once. */
export function* existingInstance(
  engine: Engine,
  record: BeanRecord,
  from: Creation,
): Steps<{ value: unknown } | undefined> {
  for (;;) {
    if (record.ready && record.cycle) yield* awaitCycle(record.cycle, from, record.name);
    if (record.ready) return { value: record.instance };
    if (!record.creation) return undefined;
    const early = yield* joinCreation(engine, record.creation, from);
    if (early) return early;
  }
}

export function publish(record: BeanRecord, creation: Creation, instance: unknown): void {
  record.creation = undefined;
  record.instance = instance;
  record.ready = true;
  creation.finish();
  const { cycle } = creation.task;
  record.cycle = cycle?.open.size ? cycle : undefined;
}
