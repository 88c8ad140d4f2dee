const CONFIG = "org.springframework.beans.factory.config";
const SUPPORT = "org.springframework.context.support";

/** Spring's class names, each with the module in src/runtime that has our counterpart, and its export. */
export const COUNTERPARTS: ReadonlyMap<string, readonly [group: string, exportName: string]> = new Map([
  [`${SUPPORT}.PropertySourcesPlaceholderConfigurer`, ["helpers", "PropertySourcesPlaceholderConfigurer"]],
  [`${CONFIG}.PropertyPlaceholderConfigurer`, ["helpers", "PropertyPlaceholderConfigurer"]],
  [`${CONFIG}.PropertyOverrideConfigurer`, ["helpers", "PropertyOverrideConfigurer"]],
  [`${CONFIG}.PropertiesFactoryBean`, ["helpers", "PropertiesFactoryBean"]],
  [`${SUPPORT}.ResourceBundleMessageSource`, ["helpers", "ResourceBundleMessageSource"]],
  [`${SUPPORT}.ReloadableResourceBundleMessageSource`, ["helpers", "ResourceBundleMessageSource"]],
  [`${CONFIG}.CustomScopeConfigurer`, ["context", "CustomScopeConfigurer"]],
  [`${SUPPORT}.ConversionServiceFactoryBean`, ["context", "ConversionServiceFactoryBean"]],
]);

/** The group and export that a Spring name, or one of the form `beanwire.<group>.<Export>`, stands for. */
export function counterpartOf(name: string): readonly [group: string, exportName: string] | undefined {
  const own = /^beanwire\.([\w-]+)\.([\w$]+)$/.exec(name);
  return own ? [own[1]!, own[2]!] : COUNTERPARTS.get(name);
}
