import path from "node:path";
import { ClassPathXmlApplicationContext, typeNamed } from "beanwire";
import { createTestBean } from "beanwire/testing";
import { WebScopes } from "beanwire/web";
import { built, Server, Signup, SmtpMailer } from "../../fixtures/testing/shop";
import { beanFile } from "../support/contexts";

const classpath = [path.resolve(__dirname, "../../fixtures/testing")];
const fake = { send: (text: string) => `fake ${text}` };

const SIGNUP = `<bean id="signup" class="shop.Signup" autowire="constructor" p:greeting="\${greeting:Hi}"/>`;
const MAILER = `<bean id="mailer" name="post" class="shop.SmtpMailer" p:database-ref="database"/>`;
const DATABASE = `<bean id="database" class="shop.Database" factory-method="connect"/>`;
const OTHERS = `<bean class="shop.Stamper"/><bean id="audit" class="shop.Audit"/><bean id="server" class="shop.Server"/>`;
const SHOP = SIGNUP + MAILER + DATABASE + OTHERS;

const create = (beans: string, key: any, options = {}) =>
  createTestBean<any>(beanFile(beans), key, { classpath, ...options });

beforeEach(() => void (built.length = 0));

describe("createTestBean", () => {
  test("builds only what the bean needs, with placeholders and post-processors, and destroys it", async () => {
    const signup = await create(SHOP, Signup, { properties: { greeting: "Hello" } });
    expect(signup.bean).toMatchObject({ greeting: "Hello", stamped: true });
    await signup[Symbol.asyncDispose]();
    expect(built).toEqual(["database", "mailer", "signup", "destroy signup", "destroy mailer", "destroy database"]);
  });

  test("stops at an override", async () => {
    const { bean } = await create(SHOP, "signup", { overrides: { mailer: fake } });
    expect([bean.mailer, built]).toEqual([fake, ["signup"]]);
  });

  test("takes an alias or an interface, and its context builds other beans on demand", async () => {
    expect((await create(SHOP, "post")).bean).toBeInstanceOf(SmtpMailer);
    const { bean, context } = await create(SHOP, typeNamed("shop.Mailer"));
    expect(context.getBean(Signup).mailer).toBe(bean);
  });

  test("builds listeners and Lifecycle beans only where they are included", async () => {
    const { context, close } = await create(SHOP, "database", { include: ["audit", "server"] });
    const server = context.getBean(Server);
    context.publishEvent("hello");
    expect(context.getBean<any>("audit").events).toContain("hello");
    expect([built, server.isRunning()]).toEqual([["audit", "server", "database"], true]);
    await close();
    expect(server.isRunning()).toBe(false);
  });

  test("starts what a bean behind a proxy will need", async () => {
    const scoped = MAILER.replace("/>", ` scope="request"><aop:scoped-proxy/></bean>`);
    const { bean } = await create(SIGNUP + scoped + DATABASE + OTHERS, Signup);
    expect(built).toEqual(["signup", "database"]);
    expect(await new WebScopes().run(() => bean.mailer.send("hi"))).toBe("smtp hi");
  });

  describe.each(["", "<context:property-placeholder/>"])("with mistakes in other beans %s", (configurer) => {
    const BROKEN = `${configurer}${SIGNUP}
      <bean id="mailer" class="shop.SmtpMailer" p:host="\${smtp.host}"/>
      <bean id="missing" class="./nowhere#Nothing"/>
      <bean id="template" abstract="true" class="shop.Database" p:port="\${db.port}"/>
      <bean id="child" parent="template"/>
      <bean id="outer" class="shop.SmtpMailer"><property name="database"><bean class="\${db.class}"/></property></bean>`;

    test("the bean is built, and the others fail when they are asked for", async () => {
      const { bean, context } = await create(BROKEN, Signup, { overrides: { mailer: fake } });
      expect(bean.mailer).toBe(fake);
      expect(() => context.getBean("missing")).toThrow(/unknown-class/);
      expect(() => context.getBean("child")).toThrow(/beans\.xml:5:.*unresolved-placeholder[^]*db\.port/);
      expect(() => context.getBean("outer")).toThrow(/unresolved-placeholder[^]*db\.class/);
    });

    test("a bean that it needs still fails, with its line and path", async () => {
      const failure = { code: "unresolved-placeholder", position: { line: 3 }, path: ["signup", "mailer"] };
      await expect(create(BROKEN, Signup)).rejects.toMatchObject(failure);
    });
  });

  test.each([`<import resource="\${stage}.xml"/>`, `<context:property-placeholder location="\${stage}.properties"/>`])(
    "the missing placeholder of %s concerns every bean",
    async (element) => {
      await expect(create(element + DATABASE, "database")).rejects.toThrow(/unresolved-placeholder[^]*stage/);
    },
  );

  test("a wrong name or option is explained, and nothing stays started", async () => {
    await expect(create(SHOP, "singup", { include: ["database"] })).rejects.toThrow(/Did you mean "signup"/);
    expect(built).toEqual(["database", "destroy database"]);
    await expect(create(SHOP, Signup, { includes: [] })).rejects.toThrow(/Did you mean "include"/);
    await expect(create(SHOP, undefined)).rejects.toThrow(/by its name, its class/);
  });
});

describe("the overrides option", () => {
  const LAZY_DATABASE = `<bean id="database" class="shop.Database" lazy-init="true"/>`;
  const start = (beans: string, overrides: Record<string, unknown>) =>
    new ClassPathXmlApplicationContext(beanFile(beans), { classpath, overrides });

  test.each(["mailer", "post"])("replaces %s before anything is wired, and keeps the original's type", (name) => {
    const context = start(SIGNUP + MAILER + LAZY_DATABASE, { [name]: fake });
    expect(context.getBean(Signup).mailer).toBe(fake);
    expect(context.getBean(SmtpMailer)).toBe(fake);
    expect(context.getBean("mailer", SmtpMailer)).toBe(fake);
    expect(context.getBean(typeNamed("shop.Mailer"))).toBe(fake);
    expect(built).toEqual(["signup"]);
  });

  test("gives the replacement no callbacks", async () => {
    const mailer = { ...fake, afterPropertiesSet: jest.fn(), destroy: jest.fn() };
    await start(SIGNUP + MAILER + LAZY_DATABASE, { mailer }).close();
    expect([mailer.afterPropertiesSet.mock.calls, mailer.destroy.mock.calls]).toEqual([[], []]);
  });

  test.each([
    ["a prototype", `<bean id="mailer" class="shop.SmtpMailer" scope="prototype"/>`],
    ["a scoped proxy", `<bean id="mailer" class="shop.SmtpMailer" scope="request"><aop:scoped-proxy/></bean>`],
    ["a bean whose placeholder has no value", `<bean id="mailer" class="shop.SmtpMailer" p:host="\${smtp.host}"/>`],
    ["a bean with depends-on", `<bean id="mailer" class="shop.SmtpMailer" depends-on="database"/>${LAZY_DATABASE}`],
  ])("replaces %s", (_, mailer) => {
    expect(start(SIGNUP + mailer, { mailer: fake }).getBean(Signup).mailer).toBe(fake);
    expect(built).toEqual(["signup"]);
  });

  test("replaces what a factory method makes, also for a ref", () => {
    const database = {};
    expect(start(MAILER + DATABASE, { database }).getBean(SmtpMailer).database).toBe(database);
  });

  test("refuses a name that no bean has", () => {
    expect(() => start(MAILER + LAZY_DATABASE, { mialer: fake })).toThrow(/Did you mean "mailer"/);
  });
});
