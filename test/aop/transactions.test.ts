// Which definition reaches the manager. What a database then does is tested in test/sql.
import { Harmless } from "../../fixtures/aop/work";
import { start } from "./support";

function managed(beans: string) {
  const definitions = [];
  const transactionManager = { execute: async (definition, work) => (definitions.push(definition), work()) };
  const manager = `<bean id="transactionManager" class="beanwire/sql#DataSourceTransactionManager"/>`;
  return { definitions, bean: start(manager + beans, { overrides: { transactionManager } }).getBean("b") };
}

test("decorators behind a factory's interface are taken from the running bean", async () => {
  const { bean, definitions } = managed(
    `<tx:annotation-driven/><bean id="b" class="work.Stores" factory-method="open"/>`,
  );
  for (const method of ["save", "load", "extra"]) await bean[method]();
  expect(definitions).toMatchObject([
    { name: "Store.save", readOnly: undefined, noRollbackFor: [Harmless] },
    { name: "Store.load", readOnly: true },
    { name: "Store.extra", propagation: "NESTED" },
  ]);
});

test("tx:advice without attributes goes by the decorator, within its pointcut", async () => {
  const { bean, definitions } = managed(`<bean id="b" class="work.DecoratedRunner"/><tx:advice id="tx"/>
    <aop:config><aop:advisor advice-ref="tx" pointcut="execution(* N*(..))"/></aop:config>`);
  for (const method of ["NEVER", "SUPPORTS"]) await bean[method](() => {});
  expect(definitions).toMatchObject([{ propagation: "NEVER" }]);
});

test("transactionAttributes as one text are in .properties syntax", async () => {
  const { bean, definitions } = managed(`
    <bean id="b" class="org.springframework.transaction.interceptor.TransactionProxyFactoryBean">
      <property name="target"><bean class="work.Runner"/></property>
      <property name="transactionAttributes"><value>
        # NESTED=not yet
        NEVER: PROPAGATION_NEVER
        SUPPORTS PROPAGATION_SUPPORTS
        REQUIRED=PROPAGATION_REQUIRED,\\
          readOnly
      </value></property>
    </bean>`);
  for (const method of ["NESTED", "NEVER", "SUPPORTS", "REQUIRED"]) await bean[method](() => {});
  expect(definitions).toMatchObject([
    { propagation: "NEVER" },
    { propagation: "SUPPORTS" },
    { propagation: "REQUIRED", readOnly: true },
  ]);
});
