import { ClassPathXmlApplicationContext } from "beanwire";
import { AnnotationConfigApplicationContext } from "beanwire/decorators";
import { ShopConfig } from "../../fixtures/decorators/suite/src/config/shop-config";
import { OrderService } from "../../fixtures/decorators/suite/src/shop/order-service";
import { beansFile, decoratedProject } from "./project";
import { TSX } from "../support/scratch-project";

const IMPORTS = `import * as d from "beanwire/decorators";\n`;

/** Starts beans.xml, with `source` as src/a.ts, and gives the value of an expression and the warnings. */
function start(beans: string, source: string, result: string, files = {}) {
  const main = `
    import { ClassPathXmlApplicationContext } from "beanwire";
    const warnings: string[] = [];
    const context = new ClassPathXmlApplicationContext("beans.xml", { onWarning: ({ code }) => warnings.push(code) });
    const bean = (name: string): any => context.getBean(name);
    console.log(JSON.stringify([${result}, ...warnings]));`;
  const project = decoratedProject({
    "beans.xml": beansFile(beans),
    "src/a.ts": IMPORTS + source,
    "main.ts": main,
    ...files,
  });
  return project.json([TSX, "main.ts"]);
}

test("under jest, a configuration class gives the very classes that the test imported", () => {
  const context = new AnnotationConfigApplicationContext(ShopConfig, { properties: { "shop.orders": 5 } });
  expect(context.getBean(OrderService).dao.count()).toBe(5);
});

test("overrides and parent contexts work as with XML", () => {
  const parent = new AnnotationConfigApplicationContext(ShopConfig, { overrides: { orderDao: { count: () => 9 } } });
  expect(parent.getBean(OrderService).dao.count()).toBe(9);
  const child = new AnnotationConfigApplicationContext(OrderService, { parent });
  expect(child.getBean(OrderService)).not.toBe(parent.getBean(OrderService));
  expect(child.getBean(OrderService).dao.count()).toBe(9);
});

test("wrong arguments are refused", () => {
  expect(() => new AnnotationConfigApplicationContext()).toThrow(/needs classes, or folders/);
  expect(() => new AnnotationConfigApplicationContext(ShopConfig, { profile: [] } as any)).toThrow(
    /Did you mean "profiles"/,
  );
  expect(() => new AnnotationConfigApplicationContext(Date, { classpath: [] })).toThrow(
    /Cannot find the module .* Date/,
  );
});

test("a container with annotation-config and no decorators has only its own beans", () => {
  const project = decoratedProject({
    "beans.xml": beansFile(`<context:annotation-config/><bean id="a" class="java.util.Date"/>`),
  });
  const context = new ClassPathXmlApplicationContext(project.file("beans.xml"));
  expect(context.getBeanNamesForType(Date)).toEqual(["a"]);
});

test("a bean file's bean may be a configuration class, and its constructor is completed by type and by Value", () => {
  const beans = `<context:annotation-config/><context:property-placeholder location="a.properties"/>
    <bean class="a.Config"/>
    <bean id="parent" class="a.Client"><constructor-arg name="name" value="Ada"/></bean>
    <bean id="child" parent="parent" class="a.Simple"/>`;
  const source = `
    export class Dao { kind = "sql"; }
    @d.Configuration() export class Config { @d.Bean() dao() { return new Dao(); } }
    @d.Parameter("port", d.Value("\${port}"))
    export class Client { constructor(readonly dao: Dao, readonly name: string, readonly port: number) {} }
    export class Simple { constructor(readonly name: string) {} }`;
  expect(start(beans, source, `bean("parent"), bean("child")`, { "a.properties": "port=81" })).toEqual([
    { dao: { kind: "sql" }, name: "Ada", port: 81 },
    { name: "Ada" },
  ]);
});

test("a Bean method may make a post-processor, a FactoryBean, or an object to bind", () => {
  const source = `
    import type { DefaultListableBeanFactory } from "beanwire";
    import { z } from "zod";
    export class Registering { postProcessBeanFactory(factory: DefaultListableBeanFactory) { factory.registerSingleton("extra", "x"); } }
    export class Maker { getObject() { return new Date(0); } getObjectType() { return Date; } }
    export class Pool { size = 1; }
    @d.Configuration() @d.PropertySource("a.properties") export class Config {
      @d.Value("\${pool.size}") size!: number;
      @d.Bean() static registering() { return new Registering(); }
      @d.Bean() maker() { return new Maker(); }
      @d.Bean() time() { return this.maker().getObject().getTime() + this.size; }
      @d.Bean() @d.ConfigurationProperties("pool", { schema: z.object({ size: z.number().transform((n) => 2 * n) }) })
      pool() { return new Pool(); }
    }`;
  const seen = start(`<context:component-scan base-package="./src"/>`, source, `["extra", "time", "pool"].map(bean)`, {
    "a.properties": "pool.size=4",
  });
  expect(seen).toEqual([["x", 4, { size: 8 }]]);
});

test("a configuration class that a post-processor needs too early is warned of", () => {
  const source = `
    export class Processor { postProcessBeanFactory() {} }
    @d.Configuration() export class Config { @d.Value("1") size?: number; @d.Bean() processor() { return new Processor(); } }`;
  expect(start(`<context:component-scan base-package="./src"/>`, source, "0")).toEqual([0, "inactive-decorator"]);
});

test("an imported bean file may scan in turn, and a scan follows its file's defaults", () => {
  const files = {
    "more.xml": beansFile(`<context:component-scan base-package="./more"/>`).replace(
      "<beans",
      `<beans default-init-method="init"`,
    ),
    "more/b.ts": `${IMPORTS}@d.Component() export class B { ready = false; init() { this.ready = true; } @d.Bean() one() { return 1; } }`,
  };
  const source = `@d.Configuration() @d.ImportResource("../more.xml") export class Config {}`;
  expect(start(`<context:component-scan base-package="./src"/>`, source, `bean("b"), bean("one")`, files)).toEqual([
    { ready: true },
    1,
  ]);
});

test('annotation-config="false" only defines the components', () => {
  const source = `@d.Component() export class A { @d.Value("2") size = 1; @d.Bean() other() { return 1; } }`;
  const beans = `<context:component-scan base-package="./src" annotation-config="false"/>`;
  expect(start(beans, source, `bean("a"), context.containsBean("other")`)).toEqual([{ size: 1 }, false]);
});
