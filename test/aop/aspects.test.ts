import { inspect } from "node:util";
import { typeNamed } from "beanwire";
import { Spy } from "../../fixtures/aop/advice";
import { Account, Customer } from "../../fixtures/aop/bank";
import { log } from "../../fixtures/aop/log";
import { aspect, create, start } from "./support";

const ACCOUNT = `<bean id="a" class="bank.Account"/>`;
const SPY = `<bean id="spy" class="advice.Spy"/>`;
const NOTE_ALL = aspect(`<aop:before method="note" pointcut="target(bank.Ledger)"/>`);
const advised = (advice: string): Account => start(ACCOUNT + SPY + aspect(advice)).getBean("a");

describe("an advised bean", () => {
  test("is its class, with working private fields, accessors and iterator", () => {
    const context = start(ACCOUNT + SPY + NOTE_ALL);
    const account = context.getBean(Account);
    expect(account).toBeInstanceOf(Account);
    expect(account.constructor).toBe(Account);
    expect(context.getBean(typeNamed("bank.Ledger"))).toBe(account);
    account.balance = 5;
    expect(account.deposit(2)).toBe(account);
    expect([account.balance, ...account]).toEqual([7, 7]);
    expect(log).toEqual(["spy deposit"]);
  });

  test("reads and writes the fields of its target, also those that come later", () => {
    const context = start(ACCOUNT + SPY + NOTE_ALL);
    const account = context.getBean("a");
    Object.assign(account, { owner: "Grace", added: 1 });
    expect(account.describe()).toBe("Grace has 0");
    const point = context.getBean(Spy).last;
    expect(point.getThis()).toBe(account);
    expect(point.getTarget()).toMatchObject({ owner: "Grace", added: 1 });
    point.getTarget().own = 2;
    expect([account.own, "own" in account, "other" in account]).toEqual([2, true, false]);
    expect(JSON.parse(JSON.stringify(account))).toEqual({ owner: "Grace" });
    expect(inspect(account)).toContain("owner: 'Grace'");
  });

  test("hands a function that is assigned to a field on to its target", () => {
    const context = start(ACCOUNT + SPY + NOTE_ALL);
    const account = context.getBean("a");
    const { describe } = account;
    account.describe = () => `[${describe()}]`;
    expect(account.describe()).toBe("[Ada has 0]");
    expect(context.getBean(Spy).last.getTarget().describe).toBe(account.describe);
  });

  test("can be spied on", () => {
    const account = advised(`<aop:before method="note" pointcut="bean(a)"/>`);
    const spy = jest.spyOn(account, "total");
    account.total();
    spy.mockRestore();
    account.total();
    expect(log).toEqual(["spy total", "spy total"]);
  });

  test("is one object inside a setter cycle", () => {
    const context = start(
      `<bean id="a" class="bank.Account" p:partner-ref="b" p:note="late"/><bean id="b" class="bank.Account" p:partner-ref="a"/>${SPY}${NOTE_ALL}`,
    );
    const [a, b] = [context.getBean("a"), context.getBean("b")];
    expect(a.partner).toBe(b);
    expect(b.partner).toBe(a);
    expect({ ...a }.note).toBe("late");
    b.partner.total();
    expect(log).toEqual(["spy total"]);
  });

  test.each(["literal", "account"])("may be made by the factory method %s()", (method) => {
    start(`<bean id="a" class="bank.Ledgers" factory-method="${method}"/>${SPY}${NOTE_ALL}`).getBean("a").total();
    expect(log).toEqual(["spy total"]);
  });

  test("is advised once behind a scoped proxy", () => {
    start(`<bean id="a" class="bank.Account" scope="prototype"><aop:scoped-proxy/></bean>${SPY}${NOTE_ALL}`)
      .getBean("a")
      .total();
    expect(log).toEqual(["spy total"]);
  });

  test("is still advised when a destroy method is the first to call it", async () => {
    const customer = `<bean class="bank.Customer" p:ledger-ref="a" destroy-method="leave"/>`;
    await start(`${customer}${ACCOUNT}<bean id="spy" class="advice.Spy" destroy-method="shut"/>${NOTE_ALL}`).close();
    expect(log).toEqual(["spy total"]);
  });

  test("beans that nothing matches, and aspects, are left as they are", () => {
    const context = start(
      `${ACCOUNT}${SPY}<bean id="c" class="bank.Customer"/>${aspect(`<aop:before method="note" pointcut="!bean(c)"/>`)}`,
    );
    expect(Object.getPrototypeOf(context.getBean("c"))).toBe(Customer.prototype);
    expect(Object.getPrototypeOf(context.getBean("spy"))).toBe(Spy.prototype);
  });
});

