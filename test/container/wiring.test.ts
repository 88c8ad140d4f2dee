import path from "node:path";
import { BeanCreationException, InvalidPropertyException, typeNamed, validate } from "beanwire";
import { defaults, Form, Lookalike, MemoryStore, Money, Shop, Sku } from "../../fixtures/container/shop";
import { beanFile, contextOf, FIXTURES, thrownBy } from "../support/contexts";
import { folderWith } from "../support/host";

const form = (body: string, more = "") =>
  contextOf(`<bean id="f" class="shop.Form">${body}</bean>${more}`).getBean("f");
const set = (name: string, value: string) => form(`<property name="${name}" value="${value}"/>`)[name];

describe("conversion", () => {
  test.each([
    ["either", "8080", "8080"],
    ["pair", "a, 2", ["a", 2]],
    ["ports", "80, 443", [80, 443]],
    ["count", "9007199254740992", 2 ** 53],
    ["count", "", undefined],
    ["since", "2024-02-29", new Date("2024-02-29")],
    ["kind", "shop.MemoryStore", MemoryStore],
    ["sku", "A-1", new Sku("A-1")],
  ])("%s takes %j", (name, text, expected) => {
    expect(set(name, text)).toEqual(expected);
  });

  test.each([
    ["count", "9007199254740993", "cannot hold exactly"],
    ["count", "1e999", "too large"],
    ["pair", "a", "has 1 items"],
    ["since", "2023-02-29", "ISO 8601"],
    ["since", "03/04/2024", "ISO 8601"],
    ["kind", "shop.Money", "is not a Store"],
    ["price", "3 EUR", `got the text "3 EUR"`],
    ["fixed", "x", "read-only"],
    ["__proto__.polluted", "x", "may not use"],
    ["constructor.prototype.polluted", "x", "may not use"],
  ])("%s refuses %j", (name, text, why) => {
    expect(() => set(name, text)).toThrow(why);
  });

  test("a map fills an options type field by field", () => {
    const entries = `<entry key="host" value="007"/><entry key="port" value="5432"/><entry key="tls"><props><prop key="verify">no</prop></props></entry>`;
    const expected = { host: "007", port: 5432, tls: { verify: false } };
    expect(form(`<property name="settings"><map>${entries}</map></property>`).settings).toEqual(expected);
    expect(form(`<property name="settings" ref="m"/>`, `<util:map id="m">${entries}</util:map>`).settings).toEqual(
      expected,
    );
  });

  test.each([
    [
      `<entry key="host" value="h"/><entry key="prot" value="1"/>`,
      `Settings has no property "prot". Did you mean "port"?`,
    ],
    [`<entry key="port" value="1"/>`, `the entries lack "host"`],
  ])("an options type refuses %s", (entries, why) => {
    expect(() => form(`<property name="settings"><map>${entries}</map></property>`)).toThrow(why);
  });

  test("a list in a YAML file fills a Set item by item", () => {
    const file = path.join(folderWith({ "a.yml": "regions: [north, south]" }), "a.yml");
    const placeholders = `<context:property-placeholder location="${file}"/>`;
    expect(form(`<property name="regions" value="\${regions}"/>`, placeholders).regions).toEqual(
      new Set(["north", "south"]),
    );
  });

  test("a map for an untyped parameter is a Map, with a warning", () => {
    const onWarning = jest.fn();
    const context = contextOf(`<bean id="a" class="untyped.Untyped"><constructor-arg><map/></constructor-arg></bean>`, {
      onWarning,
    });
    expect(context.getBean("a").size.size).toBe(0);
    expect(onWarning.mock.calls).toMatchObject([
      [{ code: "untyped-value", message: expect.stringContaining("<props>") }],
    ]);
  });

  test("a converter is chosen by its declared types", () => {
    const service = `<bean id="conversionService" class="org.springframework.context.support.ConversionServiceFactoryBean">
      <property name="converters"><set><bean class="shop.MoneyConverter"/></set></property></bean>`;
    expect(form(`<property name="price" value="3 EUR"/>`, service).price).toEqual(new Money(3, "EUR"));
  });

  test("with no type, text stays text with one warning, unless type= decides", () => {
    const warnings = [];
    const context = contextOf(
      `<bean id="a" class="untyped.Untyped" c:size="1"/><bean id="b" class="untyped.Untyped" c:size="2"/>
       <bean id="c" class="untyped.Untyped"><constructor-arg type="int" value="3"/></bean>`,
      { onWarning: (warning) => warnings.push(warning.code) },
    );
    expect(["a", "b", "c"].map((name) => context.getBean(name).size)).toEqual(["1", "2", 3]);
    expect(warnings).toEqual(["untyped-value"]);
  });
});

