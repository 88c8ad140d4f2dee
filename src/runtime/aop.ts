// The classes behind the aop, tx and cache namespaces. Bean files and compiled contexts load them from here by name.
export { AutoProxyCreator } from "../aop/auto-proxy-creator";
export * from "../aop/definition-classes";
export { ProxyFactoryBean, TransactionProxyFactoryBean } from "../aop/proxy-factory-bean";