describe("an async method", () => {
  const WITHDRAW = `pointcut="execution(* withdraw(..))"`;

  test("gets its after-advice when it settles, by the type of the error", async () => {
    const account = advised(`<aop:after-returning method="returned" returning="result" ${WITHDRAW}/>
      <aop:after-throwing method="overdrawn" throwing="error" ${WITHDRAW}/><aop:after method="count" ${WITHDRAW}/>`);
    const pending = account.deposit(5).withdraw(2);
    expect(log).toEqual([]);
    expect(await pending).toBe(3);
    await expect(account.withdraw(9)).rejects.toThrow("too much");
    await expect(account.withdraw(-1)).rejects.toThrow("negative");
    expect(log.join()).toBe("withdraw 2,returned 3,call 1,withdraw 9,overdrawn too much,call 2,withdraw -1,call 3");
  });

  test.each(["refuse", "refuseLater"])("rejects, and does not run, after the advice %s", async (method) => {
    await expect(advised(`<aop:before method="${method}" ${WITHDRAW}/>`).withdraw(0)).rejects.toThrow("refused");
    expect(log).toEqual([]);
  });

  test("gives a promise where around advice answers by itself", async () => {
    await expect(advised(`<aop:around method="answer" ${WITHDRAW}/>`).withdraw(1)).resolves.toBe(42);
  });

  test("can be retried", async () => {
    expect(await advised(`<aop:around method="retry" ${WITHDRAW}/>`).withdraw(1)).toBe(0);
    expect(log).toEqual(["withdraw 1", "withdraw 0"]);
  });

  test("waits for an aspect that starts asynchronously", async () => {
    await create(`<bean class="bank.Customer" p:ledger-ref="a" init-method="visit"/>${ACCOUNT}
      <bean id="spy" class="advice.Spy" init-method="open"/>${NOTE_ALL}`);
    expect(log).toEqual(["opened withdraw", "withdraw 0"]);
  });
});

describe("a pointcut", () => {
  test.each([
    ["execution(int *(..))", "total withdraw"],
    ["execution(Promise&lt;number&gt; *(..))", "withdraw"],
    ["execution(void Account.*(String...))", "tag"],
    ["execution(* Ledger.*(..))", "total"],
    ["execution(@Audited * *(..))", "deposit"],
    ["@annotation(bank.Audited)", "deposit"],
    ["@within(Audited) and args(int)", "deposit withdraw"],
    ["within(@Audited *) and not args(*)", "total"],
    ["this(Account) and args(String)", "accept"],
  ])("%s matches %s", async (pointcut, methods) => {
    const account = advised(`<aop:before method="note" pointcut="${pointcut}"/>`);
    account.total();
    await account.deposit(1).withdraw(1);
    account.accept("text");
    account.tag("x");
    expect(
      log
        .filter((line) => line.startsWith("spy "))
        .map((line) => line.slice(4))
        .join(" "),
    ).toBe(methods);
  });

  test("binds by the value where the declared type cannot tell", () => {
    const account = advised(
      `<aop:before method="text" pointcut="args(value)"/><aop:before method="texts" pointcut="execution(* tag(..)) and args(values)"/>`,
    );
    for (const thing of [1, "one", null]) account.accept(thing);
    account.tag("a", "b");
    expect(log).toEqual(["text one", "texts a+b"]);
  });

  test("binds a decorator's options, the target and an argument", () => {
    advised(
      `<aop:before method="audit" pointcut="@annotation(audited) and target(account) and args(amount)"/>`,
    ).deposit(3);
    expect(log).toEqual(["Ada: pay in 3"]);
  });
});

describe("an aspect", () => {
  test("sees the call", () => {
    const context = start(ACCOUNT + SPY + NOTE_ALL);
    context.getBean("a").deposit(1);
    const point = context.getBean("spy").last;
    expect(point.getArgs()).toEqual([1]);
    expect(point.toShortString()).toBe("execution(Account.deposit(..))");
    expect(inspect(point)).toBe("execution(bank.Account.deposit(amount: number))");
  });

  test("is placed by getOrder()", () => {
    const spy = (name: string, rank: number) =>
      `<bean id="${name}" class="advice.OrderedSpy" p:name="${name}" p:rank="${rank}"/>${aspect(`<aop:before method="note" pointcut="bean(a)"/>`, name)}`;
    start(ACCOUNT + spy("x", 2) + spy("y", 1))
      .getBean("a")
      .total();
    expect(log).toEqual(["y total", "x total"]);
  });

  test("that is a prototype is new for each call", () => {
    const account = start(
      `${ACCOUNT}<bean id="spy" class="advice.Spy" scope="prototype"/>${aspect(`<aop:before method="count" pointcut="bean(a)"/>`)}`,
    ).getBean("a");
    account.deposit(1).deposit(1);
    expect(log).toEqual(["call 1", "call 1"]);
  });

  test("of a parent context reaches a child that has an aop:config", () => {
    start(`${ACCOUNT}<aop:config/>`, { parent: start(SPY + NOTE_ALL) })
      .getBean("a")
      .total();
    expect(log).toEqual(["spy total"]);
  });

  test("with decorators runs its advice by kind, and can use another class's pointcuts", async () => {
    const account = start(`${ACCOUNT}<bean class="aspects.Tracing"/><aop:aspectj-autoproxy/>`).getBean("a");
    await account.deposit(3).withdraw(1);
    await expect(account.withdraw(9)).rejects.toThrow();
    expect(log.join()).toBe(
      "in,before 1,withdraw 1,returned 2,after,out,in,before 9,withdraw 9,threw too much,after,out",
    );
  });

  test("with decorators can be left out by aop:include", async () => {
    const autoproxy = `<aop:aspectj-autoproxy><aop:include name="trac"/></aop:aspectj-autoproxy>`;
    await start(`${ACCOUNT}<bean id="tracing" class="aspects.Tracing"/>${autoproxy}`).getBean("a").withdraw(0);
    expect(log).toEqual(["withdraw 0"]);
  });
});
