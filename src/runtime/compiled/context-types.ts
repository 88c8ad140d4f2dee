import type { ApplicationContext } from "../../context/application-context";
import type { ContextOptions } from "../../context/options";
import type { BeanType } from "../../factory/bean-type";

/** A compiled context imports its modules itself, so it takes no `importer`. */
export type CompiledContextOptions = Omit<ContextOptions, "importer">;

/** Any string that is computed, but no literal other than a bean's name. */
type ComputedName<Name, Beans> = Name & (string extends Name ? unknown : keyof Beans);

/** A string, once the caller has stated `T`. */
type NameWith<T> = [T] extends [never] ? never : string;

/** `T`, in a form that TypeScript does not infer from where the result goes. NoInfer would need version 5.4. */
type Stated<T> = [T][T extends unknown ? 0 : never];

/** A context whose look-ups are typed by `Beans`, which maps each name to the type of its bean. */
export interface CompiledContext<Beans> extends ApplicationContext {
  getBean<Name extends keyof Beans>(name: Name): Beans[Name];
  getBean<T>(type: BeanType<T>, ...args: unknown[]): T;
  getBean<T>(name: string, type: BeanType<T>): T;
  getBean<Name extends keyof Beans>(name: Name, ...args: unknown[]): Beans[Name];
  getBean<T = never>(name: NameWith<Stated<T>>, ...args: unknown[]): Stated<T>;
  getBean<Name extends string>(name: ComputedName<Name, Beans>, ...args: unknown[]): unknown;

  getBeanAsync<Name extends keyof Beans>(name: Name): Promise<Beans[Name]>;
  getBeanAsync<T>(type: BeanType<T>, ...args: unknown[]): Promise<T>;
  getBeanAsync<T>(name: string, type: BeanType<T>): Promise<T>;
  getBeanAsync<Name extends keyof Beans>(name: Name, ...args: unknown[]): Promise<Beans[Name]>;
  getBeanAsync<T = never>(name: NameWith<Stated<T>>, ...args: unknown[]): Promise<Stated<T>>;
  getBeanAsync<Name extends string>(name: ComputedName<Name, Beans>, ...args: unknown[]): Promise<unknown>;
}
