import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import path from "node:path";

const root = path.resolve(__dirname, "..");

describe.each(["fixtures/conformance/cases", "fixtures/recorded"])("%s", (folder) => {
  const cases = path.join(root, folder);
  const names = readdirSync(cases).flatMap((group) =>
    readdirSync(path.join(cases, group)).map((name) => `${group}/${name}`),
  );

  describe.each(["sync", "async", "validate"])("in %s mode", (mode) => {
    let output = "";
    beforeAll(() => {
      const args = ["fixtures/conformance/run.mjs", "--cases", cases, "--mode", mode];
      output = spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" }).stdout;
    });

    test.each(names)("%s gets Spring's answer", (name) => {
      const [, passed, failed] = /^(\d+) passed, (\d+) failed$/m.exec(output) ?? [];
      expect(Number(passed) + Number(failed)).toBe(names.length);
      expect(output.split(/^FAIL /m).find((report) => report.startsWith(`${name}\n`))).toBeUndefined();
    });
  });
});
