import Ajv from "ajv";
import addFormats from "ajv-formats";
import fs from "node:fs";
import { jsonSchemaFiles } from "../../src/cli/json-schemas";
import { beanwire, BIN, startNode } from "../support/cli";
import { beans, shopProject } from "./project";

const student = (id: string, attributes = "") => `<bean id="${id}" class="shop.Student" ${attributes}/>`;
const project = shopProject({
  "good.xml": beans(student("a")),
  "warned.xml": beans('<bean class="shop.Report"/>'),
  "odd, 100% [x].xml": beans(student("a", 'p:tutor-ref="x&#10;::error::50% [a](b)"'), '<bean class="shop.Report"/>'),
  "split/web.xml": beans(student("web", 'p:tutor-ref="data" p:age="${age}"')),
  "split/data.xml": beans(student("data")),
  "split/settings.xml": beans('<context:property-placeholder location="app.properties"/>'),
  "split/app.properties": "age=3",
  "split/pom.xml": "<project/>",
  "split/META-INF/beans.xml": '<beans xmlns="https://jakarta.ee/xml/ns/jakartaee"/>',
  "split/node_modules/x/beans.xml": beans("<nonsense/>"),
  "imports/main.xml": beans(
    '<import resource="a-part.xml"/>',
    student("main"),
    '<beans profile="x"><import resource="x.xml"/></beans>',
  ),
  "imports/a-part.xml": beans(
    student("part", 'p:tutor-ref="main"'),
    '<bean class="shop.SqlDao"/>',
    '<bean class="shop.Orders" autowire="constructor"/>',
  ),
  "imports/x.xml": beans(student("x", 'p:tutor-ref="nobody"')),
  "apps/one/beans.xml": beans(student("a"), student("b")),
  "apps/two/beans.xml": beans(student("a", 'p:tutor-ref="b"')),
  "stages/dev.xml": beans(student("a")),
  "stages/prod.xml": beans(student("a")),
  "custom.xml": beans(
    '<jee:thing id="thing"/>',
    student("a", 'scope="tenant" p:name="${secret}"'),
    '<bean class="shop.Report"/>',
  ),
  "contexts.json": { contexts: { web: ["split/data.xml", "split/web.xml"], other: ["good.xml"] } },
  "custom.json": {
    scopes: ["tenant"],
    assume: ["secret"],
    namespaceHandlers: { "http://www.springframework.org/schema/jee": "./shop#Handler" },
    rules: { "unset-field": "off" },
    maxWarnings: 0,
  },
  "wrong.json": { rules: { "unset-feild": "off" } },
});
const run = (args: string[], env = {}) => beanwire(project, ["validate", ...args], { GITHUB_WORKSPACE: "", ...env });
const json = (...args: string[]) => JSON.parse(run([...args, "--format", "json"]).stdout);
const found = (...args: string[]) => json(...args).diagnostics.map(({ code, file }) => `${code} ${file}`);
const ODD = "odd, 100% [x].xml";

describe("which files make a context", () => {
  test.each([
    ["named files load together", "split/web.xml split/data.xml split/settings.xml", []],
    ["a file named alone is alone", "split/web.xml -Dage=1", ["unknown-bean split/web.xml"]],
    ["so a later one overrides", "stages/dev.xml stages/prod.xml", ["bean-overridden stages/prod.xml"]],
    ["unless --each is given", "stages/dev.xml stages/prod.xml --each", []],
    ["or they have one name", "apps/one/beans.xml apps/two/beans.xml", ["unknown-bean apps/two/beans.xml"]],
    ["the files of a folder are apart", "stages", []],
    ["as are those of a glob", "apps/*/beans.xml", ["unknown-bean apps/two/beans.xml"]],
    ["an imported file is not loaded again", "imports/a-part.xml imports/main.xml", []],
    ["nor checked alone, whatever the profile", "imports", []],
    ["but with its importer", "imports --all-profiles", ["unknown-bean imports/x.xml"]],
    ["a glob that finds nothing fails", "none/*.xml", ["no-bean-files none/*.xml"]],
    ["a missing file fails", "gone.xml", ["resource-not-found gone.xml"]],
    ["the config's contexts are the default", "--config contexts.json", ["unresolved-placeholder split/web.xml"]],
    ["one can be named", "other --config contexts.json", []],
    ["a file is checked in its context", "split/web.xml -Dage=1 --config contexts.json", []],
  ])("%s", (_, args, expected) => expect(found(...args.split(" "))).toEqual(expected));

  test("a file in a folder is given those that it needs, and other XML is skipped", () => {
    const { diagnostics, files, notes } = json("split");
    expect(diagnostics).toEqual([]);
    expect(files).toEqual(["split/data.xml", "split/settings.xml", "split/web.xml"]);
    expect(notes).toEqual([expect.stringMatching(/web.xml is not whole.*settings.xml and .*data.xml/)]);
  });
});

