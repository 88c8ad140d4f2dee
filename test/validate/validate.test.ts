import { validate, type ValidateOptions } from "beanwire";
import fs from "node:fs";
import { beans, shopProject } from "./project";

const CONFIG = "org.springframework.beans.factory.config";
const RUN = `require("node:fs").writeFileSync(__dirname + "/ran", "");`;
const project = shopProject({
  "app.properties": "age=36\nname=${db.secret}\n",
  "broken.xml": '<beans><bean id="hidden" class="shop.Student"></beans>',
  "extras.ts": `${RUN}
    export class Registering { postProcessBeanDefinitionRegistry(): void {} }
    export class Settings { static load(): Record<string, string> { return {}; } static FILE = "app.properties"; }
    export class Tenant { get(): unknown { return 1; } remove(): unknown { return 1; } }
    export class Money { cents = 0; }
    export class MoneyConverter { convert(text: string): Money { return new Money(); } }
    export class Till { float?: Money; }
    export class Maker { getObject(): any { return 1; } getObjectType(): any { return Money; } }
    export class Bank { constructor(readonly reserve: Money) {} }
    export class Node { next?: Node; constructor(readonly first?: Node) {} }
    export class Login { passwordParameter?: string; usePassword?: boolean; password?: string; constructor(secret?: string) {} }
    export class Mailer { private host!: string; private ready!: boolean; setHost(host: string) { this.host = host; } init() { this.ready = true; } }`,
});

async function diagnose(lines: string[], options: ValidateOptions = {}) {
  project.write({ "beans.xml": beans(...lines) });
  const { diagnostics } = await validate("beans.xml", { classpath: [project.root], ...options });
  expect(fs.existsSync(project.file("ran"))).toBe(false);
  return diagnostics;
}

/** As "severity code n", where n counts the given lines. */
async function brief(lines: string[], options?: ValidateOptions) {
  return (await diagnose(lines, options)).map(({ severity, code, line }) => `${severity} ${code} ${line - 1}`);
}

const student = (attributes = "", id = "s") => `<bean id="${id}" class="shop.Student" ${attributes}/>`;
const node = (id: string, attributes: string, inside = "") =>
  `<bean id="${id}" class="extras.Node" ${attributes}>${inside}</bean>`;
const first = (name: string) => `<constructor-arg ref="${name}"/>`;
const PLACEHOLDERS = '<context:property-placeholder location="app.properties"/>';

type Case = [name: string, lines: string[], expected: string[], options?: ValidateOptions];
const check = (cases: Case[]) =>
  test.each(cases.map(([name, ...rest]) => [name, rest] as const))("%s", async (_, [lines, expected, options]) => {
    expect(await brief(lines, options)).toEqual(expected);
  });

test("a diagnostic has an absolute file, a place and the path of beans", async () => {
  expect(await diagnose([student('p:tutor-ref="t"'), student('p:age="old"', "t")])).toEqual([
    {
      severity: "error",
      code: "invalid-value",
      message: expect.stringContaining('"old"'),
      file: project.file("beans.xml"),
      line: 3,
      column: 35,
      endLine: 3,
      endColumn: 46,
      related: [],
      path: ["s", "t"],
    },
  ]);
});

test.each([
  [[], {}, /needs the names/],
  ["beans.xml", { noClases: true }, /Did you mean "noClasses"/],
  ["beans.xml", { rules: { "unset-feild": "off" } }, /Did you mean "unset-field"/],
  ["beans.xml", { rules: { "unset-field": "warn" } }, /must be "error", "warning" or "off"/],
])("wrong arguments reject: %j %j", (files, options, message) =>
  expect(validate(files, options as never)).rejects.toThrow(message),
);

test.each([
  ["absent.xml", "resource-not-found"],
  ["absent-*.xml", "no-bean-files"],
])("%s is an error, not a pass", async (name, code) => {
  expect((await validate(name, { classpath: [project.root] })).diagnostics).toMatchObject([
    { severity: "error", code, line: 1 },
  ]);
});

