import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { describeServers } from "../support/databases";

const ROOT = join(__dirname, "../..");
const scratch = fs.mkdtempSync(join(tmpdir(), "beanwire-sql-"));
afterAll(() => fs.rmSync(scratch, { recursive: true }));

// It never closes its data source: idle connections must not keep the process alive.
const APP = `
const sql = require("beanwire/sql");
const url = process.argv[2];
const jdbc = new sql.JdbcTemplate(url ? new sql.DriverManagerDataSource(url) : new sql.PGliteDataSource());
jdbc.queryForObject("select 6 * ?", Number, 7).then(console.log, (error) => console.log(error.message));
`;

function link(folder: string, names: string[]) {
  for (const name of names)
    fs.symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name), "junction");
}

/** A project with a copy of our build, and of the drivers only those named. */
function project(...drivers: string[]) {
  const folder = fs.mkdtempSync(join(scratch, "project-"));
  for (const part of ["package.json", "dist/sql", "dist/aop", "dist/decorators", "dist/errors"]) {
    fs.cpSync(join(ROOT, part), join(folder, "node_modules/beanwire", part), { recursive: true });
  }
  link(folder, ["fastest-levenshtein", ...drivers]);
  fs.writeFileSync(join(folder, "app.js"), APP);
  return folder;
}

function run(script: string, ...args: string[]) {
  const options = { cwd: scratch, env: {}, encoding: "utf8", timeout: 60_000 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [script, ...args], options);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout.trim();
}

function bundle(folder: string) {
  const outfile = join(fs.mkdtempSync(join(scratch, "bundle-")), "app.js");
  const entryPoints = [join(folder, "app.js")];
  const built = buildSync({ entryPoints, outfile, bundle: true, minify: true, platform: "node", metafile: true });
  expect(built.warnings).toEqual([]);
  return { outfile, inputs: Object.keys(built.metafile.inputs).join("\n") };
}

test.each([
  ["pg", ["jdbc:postgresql://127.0.0.1/shop"]],
  ["mysql2", ["jdbc:mysql://127.0.0.1/shop"]],
  ["@electric-sql/pglite", []],
])("says how to install %s", (driver, args) => {
  expect(run(join(project(), "app.js"), ...args)).toContain(`is not installed. Run: npm install ${driver}`);
});

test("a bundle takes in pg, does without mysql2, and leaves PGlite out", () => {
  const { inputs } = bundle(project("pg", "@electric-sql"));
  expect(inputs).toContain("pg/lib/client.js");
  expect(inputs).not.toMatch(/@electric-sql|mysql2/);
});

test("PGlite keeps its data in a folder that did not exist", () => {
  const script = join(project("@electric-sql"), "count.js");
  const count = `
    const sql = require("beanwire/sql");
    const dataSource = new sql.PGliteDataSource("data/shop");
    const jdbc = new sql.JdbcTemplate(dataSource);
    jdbc.execute("create table if not exists runs (n int); insert into runs values (1)")
      .then(() => jdbc.queryForObject("select count(*) from runs"))
      .then((runs) => dataSource.close().then(() => console.log(runs)));`;
  fs.writeFileSync(script, count);
  expect([run(script), run(script)]).toEqual(["1", "2"]);
});

test("the declarations import no driver", () => {
  const folder = join(ROOT, "dist");
  const files = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".d.ts"));
  expect(files).toContain("index.d.ts");
  const importsDriver = (file: string) =>
    /(from |import\()"(pg|mysql2|@electric)/.test(fs.readFileSync(join(folder, file), "utf8"));
  expect(files.filter(importsDriver)).toEqual([]);
});

describeServers("packaging", (server) => {
  const driver = server.dialect === "mysql" ? "mysql2" : "pg";

  test("a minified bundle runs without node_modules", () => {
    expect(run(bundle(project(driver)).outfile, server.url)).toBe("42");
  });

  test("a linked beanwire finds the driver in the user's project", () => {
    const user = project(driver);
    fs.rmSync(join(user, "node_modules/beanwire"), { recursive: true });
    fs.symlinkSync(join(project(), "node_modules/beanwire"), join(user, "node_modules/beanwire"), "junction");
    expect(run(join(user, "app.js"), server.url)).toBe("42");
  });
});