describe("arguments and candidates", () => {
  const given = (args: string) =>
    contextOf(`<bean id="o" class="shop.Overloaded">${args}</bean><bean id="s" class="shop.MemoryStore"/>`).getBean("o")
      .given;

  test("the overload that the arguments fit is chosen", () => {
    expect(given(`<constructor-arg value="80"/>`)).toEqual([80]);
    expect(given(`<constructor-arg><map><entry key="host" value="80"/></map></constructor-arg>`)).toEqual([
      { host: "80" },
    ]);
    expect(given(`<constructor-arg value="80"/><constructor-arg ref="s"/>`)).toEqual([new MemoryStore(), "80"]);
    expect(() => given("")).toThrow(/fit no overload[^]*Overloaded\(port: number\)/);
  });

  test("a ref may fit by structure, but autowiring follows declarations", () => {
    const lookalike = `<bean id="l" class="shop.Lookalike"/>`;
    expect(contextOf(`${lookalike}<bean class="shop.Shop" c:store-ref="l"/>`).getBean(Shop).store).toBeInstanceOf(
      Lookalike,
    );
    expect(() => contextOf(`${lookalike}<bean class="shop.Shop" autowire="constructor"/>`)).toThrow(
      `declare "implements Store"`,
    );
  });

  test("autowiring by type with no type is an error", () => {
    expect(thrownBy(() => contextOf(`<bean class="untyped.Untyped" autowire="constructor"/>`)).code).toBe(
      "missing-types",
    );
  });

  test("a FactoryBean that declares no product type is asked for it", () => {
    const context = contextOf(
      `<bean class="shop.Shop" autowire="constructor"/><bean id="s" class="shop.StoreFactory"/>`,
    );
    expect(context.getBean(Shop).store).toBe(context.getBean(typeNamed("shop.Store")));
  });

  test("an exported value is the bean as it is", () => {
    expect(contextOf(`<bean id="d" class="shop.defaults"/>`).getBean("d")).toBe(defaults);
  });

  test("a caller's arguments take the place of a prototype's", () => {
    expect(contextOf(`<bean id="s" class="shop.Sku" scope="prototype" c:code="a"/>`).getBean("s", "b").code).toBe("b");
  });

  test("methods that only share a callback's name are left alone", async () => {
    const onWarning = jest.fn();
    const context = contextOf(`<bean class="shop.Form"/>`, { onWarning });
    expect(context.getBean(Form).environment).toBeUndefined();
    await context.close();
    expect(onWarning).not.toHaveBeenCalled();
  });
});

