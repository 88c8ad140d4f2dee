// The classes of beans that only hold settings. Those are read from the definitions; the classes say which there are.
import { AutoProxyCreator } from "./auto-proxy-creator";

export class AspectJExpressionPointcut {
  expression?: string;
}

export class NameMatchMethodPointcut {
  mappedName?: string;
  mappedNames?: string[];
}

export class JdkRegexpMethodPointcut {
  pattern?: string;
  patterns?: string[];
  excludedPattern?: string;
  excludedPatterns?: string[];
}

abstract class OrderedAdvice {
  advice?: unknown;
  order?: number;
}

/** `<aop:advisor>` too. */
export class DefaultPointcutAdvisor extends OrderedAdvice {
  adviceBeanName?: string;
  pointcut?: unknown;
  pointcutBeanName?: string;
  expression?: string;
}

export class AspectJExpressionPointcutAdvisor extends OrderedAdvice {
  expression?: string;
}

export class NameMatchMethodPointcutAdvisor extends OrderedAdvice {
  mappedName?: string;
  mappedNames?: string[];
}

export class RegexpMethodPointcutAdvisor extends OrderedAdvice {
  pattern?: string;
  patterns?: string[];
}

/** One piece of advice in an `<aop:aspect>`. */
export class AspectAdvisor {
  aspectBeanName?: string;
  kind?: string;
  method?: string;
  expression?: string;
  pointcutBeanName?: string;
  outcome?: string;
  argumentNames?: string;
  order?: number;
  index?: number;
}

/** `<aop:config>`, which makes every advisor bean count. */
export class AdvisorAutoProxy {}

/** `<aop:aspectj-autoproxy>` */
export class AspectJAutoProxy {
  includePatterns?: string[];
}

/** `<tx:advice>` too. */
export class TransactionInterceptor {
  transactionManager?: unknown;
  transactionManagerBeanName?: string;
  transactionAttributes?: unknown;
}

/** `<tx:annotation-driven>` */
export class AnnotationTransactions {
  transactionManagerBeanName?: string;
  order?: number;
}

/** `<cache:annotation-driven>` */
export class AnnotationCaching {
  cacheManagerBeanName?: string;
  keyGeneratorBeanName?: string;
  order?: number;
}

export class DefaultAdvisorAutoProxyCreator extends AutoProxyCreator {}

export class AnnotationAwareAspectJAutoProxyCreator extends AutoProxyCreator {
  includePatterns?: string[];
}

export class BeanNameAutoProxyCreator extends AutoProxyCreator {
  beanNames?: string[];
  interceptorNames?: string[];
}
