import type { MutablePropertyValues } from "../definitions/bean-definition";
import type { Class } from "../types/class-source";
import { methodOf } from "./user-calls";

/**
 * Sees each bean as it is made. Any of these methods makes a bean a post-processor. Where one gives a bean,
 * returning nothing keeps the bean as it is. All but getEarlyBeanReference may be async under `create()`.
 */
export interface BeanPostProcessor {
  /** An object returned here is the bean, and only postProcessAfterInitialization follows. */
  postProcessBeforeInstantiation?(beanClass: Class, beanName: string): unknown;
  /** Return false to leave the bean's properties unset. */
  postProcessAfterInstantiation?(bean: unknown, beanName: string): unknown;
  /** Changes to `properties` apply to this one instance. */
  postProcessProperties?(properties: MutablePropertyValues, bean: unknown, beanName: string): unknown;
  /** What the other beans of a cycle are given before this one is finished. */
  getEarlyBeanReference?(bean: unknown, beanName: string): unknown;
  postProcessBeforeInitialization?(bean: unknown, beanName: string): unknown;
  postProcessAfterInitialization?(bean: unknown, beanName: string): unknown;
  postProcessBeforeDestruction?(bean: unknown, beanName: string): unknown;
}

/** postProcessPropertyValues is the older name of postProcessProperties, with one more parameter. */
export const POST_PROCESSOR_METHODS = [
  "postProcessBeforeInstantiation",
  "postProcessAfterInstantiation",
  "postProcessProperties",
  "postProcessPropertyValues",
  "getEarlyBeanReference",
  "postProcessBeforeInitialization",
  "postProcessAfterInitialization",
  "postProcessBeforeDestruction",
] as const;

export type PostProcessorMethod = (typeof POST_PROCESSOR_METHODS)[number];

const NONE: readonly object[] = [];

/** A factory's post-processors, in order, by the methods that they have. */
export class PostProcessors {
  #all: object[] = [];
  #byMethod = new Map<PostProcessorMethod, object[]>();

  get count(): number {
    return this.#all.length;
  }

  /** One that is added again moves to the end. */
  add(processor: object): void {
    this.#all = [...this.#all.filter((other) => other !== processor), processor];
    this.#byMethod = new Map(
      POST_PROCESSOR_METHODS.map((name) => [name, this.#all.filter((one) => methodOf(one, name))]),
    );
  }

  having(method: PostProcessorMethod): readonly object[] {
    return this.#byMethod.get(method) ?? NONE;
  }
}