describe("errors", () => {
  test("give the position, a frame, a suggestion and the path of beans", () => {
    const error = thrownBy(() =>
      contextOf(`<bean id="a" class="parts.Part" c:held-ref="b"/><bean id="b" class="parts.Part" c:held-ref="f"/>
<bean id="f" class="shop.Form">
  <property name="cuont" value="1"/>
</bean>`),
    );
    expect(error.message.replace(/^.*beans\.xml/, "beans.xml").split("\n")).toEqual([
      "beans.xml:4:3 error unknown-property",
      `  Form has no property "cuont". Did you mean "count"?`,
      `  4 |   <property name="cuont" value="1"/>`,
      "    |   ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^",
      "  needed by: a → b → f",
    ]);
    expect(error).toBeInstanceOf(BeanCreationException);
    expect(error.cause).toBeInstanceOf(InvalidPropertyException);
    expect(error).toMatchObject({ code: "unknown-property", path: ["a", "b", "f"], position: { line: 4, column: 3 } });
  });

  test("suggest ref where a bean of the value's name fits", () => {
    const beans = `<bean id="store" class="shop.MemoryStore"/><bean class="shop.Shop" c:store="store"/>`;
    expect(() => contextOf(beans)).toThrow(`Did you mean ref="store"?`);
  });

  test("name a whole cycle", () => {
    const link = (id: string, next: string) => `<bean id="${id}" class="parts.Part" c:held-ref="${next}"/>`;
    expect(() => contextOf(link("x", "a") + link("a", "b") + link("b", "c") + link("c", "a"))).toThrow(
      "each other: a → b → c → a.",
    );
  });

  test("keep a secret out of the message and the frame", () => {
    const { message } = thrownBy(() => set("password", "hunter2"));
    expect(message).toContain("needs a number");
    expect(message).not.toContain("hunter2");
  });

  test.each(["ab#{hunter2}c", "Xy#{9hunter2!z}k"])(
    "keep a secret out where it reads as an expression: %s",
    (secret) => {
      const beans = `<bean class="shop.Sku" c:code="\${db.password}"/>`;
      const { message } = thrownBy(() => contextOf(beans, { properties: { "db.password": secret } }));
      expect(message).toContain("read as an expression");
      expect(message).not.toContain("hunter2");
      expect(
        contextOf(beans, { properties: { "db.password": secret.replace("#{", "#{'#'}{") } }).getBean(Sku).code,
      ).toBe(secret);
    },
  );

  test.each([
    [
      `<bean class="shop.Shop" c:store-ref="s"/><beans profile="dev"><bean id="s" class="shop.MemoryStore"/></beans>`,
      `under the profile "dev", which is not active`,
    ],
    [`<bean class="shop.Shop"/>`, `add a <constructor-arg>, or autowire="constructor"`],
    [`<bean class="shop.Overloaded" c:host="h"/>`, `That is a key of "settings", so give it in a <map>`],
    [`<bean class="shop.Sku" c:code="#{nobody.name}"/>`, "error unknown-bean"],
    [`<bean class="${FIXTURES}/cells"/>`, `has no default export. Did you mean "${FIXTURES}/cells#Cell"`],
  ])("give the mend for %s", (beans, mend) => {
    expect(() => contextOf(beans)).toThrow(mend);
  });

  test("refuse nested properties, which no placeholder could reach", () => {
    expect(() => contextOf("", { properties: { db: { host: "h" } } })).toThrow(`keys such as "db.host"`);
  });

  test("refuse a Map of overrides, which would replace nothing", () => {
    expect(() => contextOf("", { overrides: new Map([["a", {}]]) })).toThrow("must be a plain object");
  });

  test("validate knows the length of an array and the size of a Set", async () => {
    const beans = `<bean id="f" class="shop.Form" p:ports="1,2" p:regions="a"/><bean class="shop.Form" p:count="#{f.ports.length + f.regions.size}" id="g"/>`;
    expect(contextOf(beans).getBean("g").count).toBe(3);
    expect((await validate(beanFile(beans), { classpath: [FIXTURES] })).diagnostics).toEqual([]);
  });

  test("validate notices a misspelt profile", async () => {
    const { diagnostics } = await validate(beanFile(`<beans profile="prod"/>`), { profiles: ["prdo"] });
    expect(diagnostics).toMatchObject([
      { severity: "warning", message: expect.stringContaining(`Did you mean "prod"?`) },
    ]);
  });

  test("refuse a misspelt option", () => {
    expect(() => contextOf("", { profile: ["prod"] })).toThrow(
      `There is no option "profile". Did you mean "profiles"?`,
    );
  });
});
