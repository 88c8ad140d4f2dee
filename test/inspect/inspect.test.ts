import { beanReportSchema, inspectReportSchema } from "../../src/cli/inspect/schemas";
import { DEFAULT_LIMITS } from "../../src/errors/limits";
import { beansXml } from "../support/bean-files";
import { beanwire } from "../support/cli";
import { scratchProject } from "../support/scratch-project";
import { shopProject } from "./shop";

const DEPTH = DEFAULT_LIMITS.nesting - 10;

const shop = shopProject();
const inspect = (project, ...args: string[]) => beanwire(project, ["inspect", ...args]);
const projectOf = (body: string, files = {}) => scratchProject({ "beans.xml": beansXml(body), ...files });

/** Parsing drops the keys that the schema lacks, so the comparison finds those too. */
function json(project, ...args: string[]) {
  const report = JSON.parse(inspect(project, "--format", "json", ...args).stdout);
  expect((args.includes("--bean") ? beanReportSchema : inspectReportSchema).parse(report)).toEqual(report);
  return report;
}

describe("the listing", () => {
  test("is a table of the effective beans", () => {
    const { status, stdout, stderr } = inspect(shop);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toMatch(/^NAME +TYPE +SCOPE +DEFINED AT +NOTES +NEEDS\n/);
    expect(stdout).toMatch(/^dataSource +DataSource +singleton +beans.xml:7 +alias db$/m);
    expect(stdout).toMatch(/^controller +OrderController +prototype +beans.xml:43 +orders$/m);
    expect(stdout).not.toContain("Configurer");
  });

  test("as JSON has autowired dependencies, which need the classes", () => {
    const needs = (...args: string[]) => json(shop, ...args).beans.find(({ name }) => name === "orders").dependencies;
    expect(needs()).toEqual(["cards", "mailer", "orderRepository", "stock"]);
    expect(needs("--no-classes")).toEqual([]);
  });

  test("follows profiles, and runs no module", () => {
    const body = `<bean id="a" class="./a#A"/><beans profile="dev"><bean id="b" class="./a#A"/></beans>`;
    const project = projectOf(body, { "a.ts": `export class A {}\nthrow new Error("ran");` });
    const report = json(project, "--profile", "dev");
    expect(report).toMatchObject({ profiles: ["dev"], errors: [], beans: [{ type: "A" }, { name: "b" }] });
    expect(json(project).beans).toHaveLength(1);
  });

  test("keeps an odd name on its line", () => {
    const { stdout } = inspect(projectOf(`<util:list id="a&#10;b&#155;"/><util:list id="__proto__"/>`));
    expect(stdout).toMatch(/\na\\u000ab\\u009b .*\n__proto__ /);
  });
});

