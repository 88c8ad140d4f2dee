// Compiling on Windows, over a made-up disk.
import path from "node:path";
import { placePaths } from "../runtime/compiled/stored-context";
import { PortablePaths } from "./portable-paths";

jest.mock("node:path", () => jest.requireActual("node:path").win32);
jest.mock("node:fs", () => ({ existsSync: () => true, realpathSync: (file: string) => file }));

test.each([
  ["c:\\Work\\C#\\app\\src\\a.ts#A", "/srv/app/src/a.ts#A"],
  ["C:\\work\\c#\\app\\src\\f# 100%\\a.ts#A", "/srv/app/src/f# 100%/a.ts#A"],
  ["C:\\work\\c#\\lib\\b.ts#B", "/srv/lib/b.ts#B"],
  ["D:\\lib\\b.ts#B", "D:\\lib\\b.ts#B"],
  ["\\\\host\\share\\lib\\b.ts#B", "\\\\host\\share\\lib\\b.ts#B"],
])("%s is %s on Linux", (text, placed) => {
  const paths = new PortablePaths("C:\\work\\c#\\app");
  const { json, mark } = paths.serialize(paths.of(text));
  expect(JSON.parse(placePaths(json, mark, "/srv/app", path.posix))).toBe(placed);
});
