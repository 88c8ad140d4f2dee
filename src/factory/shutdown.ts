import { callingCreation, type Task } from "./creation";
import type { Engine } from "./engine";
import { Wait, type Steps } from "./steps";
import { destroy, reportTimeout, stopSafely, withinTimeLimit } from "./teardown";

/** The tasks that wait for the code which is running now, and so must not be waited for by it. */
export function callingTasks(): ReadonlySet<Task> {
  return new Set(callingCreation()?.task.lineage());
}

/** Lets the beans that are being created finish or fail, so that they are destroyed in their turn. */
export function* awaitRequests(engine: Engine, except: ReadonlySet<Task>): Steps<void> {
  const active = [...engine.requests.active].filter(([task]) => !except.has(task));
  if (active.length === 0 || (yield* withinTimeLimit(engine, Promise.all(active.map(([, ended]) => ended))))) return;
  for (const [task] of active) {
    const node = engine.requests.active.has(task) && !task.waiting ? task.current?.node : undefined;
    if (node) reportTimeout(engine, `Creating the bean "${node.name}"`, node.definition.position);
  }
}

/** Scoped beans go before the singletons that they use, and work in hand may still create a lazy one. */
export function* closeScopes(engine: Engine): Steps<void> {
  for (const [name, scope] of engine.scopes) {
    if (!scope.close) continue;
    const call = (): unknown => scope.close!();
    yield* stopSafely(engine, { name: `(${name} scope)`, position: undefined }, { label: `method "close"`, call });
  }
}

/** Last to first, and dependents before what they depend on. */
export function* destroySingletons(engine: Engine): Steps<void> {
  // A holder may first use its proxy as it is destroyed.
  for (const record of engine.records()) record.proxyHolders?.forEach((holder) => record.addDependent(holder));
  const disposables = [...engine.disposables].reverse();
  const teardown = destroy(engine, [...engine.unfinished, ...disposables]);
  if (teardown) yield new Wait(teardown);
  for (const record of engine.records()) if (record.ready && !record.given) engine.forget(record);
  engine.answers.clear();
}
