import { beansXml, loadBody, loadFiles, parseText, SPRING, textAt, unplaced } from "../../test/support/bean-files";
import { isUnknownValue } from "../definitions/document";

const text = (value: string, typeName?: string) => ({ kind: "text", text: value, typeName });
const ref = (name: string) => ({ kind: "ref", name });
const holding = (value: string) => `<bean id="a" class="A"><property name="v">${value}</property></bean>`;

describe("beans", () => {
  test("attributes and children", () => {
    const { bean, registry, errors } = loadBody(`
      <bean name="a, b;c" class=" A " parent="p" scope="prototype" abstract=" true " primary="true" lazy-init="true"
          autowire="byType" depends-on="x,y z" autowire-candidate="false" init-method="up" destroy-method="down">
        <description>Note</description><meta key="k" value="v"/>
        <qualifier value="old"/><qualifier value="main"><attribute key="k" value="v"/></qualifier>
        <lookup-method name="make" bean="x"/>
        <replaced-method name="run" replacer="y"><arg-type>String</arg-type><arg-type match="int"/></replaced-method>
        <aop:scoped-proxy/>
      </bean>`);
    expect(errors).toEqual([]);
    expect(registry.aliasesOf("a")).toEqual(["b", "c"]);
    expect(bean("a")).toMatchObject({ primary: true, autowireCandidate: false });
    expect(bean("scopedTarget.a")).toMatchObject({
      className: "A",
      origin: "beans.xml",
      parentName: "p",
      scope: "prototype",
      abstract: true,
      lazyInit: true,
      autowire: "byType",
      dependsOn: ["x", "y", "z"],
      initMethodName: "up",
      destroyMethodName: "down",
      description: "Note",
      meta: [["k", "v"]],
      qualifiers: [{ value: "main", attributes: [["k", "v"]] }],
      methodOverrides: [
        { kind: "lookup", method: "make", bean: "x" },
        { kind: "replace", method: "run", bean: "y", argumentTypes: ["String", "int"] },
      ],
    });
  });

  test("defaults reach nested <beans>, which may change them", () => {
    const attributes = `default-lazy-init="true" default-autowire="byName" default-init-method="up"
      default-destroy-method="down" default-autowire-candidates="*Dao,s*v*e" default-merge="true"`;
    const { bean } = loadBody(
      `<bean id="own" class="A" lazy-init="false" init-method="" destroy-method=""/>
       <beans default-autowire="no" default-init-method="go">${holding("<list/>")}<bean id="aDao"/><bean id="service"/></beans>`,
      { attributes },
    );
    expect(bean("own")).toMatchObject({
      lazyInit: false,
      autowire: "byName",
      initMethodName: undefined,
      destroyMethodName: "",
    });
    expect(bean("a")).toMatchObject({
      lazyInit: true,
      autowire: "no",
      initMethodName: "go",
      enforceInitMethod: false,
      destroyMethodName: "down",
      enforceDestroyMethod: false,
      properties: [{ value: { merge: true } }],
    });
    expect(["a", "aDao", "service"].map((name) => bean(name).autowireCandidate)).toEqual([false, true, true]);
  });

  test("p: and c: come after the elements, in the order of their names", () => {
    const { bean } = loadBody(`<bean id="a" class="A" p:z="1" p:first-name="Ada" p:dao-ref="d" c:_1-ref="e" c:size="2">
      <property name="y" value="0"/><constructor-arg index="0" type="int" value="3"/></bean>`);
    expect(unplaced(bean("a").properties)).toEqual([
      { name: "y", value: text("0") },
      { name: "dao", value: ref("d") },
      { name: "firstName", value: text("Ada") },
      { name: "z", value: text("1") },
    ]);
    expect(unplaced(bean("a").constructorArguments)).toEqual([
      { index: 0, typeName: "int", value: text("3") },
      { index: 1, value: ref("e") },
      { name: "size", value: text("2") },
    ]);
    expect(
      bean("a")
        .properties.slice(0, 2)
        .map(({ value }) => textAt(value.position)),
    ).toEqual(['<property name="y" value="0"/>', 'p:dao-ref="d"']);
  });

  test("where Spring lets the later of two values win, so do we, with a warning", () => {
    const { bean, errors, warnings } = loadBody(`<bean id="a" class="A" p:v-ref="b"><property name="v" value="1"/>
      <constructor-arg name="n" value="1"/><constructor-arg name="n" value="2"/></bean>`);
    expect(unplaced(bean("a"))).toMatchObject({
      properties: [{ value: ref("b") }],
      constructorArguments: [{ value: { text: "2" } }],
    });
    expect([errors.length, warnings.length]).toEqual([0, 2]);
  });

  test("a repeat is found in a long list of properties", () => {
    const properties = [...Array(40).keys(), 3, 39].map((n) => `<property name="p${n}" value=""/>`);
    const { bean, errors } = loadBody(`<bean id="a" class="A">${properties.join("")}</bean>`);
    expect([bean("a").properties.length, errors.length]).toEqual([40, 2]);
  });

  test("old spellings load, with a warning each", () => {
    const { bean, errors, warnings } = loadFiles({
      "old.xml": `<!DOCTYPE beans PUBLIC "-//SPRING//DTD BEAN//EN" "spring-beans.dtd"><beans>
        <bean id="a" class="A" singleton="false" dependency-check="objects" autowire="autodetect">
        <property name="v"><ref local="b"/></property></bean></beans>`,
    });
    expect(errors).toEqual([]);
    expect(bean("a")).toMatchObject({
      scope: "prototype",
      dependencyCheck: "objects",
      properties: [{ value: ref("b") }],
    });
    expect(warnings.map(({ code }) => code)).toEqual(Array(5).fill("old-spelling"));
  });
});

