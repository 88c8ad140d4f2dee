import { analyze } from "../../dist/validate/analysis";
import { adviceOf } from "../../dist/validate/rules/aop";
import { aspect, beanFile, findings, FIXTURES, start } from "./support";

const BEANS = `<bean id="a" class="bank.Account"/><bean id="spy" class="advice.Spy"/><bean id="job" class="jobs.Job"/>\n`;
const MANAGER = `<bean id="dataSource" class="beanwire/sql#PGliteDataSource"/>
  <bean id="transactionManager" class="org.springframework.jdbc.datasource.DataSourceTransactionManager" p:dataSource-ref="dataSource"/>`;
const CACHES = `<cache:annotation-driven/><bean id="caches" class="beanwire/aop#LruCacheManager" p:cacheNames="books,sizes,searches,slow"/>`;
const before = (method: string, pointcut: string) => aspect(`<aop:before method="${method}" pointcut="${pointcut}"/>`);
const task = (attributes: string) =>
  `<task:scheduled-tasks><task:scheduled ref="job" ${attributes}/></task:scheduled-tasks>`;
const txAdvice = (method: string, pointcut = "bean(a)") =>
  `<tx:advice id="tx"><tx:attributes><tx:method ${method}/></tx:attributes></tx:advice><aop:config><aop:advisor advice-ref="tx" pointcut="${pointcut}"/></aop:config>`;

test.each([
  [before("note", "execution(* total(..)"), 'invalid-pointcut beans.xml:3 The pointcut ends where it needs ")"'],
  [before("note", "exection(* total(..))"), 'Did you mean "execution"?'],
  [before("note", "execution(total())"), "needs a return type"],
  [before("note", "within(bank.Acount)"), 'Did you mean "bank.Account"?'],
  [before("note", "bean(a) bean(b)"), "at character 9"],
  [before("text", "args(valeu)"), 'Did you mean "value"?'],
  [before("text", "args(value) and args(value)"), 'binds "value" twice'],
  [before("text", "bean(a)"), 'argument-mismatch beans.xml:3 Nothing gives the parameter "value"'],
  [before("retry", "bean(a)"), "Only around advice can proceed"],
  [
    before("ntoe", "bean(a)"),
    'unknown-method beans.xml:3 Spy has no method "ntoe" to use as its advice. Did you mean "note"?',
  ],
  [aspect(`<aop:before method="note" pointcut="bean(a)"/>`, "spi"), 'Did you mean "spy"?'],
  [aspect(`<aop:before method="note" pointcut-ref="a"/>`), '"a" is no pointcut'],
  [aspect(`<aop:declare-parents/>`), "aop:declare-parents"],
  [`<bean class="aspects.Circular"/><aop:aspectj-autoproxy/>`, "itself() refers to itself"],
  [`<bean class="aspects.Computed"/><aop:aspectj-autoproxy/>`, "is read without running code"],
  [txAdvice(`name="withdraw"`), "no-candidate beans.xml:3 There is no transaction manager"],
  [txAdvice(`name="withdraw" timeout="soon"`) + MANAGER, "invalid-value beans.xml:3 A timeout must be"],
  [`<tx:annotation-driven/><bean class="work.DecoratedRunner"/>`, "no-candidate beans.xml:3"],
  [`<tx:annotation-driven transaction-manager="a"/>`, '"a" is no transaction manager'],
  [`<tx:annotation-driven/><bean class="work.Archive"/>${MANAGER}`, 'No bean is named "archiveManager"'],
  [`<tx:annotation-driven/><bean class="work.Hasty"/>${MANAGER}`, "Hasty.save, which returns no promise"],
  [`<cache:annotation-driven/><bean class="catalog.Catalog"/>`, "no-candidate beans.xml:3 There is no cache manager"],
  [`${CACHES}<bean class="catalog.Misspelt"/>`, 'There is no variable #ident here. Did you mean "indent"?'],
  [`${CACHES.replace(",slow", ",slo")}<bean class="catalog.Catalog"/>`, 'names the cache "slow"'],
  [task(`method="run" cron="* * * * *"`), 'invalid-value beans.xml:3 The cron expression "* * * * *" has 5 fields'],
  [task(`method="run" cron="61 * * * * *"`), "is wrong"],
  [task(`method="run" cron="0 0 0 30 2 ?"`), "never comes due"],
  [task(`method="run" cron="@daily" fixed-rate="1"`), "exactly one of"],
  [task(`method="run" fixed-rate="0"`), "at least 1"],
  [task(`method="rn" fixed-rate="1"`), 'no method "rn"'],
  [task(`method="needs" fixed-rate="1"`), "needs arguments"],
])("%s stops a start, and validate reports it once", async (beans, expected) => {
  const found = await findings(BEANS + beans);
  expect(found).toEqual([expect.stringContaining(expected)]);
  expect(found[0]).toMatch(/^error/);
  expect(() => start(BEANS + beans)).toThrow(found[0].split(" ").slice(3).join(" "));
});

