import type { BeanNode, BeanPlan } from "../wiring/plan";
import type { Engine } from "./engine";

/** Stands for one of Spring's helper factory beans, so that its product gets no callbacks. */
export class ValueFactoryBean {
  readonly #value: unknown;
  readonly #readAgain: (() => unknown) | undefined;
  #given = false;

  constructor(engine: Engine, { definition }: BeanNode, { instantiation }: BeanPlan, value: unknown) {
    this.#value = value;
    // As in Spring, a field or a property path is read anew for each use, since it may have changed.
    const changes = definition.value?.kind === "path" || definition.value?.kind === "constant";
    if (changes && instantiation.kind === "value")
      this.#readAgain = () => engine.resolveLater(instantiation.value, undefined);
  }

  getObject(): unknown {
    if (this.#given && this.#readAgain) return this.#readAgain();
    this.#given = true;
    return this.#value;
  }

  getObjectType(): undefined {
    return undefined;
  }

  isSingleton(): boolean {
    return !this.#readAgain;
  }
}
