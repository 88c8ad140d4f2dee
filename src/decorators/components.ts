// The decorators that make a class a bean, and say what kind.
import { inert } from "./decorator";
import type { AnyDecorator, BeanDecorator, ComponentDecorator } from "./decorator";
import { located } from "./kept";

/** Makes a class a bean of a scan. Its name is the class's with a lower-case first letter, unless one is given. */
export function Component(_name?: string | { value?: string }): ComponentDecorator {
  return located;
}

/** A Component that holds business logic. */
export function Service(_name?: string | { value?: string }): ComponentDecorator {
  return located;
}

/** A Component that stores data. */
export function Repository(_name?: string | { value?: string }): ComponentDecorator {
  return located;
}

/** A Component that takes requests. */
export function Controller(_name?: string | { value?: string }): ComponentDecorator {
  return located;
}

/** On a class, the same as Component. Where a bean is injected, the same as Qualifier. */
export function Named(_name?: string | { value?: string }): AnyDecorator {
  return inert;
}

export interface ScopeOptions {
  /** A longer-lived bean can then hold this one, as with `<aop:scoped-proxy/>`. */
  readonly proxy?: boolean;
  /** Spring's spelling of `proxy`. There is one kind of proxy, which the first two both give. */
  readonly proxyMode?: "TARGET_CLASS" | "INTERFACES" | "NO" | "DEFAULT";
}

export function Scope(
  _name: string | (ScopeOptions & { readonly value: string }),
  _options?: ScopeOptions,
): BeanDecorator {
  return inert;
}

/** A bean is created when first wanted. An injection gets a proxy that finds its bean when first used. */
export function Lazy(_lazy?: boolean): AnyDecorator {
  return inert;
}

/** Wins where several beans fit. */
export function Primary(): BeanDecorator {
  return inert;
}

export function DependsOn(..._names: (string | readonly string[])[]): BeanDecorator {
  return inert;
}

/** The place in an injected collection, or among listeners. The lowest comes first. */
export function Order(_order: number): BeanDecorator {
  return inert;
}
