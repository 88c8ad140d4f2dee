// The loader under Windows' rules for paths, over a made-up disk.
import { ResourceLoader } from "./resource-loader";

jest.mock("node:path", () => jest.requireActual("node:path").win32);
jest.mock("node:fs", () => {
  const { win32 } = jest.requireActual("node:path");
  const files = ["C:\\my app\\c#\\100%.xml", "C:\\my app\\conf\\a.xml", "D:\\b.xml", "\\\\host\\share\\c.xml"];
  const statSync = (name: string) => {
    const wanted = win32.resolve(name).toLowerCase().replace(/\\$/, "");
    const found = files.map((file) => file.toLowerCase()).find((file) => `${file}\\`.startsWith(`${wanted}\\`));
    return found && { isDirectory: () => found !== wanted };
  };
  return { statSync };
});
jest.mock("tinyglobby", () => ({ globSync: (pattern: string) => [pattern.replace("*", "match")] }));

const loader = new ResourceLoader({ classpath: ["C:\\my app"] });

test.each([
  ["conf\\a.xml", "C:\\my app\\conf\\a.xml"],
  ["classpath:/c#/100%.xml", "C:\\my app\\c#\\100%.xml"],
  ["classpath*:conf\\*.xml", "C:\\my app\\conf\\match.xml"],
  ["D:/b.xml", "D:\\b.xml"],
  ["\\\\host\\share\\c.xml", "\\\\host\\share\\c.xml"],
  ["file:///C:/my%20app/c%23/100%25.xml", "C:\\my app\\c#\\100%.xml"],
  ["file:C:\\my app\\c#\\100%.xml", "C:\\my app\\c#\\100%.xml"],
  ["file://host/share/c.xml", "\\\\host\\share\\c.xml"],
  ["file:////host/share/c.xml", "\\\\host\\share\\c.xml"],
  ["C:\\my app\\conf\\*.xml", "C:\\my app\\conf\\match.xml"],
  ["D:\\*.xml", "D:\\match.xml"],
  ["\\\\host\\share\\*.xml", "\\\\host\\share\\match.xml"],
])("%s", (location, file) => expect(loader.resolve(location)).toEqual([file]));

test("an import is beside its file", () => {
  expect(loader.resolve("..\\c#\\100%.xml", "C:\\my app\\conf\\a.xml")).toEqual(["C:\\my app\\c#\\100%.xml"]);
});
