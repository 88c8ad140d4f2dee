import {
  BeanDefinition,
  ContextRefreshedEvent,
  DefaultListableBeanFactory,
  FileSystemXmlApplicationContext,
  RuntimeBeanReference,
  XmlBeanDefinitionReader,
} from "beanwire";
import path from "node:path";
import { pause, script } from "../../fixtures/container/journal";
import { Part } from "../../fixtures/container/parts";
import { MapScope, MemoryStore, OrderListener, OrderPlaced, Shop } from "../../fixtures/container/shop";
import { beanFile, contextOf, createContext, entries, FIXTURES, thrownBy } from "../support/contexts";
import { folderWith } from "../support/host";

const STORE = `<bean id="store" class="shop.MemoryStore"/>`;

describe("a factory on its own", () => {
  const factoryOf = (beans: string) => {
    const factory = new DefaultListableBeanFactory({ classpath: [FIXTURES] });
    new XmlBeanDefinitionReader(factory).loadBeanDefinitions(beanFile(beans));
    return factory;
  };

  test("makes beans on demand from XML, definitions and ready-made objects", async () => {
    const factory = factoryOf(`<bean id="p" class="parts.Part" init-method="open" destroy-method="release"/>`);
    const shop = new BeanDefinition("shop.Shop");
    shop.getConstructorArgumentValues().addGenericArgumentValue(new RuntimeBeanReference("store"));
    factory.registerBeanDefinition("shop", shop);
    factory.registerSingleton("store", new MemoryStore());
    expect(factory.getBean(Shop).store).toBe(factory.getBean(MemoryStore));
    expect(entries("open")).toEqual([]);
    factory.preInstantiateSingletons();
    await factory.destroySingletons();
    expect(entries("open", "release")).toEqual(["open p", "release p"]);
  });

  test("destroys a bean whose definition is replaced", () => {
    const factory = factoryOf(`<bean id="p" class="parts.Part" destroy-method="release"/>`);
    factory.getBean("p");
    factory.registerBeanDefinition("p", new BeanDefinition("shop.MemoryStore"));
    expect(factory.getBean("p")).toBeInstanceOf(MemoryStore);
    expect(entries("release")).toEqual(["release p"]);
  });

  test("lets post-processors supply, leave unset, edit and see the end of a bean", async () => {
    const factory = factoryOf(
      ["supplied", "unset", "edited"].map((id) => `<bean id="${id}" class="shop.Form" p:count="1"/>`).join(""),
    );
    const destroyed = [];
    factory.addBeanPostProcessor({
      postProcessBeforeInstantiation: (type, name) => (name === "supplied" ? { type: type.name } : undefined),
      postProcessAfterInstantiation: (_, name) => name !== "unset",
      postProcessProperties: (properties) => properties.add("count", "2"),
      postProcessBeforeDestruction: (_, name) => destroyed.push(name),
    });
    expect(factory.getBean("supplied")).toEqual({ type: "Form" });
    expect(factory.getBean<any>("unset").count).toBeUndefined();
    expect(factory.getBean<any>("edited").count).toBe(2);
    await factory.destroySingletons();
    expect(destroyed).toEqual(["edited", "unset"]);
  });

  test("gives a cycle the early reference, and keeps it as the bean", () => {
    const factory = factoryOf(
      `<bean id="a" class="parts.Part" p:needs-ref="b"/><bean id="b" class="parts.Part" p:needs-ref="a"/>`,
    );
    factory.addBeanPostProcessor({ getEarlyBeanReference: (bean) => ({ wrapped: bean }) });
    expect(factory.getBean<any>("a").wrapped.needs[0].needs[0]).toBe(factory.getBean("a"));
  });
});