test.each([
  ['<value type="int"> 1 </value>', text(" 1 ", "int")],
  ["<null/>", { kind: "null" }],
  ['<ref parent="b"/>', { ...ref("b"), toParent: true }],
  ['<idref bean="b"/>', { kind: "idref", name: "b" }],
  [
    '<set value-type="int"><description/><value>1</value><value type="long">2</value><array><value>3</value></array></set>',
    {
      kind: "set",
      typeName: "int",
      items: [text("1", "int"), text("2", "long"), { kind: "array", items: [text("3")] }],
    },
  ],
  [
    `<map key-type="int" value-type="long"><entry key="1" value="2"/><entry key-ref="k" value-ref="v"/>
      <entry value="4" value-type="byte"><key><value>3</value></key></entry></map>`,
    {
      kind: "map",
      entries: [
        [text("1", "int"), text("2", "long")],
        [ref("k"), ref("v")],
        [text("3", "int"), text("4", "byte")],
      ],
    },
  ],
  [
    '<props merge="true"><prop key="k">\n v\u00a0 </prop></props>',
    { kind: "props", merge: true, entries: [[text("k"), text("v\u00a0")]] },
  ],
])("the value %s", (xml, expected) => {
  const { bean, errors } = loadBody(holding(xml));
  expect(errors).toEqual([]);
  expect(unplaced(bean("a").properties[0]!.value)).toEqual(expected);
});

describe("util and context", () => {
  test("values that are beans", () => {
    const { bean, names, errors } = loadBody(`
      <util:set id="s" set-class="java.util.TreeSet" scope="prototype"><util:list list-class="java.util.LinkedList"/></util:set>
      <util:constant static-field="a.B.C"/><util:property-path path="s.x.y"/>`);
    expect([errors, names]).toEqual([[], ["s", "a.B.C", "s.x.y"]]);
    const inner = { kind: "bean", definition: { element: "util:list", value: { kind: "list" } } };
    expect(bean("s")).toMatchObject({
      element: "util:set",
      product: true,
      scope: "prototype",
      value: { sorted: true, items: [inner] },
    });
    expect(unplaced(bean("a.B.C").value)).toEqual({ kind: "constant", field: "a.B.C" });
    expect(unplaced(bean("s.x.y").value)).toEqual({ kind: "path", target: ref("s"), path: "x.y" });
  });

  test("configurers", () => {
    const { registry, names } = loadBody(`<context:annotation-config/>
      <context:property-placeholder location="a.properties, \${b:c,d}" order=" 2" ignore-unresolvable="true" null-value=""/>
      <context:property-placeholder system-properties-mode="NEVER" properties-ref="more" order=""/>
      <context:property-override ignore-unresolvable="true"/>`);
    expect(names.map((name) => name.split(".").at(-1))).toEqual([
      "AnnotationProcessor",
      "PropertySourcesPlaceholderConfigurer#0",
      "PropertyPlaceholderConfigurer#0",
      "PropertyOverrideConfigurer#0",
    ]);
    expect(registry.aliases.size).toBe(0);
    const settings = [...registry.definitions.values()]
      .slice(1)
      .map(({ properties }) => Object.fromEntries(properties.map(({ name, value }) => [name, unplaced(value)])));
    expect(settings).toEqual([
      {
        locations: { kind: "list", items: [text("a.properties"), text("${b:c,d}")] },
        order: text("2", "int"),
        ignoreUnresolvablePlaceholders: text("true", "boolean"),
        nullValue: text(""),
      },
      { properties: ref("more"), systemPropertiesModeName: text("SYSTEM_PROPERTIES_MODE_NEVER") },
      { ignoreInvalidKeys: text("true", "boolean") },
    ]);
  });
});

