import path from "node:path";
import { printableJson } from "./formats";
import { artifactLocation, plainText } from "./sarif";

test.each([
  ["c:\\Repo\\my conf\\c#\\100%.xml", { uri: "my%20conf/c%23/100%25.xml", uriBaseId: "SRCROOT" }],
  ["D:\\a b\\[x]#.xml", { uri: "file:///D:/a%20b/%5Bx%5D%23.xml" }],
  ["C:\\repo-old\\a.xml", { uri: "file:///C:/repo-old/a.xml" }],
  ["\\\\host\\share\\a.xml", { uri: "file://host/share/a.xml" }],
])("the URI of %s on Windows", (file, location) => {
  expect(artifactLocation(file, "C:\\repo", path.win32)).toEqual(location);
});

test.each([
  ['No value for "${port}" or #{0}.', 'No value for "${{port}}" or #{{0}}.'],
  ["items[0] in src\\a.ts", "items[0] in src\\a.ts"],
  ["[a[0]](b)", "\\[a\\[0\\]\\](b)"],
  ["\\[a\\](b)", "\\\\\\[a\\\\\\](b)"],
])("%s stays text in a message", (text, escaped) => expect(plainText(text)).toBe(escaped));

test("JSON holds no command for a runner, and reads back the same", () => {
  const json = printableJson({ message: "a ##[error]b" });
  expect(json).not.toContain("##[");
  expect(JSON.parse(json)).toEqual({ message: "a ##[error]b" });
});
