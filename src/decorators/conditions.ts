// The decorators that decide whether a class or a Bean method counts.
import type { Environment } from "../environment/environment";
import type { DefaultListableBeanFactory } from "../factory/default-listable-bean-factory";
import type { Class } from "../types/class-source";
import { inert, type BeanDecorator } from "./decorator";
import { keeping } from "./kept";

export interface ConditionContext {
  readonly environment: Environment;
  /** It holds the definitions that are known so far. No bean should be created from it yet. */
  readonly beanFactory: DefaultListableBeanFactory;
}

export interface Condition {
  matches(context: ConditionContext): boolean;
}

/** Any of these profiles, or expressions such as "prod & !eu". */
export function Profile(..._expressions: (string | readonly string[])[]): BeanDecorator {
  return inert;
}

/** All of these. Validation cannot evaluate them, so prefer the other conditions where one will do. */
export function Conditional(...conditions: (Condition["matches"] | (new () => Condition))[]): BeanDecorator {
  return keeping((kept) => ({ conditions: [...conditions, ...(kept.conditions ?? [])] }));
}

export interface PropertyConditionOptions {
  readonly name?: string | readonly string[];
  readonly prefix?: string;
  /** Compared without regard to case. Unset: any value but "false". */
  readonly havingValue?: string;
  readonly matchIfMissing?: boolean;
}

export function ConditionalOnProperty(
  _name: string | PropertyConditionOptions,
  _options?: PropertyConditionOptions,
): BeanDecorator {
  return inert;
}

export interface BeanConditionOptions {
  readonly name?: string | readonly string[];
  /** Classes or interfaces, named as in `class="…"`. */
  readonly type?: string | readonly string[];
}

/** A bean of each class or name is defined. On a Bean method, the default is its return type. */
export function ConditionalOnBean(..._beans: (Class | string | BeanConditionOptions)[]): BeanDecorator {
  return inert;
}

/** No bean of any of these classes or names is defined. On a Bean method, the default is its return type. */
export function ConditionalOnMissingBean(..._beans: (Class | string | BeanConditionOptions)[]): BeanDecorator {
  return inert;
}

/** Each of these modules can be found from this file: "pg", "./optional", or with an export, "pg#Pool". */
export function ConditionalOnClass(..._modules: string[]): BeanDecorator {
  return inert;
}
