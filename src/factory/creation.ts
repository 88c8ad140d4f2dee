// Who is creating what, and who waits for whom. This is what tells a cycle from a bean that another request is making.
import type { AsyncLocalStorage } from "node:async_hooks";
import type { SourcePosition } from "../errors/position";
import type { BeanNode } from "../wiring/plan";
import type { BeanRecord } from "./bean-record";
import { runningOwner, Wait, type Steps } from "./steps";

/** Beans that were handed to each other before all of them were finished. */
export class CycleGroup {
  readonly #open = new Set<Creation>();
  #mergedInto: CycleGroup | undefined;

  /** The creations that gave out an early reference and are still under way. */
  get open(): Set<Creation> {
    return this.#mergedInto?.open ?? this.#open;
  }

  absorb(other: CycleGroup): void {
    const { open } = other;
    if (open === this.open) return;
    for (const creation of open) this.open.add(creation);
    let root: CycleGroup = other;
    while (root.#mergedInto) root = root.#mergedInto;
    root.#mergedInto = this;
  }
}

/** One request to the container, which creates beans one after another. */
export class Task {
  current: Creation | undefined;
  cycle: CycleGroup | undefined;
  waiting: { readonly on: Creation; readonly wake: (finished: boolean) => void } | undefined;
  /** Requests that its callbacks made, which it is taken to be waiting for. */
  children: Set<Task> | undefined;
  #unshared: Set<BeanRecord> | undefined;

  constructor(
    readonly async: boolean,
    /** The creation whose callback made this request. */
    readonly parent: Creation | undefined,
  ) {
    if (parent) (parent.task.children ??= new Set()).add(this);
  }

  end(): void {
    this.parent?.task.children?.delete(this);
  }

  /** This task and those that wait for it. */
  *lineage(): Generator<Task> {
    yield this;
    for (let at = this.parent; at && !at.done; at = at.task.parent) yield at.task;
  }

  /** Notes that a bean which is no singleton is being made. False where it already is. */
  beginUnshared(record: BeanRecord): boolean {
    if (this.#unshared?.has(record)) return false;
    if (this.parent) for (const task of this.lineage()) if (task.#unshared?.has(record)) return false;
    (this.#unshared ??= new Set()).add(record);
    return true;
  }

  endUnshared(record: BeanRecord): void {
    this.#unshared?.delete(record);
  }

  /** Whatever this task finishes from now on may hold a half-built bean of that cycle. */
  join(cycle: CycleGroup): void {
    for (const task of this.lineage()) {
      if (task.cycle?.open.size) cycle.absorb(task.cycle);
      task.cycle = cycle;
    }
  }
}

/** One bean in the making, or with no node, the request itself. */
export class Creation {
  /** The object as constructed, once a cycle may be given it. */
  raw: { readonly value: unknown } | undefined;
  /** What a cycle was given. */
  early: { readonly value: unknown } | undefined;
  /** The bean turned out to have no callback of any kind. */
  plain = false;
  done = false;
  failure: { readonly error: unknown } | undefined;
  /** What the user's code is being asked to do, for an error's message and position. */
  stage = "";
  member: string | undefined;
  position: SourcePosition | undefined;
  /** Set while only depends-on is being followed: the beans of that unbroken chain. */
  dependsOnChain: Set<BeanRecord> | undefined;
  #waiters: Set<Task> | undefined;

  constructor(
    readonly task: Task,
    readonly parent: Creation | undefined,
    readonly node: BeanNode | undefined,
    readonly record: BeanRecord | undefined,
  ) {}

  at(stage: string, member?: string, position?: SourcePosition): void {
    this.stage = stage;
    this.member = member;
    this.position = position;
  }

  finish(failure?: { readonly error: unknown }): void {
    this.done = true;
    this.failure = failure;
    if (this.early) this.task.cycle?.open.delete(this);
    for (const task of this.#waiters ?? []) if (task.waiting?.on === this) task.waiting.wake(true);
  }

  addWaiter(task: Task): void {
    (this.#waiters ??= new Set()).add(task);
  }
}

/** The names of the beans that led to a creation, outermost first. */
export function pathTo(creation: Creation | undefined): string[] {
  const names: string[] = [];
  for (let at = creation; at; at = at.parent) if (at.node) names.push(at.node.name);
  return names.reverse();
}

/** The tasks through which `target` waits for `task`, or nothing where it can finish without it. */
export function waitChain(target: Creation, task: Task): Task[] | undefined {
  const cameFrom = new Map<Task, Task | undefined>([[target.task, undefined]]);
  for (const [at] of cameFrom) {
    if (at === task) {
      const chain: Task[] = [];
      for (let link: Task | undefined = at; link; link = cameFrom.get(link)) chain.push(link);
      return chain;
    }
    const awaited = [...(at.children ?? [])].filter((child) => !child.parent?.done);
    if (at.waiting) awaited.push(at.waiting.on.task);
    for (const next of awaited) if (!cameFrom.has(next)) cameFrom.set(next, at);
  }
  return undefined;
}

/** False where the wait was called off to break a cycle. The creation's failure is the waiter's too. */
export function* waitFor(target: Creation, task: Task): Steps<boolean> {
  const finished = yield new Wait(
    new Promise<boolean>((resolve) => {
      const wake = (outcome: boolean): void => {
        task.waiting = undefined;
        resolve(outcome);
      };
      task.waiting = { on: target, wake };
      target.addWaiter(task);
    }),
  );
  if (target.failure) throw target.failure.error;
  return finished as boolean;
}

/** Follows a callback across its awaits. It slows every promise down, so it is on only while something is created. */
let callers: AsyncLocalStorage<Creation> | undefined;
let asyncTasks = 0;

export function beginAsyncTask(): void {
  asyncTasks++;
}

export function endAsyncTask(): void {
  if (--asyncTasks === 0) callers?.disable();
}

/** Calls the user's code so that a request which it makes later, after an await, is known to come from it. */
export function callFor(creation: Creation, method: unknown, self: unknown, args: readonly unknown[]): unknown {
  const call = (): unknown => Reflect.apply(method as () => unknown, self, args);
  if (!creation.task.async) return call();
  callers ??= new (require("node:async_hooks") as typeof import("node:async_hooks")).AsyncLocalStorage();
  return callers.run(creation, call);
}

/** The creation, if any, from whose callback the container is being called. */
export function callingCreation(): Creation | undefined {
  const creation = (runningOwner() as Task | undefined)?.current ?? callers?.getStore();
  return creation?.done ? undefined : creation;
}
