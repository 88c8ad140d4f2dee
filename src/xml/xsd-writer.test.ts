import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { beansXml, loadBody, SPRING } from "../../test/support/bean-files";
import { schemaFiles } from "./xsd-writer";

const root = path.join(__dirname, "../..");
const schemas = path.join(root, "schemas");
const hasXmllint = !spawnSync("xmllint", ["--version"]).error;

test("schemas/ is in step with the reader; if not, run scripts/write-xsds.js", () => {
  const shipped = readdirSync(schemas).filter((name) => /\.(xsd|xml)$/.test(name));
  const texts = shipped.map((name) => [name, readFileSync(path.join(schemas, name), "utf8")]);
  expect(Object.fromEntries(texts)).toEqual(Object.fromEntries(schemaFiles()));
});

(hasXmllint ? describe : describe.skip)("with xmllint, offline through the catalog", () => {
  let folder: string;

  beforeAll(() => {
    folder = mkdtempSync(path.join(tmpdir(), "beanwire-xsd-"));
    const prefixes = [...schemaFiles().keys()].flatMap((name) => /(.*)\.xsd/.exec(name)?.[1] ?? []);
    const imports = prefixes.map((prefix, index) => {
      const location = `${SPRING.replace("http", index % 2 ? "https" : "http")}${prefix}/spring-${prefix}${index % 3 ? "-4.3" : ""}.xsd`;
      return `<import namespace="${SPRING}${prefix}" schemaLocation="${location}"/>`;
    });
    writeFileSync(
      path.join(folder, "all.xsd"),
      `<schema xmlns="http://www.w3.org/2001/XMLSchema">${imports.join("")}</schema>`,
    );
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  function status(xml: string) {
    const env = { ...process.env, XML_CATALOG_FILES: "catalog.xml" };
    const command = ["--nonet", "--noout", "--schema", path.join(folder, "all.xsd"), "-"];
    return spawnSync("xmllint", command, { input: xml, env, cwd: schemas }).status;
  }

  test("a file with one of everything is valid", () => {
    expect(status(readFileSync(path.join(root, "fixtures/xml/everything.xml"), "utf8"))).toBe(0);
  });

  test.each([
    '<bean id="a" colour="red"/>',
    '<bean id="a" autowire="yes"/>',
    '<bean id="a"><property value="1"/></bean>',
    '<bean id="a"><property name="v"><null/><null/></property></bean>',
    '<beans/><bean id="a"/>',
    '<bean id="a">text</bean>',
    '<util:list id="a"><entry/></util:list>',
    '<context:property-placeholder order="first"/>',
    '<bean id="a"><aop:scoped-proxy proxy-target-class="yes"/></bean>',
  ])("it and the reader both refuse %s", (body) => {
    const INVALID = 3;
    expect([status(beansXml(body)), loadBody(body).errors.length]).toEqual([INVALID, 1]);
  });
});