describe("one diagnostic a cause", () =>
  check([
    [
      "all mistakes in one pass, lazy and prototype beans too",
      [
        student('lazy-init="true" p:nmae="x"'),
        student('scope="prototype" p:tutor-ref="nobody"', "t"),
        '<bean class="shop.Nothing"/>',
      ],
      ["error unknown-property 1", "error unknown-bean 2", "error unknown-class 3"],
    ],
    [
      "a parent's property",
      [
        student('abstract="true" p:nmae="x"'),
        '<bean id="a" parent="s"/>',
        '<bean id="b" parent="s" class="shop.Registrar"/>',
      ],
      ["error unknown-property 1"],
    ],
    [
      "a parent's init-method and scope",
      [
        student('abstract="true" init-method="go" scope="galaxy"'),
        '<bean id="a" parent="s"/>',
        '<bean id="b" parent="s"/>',
      ],
      ["error unknown-method 1", "error unknown-scope 1"],
    ],
    [
      "a class that autowiring wanted",
      ['<bean class="shop.Orders" autowire="constructor"/>', '<bean class="shop.SqlDoa"/>'],
      ["error unknown-class 2"],
    ],
    [
      "an alias that leads nowhere",
      ['<alias name="nobody" alias="a"/>', '<alias name="a" alias="b"/>', student('p:tutor-ref="b"')],
      ["error unknown-bean 1"],
    ],
    [
      "a missing import",
      ['<import resource="gone.xml"/>', student('p:tutor-ref="there" p:name="${key}"')],
      ["error resource-not-found 1"],
    ],
    [
      "a slip beside a missing import",
      ['<import resource="gone.xml"/>', student('p:tutor-ref="pupli"'), student("", "pupil")],
      ["error resource-not-found 1", "error unknown-bean 2"],
    ],
    [
      "a malformed file hides only its own beans",
      ['<import resource="broken.xml"/>', student('p:tutor-ref="hidden"'), student('p:tutor-ref="nobody"', "t")],
      ["error unknown-bean 3", "error malformed-xml 0"],
    ],
    [
      "a misspelt element",
      ['<baen id="t" class="shop.Student"/>', student('p:tutor-ref="t"')],
      ["error unknown-element 1"],
    ],
    [
      "a misspelt <property>",
      ['<bean class="shop.Report">', '<proprety name="dao"><null/></proprety></bean>'],
      ["error unknown-element 2"],
    ],
    [
      "an element that a bean loses",
      [
        '<bean class="shop.Orders"><arg ref="x"/></bean>',
        '<bean class="shop.Report"><set-field/></bean>',
        '<bean class="shop.Orders"/>',
      ],
      ["error unknown-element 1", "error unknown-element 2", "error argument-mismatch 3"],
    ],
    [
      "a missing property file",
      ['<context:property-placeholder location="gone.properties"/>', student('p:age="${age}"')],
      ["error resource-not-found 1"],
    ],
    [
      "a configurer with a misspelt property",
      [`<bean class="${CONFIG}.PropertyPlaceholderConfigurer" p:locaton="app.properties"/>`, student('p:age="${age}"')],
      ["error unknown-property 1"],
    ],
    [
      "the file of an inner or lazy PropertiesFactoryBean",
      [
        `<bean id="p" lazy-init="true" class="${CONFIG}.PropertiesFactoryBean" p:location="a.properties"/>`,
        '<util:list id="l"><util:properties location="b.properties"/></util:list>',
      ],
      ["error resource-not-found 1", "error resource-not-found 2"],
    ],
    [
      "an inner bean that contains itself",
      ['<bean id="a" class="shop.Student"><property name="tutor"><bean parent="a"/></property></bean>'],
      ["error circular-dependency 1"],
    ],
  ]));

describe("the user's code never runs", () =>
  check([
    [
      "a registry post-processor may define a bean",
      ['<bean class="extras.Registering"/>', student('p:tutor-ref="made" p:nmae="x"')],
      ["warning unchecked 1", "warning unknown-bean 2", "error unknown-property 2"],
    ],
    [
      "a post-processor may have placeholders of its own",
      ['<bean class="shop.Renamer"/>', student('p:age="%{age}" p:name="${who}"'), student('p:age="old"', "t")],
      ["warning unchecked 1", "warning invalid-value 2", "warning unresolved-placeholder 2", "error invalid-value 3"],
    ],
    [
      "but comes too late for a configurer's failure",
      [PLACEHOLDERS, '<bean class="shop.Renamer"/>', student('p:name="${who}"')],
      ["warning unchecked 2", "error unresolved-placeholder 3"],
    ],
    [
      "a configurer fed by a bean",
      [
        '<context:property-placeholder properties-ref="p"/>',
        '<bean id="p" class="extras.Settings" factory-method="load"/>',
        student('p:age="${any}" p:tutor-ref="nobody"'),
      ],
      ["warning unchecked 1", "error unknown-bean 3"],
    ],
    [
      "a configurer fed by an expression",
      [
        `<bean class="${CONFIG}.PropertyPlaceholderConfigurer" p:location="#{T(extras.Settings).FILE}"/>`,
        student('p:age="${age}"'),
      ],
      ["warning unchecked 1"],
    ],
    [
      "a configurer that depends on a data source",
      [
        `<bean class="${CONFIG}.PropertyPlaceholderConfigurer" depends-on="db"/>`,
        '<bean id="db" class="beanwire/sql#PGliteDataSource"/>',
      ],
      ["warning unchecked 1"],
    ],
    [
      "a configurer fed by util:properties runs",
      [
        '<context:property-placeholder properties-ref="p"/>',
        '<util:properties id="p" location="app.properties"/>',
        student('p:age="${age}" p:name="${who}"'),
      ],
      ["error unresolved-placeholder 3"],
    ],
    [
      "configured scopes are known",
      [
        `<bean class="${CONFIG}.CustomScopeConfigurer"><property name="scopes"><map><entry key="tenant"><bean class="extras.Tenant"/></entry></map></property></bean>`,
        student('scope="tenant"'),
        student('scope="session"', "t"),
        student('scope="galaxy"', "u"),
      ],
      ["error unknown-scope 4"],
    ],
    [
      "converters are known by their types",
      [
        '<bean id="conversionService" class="org.springframework.context.support.ConversionServiceFactoryBean"><property name="converters"><list><bean class="extras.MoneyConverter"/></list></property></bean>',
        '<bean class="extras.Till" p:float="3.50"/>',
        student('p:tutor="3.50"'),
      ],
      ["error invalid-value 3"],
    ],
    [
      "a FactoryBean may make the candidate",
      ['<bean class="extras.Maker"/>', '<bean class="extras.Bank" autowire="constructor"/>'],
      ["warning no-candidate 2"],
    ],
  ]));