describe("mistakes", () => {
  test.each([
    ['<bean clas="A"/>', "unknown-attribute", 'clas="A"', 'Did you mean "class"?'],
    ['<bean id="a"><property nmae="v" value="1"/></bean>', "unknown-attribute", 'nmae="v"', 'Did you mean "name"?'],
    [
      '<bean id="a"><property name="v" text="1"/></bean>',
      "unknown-attribute",
      'text="1"',
      "It takes name, value or ref.",
    ],
    ['<util:list id="a" p:v="1"/>', "unknown-attribute", 'p:v="1"', "cannot have"],
    ['<bean id="a" autowire="bytype"/>', "invalid-attribute", 'autowire="bytype"', 'Did you mean "byType"?'],
    ['<bean id="a" lazy-init="${lazy}"/>', "invalid-attribute", 'lazy-init="${lazy}"', "Placeholders"],
    ['<bean id="a" c:_x="1"/>', "invalid-attribute", 'c:_x="1"', "whole number"],
    ['<bean id="a" p:v-ref=""/>', "invalid-attribute", 'p:v-ref=""', "name of a bean"],
    ['<bean id="a" scope="request" singleton="true"/>', "invalid-attribute", 'singleton="true"', "contradicts"],
    ['<context:property-override order="x"/>', "invalid-attribute", 'order="x"', "whole number"],
    ['<util:property-path path="a"/>', "invalid-attribute", 'path="a"', "and then a property"],
    ['<baen id="a"/>', "unknown-element", '<baen id="a"/>', 'Did you mean "bean"?'],
    ['<util:lsit id="a"/>', "unknown-element", '<util:lsit id="a"/>', 'Did you mean "list"?'],
    [holding("<string/>"), "unknown-element", "<string/>", "It takes"],
    ['<property name="v"/>', "invalid-element", '<property name="v"/>', "cannot hold"],
    ['<beans/><bean id="a"/>', "invalid-element", '<bean id="a"/>', "must come before <beans>"],
    [holding("<null/><list/>"), "invalid-element", "<list/>", "only one"],
    [holding("<!-- c --> Ada"), "invalid-element", "Ada", "Put it in a <value>"],
    ['<bean id="a"/>\u00a0', "invalid-element", "\u00a0", "U+00A0"],
    [holding(""), "invalid-element", '<property name="v">', "needs a value"],
    [holding("<ref/>"), "invalid-element", "<ref/>", 'needs "bean"'],
    [holding('<map><entry value="1"/></map>'), "invalid-element", '<entry value="1"/>', "needs a key"],
    [holding("<context:annotation-config/>"), "invalid-element", "<context:annotation-config/>", "gives no value"],
    ["<import/>", "invalid-element", "<import/>", 'needs the attribute "resource"'],
    ["<util:map/>", "invalid-element", "<util:map/>", "needs an id"],
    ["<aop:scoped-proxy/>", "invalid-element", "<aop:scoped-proxy/>", "inside a <bean>"],
    ["<bean/>", "invalid-definition", "<bean/>", "without a name"],
    ['<bean id="a"/><bean name="b,a"/>', "duplicate-bean", '<bean name="b,a"/>', '"a" is already used'],
    ['<bean id="a" p:v="1"><property name="v" value="2"/></bean>', "duplicate-property", 'p:v="1"', "twice"],
    [
      '<bean id="a" c:n="1"><constructor-arg index="0" name="n" value=""/></bean>',
      "duplicate-property",
      'c:n="1"',
      "twice",
    ],
    ['<alias name="" alias="b"/>', "invalid-alias", '<alias name="" alias="b"/>', "empty"],
    ['<util:list id="a" list-class="my.List"/>', "unknown-class", 'list-class="my.List"', "java.util"],
    ["<x:thing><bean/></x:thing>", "unknown-namespace", "<x:thing>", "urn:x"],
    ['<bean id="a" x:v="1"/>', "unknown-namespace", 'x:v="1"', "urn:x"],
    ["<context:mbean-export/>", "unknown-namespace", "<context:mbean-export/>", `${SPRING}context`],
    [
      `<u:set xmlns:u="${SPRING}utils"/>`,
      "unknown-namespace",
      `<u:set xmlns:u="${SPRING}utils"/>`,
      `mean "${SPRING}util"`,
    ],
  ])("%s gives one problem", (body, code, place, words) => {
    const found = loadBody(body).errors.map((error) => [error.code, textAt(error.position), error.message]);
    expect(found).toEqual([[code, place, expect.stringContaining(words)]]);
  });

  test("a bean with mistakes is still defined, and later ones are found too", () => {
    const { names, errors, bean } = loadBody(`<baen id="b" colour="red"/>${holding("<x:thing/>")}`);
    expect(names).toEqual(["b", "a"]);
    expect(errors.map(({ code }) => code)).toEqual(["unknown-element", "unknown-attribute", "unknown-namespace"]);
    expect(errors[2]!.subject).toBe("urn:x");
    expect(isUnknownValue(bean("a").properties[0]!.value)).toBe(true);
  });

  test("under an inactive profile, only the grammar counts", () => {
    const body = '<beans profile="dev"><x:thing/><bean/><bean id="a" colour="red"/></beans>';
    expect(loadBody(body).errors.map(({ code }) => code)).toEqual(["unknown-attribute"]);
    expect(loadBody(body, { profiles: ["dev"] }).errors).toHaveLength(3);
  });

  test.each([
    ["<project/>", "not a bean file"],
    ['<beans xmlns="https://www.springframework.org/schema/beans"/>', `Write "${SPRING}beans"`],
  ])("the root %s", (xml, words) => {
    expect(loadFiles({ xml }).errors).toMatchObject([
      { code: "unknown-element", message: expect.stringContaining(words) },
    ]);
  });

  test("the deepest nesting that is allowed is read; beyond the call stack, the answer is still a problem", () => {
    const lists = (depth: number) => holding("<list>".repeat(depth) + "</list>".repeat(depth));
    expect(loadBody(lists(497)).errors).toEqual([]);
    const innermost = `${"<util:list>".repeat(496)}<ref/>${"</util:list>".repeat(496)}`;
    expect(loadBody(holding(innermost)).errors).toMatchObject([{ message: expect.stringContaining("<ref> needs") }]);
    expect(loadBody(lists(498)).errors).toMatchObject([{ code: "limit-exceeded" }]);
    expect(loadBody(lists(50_000), { limits: { nesting: 1e6 } }).errors).toMatchObject([{ code: "limit-exceeded" }]);
  });
});

describe("beanwire-disable-next", () => {
  test("covers the whole next element", () => {
    const xml = beansXml(`<!-- beanwire-disable-next unset-field, old-spelling --><!-- why -->${holding("<null/>")}
      <!--beanwire-disable-next--><bean id="b"/>`);
    expect(parseText(xml).suppressions.map(({ codes, start, end }) => [codes, xml.slice(start, end)])).toEqual([
      [["unset-field", "old-spelling"], holding("<null/>")],
      [[], '<bean id="b"/>'],
    ]);
  });

  test.each([
    ['<!-- beanwire-disable-next unset-feild --><bean id="a"/>', 'Did you mean "unset-field"?'],
    ['<!-- beanwire-disable-next-line --><bean id="a"/>', 'Write "beanwire-disable-next"'],
    ['<bean id="a"><!-- beanwire-disable-next --></bean><bean id="b"/>', "No element follows"],
  ])("warns of %s", (body, words) => {
    expect(loadBody(body).warnings.map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
  });
});
