import type { DefinitionHost } from "../definitions/host";
import type { Environment } from "../environment/environment";
import { exceptionFor } from "../errors/exceptions";
import { describeThrown } from "../errors/format";
import { BeanFactory } from "../factory/bean-factory";
import { callingCreation, type Creation, type Task } from "../factory/creation";
import { DefaultListableBeanFactory } from "../factory/default-listable-bean-factory";
import { contextClosed } from "../factory/failures";
import { awaitRequests, callingTasks, closeScopes, destroySingletons } from "../factory/shutdown";
import { drive, Wait, type Steps } from "../factory/steps";
import { stopSafely } from "../factory/teardown";
import { methodOf } from "../factory/user-calls";
import type { MessageSource } from "../helpers/message-source";
import { saveCompiledCode } from "../resources/preload";
import { ContextClosedEvent, ContextRefreshedEvent, ContextStartedEvent, ContextStoppedEvent } from "./events";
import type { ApplicationEventPublisher, ApplicationListener } from "./events";
import { startLifecycleBeans, stopLifecycleBeans } from "./lifecycle-beans";
import { Listeners, type Delivery } from "./listeners";
import { fallbackMessageSource, MESSAGE_SOURCE } from "./messages";
import type { ContextOptions } from "./options";
import { processDefinitions, type ProcessorGuard } from "./processor-beans";
import { addShutdownHook, removeShutdownHook } from "./shutdown-hook";
import { startBeans } from "./start-beans";

type Arguments = readonly unknown[] | null;
type Locale = string | Intl.Locale | null;