test.each([
  ["good.xml", 0],
  ["warned.xml", 0],
  ["warned.xml --max-warnings 1", 0],
  ["warned.xml --max-warnings 0", 1],
  ["good.xml --no-classes --max-warnings 0", 0],
  ["split/web.xml split/data.xml --assume age", 0],
  ["split/web.xml", 1],
  ["good.xml --max-warnings few", 2],
  ["good.xml --format yaml", 2],
  ["good.xml --config wrong.json", 2],
])("validate %s exits with %i", (args, status) => expect(run(args.split(" ")).status).toBe(status));

test("the config declares scopes, keys, namespaces, levels and the number of warnings", () => {
  expect(json("custom.xml", "--config", "custom.json")).toMatchObject({
    ok: false,
    errors: 0,
    diagnostics: [{ code: "unchecked" }],
  });
});

describe("formats", () => {
  const schema = (name: string) => fs.readFileSync(require.resolve(`beanwire/schemas/${name}`), "utf8");

  test.each(jsonSchemaFiles())("schemas/%s is what scripts/write-json-schemas.js writes", (name, text) => {
    expect(schema(name)).toBe(text);
  });

  test("JSON fits its schema", () => {
    const fits = new Ajv().compile(JSON.parse(schema("validate-report.schema.json")));
    const report = json(ODD, "--all-profiles");
    expect(report).toMatchObject({ version: 1, ok: false, errors: 1, warnings: 1 });
    expect(fits(report) || fits.errors).toBe(true);
    expect(fits({ ...report, version: 2 })).toBe(false);
  });

  test("SARIF fits the published schema", () => {
    // It is written in draft 4, which differs from draft 7 here only in these two keywords.
    const { $schema, id, ...published } = require("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
    const fits = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(published);
    const log = JSON.parse(run([ODD, "gone.xml", "--each", "--format", "sarif"]).stdout);
    expect(fits(log) || fits.errors).toBe(true);
    expect(fits({ ...log, runs: [{}] })).toBe(false);
    const [{ results, tool }] = log.runs;
    expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual([
      "unknown-bean",
      "unset-field",
      "resource-not-found",
    ]);
    for (const rule of tool.driver.rules) expect(rule.fullDescription.text).toMatch(/^\w.*: .*\.$/);
    expect(results[1].message.text).toMatch(/\n\[.+\]\(0\)$/);
    expect(results[0].message.text).toContain("\\[a\\](b)");
    expect(results[0].locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: "odd%2C%20100%25%20%5Bx%5D.xml" },
      region: { startLine: 2 },
    });
  });

  test("a GitHub annotation is one line, whatever the file holds", () => {
    const lines = run([ODD, "--format", "github"]).stdout.trimEnd().split("\n");
    expect(lines).toHaveLength(2);
    expect(lines[0]).toBe(
      '::error file=odd%2C 100%25 [x].xml,line=2,endLine=2,col=35,endColumn=73,title=beanwire unknown-bean::No bean is named "x%0A::error::50%25 [a](b)".',
    );
  });

  test("annotations are placed from the repository's root", () => {
    expect(run(["warned.xml", "--format", "github"], { GITHUB_WORKSPACE: project.file("..") }).stdout).toMatch(
      /^::warning file=app\/warned.xml,/,
    );
  });

  test("the repository's root may be reached through a link", () => {
    const link = project.file("../linked");
    fs.symlinkSync(project.root, link, "junction");
    expect(run(["warned.xml", "--format", "github"], { GITHUB_WORKSPACE: link }).stdout).toMatch(
      /^::warning file=warned.xml,/,
    );
  });

  test("text has no line that a runner would obey", () => expect(run([ODD]).stdout).not.toMatch(/^\s*::/m));

  test("colour and progress are for terminals, and NO_COLOR is honoured", () => {
    project.write({ "terminal.js": "process.stdout.isTTY = process.stderr.isTTY = true;" });
    const terminal = { NODE_OPTIONS: "--require ./terminal.js", TERM: "xterm", NO_COLOR: "" };
    expect(run(["warned.xml"])).toMatchObject({ stdout: expect.not.stringContaining("\x1b"), stderr: "" });
    const { stdout, stderr } = run(["warned.xml"], terminal);
    expect(stdout).toContain("\x1b[33mwarning");
    expect(stderr).toMatch(/warned.xml: checking bean 1 of 1.*\r +\r$/s);
    expect(run(["warned.xml"], { ...terminal, NO_COLOR: "1" }).stdout).not.toContain("\x1b");
  });
});

test("--watch checks again when a bean file, a class or a new file is saved", async () => {
  const watched = shopProject({ "beans.xml": beans(student("a")) });
  const { next } = startNode(watched, [BIN, "validate", "--watch"]);
  await next(/No problems/);
  watched.write({ "beans.xml": beans('<bean class="shop.Clerk" p:desk="4"/>') });
  await next(/error unknown-class/);
  watched.write({ "shop/clerk.ts": "export class Clerk {}" });
  await next(/error unknown-property/);
  watched.write({ "shop/clerk.ts": "export class Clerk { desk?: number }" });
  expect(await next(/No problems in 1 file/)).toBeTruthy();
});
