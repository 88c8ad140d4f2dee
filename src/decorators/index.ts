/// <reference types="node" preserve="true" />
/// <reference lib="esnext.disposable" preserve="true" />
import "../errors/esm-bundle";

export type { ObjectProvider } from "../factory/scope";
export { AnnotationConfigApplicationContext } from "./annotation-config-context";
export {
  Component,
  Controller,
  DependsOn,
  Lazy,
  Named,
  Order,
  Primary,
  Repository,
  Scope,
  Service,
} from "./components";
export {
  Conditional,
  ConditionalOnBean,
  ConditionalOnClass,
  ConditionalOnMissingBean,
  ConditionalOnProperty,
  Profile,
} from "./conditions";
export type { Condition, ConditionContext } from "./conditions";
export {
  AutoConfiguration,
  Bean,
  ComponentScan,
  Configuration,
  ConfigurationProperties,
  EnableAutoConfiguration,
  Import,
  ImportResource,
  PropertySource,
} from "./configuration";
export { composeDecorators } from "./decorator";
// A build with declarations must be able to name what a stereotype of the user's returns.
export type { AnyDecorator, BeanDecorator, ComponentDecorator, InjectionDecorator, MethodDecorator } from "./decorator";
export { EnableAspectJAutoProxy, EnableCaching, EnableScheduling, EnableTransactionManagement } from "./features";
export {
  Autowired,
  EventListener,
  Inject,
  Lookup,
  Parameter,
  PostConstruct,
  PreDestroy,
  Qualifier,
  Resource,
  Value,
} from "./members";