/** A bean factory with a start and an end, post-processor beans, placeholders, events and messages. */
export abstract class ApplicationContext
  extends BeanFactory
  implements ApplicationEventPublisher, MessageSource, AsyncDisposable
{
  readonly #factory: DefaultListableBeanFactory;
  readonly #listeners: Listeners;
  readonly #parent: ApplicationContext | undefined;
  readonly #concurrency: number;
  readonly #load: (host: DefinitionHost) => void;
  #status: "new" | "starting" | "active" | "ended" = "new";
  #closing: Promise<void> | undefined;

  /** @internal `load` registers the definitions. The subclass checks the options and starts the context. */
  constructor(load: (host: DefinitionHost) => void, { concurrency = 1, refresh: _, ...options }: ContextOptions) {
    const factory = new DefaultListableBeanFactory(options);
    super(factory.engine);
    const { engine } = factory;
    this.#factory = factory;
    this.#load = load;
    this.#concurrency = concurrency;
    this.#parent = options.parent instanceof ApplicationContext ? options.parent : undefined;
    this.#listeners = new Listeners(engine);
    engine.aware.push(
      ["setEnvironment", engine.host.environment],
      ["setApplicationEventPublisher", this],
      ["setMessageSource", this],
      ["setApplicationContext", this],
    );
    engine.provide(this, "ApplicationContext", "ApplicationEventPublisher", "MessageSource");
    engine.provide(engine.host.environment, "Environment");
    engine.onFinished = (bean, node): void => {
      if (methodOf(bean, "onApplicationEvent")) this.#listeners.add(bean, node);
    };
  }

  /** @internal */
  get listeners(): Listeners {
    return this.#listeners;
  }

  /** Starts a context that was made with `refresh: false`. A failed start destroys what it had started. */
  refresh(): void {
    this.engine.requests.run((from) => this.#refresh(from));
  }

  async refreshAsync(): Promise<void> {
    await this.engine.requests.runAsync((from) => this.#refresh(from));
  }

  /** @internal Like `refreshAsync`, but it gives a promise only if something was awaited. */
  refreshEagerly(): Promise<unknown> | undefined {
    const outcome = this.engine.requests.runEagerly((from) => this.#refresh(from));
    return outcome instanceof Promise ? outcome : undefined;
  }

  /** @internal All that comes before the first ordinary bean. `validate` does this much and no more. */
  *prepareDefinitions(from: Creation, guard?: ProcessorGuard): Steps<void> {
    const { engine } = this;
    const { environment } = engine.host;
    this.#load(engine.host);
    engine.supplySingleton("environment", () => environment);
    engine.supplySingleton("systemProperties", () => environment.systemProperties);
    engine.supplySingleton("systemEnvironment", () => environment.systemEnvironment);
    yield* processDefinitions(this.#factory, from, guard);
    engine.supplySingleton(MESSAGE_SOURCE, () => fallbackMessageSource(this.#parent));
  }

  /** Whether it has started and not begun to close. */
  isActive(): boolean {
    return this.#status === "active" && !this.#closing;
  }

  getBeanFactory(): DefaultListableBeanFactory {
    return this.#factory;
  }

  getEnvironment(): Environment {
    return this.engine.host.environment;
  }

  getParent(): ApplicationContext | undefined {
    return this.#parent;
  }

  getMessage(code: string, args?: Arguments, locale?: Locale): string;
  getMessage(code: string, args: Arguments | undefined, defaultMessage: string, locale: Locale | undefined): string;
  getMessage(...args: [string, ...unknown[]]): string {
    return this.getBean<MessageSource>(MESSAGE_SOURCE).getMessage(...(args as [string]));
  }

  /** A function hears every event. */
  addApplicationListener(listener: ApplicationListener<never> | ((event: unknown) => unknown)): void {
    this.#listeners.add(listener);
  }

  removeApplicationListener(listener: ApplicationListener<never> | ((event: unknown) => unknown)): void {
    this.#listeners.remove(listener);
  }

  publishEvent(event: unknown): void {
    this.engine.requests.run((from) => this.#publish(event, from));
  }

  async publishEventAsync(event: unknown): Promise<void> {
    await this.engine.requests.runAsync((from) => this.#publish(event, from));
  }

  /** Starts every Lifecycle bean that is not running, whether or not it starts by itself. */
  async start(): Promise<void> {
    await this.engine.requests.runAsync((from) => startLifecycleBeans(this.engine, from, false));
    await this.publishEventAsync(new ContextStartedEvent(this));
  }

  /** Stops the Lifecycle beans, and leaves the context open. */
  async stop(): Promise<void> {
    await drive(stopLifecycleBeans(this.engine));
    await this.publishEventAsync(new ContextStoppedEvent(this));
  }

  /** Closes the context on SIGINT or SIGTERM, or when the process has nothing left to do. */
  registerShutdownHook(): void {
    if (!this.#closing && this.#status !== "ended") addShutdownHook(this);
  }

  /**
   * Stops and destroys the beans, dependents first. Callbacks that are synchronous, up to the first that is not, have
   * run when it returns. It never rejects: each failure goes to `onWarning`, and closing goes on.
   */
  close(): Promise<void> {
    if (this.#closing) return this.#closing;
    const callers = callingTasks();
    if (this.#status === "starting" && callingCreation()) {
      // A bean asks for this in mid-start. The start ends at the next bean and releases them all in order.
      this.engine.state = "closing";
      return Promise.resolve();
    }
    let settle!: (outcome: unknown) => void;
    this.#closing = new Promise<unknown>((resolve) => (settle = resolve)).then(() => removeShutdownHook(this));
    settle(drive(this.#close(callers)));
    return this.#closing;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  *#refresh(from: Creation): Steps<void> {
    const { engine } = this;
    if (engine.state !== "open") throw contextClosed();
    if (this.#status !== "new") {
      throw exceptionFor({
        code: "invalid-options",
        message: "A context starts only once. Close it and create another.",
      });
    }
    this.#status = "starting";
    try {
      yield* this.prepareDefinitions(from);
      yield* startBeans(engine, from, {
        listeners: this.#listeners,
        messages: this.#parent,
        concurrency: this.#concurrency,
      });
      if (engine.state !== "open") throw contextClosed();
      this.#status = "active";
      saveCompiledCode();
      yield* this.#publish(new ContextRefreshedEvent(this), from);
    } catch (error) {
      const releasing = drive(this.#release(new Set([from.task, ...callingTasks()])));
      if (releasing instanceof Promise && from.task.async) yield new Wait(releasing);
      else if (releasing instanceof Promise) this.#closing ??= releasing.then(() => undefined);
      removeShutdownHook(this);
      throw error;
    }
  }

  *#publish(event: unknown, from: Creation): Steps<void> {
    yield* this.#listeners.publish(event, from);
    if (this.#parent?.isActive()) yield* this.#parent.#publish(event, from);
  }

  *#close(callers: ReadonlySet<Task>): Steps<void> {
    const { engine } = this;
    if (this.#status === "active") yield* this.#announceClosing(new ContextClosedEvent(this));
    if (this.#status === "starting") {
      engine.state = "closing";
      // The start fails at its next bean, and releases what it had started.
      yield* awaitRequests(engine, callers);
      if (this.#status === "starting") yield* this.#release(new Set(engine.requests.active.keys()));
    }
    if (this.#status !== "ended") yield* this.#release(callers);
  }

  /** No listener's failure keeps the others from hearing it. */
  *#announceClosing(event: ContextClosedEvent): Steps<void> {
    const { engine } = this;
    let deliveries: Delivery[] = [];
    try {
      deliveries = engine.requests.run((from) => this.#listeners.deliveries(event, from));
    } catch (cause) {
      const message = `A listener for ContextClosedEvent could not be created: ${describeThrown(cause)}`;
      engine.host.problems.warn({ code: "close-failed", message, cause });
    }
    for (const { name, position, listener, method } of deliveries) {
      const call = (): unknown => method.call(listener, event);
      yield* stopSafely(engine, { name, position }, { label: "listener for ContextClosedEvent", call });
    }
    if (this.#parent?.isActive()) yield* this.#parent.#announceClosing(event);
  }

  *#release(callers: ReadonlySet<Task>): Steps<void> {
    const { engine } = this;
    this.#status = "ended";
    yield* stopLifecycleBeans(engine);
    yield* closeScopes(engine);
    if (engine.state === "open") engine.state = "closing";
    yield* awaitRequests(engine, callers);
    yield* destroySingletons(engine);
    engine.state = "closed";
    engine.answers.clear();
  }
}
