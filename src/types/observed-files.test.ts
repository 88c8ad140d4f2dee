import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { ObservedFiles } from "./observed-files";

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "beanwire-files-"));
afterAll(() => fs.rmSync(folder, { recursive: true }));

const marked = "\uFEFFclass É {}";

test.each([
  ["UTF-8", Buffer.from(marked)],
  ["UTF-16LE", Buffer.from(marked, "utf16le")],
  ["UTF-16BE", Buffer.from(marked, "utf16le").swap16()],
])("a source in %s is read as TypeScript reads it", (name, bytes) => {
  const file = path.join(folder, `${name}.ts`);
  fs.writeFileSync(file, bytes);
  expect(new ObservedFiles().read(file)).toBe("class É {}");
});
