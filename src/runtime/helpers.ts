// The counterparts of Spring's helper classes. Bean files and compiled contexts load them from here by name.
export { ResourceBundleMessageSource } from "../helpers/message-source";
export { PropertyOverrideConfigurer } from "../helpers/override-configurer";
export {
  PropertyPlaceholderConfigurer,
  PropertySourcesPlaceholderConfigurer,
} from "../helpers/placeholder-configurers";
export { PropertiesFactoryBean } from "../helpers/properties-loader";
