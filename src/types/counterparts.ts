const CONFIG = "org.springframework.beans.factory.config";
const SUPPORT = "org.springframework.context.support";
const AOP = "org.springframework.aop";
const JDBC = "org.springframework.jdbc";
const TX = "org.springframework.transaction";
const CACHE = "org.springframework.cache";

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
  [`${AOP}.framework.ProxyFactoryBean`, ["aop", "ProxyFactoryBean"]],
  [`${AOP}.framework.autoproxy.BeanNameAutoProxyCreator`, ["aop", "BeanNameAutoProxyCreator"]],
  [`${AOP}.framework.autoproxy.DefaultAdvisorAutoProxyCreator`, ["aop", "DefaultAdvisorAutoProxyCreator"]],
  [
    `${AOP}.aspectj.annotation.AnnotationAwareAspectJAutoProxyCreator`,
    ["aop", "AnnotationAwareAspectJAutoProxyCreator"],
  ],
  [`${AOP}.aspectj.AspectJExpressionPointcut`, ["aop", "AspectJExpressionPointcut"]],
  [`${AOP}.aspectj.AspectJExpressionPointcutAdvisor`, ["aop", "AspectJExpressionPointcutAdvisor"]],
  [`${AOP}.support.DefaultPointcutAdvisor`, ["aop", "DefaultPointcutAdvisor"]],
  [`${AOP}.support.DefaultBeanFactoryPointcutAdvisor`, ["aop", "DefaultPointcutAdvisor"]],
  [`${AOP}.support.NameMatchMethodPointcut`, ["aop", "NameMatchMethodPointcut"]],
  [`${AOP}.support.NameMatchMethodPointcutAdvisor`, ["aop", "NameMatchMethodPointcutAdvisor"]],
  [`${AOP}.support.JdkRegexpMethodPointcut`, ["aop", "JdkRegexpMethodPointcut"]],
  [`${AOP}.support.RegexpMethodPointcutAdvisor`, ["aop", "RegexpMethodPointcutAdvisor"]],
  [`${TX}.interceptor.TransactionInterceptor`, ["aop", "TransactionInterceptor"]],
  [`${TX}.interceptor.TransactionProxyFactoryBean`, ["aop", "TransactionProxyFactoryBean"]],
  [`${TX}.support.TransactionTemplate`, ["sql", "TransactionTemplate"]],
  [`${JDBC}.core.JdbcTemplate`, ["sql", "JdbcTemplate"]],
  [`${JDBC}.datasource.DataSourceTransactionManager`, ["sql", "DataSourceTransactionManager"]],
  [`${JDBC}.support.JdbcTransactionManager`, ["sql", "DataSourceTransactionManager"]],
  [`${JDBC}.datasource.DriverManagerDataSource`, ["sql", "DriverManagerDataSource"]],
  [`${CACHE}.concurrent.ConcurrentMapCacheManager`, ["cache", "LruCacheManager"]],
  [`${CACHE}.caffeine.CaffeineCacheManager`, ["cache", "LruCacheManager"]],
  [`${CACHE}.concurrent.ConcurrentMapCacheFactoryBean`, ["cache", "NamedCache"]],
  [`${CACHE}.support.SimpleCacheManager`, ["cache", "SimpleCacheManager"]],
  [`${CACHE}.support.NoOpCacheManager`, ["cache", "NoOpCacheManager"]],
]);

/** The group and export that a Spring name, or one of the form `beanwire.<group>.<Export>`, stands for. */
export function counterpartOf(name: string): readonly [group: string, exportName: string] | undefined {
  const own = /^beanwire\.([\w-]+)\.([\w$]+)$/.exec(name);
  return own ? [own[1]!, own[2]!] : COUNTERPARTS.get(name);
}

/** Java's connection pools. They are no counterparts, since their settings are not ours. */
export const JAVA_POOL =
  /^(com\.zaxxer\.hikari|org\.apache\.(commons\.dbcp2?|tomcat\.(jdbc|dbcp))|com\.mchange\.v2\.c3p0|com\.alibaba\.druid)\..*DataSource$/;
