// The decorators of fields, methods and parameters.
import type { Class } from "../types/class-source";
import { inert } from "./decorator";
import type { AnyDecorator, BeanDecorator, InjectionDecorator, MethodDecorator } from "./decorator";
import { markingMember } from "./member-marks";

/** Injects by type. It is required unless the member or parameter is optional, or `required` says otherwise. */
export function Autowired(_options?: { required?: boolean }): InjectionDecorator {
  return markingMember("Autowired");
}

/** The same as Autowired. */
export function Inject(): InjectionDecorator {
  return markingMember("Inject");
}

/** Injects the bean of this name. With no name: the bean of the member's name, or else by type. */
export function Resource(_name?: string | { name?: string }): InjectionDecorator {
  return markingMember("Resource");
}

/** Labels a bean, or narrows an injection to the beans that have this label or name. */
export function Qualifier(_value: string): AnyDecorator {
  return inert;
}

/** Injects a text, with its `${…}` and `#{…}` worked out, converted to the declared type. */
export function Value(_text: string): InjectionDecorator {
  return markingMember("Value");
}

/** Decorates a parameter from its method, or from its class for the constructor: standard decorators cannot sit on one. */
export function Parameter(_name: string, ..._decorators: InjectionDecorator[]): BeanDecorator {
  return inert;
}

/** Makes the method return the bean of this name, or of its return type, at each call. */
export function Lookup(_name?: string): MethodDecorator {
  return inert;
}

export function PostConstruct(): MethodDecorator {
  return markingMember("PostConstruct");
}

export function PreDestroy(): MethodDecorator {
  return markingMember("PreDestroy");
}

export interface EventListenerOptions {
  /** The classes of the events, where the method's parameter does not say. */
  readonly classes?: Class | readonly Class[];
  /** An expression, such as "#event.total > 100". */
  readonly condition?: string;
}

/** Calls the method with each event that its parameter takes. What it returns is published in turn. */
export function EventListener(..._classesOrOptions: (Class | EventListenerOptions)[]): MethodDecorator {
  return markingMember("EventListener");
}
