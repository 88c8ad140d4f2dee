import type { ApplicationContext } from "./application-context";

/** A base for events, though any object can be published. */
export class ApplicationEvent<S = unknown> {
  readonly timestamp: number = Date.now();

  constructor(readonly source: S) {}

  getSource(): S {
    return this.source;
  }
}

export abstract class ApplicationContextEvent extends ApplicationEvent<ApplicationContext> {
  getApplicationContext(): ApplicationContext {
    return this.source;
  }
}

/** Every singleton exists and the Lifecycle beans have started. */
export class ContextRefreshedEvent extends ApplicationContextEvent {}

/** `start()` was called. */
export class ContextStartedEvent extends ApplicationContextEvent {}

/** `stop()` was called. */
export class ContextStoppedEvent extends ApplicationContextEvent {}

/** Closing has begun; every bean still works. */
export class ContextClosedEvent extends ApplicationContextEvent {}

/** Hears the events that the declared type of its parameter admits. */
export interface ApplicationListener<E = unknown> {
  onApplicationEvent(event: E): unknown;
}

export interface ApplicationEventPublisher {
  /** Calls the listeners in order, and does not wait for asynchronous ones. */
  publishEvent(event: unknown): void;
  /** Awaits each listener before it calls the next. */
  publishEventAsync(event: unknown): Promise<void>;
}
