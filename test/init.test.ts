import fs from "node:fs";
import path from "node:path";
import { beanwire } from "./support/cli";
import { REPOSITORY, scratchProject, TSC, TSX } from "./support/scratch-project";

function emptyFolder() {
  const project = scratchProject({});
  fs.rmSync(project.file("package.json"));
  return project;
}

const listing = (folder: string) => fs.readdirSync(folder, { recursive: true }).sort();

function expectToWork(project) {
  const validated = beanwire(project, ["validate", "beans.xml", "--max-warnings", "0"]);
  expect(validated).toMatchObject({ status: 0 });
  expect(beanwire(project, ["run", "beans.xml"])).toMatchObject({ status: 0, stdout: "Hello, world!\n" });
}

test("writes an application that validates and runs in an empty folder", () => {
  const project = emptyFolder();
  const { status, stdout } = beanwire(project, ["init"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/Next:\n {2}npm install\n {2}npx beanwire validate beans.xml/);
  expectToWork(project);
  expect(beanwire(project, ["run", "beans.xml"], { APP_EXCITEMENT: "3" }).stdout).toBe("Hello, world!!!\n");
});

test.each(["commonjs", "module"])("works in an existing %s package, from source and once built", (type) => {
  const project = scratchProject({ "package.json": { type } });
  fs.mkdirSync(project.file("node_modules"));
  fs.symlinkSync(REPOSITORY, project.file("node_modules/beanwire"), "junction");
  const { stdout } = beanwire(project, ["init"]);
  expect(stdout).toContain("kept    package.json");
  expect(stdout).not.toContain("npm install");
  expect(fs.readFileSync(project.file("package.json"), "utf8")).toBe(JSON.stringify({ type }));
  expectToWork(project);
  const greetings = "Hello, world!\nHello, main.ts!\n";
  expect(project.node([TSX, "src/main.ts"]).stdout).toBe(greetings);
  project.node([TSC]);
  expect(project.node(["dist/main.js"]).stdout).toBe(greetings);
});

test("makes the folder that is named, and changes nothing when run again", () => {
  const project = emptyFolder();
  expect(beanwire(project, ["init", "My Äpp"]).stdout).toContain('cd "My Äpp"');
  expect(JSON.parse(fs.readFileSync(project.file("My Äpp/package.json"), "utf8")).name).toMatch(/^[a-z-]+$/);
  const again = beanwire(project, ["init", "My Äpp"]);
  expect(again.status).toBe(0);
  expect(again.stdout).not.toContain("created");
});

test.each(["beans.xml", "app.properties", "src/welcome.ts"])("writes nothing where the user has a %s", (name) => {
  const project = scratchProject({ [name]: "mine" });
  const before = listing(project.root);
  const { status, stdout, stderr } = beanwire(project, ["init"]);
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toContain(path.normalize(name));
  expect(listing(project.root)).toEqual(before);
  expect(fs.readFileSync(project.file(name), "utf8")).toBe("mine");
});

test("keeps the user's main.ts and tsconfig.json, and does not suggest that main.ts", () => {
  const project = scratchProject({ "src/main.ts": "// mine", "tsconfig.json": {} });
  const { stdout } = beanwire(project, ["init"]);
  expect(stdout).toContain(`kept    ${path.normalize("src/main.ts")}`);
  expect(stdout).not.toContain("tsx");
  expect(fs.readFileSync(project.file("src/main.ts"), "utf8")).toBe("// mine");
  expectToWork(project);
});

test("takes back what it wrote when a later file cannot be written", () => {
  const project = scratchProject({ src: "a file, not a folder" });
  const { status, stderr } = beanwire(project, ["init"]);
  expect(status).toBe(1);
  expect(stderr).toContain("Nothing was written");
  expect(listing(project.root)).toEqual(["package.json", "src"]);
});
