import { currentTransactionStatus, JdbcTemplate, TransactionTemplate } from "beanwire/sql";
import { Harmful, Harmless } from "../../fixtures/aop/work";
import { start } from "../aop/support";
import type { Database } from "../support/databases";
import { propagationSuite } from "./propagation.suite";
import { transferSuite } from "./transfers.suite";
import { failureOf, sleep, type Workbench } from "./workbench";

const PROPAGATIONS = ["SUPPORTS", "MANDATORY", "REQUIRES_NEW", "NOT_SUPPORTED", "NEVER", "NESTED"];
const JDBC = "org.springframework.jdbc";

const COMMON = `<bean id="jdbc" class="${JDBC}.core.JdbcTemplate" p:dataSource-ref="dataSource"/>
  <bean id="manager" class="${JDBC}.datasource.DataSourceTransactionManager" p:dataSource-ref="dataSource"/>`;

const STYLES = {
  "tx:advice": `<bean id="runner" class="work.Runner"/>
    <tx:advice id="advice"><tx:attributes>
      <tx:method name="*"/>
      ${PROPAGATIONS.map((name) => `<tx:method name="${name}" propagation="${name}"/>`).join("")}
      <tx:method name="read*" read-only="true"/>
      <tx:method name="r*" propagation="NEVER"/>
      <tx:method name="forgiving" no-rollback-for="work.Harmless" rollback-for="Harmful, Other"/>
      <tx:method name="hurried" timeout="0.05"/>
      <tx:method name="strict" isolation="SERIALIZABLE"/>
    </tx:attributes></tx:advice>
    <aop:config><aop:advisor advice-ref="advice" pointcut="execution(* *(..))"/></aop:config>`,
  Transactional: `<bean id="runner" class="work.DecoratedRunner"/><tx:annotation-driven/>`,
  TransactionProxyFactoryBean: `<bean id="runner" class="org.springframework.transaction.interceptor.TransactionProxyFactoryBean">
    <property name="target"><bean class="work.Runner"/></property>
    <property name="transactionManager" ref="manager"/>
    <property name="transactionAttributes"><props>
      <prop key="*">PROPAGATION_REQUIRED</prop>
      ${PROPAGATIONS.map((name) => `<prop key="${name}">PROPAGATION_${name}</prop>`).join("")}
      <prop key="read*">PROPAGATION_REQUIRED, readOnly</prop>
      <prop key="forgiving">+Harmless,-Harmful</prop>
      <prop key="hurried">timeout_0.05</prop>
      <prop key="strict">ISOLATION_SERIALIZABLE</prop>
    </props></property></bean>`,
};

export function declarativeSuite(bench: Workbench, database: Database) {
  const { dataSource, dialect, server } = database;
  const { add, names, jdbc } = bench;

  describe.each(Object.entries(STYLES))("by %s", (style, beans) => {
    let runner: any;
    beforeAll(() => {
      const context = start(`<bean id="dataSource" class="beanwire/sql#PGliteDataSource"/>${COMMON}${beans}`, {
        overrides: { dataSource },
      });
      runner = context.getBean("runner");
    });
    const declared: Workbench = {
      ...bench,
      tx: (how, work) => runner[how as string](() => work(currentTransactionStatus())),
    };

    propagationSuite(declared, database);
    if (style === "Transactional") transferSuite(declared, database);

    test("the nearest rollback rule decides", async () => {
      for (const error of [new Harmless("harmless"), new Harmful("harmful"), new Error("other")]) {
        expect(await failureOf(runner.forgiving(() => add(error.message).then(() => Promise.reject(error))))).toBe(
          error,
        );
      }
      expect(await names()).toEqual(["harmless"]);
    });

    test("read-only and timeout reach the database", async () => {
      await expect(runner.reading(() => add("written"))).rejects.toThrow(/read.only/i);
      const late = await failureOf(runner.hurried(() => add("late").then(() => sleep(150))));
      expect([late.name, await names()]).toEqual(["TransactionTimedOutException", []]);
    });

    if (dialect === "postgresql") {
      test("isolation reaches the database", async () => {
        expect(await runner.strict(() => jdbc.queryForObject("show transaction_isolation"))).toBe("serializable");
      });
    }
  });

  if (server) {
    test("Spring's class names wire a data source and a template, which closing releases", async () => {
      const context = start(
        `<bean id="dataSource" class="${JDBC}.datasource.DriverManagerDataSource" p:url="\${jdbc.url}"/>${COMMON}
        <bean class="org.springframework.transaction.support.TransactionTemplate" p:transactionManager-ref="manager" p:isolationLevelName="ISOLATION_READ_COMMITTED"/>`,
        { properties: { "jdbc.url": server.url } },
      );
      const wired = context.getBean(JdbcTemplate);
      await context
        .getBean(TransactionTemplate)
        .execute(() => wired.update("insert into names (name) values (?)", "wired"));
      await context.close();
      expect(await names()).toEqual(["wired"]);
      await expect(wired.query("select 1")).rejects.toThrow(/closed/);
    });
  }
}