describe("cycles", () => {
  check([
    ["entered at the setter", [node("a", 'p:next-ref="b"'), node("b", "", first("a"))], []],
    [
      "entered at the constructor",
      [node("b", "", first("a")), node("a", 'p:next-ref="b"')],
      ["error circular-dependency 2"],
    ],
    [
      "lazy, and so entered anywhere",
      [node("a", 'lazy-init="true" p:next-ref="b"'), node("b", 'lazy-init="true"', first("a"))],
      ["error circular-dependency 1"],
    ],
    ["depends-on with a reference back", [node("a", 'depends-on="b"'), node("b", 'p:next-ref="a"')], []],
    [
      "through a scoped proxy",
      [node("a", "", first("b")), node("b", 'scope="prototype"', `${first("a")}<aop:scoped-proxy/>`)],
      [],
    ],
    [
      "two apart",
      [node("a", "", first("a")), node("b", "", first("b"))],
      ["error circular-dependency 1", "error circular-dependency 2"],
    ],
  ]);

  test.each(["", 'lazy-init="true"'])("a ring of 20,000 %s is one error", async (attributes) => {
    const ring = Array.from({ length: 20_000 }, (_, at) => node(`n${at}`, attributes, first(`n${(at + 1) % 20_000}`)));
    expect(await diagnose(ring)).toMatchObject([
      { code: "circular-dependency", message: expect.stringContaining("19977 more") },
    ]);
  });
});

describe("warnings", () =>
  check([
    [
      "a field that autowiring fills",
      ['<bean class="shop.SqlDao"/>', '<bean class="shop.Report" autowire="byType"/>'],
      [],
    ],
    ["a field that autowiring leaves", ['<bean class="shop.Report" autowire="byType"/>'], ["warning unset-field 1"]],
    [
      "a field behind a setter",
      ['<bean class="extras.Mailer"/>', '<bean class="extras.Mailer" p:host="mail"/>'],
      ["warning unset-field 1"],
    ],
    [
      "a request bean in a session bean",
      [
        student('scope="request"'),
        student('scope="session" p:tutor-ref="s"', "t"),
        student('scope="prototype" p:tutor-ref="s"', "u"),
      ],
      ["warning captive-dependency 2"],
    ],
    [
      "what only mentions a password",
      [
        PLACEHOLDERS,
        '<bean class="extras.Login" p:passwordParameter="pw" p:usePassword="true" p:password="${age}"/>',
        '<bean class="shop.SqlDao" p:password="" p:url="pg://${age}:${age}@db/x"/>',
      ],
      [],
    ],
    [
      "passwords as a default, an argument and an entry",
      [
        '<bean class="shop.SqlDao" p:password="${pw:hunter2}"/>',
        '<bean class="extras.Login"><constructor-arg value="hunter2"/></bean>',
        '<util:map id="m"><entry key="db.password" value="hunter2"/></util:map>',
      ],
      ["warning literal-password 1", "warning literal-password 2", "warning literal-password 3"],
    ],
    [
      "a comment switches one rule off for one element",
      [
        "<!-- beanwire-disable-next unset-field -->",
        '<bean class="shop.Report" init-method="go"/>',
        '<bean class="shop.Report"/>',
      ],
      ["error unknown-method 2", "warning unset-field 3"],
    ],
    [
      "levels",
      ['<bean class="shop.Report" init-method="go"/>'],
      ["error unset-field 1"],
      { rules: { "unset-field": "error", "unknown-method": "off" } },
    ],
  ]));

