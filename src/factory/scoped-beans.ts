import { SCOPED_TARGET_PREFIX } from "../definitions/registry";
import { exceptionFor } from "../errors/exceptions";
import type { Problem } from "../errors/problem";
import { didYouMean } from "../errors/suggest";
import type { BeanNode } from "../wiring/plan";
import type { BeanRecord } from "./bean-record";
import { Creation, Task, waitChain, waitFor } from "./creation";
import type { Engine } from "./engine";
import { asyncRequired, blame, cycleError } from "./failures";
import { createBean } from "./lifecycle";
import { WEB_SCOPES, type Scope } from "./scope";
import { drive, type Outcome, type Steps } from "./steps";

let makeWebScope: ((engine: Engine, name: string) => Scope) | undefined;

/** beanwire/web calls this, so that its middleware serves every context without being told of them. */
export function supplyWebScopes(make: NonNullable<typeof makeWebScope>): void {
  makeWebScope = make;
}

function scopeNamed(engine: Engine, name: string): Scope | undefined {
  if (makeWebScope && !engine.scopes.has(name) && WEB_SCOPES.includes(name))
    engine.scopes.set(name, makeWebScope(engine, name));
  return engine.scopes.get(name);
}

/** What a scope holds for a bean whose creation had to wait, since a scope knows nothing of promises. */
class PendingBean {
  outcome: Outcome<unknown> | undefined;

  constructor(readonly creation: Creation) {}
}

export function unknownScope({ name, definition }: BeanNode, registered: Iterable<string>): Problem {
  const { scope = "", position } = definition;
  const suggestion = didYouMean(scope, ["singleton", "prototype", ...WEB_SCOPES, ...registered]);
  return {
    code: "unknown-scope",
    message: `The scope "${scope}" of the bean "${name}" is not registered.${suggestion}`,
    position,
  };
}

export function inactiveScope(scope: string, name: string): Problem {
  const proxied = name.startsWith(SCOPED_TARGET_PREFIX);
  const shown = proxied ? name.slice(SCOPED_TARGET_PREFIX.length) : name;
  const advice = proxied
    ? ""
    : `, and give it <aop:scoped-proxy/> or @Scope("${scope}", { proxy: true }) where a singleton holds it`;
  const message = `The bean "${shown}" has ${scope} scope, but no ${scope} is active here. Use it only under the middleware of beanwire/web${advice}.`;
  return { code: "scope-inactive", message };
}

/** The scope calls this, so it cannot be part of the asking task's steps and runs as a task beneath it. */
function createInScope(
  engine: Engine,
  scope: Scope,
  node: BeanNode,
  from: Creation,
  args: readonly unknown[] | undefined,
): unknown {
  const task = new Task(from.task.async, from);
  const creation = new Creation(task, from, node, engine.record(node.name));
  const pending = new PendingBean(creation);
  let suspended = false;
  function* steps(): Steps<void> {
    try {
      pending.outcome = { value: yield createBean(engine, creation, args) };
      creation.finish();
    } catch (error) {
      if (suspended) scope.remove(node.name);
      creation.finish({ error });
    } finally {
      task.end();
    }
  }
  suspended = drive(steps(), task) instanceof Promise;
  if (suspended) return pending;
  if (creation.failure) throw creation.failure.error;
  return pending.outcome!.value;
}

export function* obtainScoped(
  engine: Engine,
  node: BeanNode,
  record: BeanRecord,
  from: Creation,
  args: readonly unknown[] | undefined,
): Steps {
  const { name, definition } = node;
  const { task } = from;
  const scopeName = definition.scope!;
  const scope = scopeNamed(engine, scopeName);
  if (!scope && WEB_SCOPES.includes(scopeName)) throw exceptionFor(inactiveScope(scopeName, name));
  if (!scope) throw exceptionFor(unknownScope(node, engine.scopes.keys()));
  if (!task.beginUnshared(record)) throw cycleError(from, name, "unshared");
  try {
    const getObject = (): unknown => createInScope(engine, scope, node, from, args);
    let held: unknown;
    try {
      // Callable too, since a function is what JavaScript programmers expect of a factory.
      held = scope.get(name, Object.assign(getObject, { getObject }));
    } catch (error) {
      const asking = new Creation(task, from, node, record);
      asking.at("scope", scopeName, from.position);
      throw blame(asking, error);
    }
    if (!(held instanceof PendingBean)) return held;
    const { creation } = held;
    if (!creation.done && waitChain(creation, task)) throw cycleError(from, name, "unshared");
    if (!creation.done && !task.async) throw asyncRequired(`The bean "${name}" is still being created asynchronously.`);
    while (!creation.done) yield* waitFor(creation, task);
    if (creation.failure) throw creation.failure.error;
    return held.outcome!.value;
  } finally {
    task.endUnshared(record);
  }
}
