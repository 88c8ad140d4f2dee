/// <reference types="node" preserve="true" />
/// <reference lib="esnext.disposable" preserve="true" />
import "./errors/esm-bundle";
import { preload, XML_MODULES } from "./resources/preload";

preload(...XML_MODULES);

export { ApplicationContext } from "./context/application-context";
export {
  ApplicationEvent,
  ContextClosedEvent,
  ContextRefreshedEvent,
  ContextStartedEvent,
  ContextStoppedEvent,
} from "./context/events";
export type { ApplicationEventPublisher, ApplicationListener } from "./context/events";
export type { ContextOptions } from "./context/options";
export { ClassPathXmlApplicationContext, FileSystemXmlApplicationContext } from "./context/xml-application-context";
export type { XmlContextOptions } from "./context/xml-application-context";
export { BeanDefinition, RuntimeBeanReference } from "./definitions/bean-definition";
export type { MutablePropertyValues } from "./definitions/bean-definition";
export { Environment } from "./environment/environment";
export type { PropertySource } from "./environment/property-sources";
export type { ErrorCode } from "./errors/codes";
export {
  BeanCreationException,
  BeanCurrentlyInCreationException,
  BeanDefinitionStoreException,
  BeanIsAbstractException,
  BeanNotOfRequiredTypeException,
  BeansException,
  CannotLoadBeanClassException,
  InvalidPropertyException,
  NoSuchBeanDefinitionException,
  NoUniqueBeanDefinitionException,
  TypeMismatchException,
} from "./errors/exceptions";
export type { Limits } from "./errors/limits";
export type { SourcePosition } from "./errors/position";
export { BeanFactory } from "./factory/bean-factory";
export type { Converter } from "./factory/converter";
export { DefaultListableBeanFactory } from "./factory/default-listable-bean-factory";
export type { FactoryOptions } from "./factory/options";
export type { BeanPostProcessor } from "./factory/post-processors";
export type { ObjectFactory, ObjectProvider, Scope } from "./factory/scope";
export type { MessageSource } from "./helpers/message-source";
export { typeNamed } from "./types/type-named";
export type { TypeName } from "./types/type-named";
export type { Diagnostic, ValidateOptions, ValidationResult } from "./validate/diagnostic";
export { validate } from "./validate/lazy-validate";
export type { XmlAttribute, XmlElement } from "./xml/element";
export type { NamespaceHandler, ParserContext } from "./xml/namespace-handler";
export { XmlBeanDefinitionReader } from "./xml/xml-bean-definition-reader";
