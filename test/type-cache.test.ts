// What a second start reads and loads, in real processes.
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { REPOSITORY, scratchProject } from "./support/scratch-project";

function application() {
  const project = scratchProject({
    "base.json": { compilerOptions: { paths: { "@port": ["./src/ports.ts"] } } },
    "tsconfig.json": { extends: "./base.json" },
    "src/A.ts": `import type { Port } from "@port"; import type { Dao } from "./Dao"; export class A { port!: Port; dao!: Dao }`,
    "src/Dao.ts": "export interface Dao {}",
    "src/ports.ts": `export * from "./one";`,
    "src/one/index.ts": "export type Port = number;",
    "src/two.ts": "export type Port = string;",
    "probe.js": `
      const { ProjectClasses } = require(${JSON.stringify(path.join(REPOSITORY, "dist/types/project-classes.js"))});
      const classes = new ProjectClasses({ classpath: [__dirname + "/src"] });
      const { kind } = classes.declaration(classes.resolve({ name: "A" }).type.id).members[0].type;
      classes.resolve({ name: "Dao" });
      const packages = Object.keys(require.cache).flatMap((file) => /node_modules.([\\w-]+)/.exec(file)?.[1] ?? []);
      console.log(JSON.stringify(kind + (packages.length > 0 ? ", read" : ", cached")));`,
  });
  return { ...project, start: (env?: Record<string, string>) => project.json(["probe.js"], env) };
}

test("a second start loads no package at all, even after files were only touched", () => {
  const { start, file, cache } = application();
  expect([start(), start()]).toEqual(["number, read", "number, cached"]);
  expect(fs.readdirSync(cache).filter((name) => name.startsWith("types-"))).toHaveLength(1);
  fs.utimesSync(file("src/A.ts"), 1, 1);
  expect(start()).toBe("number, cached");
});

test("an edit is seen although size and mtime are the same", () => {
  const { start, file, write } = application();
  fs.utimesSync(file("src/one/index.ts"), 1000, 1000);
  start();
  write({ "src/one/index.ts": "export type Port = bigint;" });
  fs.utimesSync(file("src/one/index.ts"), 1000, 1000);
  expect([start(), start()]).toEqual(["bigint, read", "bigint, cached"]);
});

test.each([
  ["a re-exporting file", { "src/ports.ts": `export * from "./two";` }],
  ["an extended tsconfig", { "base.json": { compilerOptions: { paths: { "@port": ["./src/two.ts"] } } } }],
  ["a nearer tsconfig", { "src/tsconfig.json": { compilerOptions: { paths: { "@port": ["./two.ts"] } } } }],
  ["a file that takes an import over", { "src/one.ts": "export type Port = string;" }],
])("%s is seen", (_, change) => {
  const { start, write } = application();
  start();
  write(change);
  expect(start()).toBe("string, read");
});

test("an import that comes to resolve, and a link that comes to lead elsewhere, are seen", () => {
  const { start, write, file } = application();
  write({ "src/ports.ts": `export type { Port } from "ports";` });
  expect(start()).toBe("untyped, read");
  write({
    "v1/index.d.ts": "export type Port = bigint;",
    "v2/index.d.ts": "export type Port = string;",
    "node_modules/.keep": "",
  });
  fs.symlinkSync(file("v1"), file("node_modules/ports"), "junction");
  expect(start()).toBe("bigint, read");
  fs.unlinkSync(file("node_modules/ports"));
  fs.symlinkSync(file("v2"), file("node_modules/ports"), "junction");
  expect(start()).toBe("string, read");
});

test("a damaged or unwritable cache costs only time", () => {
  const { start, cache, file } = application();
  start();
  for (const name of fs.readdirSync(cache)) {
    const entry = path.join(cache, name);
    fs.writeFileSync(
      entry,
      fs
        .readFileSync(entry, "utf8")
        .replaceAll("number", "string")
        .slice(0, name.startsWith("types") ? undefined : 90),
    );
  }
  expect([start(), start()]).toEqual(["number, read", "number, cached"]);
  expect(start({ BEANWIRE_CACHE_DIR: file("probe.js/cache") })).toBe("number, read");
});

test("starts side by side leave a cache that works", async () => {
  const { start, cache, root } = application();
  const options = { cwd: root, env: { ...process.env, BEANWIRE_CACHE_DIR: cache } };
  const runs = await Promise.all([1, 2, 3].map(() => promisify(execFile)(process.execPath, ["probe.js"], options)));
  expect(runs.map(({ stdout }) => JSON.parse(stdout).split(",")[0])).toEqual(["number", "number", "number"]);
  expect(start()).toBe("number, cached");
});
