// Runs the scheduled tasks from the start of a context to its close.
import { describeThrown } from "../../errors/format";
import { maskValue } from "../../errors/secrets";
import type { DefaultListableBeanFactory } from "../../factory/default-listable-bean-factory";
import type { Call } from "../advisor";
import { readTasks, type Task } from "./tasks";

/** setTimeout fires at once for anything longer. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** The next run is planned only when the last has ended, so a task never overlaps itself. */
class Schedule {
  running: Promise<void> | undefined;
  #active = false;
  #timer: NodeJS.Timeout | undefined;
  #bean: Record<string, Call> | undefined;

  constructor(
    private readonly task: Task,
    private readonly factory: DefaultListableBeanFactory,
  ) {}

  start(): void {
    this.#active = true;
    if (!this.running) this.#waitUntil(this.task.trigger.next(undefined));
  }

  stop(): void {
    this.#active = false;
    clearTimeout(this.#timer);
  }

  #waitUntil(due: number | undefined): void {
    if (!this.#active || due === undefined) return;
    const { trigger } = this.task;
    const fire = (): void => {
      if (trigger.now() < due) return this.#waitUntil(due);
      this.running = this.#run().then(() => {
        this.running = undefined;
        this.#waitUntil(trigger.next(due));
      });
    };
    this.#timer = setTimeout(fire, Math.min(Math.max(Math.ceil(due - trigger.now()), 0), LONGEST_TIMER));
  }

  async #run(): Promise<void> {
    const { beanName, method, position } = this.task;
    try {
      this.#bean ??= await this.factory.getBeanAsync<Record<string, Call>>(beanName);
      if (this.#active) await this.#bean[method]!();
    } catch (cause) {
      const message = `The scheduled task ${beanName}.${method} failed, and will run again: ${maskValue(describeThrown(cause))}`;
      this.factory.host.problems.warn({ code: "task-failed", message, position, cause });
    }
  }
}

/** A Lifecycle bean of the last phase: it starts after every other and stops before them. */
export class TaskRunner {
  #factory: DefaultListableBeanFactory | undefined;
  #schedules: Schedule[] = [];
  #running = false;

  setBeanFactory(factory: object): void {
    this.#factory = factory as DefaultListableBeanFactory;
  }

  afterPropertiesSet(): void {
    const factory = this.#factory!;
    this.#schedules = readTasks(factory.engine.wiring).map((task) => new Schedule(task, factory));
  }

  isAutoStartup(): boolean {
    return true;
  }

  getPhase(): number {
    return Number.MAX_SAFE_INTEGER;
  }

  isRunning(): boolean {
    return this.#running;
  }

  start(): void {
    this.#running = true;
    for (const schedule of this.#schedules) schedule.start();
  }

  /** Waits for the runs that are under way. With none, a synchronous close stays synchronous. */
  stop(): Promise<unknown> | undefined {
    this.#running = false;
    for (const schedule of this.#schedules) schedule.stop();
    const runs = this.#schedules.flatMap(({ running }) => running ?? []);
    return runs.length > 0 ? Promise.all(runs) : undefined;
  }
}

/** `<task:scheduled>`. Its settings are read from its definition. */
export class ScheduledTask {
  targetBeanName?: string;
  schedulerBeanName?: string;
  method?: string;
  cron?: string;
  zone?: string;
  fixedDelay?: string;
  fixedRate?: string;
  initialDelay?: string;
}

/** `<task:scheduler>`. Node has one thread, so there is nothing to set. */
export class TaskScheduler {}
