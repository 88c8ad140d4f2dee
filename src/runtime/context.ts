// The counterparts of Spring's classes that set a container up. Bean files and compiled contexts load them from here.
export { ConversionServiceFactoryBean, CustomScopeConfigurer } from "../helpers/container-settings";
