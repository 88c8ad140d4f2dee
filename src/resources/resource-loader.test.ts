import path from "node:path";
import { pathToFileURL } from "node:url";
import { failureOf, folderWith } from "../../test/support/host";
import { DEFAULT_LIMITS } from "../errors/limits";
import { defaultClasspath, pathOfFileUrl, ResourceLoader } from "./resource-loader";

const odd = "odd/(a)[b]{c,d}!+@$^";
const names = ["a.xml", "src/a.xml", "src/b.xml", "p/a-z.xml", "p/a/z.xml", "p/.h/x.xml", "p/node_modules/x.xml"];
const root = folderWith(Object.fromEntries([...names, `${odd}/${odd.slice(4)}1.xml`].map((name) => [name, "12345"])));
const loader = new ResourceLoader({ classpath: [root, path.join(root, "src")] });
const at = (...files) => files.map((file) => path.join(root, file));

test.each([
  ["a.xml", ["a.xml"]],
  ["/b.xml", ["src/b.xml"]],
  ["src\\b.xml", ["src/b.xml"]],
  ["classpath:/b.xml", ["src/b.xml"]],
  ["classpath*:a.xml", ["a.xml", "src/a.xml"]],
  ["classpath*:none.xml", []],
  ["classpath*:**/b.xml", ["src/b.xml"]],
  ["classpath:?.xml", ["a.xml"]],
  ["classpath:p/*.none", []],
  ["p/**/*.xml", ["p/.h/x.xml", "p/a/z.xml", "p/a-z.xml"]],
  ["/**/b.xml", ["src/b.xml"]],
  [`${odd}/*.xml`, [`${odd}/${odd.slice(4)}1.xml`]],
  [`*/${odd.slice(4)}/${odd.slice(4)}?.xml`, [`${odd}/${odd.slice(4)}1.xml`]],
  ["*/{a,b}.xml", []],
  ["*/[ab].xml", []],
])("resolves %s", (location, expected) => expect(loader.resolve(location)).toEqual(at(...expected)));

test("takes absolute paths, file URLs and paths from the working folder", () => {
  const [file] = at("src/b.xml");
  const relative = path.relative(".", file);
  for (const location of [file, pathToFileURL(file).href, `file:${file}`, `file:${relative}`, ...at("src/b*.xml")]) {
    expect(new ResourceLoader({ classpath: [] }).resolve(location)).toEqual([file]);
  }
  expect(new ResourceLoader({ classpath: [], base: "filesystem" }).resolve(relative)).toEqual([file]);
});

test("looks for a bare location beside the importing file only", () => {
  const [importer] = at("src/b.xml");
  expect(loader.resolve("/a.xml", importer)).toEqual(at("src/a.xml"));
  expect(loader.resolve("../a.xml", importer)).toEqual(at("a.xml"));
  expect(loader.resolve("classpath:a.xml", importer)).toEqual(at("a.xml"));
  expect(loader.resolve("p/a-z.xml", importer)).toMatchObject({ code: "resource-not-found" });
});

test.each([
  ["none.xml", at("src/none.xml")[0]],
  ["classpath:none/*.xml", at("src/none")[0]],
  ["p", "is a folder"],
  ["a\0.xml", "Looked for"],
  ["https://example.invalid/a.xml", "never URLs"],
])("says why %j is not found", (location, reason) => {
  expect(loader.resolve(location)).toMatchObject({
    code: "resource-not-found",
    message: expect.stringContaining(reason),
  });
});

test("reads file URLs as Windows means them", () => {
  expect(pathOfFileUrl("file:///C:/my%20app/a.xml", path.win32)).toBe("C:/my app/a.xml");
  expect(pathOfFileUrl("file://C:/100%/a.xml", path.win32)).toBe("C:/100%/a.xml");
  expect(pathOfFileUrl("file://server/share/a.xml", path.win32)).toBe("//server/share/a.xml");
  expect(pathOfFileUrl("file://server/a.xml", path.posix)).toBeUndefined();
});

test("reads only regular files within the limit", () => {
  const sized = (fileSize) => new ResourceLoader({ limits: { ...DEFAULT_LIMITS, fileSize } });
  expect(sized(5).read(at("a.xml")[0]).toString()).toBe("12345");
  expect(failureOf(() => sized(4).read(at("a.xml")[0])).code).toBe("limit-exceeded");
  expect(failureOf(() => loader.read(root)).message).toContain("it is a folder");
  expect(failureOf(() => loader.read(at("none")[0])).message).toContain("no such file");
});

test("the default classpath ends with the working folder, src and resources", () => {
  expect(defaultClasspath().slice(-3)).toEqual([".", "src", "resources"].map((name) => path.resolve(name)));
});