describe("--bean", () => {
  test("says where each placeholder came from, and who needs the bean", () => {
    expect(inspect(shop, "--bean", "db").stdout).toBe(`dataSource
  defined at: beans.xml:7
  aliases: db
  type: DataSource
  class: ./shop#DataSource
  destroy-method: close
  scope: singleton

Arguments
  url = "postgres://localhost:5432/shop"  (beans.xml:8)
    written as "postgres://\${db.host}:\${db.port:5432}/shop"
    \${db.host} from shop.properties:1
    \${db.port} from its default
  password = "******"  (beans.xml:9)
    \${db.password} from shop.properties:2

Needed by
  orderRepository, as dataSource  (beans.xml:13)
  stockRepository, as dataSource  (beans.xml:13)
`);
  });

  test("says which parent gave each setting, value and merged item", () => {
    const project = projectOf(`<bean id="top" class="x.A" scope="prototype" p:a="1" p:b="1" c:_0="1">
        <property name="l"><list><value>top</value></list></property></bean>
      <bean id="mid" parent="top" p:b="2"><property name="l"><list merge="true"><value>mid</value></list></property></bean>
      <bean id="low" parent="mid" p:c="3"><property name="l"><list merge="true"><value>low</value></list></property></bean>`);
    const { definition } = json(project, "--no-classes", "--bean", "low").bean;
    const values = Object.fromEntries(definition.properties.map(({ name, value }) => [name, value]));
    expect(["a", "b", "c", "l"].map((name) => values[name].inheritedFrom)).toEqual([
      "top",
      "mid",
      undefined,
      undefined,
    ]);
    expect(values.l.items.map((item) => item.inheritedFrom)).toEqual(["top", "mid", undefined]);
    expect(definition.constructorArgs[0].value.inheritedFrom).toBe("top");
    expect(definition.settings).toContainEqual({ name: "scope", value: "prototype", inheritedFrom: "top" });
    expect(definition.parents.map(({ name }) => name)).toEqual(["mid", "top"]);
    expect(json(project, "--no-classes", "--bean", "top").bean.children).toEqual(["mid"]);
  });

  test("says why each candidate was chosen", () => {
    expect(inspect(shop, "--bean", "orders").stdout).toContain("cards: the primary bean of its type");
    expect(json(shop, "--bean", "controller").bean.definition.constructorArgs).toEqual([
      {
        name: "orders",
        value: { kind: "autowired", chosen: [{ bean: "orders", reason: "the only bean of its type" }] },
      },
    ]);
  });

  test("gives each argument to its parameter, however they were written", () => {
    const project = projectOf(
      `<bean id="a" class="./a#A"><constructor-arg name="z" value="3"/><constructor-arg value="2"/><constructor-arg index="0" value="1"/></bean>`,
      { "a.ts": "export class A { constructor(x: string, y: string, z: string) {} }" },
    );
    const { constructorArgs } = json(project, "--bean", "a").bean.definition;
    expect(constructorArgs.map(({ name, value }) => name + value.text)).toEqual(["x1", "y2", "z3"]);
  });

  test("counts the needs of an inner bean as those of the bean around it", () => {
    const project = projectOf(
      `<util:list id="l"/><bean id="a" class="x.A"><property name="in"><bean class="x.B" p:items-ref="l"/></property></bean>`,
    );
    expect(json(project, "--no-classes", "--bean", "l").bean.neededBy).toMatchObject([
      { bean: "a", place: "in.items" },
    ]);
  });

  test("lists the advice on each method, outermost first", () => {
    const aspect = (order: number, kind: string, method: string) =>
      `<aop:aspect ref="log" order="${order}"><aop:${kind} method="${method}" pointcut="execution(* save(..))"/></aop:aspect>`;
    const project = projectOf(
      `<bean id="a" class="./a#A"/><bean id="log" class="./a#Log"/>
      <aop:config>${aspect(2, "before", "inner")}${aspect(1, "after", "outer")}</aop:config>`,
      { "a.ts": "export class A { save() {} load() {} }\nexport class Log { inner() {} outer() {} }" },
    );
    expect(inspect(project, "--bean", "a").stdout).toMatch(/first\n {2}save\n {4}1\. .*outer.*\n {4}2\. .*inner.*\n$/);
    expect(json(project).beans.map(({ name }) => name)).toEqual(["a", "log"]);
  });

  test("suggests a name", () => {
    const { status, stdout, stderr } = inspect(shop, "--bean", "ordres");
    expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
    expect(stderr).toContain('Did you mean "orders"?');
  });

  test.each([
    ["parents in a circle", `<bean id="a" parent="b"/><bean id="b" parent="a"/>`],
    [
      "an inner bean that holds itself",
      `<bean id="a" class="x.A"><property name="p"><bean parent="a"/></property></bean>`,
    ],
  ])("ends on %s", (_, body) => {
    const report = json(projectOf(body), "--no-classes", "--bean", "a");
    expect(report.bean.name).toBe("a");
    expect(report.errors).not.toEqual([]);
  });

  test.each([
    ["lists", "<list>".repeat(DEPTH) + "<value>end</value>" + "</list>".repeat(DEPTH)],
    [
      "beans",
      '<bean class="x.A"><property name="p">'.repeat(DEPTH / 2) +
        "<value>end</value>" +
        "</property></bean>".repeat(DEPTH / 2),
    ],
  ])("follows %s as deep as a file may nest them", (_, value) => {
    const project = projectOf(`<bean id="a" class="x.A"><property name="p">${value}</property></bean>`);
    const { stdout, stderr } = inspect(project, "--no-classes", "--bean", "a");
    expect(stderr).toBe("");
    expect(stdout).toContain('"end"');
  });
});

