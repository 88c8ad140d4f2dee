import type { BeanRecord } from "./bean-record";
import { beginAsyncTask, callingCreation, Creation, endAsyncTask, Task } from "./creation";
import { awaitCycle } from "./singletons";
import { drive, type Outcome, type Steps } from "./steps";

export type Request<T> = (from: Creation) => Steps<T>;

/** The two drivers: each call into the container runs as a task, which either may await or may not. */
export class Requests {
  /** The asynchronous ones that have not ended. */
  readonly active = new Map<Task, Promise<unknown>>();

  /** `holder` comes to depend on the beans that the request resolves. */
  run<T>(request: Request<T>, holder?: BeanRecord): T {
    const root = begin(false, callingCreation(), holder);
    try {
      return (drive(request(root), root.task) as Outcome<T>).value;
    } finally {
      end(root);
    }
  }

  /** `independent`: it runs beside the request that started it, which is not taken to be waiting for it. */
  async runAsync<T>(request: Request<T>, holder?: BeanRecord, independent = false): Promise<Outcome<T>> {
    return this.runEagerly(request, holder, independent);
  }

  /** It may await, but gives a promise only if it did. Until then, a failure is thrown directly. */
  runEagerly<T>(request: Request<T>, holder?: BeanRecord, independent = false): Outcome<T> | Promise<Outcome<T>> {
    const root = begin(true, independent ? undefined : callingCreation(), holder);
    let ended!: () => void;
    this.active.set(root.task, new Promise<void>((resolve) => (ended = resolve)));
    beginAsyncTask();
    const finish = (): void => {
      end(root);
      endAsyncTask();
      this.active.delete(root.task);
      ended();
    };
    let outcome: Outcome<T> | Promise<Outcome<T>> | undefined;
    try {
      outcome = drive(whole(request, root), root.task);
      return outcome instanceof Promise ? outcome.finally(finish) : outcome;
    } finally {
      if (!(outcome instanceof Promise)) finish();
    }
  }
}

function begin(async: boolean, parent: Creation | undefined, holder: BeanRecord | undefined): Creation {
  const task = new Task(async, parent);
  return (task.current = new Creation(task, parent, undefined, holder));
}

function end(root: Creation): void {
  root.task.end();
  root.finish();
}

/** The result may hold a bean that another task has yet to finish. */
function* whole<T>(request: Request<T>, root: Creation): Steps<T> {
  const result = (yield request(root)) as T;
  if (root.task.cycle) yield* awaitCycle(root.task.cycle, root, "");
  return result;
}
