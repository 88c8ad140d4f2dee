// The shapes of a decorator. Each has a call signature for standard decorators and one for experimentalDecorators.
import { exceptionFor } from "../errors/exceptions";
import type { Class } from "../types/class-source";

/** The container cannot reach a `#private` member. */
interface Reachable {
  readonly private: false;
}

export interface ComponentDecorator {
  (target: Class, context?: ClassDecoratorContext): void;
}

export interface MethodDecorator {
  (method: unknown, context: Reachable & { readonly kind: "method" }): void;
  (prototype: object, name: string, descriptor: PropertyDescriptor): void;
}

export interface FieldDecorator {
  (value: unknown, context: Reachable & { readonly kind: "field" | "setter" | "accessor" }): void;
  (prototype: object, name: string): void;
}

export interface ParameterDecorator {
  (target: object, method: string | undefined, index: number): void;
}

/** For a component, or for a Bean method. */
export type BeanDecorator = ComponentDecorator & MethodDecorator;
export type InjectionDecorator = FieldDecorator & MethodDecorator & ParameterDecorator;
export type AnyDecorator = ComponentDecorator & InjectionDecorator;

/** Decorators are read from the source, so there is nothing left for one to do when its class is defined. */
export const inert: AnyDecorator = (_target: unknown, context?: unknown): void => {
  const { private: isPrivate, name } = Object(context) as { private?: boolean; name?: string };
  if (!isPrivate) return;
  const message = `The container cannot reach ${name}. Declare it with TypeScript's "private" instead of "#".`;
  throw exceptionFor({ code: "invalid-decorator", message });
};

/** One decorator that stands for all of these, as a stereotype of your own does. */
export function composeDecorators(...decorators: ((...args: never[]) => unknown)[]): AnyDecorator {
  return (...args: unknown[]): void => {
    for (const decorate of decorators) decorate(...(args as never[]));
  };
}