describe("secrets", () => {
  const project = projectOf(
    `<context:property-placeholder location="a.properties"/>
    <bean id="a" class="./a#A" p:password="s3cret" p:user="ada" p:url="db://ada:s3cret@host/?token=s3cret"
          p:plain="x-\${db.password}" p:nested="\${indirect}" p:fallback="\${api.key:s3cret}" p:port="\${db.password}"
          p:pwd-ref="text">
      <meta key="secret" value="s3cret"/>
      <constructor-arg value="s3cret"/>
      <property name="options"><map><entry key="apiKey"><list><value>s3cret</value></list></entry></map></property>
      <property name="more"><props><prop key="mail.password">s3cret</prop></props></property>
      <property name="credentials"><bean class="java.lang.String" c:_0="s3cret"/></property>
    </bean>
    <bean id="text" class="java.lang.String" c:_0="s3cret"/>
    <bean id="dbPassword" class="java.lang.String" c:_0="s3cret"/>
    <bean id="base" abstract="true" c:token="s3cret"/>`,
    {
      "a.properties": "db.password=s3cret\nindirect=${db.password}\n",
      "a.ts": `export class A {
        password = ""; user = ""; url = ""; plain = ""; nested = ""; fallback = ""; port = 0; pwd = ""; credentials = "";
        options: unknown; more: unknown;
        constructor(accessToken: string) {}
      }`,
    },
  );

  test.each(["a", "text", "dbPassword", "base"])("are masked in the bean %s", (name) => {
    for (const format of ["table", "json"]) {
      const { stdout, stderr } = inspect(project, "--bean", name, "--format", format);
      expect(stdout).toContain("******");
      expect(stdout + stderr).not.toContain("s3cret");
    }
  });

  test("leave the rest readable", () => {
    expect(inspect(project, "--bean", "a").stdout).toContain('url = "db://ada:******@host/?token=******"');
  });

  test("are not in a graph", () => {
    const { stdout } = beanwire(project, ["graph", "--format", "json"]);
    expect(JSON.parse(stdout).errors).toMatchObject([{ code: "invalid-value" }]);
    expect(stdout).not.toContain("s3cret");
  });
});

describe("with errors", () => {
  test("it lists what it can, says so and fails", () => {
    const { status, stdout, stderr } = inspect(shop, "-D", "mail.templates=absent");
    expect(status).toBe(1);
    expect(stdout).toMatch(/^mailer .* error/m);
    expect(stderr).toMatch(/beans.xml:35:5 error unknown-bean[^]*has 1 error/);
  });

  test.each([["absent.xml"], ["shop.properties"]])("%s gives an error and valid JSON", (file) => {
    expect(json(shop, file)).toMatchObject({ beans: [], errors: [{}] });
  });

  test("it agrees with validate about --assume and the config file", () => {
    const body = `<bean id="a" class="x.A" scope="tenant" p:v="\${unset}" p:w-ref="absent"/>`;
    const config = { scopes: ["tenant"], rules: { "unknown-bean": "warning" } };
    const project = projectOf(body, { "beanwire.config.json": config });
    expect(json(project, "--no-classes").errors).toMatchObject([{ code: "unresolved-placeholder", bean: "a" }]);
    expect(inspect(project, "--no-classes", "--assume", "unset").status).toBe(0);
  });
});

describe("--as-written", () => {
  const project = projectOf(`<bean id="a" class="x.A" p:password="literal"/>`, { "bad.xml": "<beans>" });

  test("prints one line of unmasked JSON a file, in order", () => {
    const { status, stdout } = inspect(project, "--as-written", "--format", "json", "bad.xml", "beans.xml");
    expect(status).toBe(1);
    expect(
      stdout
        .trimEnd()
        .split("\n")
        .map((line) => JSON.parse(line)),
    ).toMatchObject([
      { file: "bad.xml", code: "malformed-xml" },
      { file: "beans.xml", beans: [{ name: "a", properties: { password: "literal" } }] },
    ]);
  });

  test("as a table shows no values", () => {
    expect(inspect(project, "--as-written").stdout).toBe(
      "beans.xml\nNAME  ELEMENT  CLASS  LINE\na     bean     x.A    2\n\n",
    );
  });

  test("does not go with --bean", () => {
    expect(inspect(project, "--as-written", "--bean", "a").status).toBe(2);
  });
});
