import type { Converter } from "../factory/converter";
import type { DefaultListableBeanFactory } from "../factory/default-listable-bean-factory";
import type { Scope } from "../factory/scope";

/** Registers scopes from XML. Each is a bean, or the name of a class to construct. */
export class CustomScopeConfigurer {
  scopes: Map<string, Scope | (new () => Scope)> = new Map();
  order: number = Number.MAX_SAFE_INTEGER;

  getOrder(): number {
    return this.order;
  }

  postProcessBeanFactory(factory: DefaultListableBeanFactory): void {
    for (const [name, scope] of this.scopes)
      factory.registerScope(name, typeof scope === "function" ? new scope() : scope);
  }
}

/** Registers converters from XML. As in Spring, the bean must be named "conversionService". */
export class ConversionServiceFactoryBean {
  converters: Converter<never, unknown>[] = [];
  #factory: DefaultListableBeanFactory | undefined;
  #name: string | undefined;

  setBeanName(name: string): void {
    this.#name = name;
  }

  setBeanFactory(factory: DefaultListableBeanFactory): void {
    this.#factory = factory;
  }

  afterPropertiesSet(): void {
    const factory = this.#factory;
    if (!factory || factory.host.registry.canonicalName("conversionService") !== this.#name) return;
    factory.engine.wiring.hasConversionService = true;
    factory.host.registry.touch();
    for (const converter of this.converters) factory.addConverter(converter);
  }
}
