import type { BeanDefinition } from "../definitions/bean-definition";
import type { DefinitionHost } from "../definitions/host";
import { exceptionFor } from "../errors/exceptions";
import { BeanFactory } from "./bean-factory";
import { converterOf, type Converter } from "./converter";
import { Engine } from "./engine";
import { checkOptions, FACTORY_OPTION_RULES, type FactoryOptions } from "./options";
import type { BeanPostProcessor } from "./post-processors";
import { preInstantiate } from "./pre-instantiate";
import type { Scope } from "./scope";
import { awaitRequests, callingTasks, closeScopes, destroySingletons } from "./shutdown";
import { drive, type Steps } from "./steps";
import { destroy } from "./teardown";

/** Holds definitions and makes their beans. A context adds post-processor beans, placeholders and events to it. */
export class DefaultListableBeanFactory extends BeanFactory {
  /** @internal Once set, handing out a definition does not count as changing it. */
  frozen = false;

  constructor(options: FactoryOptions = {}) {
    checkOptions(options, FACTORY_OPTION_RULES);
    super(new Engine(options));
    const { engine } = this;
    engine.aware.push(["setBeanFactory", this]);
    engine.provide(this, "BeanFactory", "DefaultListableBeanFactory");
    engine.host.registry.onChange = (name) => {
      // A bean that was made from the old definition must not outlive it.
      const record = name === undefined ? undefined : engine.existingRecord(name);
      if (record?.ready && !record.given) void destroy(engine, [record]);
      engine.answers.clear();
    };
  }

  /** @internal */
  get host(): DefinitionHost {
    return this.engine.host;
  }

  registerBeanDefinition(name: string, definition: BeanDefinition): void {
    this.host.registry.register(name, definition);
  }

  removeBeanDefinition(name: string): void {
    this.host.registry.remove(name);
  }

  /** As it was registered, without its parent's settings. Change it before the bean is first created. */
  getBeanDefinition(name: string): BeanDefinition {
    if (!this.frozen) this.host.registry.touch();
    return this.host.registry.require(name);
  }

  registerAlias(name: string, alias: string): void {
    this.host.registry.registerAlias(name, alias);
  }

  /** Adds a ready-made object. It gets no callbacks and is not destroyed. */
  registerSingleton(name: string, object: unknown): void {
    if (this.engine.existingRecord(name)?.ready && !this.engine.isOverridden(name)) {
      throw exceptionFor({ code: "duplicate-bean", message: `There is already a singleton named "${name}".` });
    }
    this.engine.registerSingleton(name, object);
  }

  registerScope(name: string, scope: Scope): void {
    if (name === "singleton" || name === "prototype") {
      throw exceptionFor({ code: "invalid-options", message: `The scope "${name}" cannot be replaced.` });
    }
    this.engine.scopes.set(name, scope);
  }

  addBeanPostProcessor(processor: BeanPostProcessor): void {
    this.engine.processors.add(processor);
    this.engine.answers.clear();
  }

  /** The declared types of its `convert` method say which conversion it makes. */
  addConverter(converter: Converter<never, unknown>): void {
    this.engine.wiring.converters.push(converterOf(this.engine.classes, converter));
    this.host.registry.touch();
  }

  setAllowBeanDefinitionOverriding(allow: boolean): void {
    this.host.registry.allowOverriding = allow;
  }

  preInstantiateSingletons(): void {
    const { engine } = this;
    engine.checkOverrides();
    engine.requests.run((from) => preInstantiate(engine, from));
  }

  /** Synchronous callbacks have run when it returns, unless an asynchronous one came before them. */
  async destroySingletons(): Promise<void> {
    const { engine } = this;
    const callers = callingTasks();
    function* steps(): Steps<void> {
      yield* closeScopes(engine);
      const { state } = engine;
      if (state === "open") engine.state = "closing";
      yield* awaitRequests(engine, callers);
      yield* destroySingletons(engine);
      if (state === "open") engine.state = state;
    }
    await drive(steps());
  }
}
