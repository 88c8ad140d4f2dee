// Each folder of fixtures/diagnostics shows one code. UPDATE_GOLDEN=1 rewrites the expected output.
import fs from "node:fs";
import path from "node:path";
import { ERROR_CODES, RUNTIME_CODES, WARNING_CODES } from "../../src/errors/codes";
import { beanwire } from "../support/cli";
import { REPOSITORY, scratchProject } from "../support/scratch-project";

const root = path.join(REPOSITORY, "fixtures/diagnostics");
const { cache } = scratchProject({});

test.each([...ERROR_CODES.map((code) => [code, "error"]), ...WARNING_CODES.map((code) => [code, "warning"])])(
  "%s",
  (code, severity) => {
    const [argsFile, goldenFile] = ["args.txt", "expected.txt"].map((name) => path.join(root, code, name));
    const args = fs.existsSync(argsFile) ? fs.readFileSync(argsFile, "utf8").trim().split(" ") : [];
    const { status, stdout, stderr } = beanwire({ root, cache }, ["validate", code, ...args], { USER: "ada" });
    const output = stdout.replaceAll(`${code}${path.sep}`, `${code}/`);
    if (process.env.UPDATE_GOLDEN) fs.writeFileSync(goldenFile, output);
    expect(stderr).toBe("");
    expect(output).toBe(fs.readFileSync(goldenFile, "utf8"));
    expect(output).toMatch(new RegExp(`(^| )${severity} ${code}$`, "m"));
    expect(status).toBe(severity === "error" ? 1 : 0);
  },
);

test("docs/diagnostics.md has one entry for each code", () => {
  const manual = fs.readFileSync(path.join(REPOSITORY, "docs/diagnostics.md"), "utf8");
  const entries = Array.from(manual.matchAll(/^\| `([a-z-]+)` +\|/gm), ([, code]) => code);
  expect(entries.sort()).toEqual([...ERROR_CODES, ...WARNING_CODES, ...RUNTIME_CODES].sort());
});
