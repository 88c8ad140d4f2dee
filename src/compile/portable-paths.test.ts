import os from "node:os";
import path from "node:path";
import { placePaths } from "../runtime/compiled/stored-context";
import { PortablePaths } from "./portable-paths";
import { relativeSpecifier } from "./specifiers";

const root = path.join(os.tmpdir(), "work", "my app");

function moved(text: string, to: string, platform: path.PlatformPath) {
  const paths = new PortablePaths(root);
  const { json, mark } = paths.serialize([paths.of(text), "~/kept"]);
  expect(json).not.toContain("my app");
  const [placed, kept] = JSON.parse(placePaths(json, mark, to, platform));
  expect(kept).toBe("~/kept");
  return placed;
}

test.each([
  [path.join(root, "src/a.ts#A"), "/srv/app/src/a.ts#A", "C:\\srv\\app\\src\\a.ts#A"],
  [path.join(root, "../lib/b.ts#B"), "/srv/lib/b.ts#B", "C:\\srv\\lib\\b.ts#B"],
  [path.join(root, "../node_modules/pg/i.js"), "/srv/app/node_modules/pg/i.js", "C:\\srv\\app\\node_modules\\pg\\i.js"],
  [
    `scan "./a" from "${path.join(root, "x/b.xml")}" -regex "/no-such-folder/.*"`,
    'scan "./a" from "/srv/app/x/b.xml" -regex "/no-such-folder/.*"',
    'scan "./a" from "C:\\srv\\app\\x\\b.xml" -regex "/no-such-folder/.*"',
  ],
  [`export of ${path.join(root, "../c.ts#C")}`, "export of /srv/c.ts#C", "export of C:\\srv\\c.ts#C"],
  ["node:fs/promises#FileHandle", "node:fs/promises#FileHandle", "node:fs/promises#FileHandle"],
])("%s finds its place on another machine", (text, onPosix, onWindows) => {
  expect(moved(text, "/srv/app", path.posix)).toBe(onPosix);
  expect(moved(text, "C:\\srv\\app", path.win32)).toBe(onWindows);
});

test("a project may lie at the top of the disk", () => {
  expect(moved(path.join(root, "a.xml"), "/", path.posix)).toBe("/a.xml");
});

test("specifiers have forward slashes on Windows", () => {
  expect(relativeSpecifier("C:\\app\\dist", "C:\\app\\dist\\a\\b.js", path.win32)).toBe("./a/b.js");
  expect(relativeSpecifier("C:\\app\\dist", "C:\\app\\src\\b.js", path.win32)).toBe("../src/b.js");
});
