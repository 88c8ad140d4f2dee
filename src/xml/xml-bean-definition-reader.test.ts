import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { beansXml, collectingHost, SPRING, type ReadOptions } from "../../test/support/bean-files";
import { BeanDefinition } from "../definitions/bean-definition";
import type { NamespaceHandler } from "./namespace-handler";
import { XmlBeanDefinitionReader } from "./xml-bean-definition-reader";

const cacheBefore = process.env.BEANWIRE_CACHE_DIR;
let folder: string;

beforeEach(() => {
  folder = mkdtempSync(path.join(tmpdir(), "beanwire é "));
  mkdirSync((process.env.BEANWIRE_CACHE_DIR = path.join(folder, "cache")));
});
afterEach(() => rmSync(folder, { recursive: true }));
afterAll(() => {
  if (cacheBefore === undefined) delete process.env.BEANWIRE_CACHE_DIR;
  else process.env.BEANWIRE_CACHE_DIR = cacheBefore;
});

const write = (name: string, content: string | Buffer) => writeFileSync(path.join(folder, name), content);
const cached = () => readdirSync(path.join(folder, "cache")).filter((name) => name.startsWith("document")).length;

function read(location: string, options: ReadOptions = {}) {
  const { host, errors } = collectingHost({ ...options, classpath: [folder] });
  const reader = new XmlBeanDefinitionReader({ host });
  for (const [uri, handler] of Object.entries(options.handlers ?? {})) reader.registerNamespaceHandler(uri, handler);
  return { count: reader.loadBeanDefinitions(location), errors, definitions: host.registry.definitions };
}

test("follows patterns, and gives files of one content each their own place", () => {
  write("main.xml", beansXml('<import resource="part-*.xml"/>'));
  for (const name of ["part-1.xml", "part-2.xml"]) write(name, beansXml('<bean class="A"/>').replaceAll("\n", "\r\n"));
  const { count, definitions } = read("main.xml");
  expect([count, cached()]).toEqual([2, 2]);
  const file = path.join(folder, "part-2.xml");
  expect(definitions.get("A#1")).toMatchObject({ origin: file, position: { file, line: 2, column: 1 } });
});

test("a cached file gives way to an edit, a lower limit and a handler", () => {
  write("a.xml", beansXml('<util:list id="a"/>'));
  expect(read("a.xml").count).toBe(1);
  expect(read("a.xml", { limits: { nesting: 1 } }).errors).toMatchObject([{ code: "limit-exceeded" }]);
  const handler: NamespaceHandler = { parse: () => new BeanDefinition("Mine") };
  expect(read("a.xml", { handlers: { [`${SPRING}util`]: handler } }).definitions.get("a")!.className).toBe("Mine");
  expect(cached()).toBe(1);
  write("a.xml", beansXml('<util:list id="b"/>'));
  expect([...read("a.xml").definitions.keys()]).toEqual(["b"]);
});

test("bytes that fit no encoding are a problem in that file", () => {
  write("a.xml", Buffer.from('<beans>\n<bean id="é"/></beans>', "latin1"));
  expect(read("a.xml").errors).toMatchObject([{ code: "bad-encoding", position: { line: 2 } }]);
});

test("refuses what is not a factory, a location or a handler", () => {
  const reader = new XmlBeanDefinitionReader(collectingHost());
  expect(() => new XmlBeanDefinitionReader(undefined as any)).toThrow(/invalid-options/);
  expect(() => reader.loadBeanDefinitions(["a.xml"] as any)).toThrow(/invalid-options/);
  expect(() => reader.registerNamespaceHandler("urn:x", {})).toThrow(/invalid-options/);
  expect(() => reader.registerNamespaceHandler(`${SPRING}beans`, { parse() {} })).toThrow(/invalid-options/);
});

test("a second process loads neither the parser nor its libraries", () => {
  write("a.xml", beansXml('<bean id="a" class="A"/>'));
  const script = `const { beans } = require(process.argv[1]).describeAsWritten("a.xml");
    const loaded = ["zod", "fast-xml-parser", "document-parser"].filter((name) => Object.keys(require.cache).some((file) => file.includes(name)));
    console.log(beans[0].name, loaded.length);`;
  const built = path.join(__dirname, "../../dist/cli/as-written.js");
  const run = () =>
    spawnSync(process.execPath, ["-e", script, built], {
      cwd: folder,
      env: { ...process.env, FORCE_COLOR: "0" },
      encoding: "utf8",
    }).stdout;
  expect([run(), run()]).toEqual(["a 3\n", "a 0\n"]);
});