test.each([
  [before("note", "execution(* totl(..))"), "unmatched-pointcut beans.xml:3"],
  [before("note", "within(shop..*)"), "unmatched-pointcut beans.xml:3"],
  [before("refuseLater", "execution(* total())"), 'synchronous-method beans.xml:3 The advice "refuseLater" is async'],
  [
    `${txAdvice(`name="*"`, "bean(m)")}<bean id="m" class="work.Mixed"/>${MANAGER}`,
    "synchronous-method beans.xml:3 Mixed.label",
  ],
  [`<bean class="aspects.Tracing"/>`, "inactive-decorator aspects.ts"],
  [`<bean class="work.DecoratedRunner"/>`, "no <tx:annotation-driven/>"],
  [`<bean class="catalog.Catalog"/>`, "no <cache:annotation-driven/>"],
  [
    `<task:annotation-driven/><bean class="java.util.ArrayList"><constructor-arg><list><bean class="jobs.Reports"/></list></constructor-arg></bean>`,
    "no effect on an inner bean",
  ],
  [`<bean class="jobs.Reports"/>`, "no <task:annotation-driven/>"],
  [`<tx:annotation-driven/><bean class="work.Secretive"/>`, '"save" is not a public method'],
])("%s draws one warning", async (beans, expected) => {
  const found = await findings(BEANS + beans);
  expect(found).toEqual([expect.stringContaining(expected)]);
  expect(found[0]).toMatch(/^warning/);
});

test("a synchronous method under a transaction's pattern stays synchronous, and a start says so", () => {
  const onWarning = jest.fn();
  const context = start(`${txAdvice(`name="*"`, "bean(m)")}<bean id="m" class="work.Mixed"/>${MANAGER}`, { onWarning });
  expect(context.getBean("m").label()).toBe("plain");
  expect(onWarning.mock.calls.map(([{ code }]) => code)).toEqual(["synchronous-method"]);
});

test("without classes, only what needs none is reported", async () => {
  const java = `<bean id="spy" class="com.acme.Audit"/><bean id="job" class="com.acme.Job"/><bean id="tm" class="com.acme.Manager"/>
    <tx:annotation-driven/><cache:annotation-driven/><aop:aspectj-autoproxy/><task:annotation-driven/>
    ${before("log", "execution(* com.acme.Shop.*(..)) and args(order)")}${txAdvice(`name="*" rollback-for="com.acme.Oops"`, "within(com.acme..*)")}
    ${task(`method="work" cron="0 0/5 * ? * MON-FRI"`)}`;
  expect(await findings(java, { noClasses: true })).toEqual([]);
  expect(await findings(java + before("log", "bean("), { noClasses: true })).toEqual([
    expect.stringContaining("invalid-pointcut"),
  ]);
});

test("a pointcut whose placeholder has no value is reported for that alone", async () => {
  expect(await findings(BEANS + before("note", "${where}"))).toEqual([
    expect.stringContaining("unresolved-placeholder"),
  ]);
});

test("the limit on a pointcut's length counts those that it names", () => {
  const beans = BEANS + before("note", Array(4).fill("aspects.Places.withdrawal(*)").join(" or "));
  expect(() => start(beans, { limits: { expressionExpansion: 200 } })).toThrow("With those that it names");
  expect(start(beans).containsBean("a")).toBe(true);
});

test("adviceOf lists each method's advice, outermost first", () => {
  const beans =
    BEANS +
    MANAGER +
    before("text", "args(value)") +
    txAdvice(`name="with*" read-only="true"`) +
    before("note", "execution(* withdraw(..))");
  const analysis = analyze([beanFile(beans)], { classpath: [FIXTURES] });
  expect(adviceOf(analysis, analysis.wiring.node("a"))).toEqual([
    { method: "withdraw", advice: ["transaction REQUIRED, read-only (transactionManager)", "before spy.note"] },
    { method: "accept", advice: ["before spy.text (if the arguments fit)"] },
  ]);
});
