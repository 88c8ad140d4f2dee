import path from "node:path";
import {
  builtPaths,
  dottedNamesOf,
  fileNamesFor,
  isInPackage,
  mappedPaths,
  parseClassName,
  pathBelow,
  siblingsOf,
  sourcePaths,
  withDriveOf,
} from "./paths";
import { projectOver, type Tsconfig } from "./tsconfig";

const { win32 } = path;
const layout = { rootDirs: ["C:\\app\\src"], outDir: "C:\\app\\dist" };

test("names with Windows paths", () => {
  expect(parseClassName("C:\\c#\\a.ts#A", win32)).toEqual({ form: "path", module: "C:\\c#\\a.ts", exportName: "A" });
  expect(parseClassName("C:\\c#\\a", win32)).toEqual({ form: "path", module: "C:\\c#\\a", exportName: undefined });
  expect(parseClassName("\\\\host\\share\\a#A", win32).form).toBe("path");
  expect(parseClassName("..\\a#A", win32).module).toBe("../a");
  expect(parseClassName("node:events#EventEmitter", win32).form).toBe("package");
});

test("between source and build on Windows", () => {
  expect(builtPaths(layout, "c:\\App\\src\\a\\b.ts", win32)).toEqual(["C:\\app\\dist\\a\\b.ts"]);
  expect(builtPaths(layout, "D:\\app\\src\\b.ts", win32)).toEqual([]);
  expect(builtPaths({ ...layout, rootDirs: ["C:\\app"] }, "C:\\app\\dist\\b.js", win32)).toEqual([]);
  expect(sourcePaths(layout, "C:\\app\\dist\\b.js", win32)).toEqual(["C:\\app\\src\\b.js"]);
  expect(sourcePaths(layout, "C:\\app\\dist-old\\b.js", win32)).toEqual([]);
  expect(pathBelow("C:\\app", "C:\\app\\..hidden", win32)).toBe("..hidden");
  expect(isInPackage("C:\\app\\node_modules\\pg\\index.js")).toBe(true);
});

test.each([
  ["", "../src/my%20a%23.ts", "C:\\app\\src\\my a#.ts"],
  ["", "../src/100%.ts", "C:\\app\\src\\100%.ts"],
  ["", "file:///D:/my%20lib/a.ts", "D:\\my lib\\a.ts"],
  ["file://host/share/src/", "a.ts", "\\\\host\\share\\src\\a.ts"],
])("a source map's root %j and source %j", (root, source, file) => {
  expect(mappedPaths("C:\\app\\dist\\a.js.map", root, source, win32)).toContain(file);
});

test("a drive is spelled as in the modules that are loaded", () => {
  expect(withDriveOf("C:\\app\\main.js", "c:\\app\\a.js")).toBe("C:\\app\\a.js");
  expect(withDriveOf("c:\\app\\main.js", "C:\\app\\a.js")).toBe("c:\\app\\a.js");
  expect(withDriveOf("C:\\app\\main.js", "d:\\a.js")).toBe("d:\\a.js");
  expect(withDriveOf("\\\\host\\share\\main.js", "c:\\a.js")).toBe("c:\\a.js");
});

test("the referenced project over a folder on Windows", () => {
  const project = (name: string, ...sourceFolders: string[]) =>
    ({ path: `C:\\app\\${name}`, sourceFolders }) as Tsconfig;
  const references = [project("web.json", "C:\\app\\src"), project("api.json", "C:\\app\\src\\api")];
  const over = (folder: string) => projectOver({ ...project("tsconfig.json"), references }, folder, win32);
  expect(over("c:\\App\\src\\api\\users")).toBe(references[1]);
  expect(over("C:\\app\\src\\api-docs")).toBe(references[0]);
  expect(over("C:\\app\\resources")).toBe(references[0]);
});

test("dotted names on Windows", () => {
  expect(dottedNamesOf("C:\\src", "C:\\src\\com\\shop\\user.service.ts", "UserService", win32)).toEqual([
    "com.shop.UserService",
  ]);
  expect(dottedNamesOf("C:\\src", "C:\\src\\com\\shop.d.ts", "Till", win32)).toEqual(["com.shop.Till"]);
  expect(dottedNamesOf("C:\\src", "D:\\src\\a.ts", "A", win32)).toEqual([]);
});

test("the files of a class and of a module", () => {
  expect(fileNamesFor("XMLUserService")).toEqual([
    "XMLUserService",
    "xml-user-service",
    "xml-user.service",
    "xml.user.service",
  ]);
  expect(siblingsOf("a.d.mts", "script")).toEqual(["a.mjs"]);
  expect(siblingsOf("a.js", "source")).toEqual(["a.ts", "a.tsx"]);
  expect(siblingsOf("a.cjs", "declarations")).toEqual(["a.d.cts"]);
});