describe("assume", () =>
  check([
    [
      "a key of any type, also within a property's value",
      [
        PLACEHOLDERS,
        student('p:age="${db.port}" p:name="${name}" p:tutor-ref="${db.bean}"'),
        student('p:name="${other}"', "t"),
      ],
      ["error unresolved-placeholder 3"],
      { assume: ["db.*"] },
    ],
    [
      "under ignore-unresolvable",
      ['<context:property-placeholder ignore-unresolvable="true"/>', student('p:age="${port}"')],
      [],
      { assume: ["port"] },
    ],
    [
      "in an import",
      ['<import resource="${stage}.xml"/>', student('p:tutor-ref="there"')],
      ["warning unchecked 1", "warning unknown-bean 2"],
      { assume: ["stage"] },
    ],
  ]));

test("allProfiles says under which profiles a problem occurs", async () => {
  const lines = [
    student('p:tutor-ref="tutor"'),
    `<beans profile="dev">${student("", "tutor")}</beans>`,
    `<beans profile="prod">${student('p:age="old"', "t")}</beans>`,
    `<beans profile="dev &amp; eu">${student('p:nmae="x"', "u")}</beans>`,
  ];
  expect((await diagnose(lines, { allProfiles: true })).map(({ code, profiles }) => [code, profiles])).toEqual([
    ["unknown-bean", ["default", "prod", "eu"]],
    ["invalid-value", ["prod"]],
    ["unknown-property", ["dev,eu"]],
  ]);
});

describe("noClasses", () => {
  const java = (attributes: string, inside = "") => `<bean class="org.acme.Thing" ${attributes}>${inside}</bean>`;
  const cases: Case[] = [
    [
      "needs no class",
      [java('id="a" autowire="constructor" p:x="#{T(org.acme.Util).X}"', '<lookup-method name="get"/>')],
      [],
    ],
    [
      "still finds missing beans and cycles",
      [java('id="a"', first("a")), java('p:x-ref="nobody"')],
      ["error circular-dependency 1", "error unknown-bean 2"],
    ],
    [
      "a component scan",
      ['<context:component-scan base-package="org.acme"/>', java('p:x-ref="found"'), java('p:x-ref="found"')],
      ["warning unchecked 1", "warning unknown-bean 2"],
    ],
    [
      "unknown namespaces, said once",
      ['<jee:jndi-lookup id="db"/>', '<jee:local-slsb id="ejb"/>', java('p:x-ref="db"')],
      ["warning unchecked 1", "warning unknown-bean 3"],
    ],
    [
      "Spring's helpers have more than ours",
      [
        `<bean class="${CONFIG}.PropertyPlaceholderConfigurer"><property name="propertiesPersister">${java("")}</property></bean>`,
        java('p:x="${key}"'),
        '<util:map id="m" map-class="org.acme.Map"/>',
        '<bean class="java.util.HashMap"><constructor-arg value="1"/><constructor-arg value="0.5"/></bean>',
      ],
      ["warning unchecked 1"],
    ],
    [
      "a setting that only Spring's class has",
      [
        '<bean class="org.springframework.aop.framework.ProxyFactoryBean" p:targetSource-ref="pool"/>',
        java('id="pool"'),
      ],
      [],
    ],
    [
      "a configurer in Java",
      ['<bean class="org.acme.VaultPlaceholderConfigurer"/>', java('p:x="${a}" p:y="${b}"')],
      ["warning unchecked 2"],
    ],
    [
      "a file in a jar",
      ['<import resource="classpath:META-INF/cxf/cxf.xml"/>', java('p:bus-ref="cxf"')],
      ["warning resource-not-found 1", "warning unchecked 1", "warning unknown-bean 2"],
    ],
  ];
  check(cases.map(([name, lines, expected]) => [name, lines, expected, { noClasses: true }]));

  test("finds a Maven project's resources, and allows for its filtering", async () => {
    project.write({
      "java/src/main/resources/db.properties": "url=${url}\n",
      "java/src/main/webapp/WEB-INF/context.xml": beans(
        '<context:property-placeholder location="classpath:db.properties"/>',
        java('p:x="${url}"'),
      ),
    });
    const { diagnostics } = await validate(project.file("java"), { noClasses: true });
    expect(diagnostics).toMatchObject([{ code: "unchecked", message: expect.stringContaining("Maven") }]);
  });
});
