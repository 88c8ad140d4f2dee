import { Account } from "../../fixtures/aop/bank";
import { log } from "../../fixtures/aop/log";
import { create, findings, start } from "./support";

const AOP = "org.springframework.aop";
const ADVICE = `<bean id="doubler" class="advice.Doubler"/><bean id="watcher" class="advice.Watcher"/>`;
const TARGET = `<bean id="target" class="bank.Account" autowire-candidate="false"/>`;
const proxy = (properties: string) => `<bean id="proxy" class="${AOP}.framework.ProxyFactoryBean" ${properties}/>`;

describe("ProxyFactoryBean", () => {
  test.each([
    `p:target-ref="target" p:interceptorNames="doubler,watcher" p:proxyInterfaces="bank.Ledger"`,
    `p:targetName="target" p:interceptorNames="doub*,watcher"`,
    `p:interceptorNames="doubler,watcher,target"`,
  ])("with %s runs its interceptors as listed, and autowires as its target", async (properties) => {
    const beans = `<bean id="c" class="bank.Customer" autowire="byType"/>${TARGET}${ADVICE}${proxy(properties)}`;
    expect(await findings(beans)).toEqual([]);
    for (const context of [start(beans), await create(beans)]) {
      log.length = 0;
      const account = context.getBean("c").ledger;
      expect(account).toBe(context.getBean("proxy"));
      expect(account).toBeInstanceOf(Account);
      account.deposit(2);
      await expect(account.withdraw(3)).rejects.toThrow();
      expect(log.join()).toBe(
        "doubler deposit,before deposit 4,after deposit,doubler withdraw,before withdraw 6,withdraw 6,threw too much",
      );
      expect(context.getBean("target").balance).toBe(4);
    }
  });

  test("that is no singleton gives a new target each time", () => {
    const context = start(
      `<bean id="target" class="bank.Account" scope="prototype"/>${ADVICE}${proxy(`p:singleton="false" p:interceptorNames="doubler,target"`)}`,
    );
    context.getBean("proxy").deposit(1);
    expect(context.getBean("proxy").balance).toBe(0);
  });

  test.each([
    [`p:interceptorNames="doubler"`, /needs the property "target"/],
    [`p:target-ref="target" p:interceptorNames="dobler"`, /Did you mean "doubler"/],
    [`p:target-ref="doubler" p:interceptorNames="target"`, /"target" is no advice/],
  ])("with %s is refused", async (properties, message) => {
    const beans = TARGET + ADVICE + proxy(properties);
    expect(() => start(beans)).toThrow(message);
    expect(await findings(beans)).toEqual([expect.stringMatching(message)]);
  });
});

describe.each([
  `class="${AOP}.support.NameMatchMethodPointcutAdvisor" p:mappedNames="dep*,other" p:advice-ref="doubler">`,
  `class="${AOP}.support.RegexpMethodPointcutAdvisor" p:pattern="bank\\.Acc.*sit" p:advice-ref="doubler">`,
  `class="${AOP}.aspectj.AspectJExpressionPointcutAdvisor" p:expression="args(int)" p:advice-ref="doubler">`,
  `class="${AOP}.support.DefaultPointcutAdvisor"><property name="advice"><bean class="advice.Doubler"/></property>
    <property name="pointcut"><bean class="${AOP}.support.JdkRegexpMethodPointcut" p:pattern=".*" p:excludedPattern=".*total"/></property>`,
])("the advisor %#", (advisor) => {
  test.each([
    ["proxy", proxy(`p:target-ref="target" p:interceptorNames="advisor"`)],
    ["target", `<bean class="${AOP}.framework.autoproxy.DefaultAdvisorAutoProxyCreator"/>`],
    ["target", `<bean class="${AOP}.framework.autoproxy.DefaultAdvisorAutoProxyCreator"/><aop:config/>`],
    [
      "target",
      `<bean class="${AOP}.framework.autoproxy.BeanNameAutoProxyCreator" p:beanNames="tar*" p:interceptorNames="advisor"/>`,
    ],
  ])("applies to %s by %s", (name, user) => {
    const account = start(`${TARGET}${ADVICE}<bean id="advisor" ${advisor}</bean>${user}`).getBean(name);
    expect(account.deposit(1).total()).toBe(2);
    expect(log).toEqual(["doubler deposit"]);
  });
});

test("aop:advisor applies an interceptor, by its order", () => {
  const advisors = `<aop:config><aop:advisor advice-ref="watcher" pointcut="bean(target)" order="2"/>
    <aop:advisor advice-ref="doubler" pointcut="bean(target)" order="1"/></aop:config>`;
  start(TARGET + ADVICE + advisors)
    .getBean("target")
    .deposit(1);
  expect(log).toEqual(["doubler deposit", "before deposit 2", "after deposit"]);
});