describe("a context", () => {
  test("loads several files, a later one overriding unless that is switched off", () => {
    const files = [beanFile(`<bean id="store" class="shop.Lookalike"/>`), beanFile(STORE)].map((file) =>
      path.relative(".", file),
    );
    expect(
      new FileSystemXmlApplicationContext(files[0], files[1], { classpath: [FIXTURES] }).getBean("store"),
    ).toBeInstanceOf(MemoryStore);
    const options = { classpath: [FIXTURES], allowBeanDefinitionOverriding: false };
    expect(thrownBy(() => new FileSystemXmlApplicationContext(files, options)).code).toBe("duplicate-bean");
  });

  test("uses its parent's beans, definitions, properties and listeners", async () => {
    const parent = contextOf(
      `${STORE}<bean id="base" abstract="true" class="shop.Form" p:count="1"/><bean id="p" class="parts.Part"/><bean class="shop.OrderListener"/>`,
      {
        properties: { port: 80 },
      },
    );
    const child = contextOf(
      `<bean class="shop.Shop" autowire="constructor"/><bean id="base" parent="base" p:ports="\${port}"/>
       <bean id="p" class="parts.Part"><constructor-arg><ref parent="p"/></constructor-arg></bean>`,
      { parent },
    );
    expect(child.getBean(Shop).store).toBe(parent.getBean("store"));
    expect(child.getBean(MemoryStore)).toBe(parent.getBean("store"));
    expect(child.getBean("base")).toMatchObject({ count: 1, ports: [80] });
    expect(child.getBean("p").held).toBe(parent.getBean("p"));
    expect([child.containsBean("store"), child.containsLocalBean("store")]).toEqual([true, false]);
    child.publishEvent(new OrderPlaced(1));
    expect(parent.getBean(OrderListener).heard).toEqual([1]);
    await child.close();
    expect(entries("release")).toEqual(["release p"]);
    expect(parent.isActive()).toBe(true);
  });

  test("gives a listener only the events of its declared type, creating a lazy one for them", () => {
    const context = contextOf(`<bean id="l" class="shop.OrderListener" lazy-init="true"/>`, { refresh: false });
    const all = [];
    context.addApplicationListener((event) => all.push(event));
    context.refresh();
    context.publishEvent({ id: 1 });
    context.publishEvent(new OrderPlaced(2));
    context.publishEvent(new OrderPlaced(3));
    expect(context.getBean("l").heard).toEqual([2, 3]);
    expect(all).toEqual([expect.any(ContextRefreshedEvent), { id: 1 }, new OrderPlaced(2), new OrderPlaced(3)]);
  });

  test("gives a listener an event whose class the host has loaded apart from us", () => {
    const context = contextOf(`<bean id="l" class="shop.OrderListener"/>`);
    jest.isolateModules(() => context.publishEvent(new (require("../../fixtures/container/shop").OrderPlaced)(4)));
    expect(context.getBean("l").heard).toEqual([4]);
  });

  test("reports an asynchronous listener's failure, or passes it to a publisher that awaits", async () => {
    const warnings = [];
    const context = contextOf("", { onWarning: ({ code }) => warnings.push(code) });
    context.addApplicationListener(() => Promise.reject(new Error("boom")));
    context.publishEvent("event");
    await expect(context.publishEventAsync("event")).rejects.toThrow("boom");
    expect(warnings).toEqual(["listener-failed"]);
  });

  test("takes messages from its messageSource bean, then its parent's", () => {
    const folder = folderWith({ "a.properties": "hi=Hello {0}\nbye=Bye", "b_de.properties": "hi=Hallo {0}" });
    const source = (basename: string) =>
      `<bean id="messageSource" class="org.springframework.context.support.ResourceBundleMessageSource" p:basename="${basename}"/>`;
    const child = contextOf(source("b"), {
      classpath: [folder],
      parent: contextOf(source("a"), { classpath: [folder] }),
    });
    expect([child.getMessage("hi", ["Ada"], "de_DE"), child.getMessage("bye", [], "de_DE")]).toEqual([
      "Hallo Ada",
      "Bye",
    ]);
    expect(contextOf("").getMessage("hi", ["Ada"], "Hi {0}", "en")).toBe("Hi Ada");
    expect(thrownBy(() => contextOf("").getMessage("hi")).code).toBe("message-not-found");
  });

  test("counts a bean that a lookup method gives during another's creation as that one's dependency", () => {
    const beans = `<bean id="desk" class="parts.Desk"><lookup-method name="shared" bean="a"/></bean>
      <bean id="a" class="parts.Part"/><bean id="b" factory-bean="desk" factory-method="user"/>`;
    script.at = (stage, id) => stage === "open" && id === "b" && pause(5);
    expect(() => contextOf(beans)).toThrow("returned a promise");
    return pause(40).then(() => expect(entries("release")).toEqual(["release b", "release a"]));
  });

  test("replaces a method", () => {
    const context = contextOf(
      `<bean id="r" class="shop.Shouter"/><bean class="shop.MemoryStore"><replaced-method name="find" replacer="r"/></bean>`,
    );
    expect(context.getBean(MemoryStore).find("key")).toBe("find KEY");
  });

  test("keeps beans in a custom scope, also ones whose creation awaits or fails", async () => {
    const context = await createContext(`<bean id="p" class="parts.Part" scope="map"/>
      <bean class="org.springframework.beans.factory.config.CustomScopeConfigurer">
        <property name="scopes"><map><entry key="map"><bean class="shop.MapScope"/></entry></map></property></bean>`);
    script.at = () => pause().then(() => Promise.reject(new Error("boom")));
    await expect(context.getBeanAsync("p")).rejects.toThrow("boom");
    script.at = (stage) => stage === "open" && pause();
    const [first, second] = await Promise.all([context.getBeanAsync("p"), context.getBeanAsync("p")]);
    expect(first).toBeInstanceOf(Part);
    expect(second).toBe(first);
    expect(context.getBean("p")).toBe(first);
    await MapScope.callbacks.pop()();
    expect(entries("open", "release")).toEqual(["open p", "release p"]);
  });

  test("keeps each inner bean with a scoped proxy in its scope, apart from the others", async () => {
    const inner = `<constructor-arg><bean class="parts.Part" scope="map"><aop:scoped-proxy/></bean></constructor-arg>`;
    const context = contextOf(`<bean id="a" class="parts.Part">${inner}</bean>
      <bean id="b" class="parts.Part">${inner}</bean>
      <bean class="org.springframework.beans.factory.config.CustomScopeConfigurer">
        <property name="scopes"><map><entry key="map"><bean class="shop.MapScope"/></entry></map></property></bean>`);
    expect(entries("open")).toEqual(["open a", "open b"]);
    const [first, second] = [context.getBean("a").held, context.getBean("b").held];
    first.needs.push("kept");
    await MapScope.callbacks.pop()();
    expect(entries("release")).toEqual([`release ${first.id}`]);
    expect([first.needs, second.needs]).toEqual([["kept"], []]);
    MapScope.beans.clear();
    expect(first.needs).toEqual([]);
  });
});
