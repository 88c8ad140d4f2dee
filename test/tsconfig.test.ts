// Which tsconfig holds for a class, and what the user hears when it is broken.
import { beanwire } from "./support/cli";
import { scratchProject } from "./support/scratch-project";

const beans = (name: string) =>
  `<beans xmlns="http://www.springframework.org/schema/beans">
    <bean id="a" class="${name}"><property name="port" value="80"/></bean>
    <bean id="b" class="${name}"><property name="port" value="81"/></bean>
  </beans>`;
const compilerOptions = { paths: { "@app/*": ["./src/*"] } };
const CLASSES = {
  "beans.xml": beans("./src/a#A"),
  "alias.xml": beans("@app/a#A"),
  "src/port.ts": "export type Port = number; export const HOST = 'here';",
  "src/a.ts": `import { HOST, type Port } from "@app/port"; export class A { port!: Port; host = HOST }`,
};
const TYPES_ONLY = {
  ...CLASSES,
  "src/a.ts": `import type { Port } from "@app/port"; export class A { port!: Port }`,
};
const get = (project, file = "beans.xml") => beanwire(project, ["run", file, "--get", "a"]);

test.each([
  [
    "Vite",
    {
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.node.json" }, { path: "./tsconfig.app.json" }] },
      "tsconfig.node.json": { include: ["vite.config.ts"] },
      "tsconfig.app.json": { compilerOptions, include: ["src"] },
    },
  ],
  [
    "Nx",
    {
      "tsconfig.json": {
        files: [],
        include: [],
        references: [{ path: "./tsconfig.spec.json" }, { path: "./tsconfig.lib.json" }],
      },
      "tsconfig.spec.json": {
        extends: "./tsconfig.json",
        include: ["jest.config.ts", "src/**/*.spec.ts", "src/**/*.d.ts"],
      },
      "tsconfig.lib.json": { extends: "./tsconfig.json", compilerOptions, include: ["src/**/*.ts"] },
    },
  ],
  [
    "a solution of solutions, with a circle and a gap",
    {
      "tsconfig.json": { files: [], references: [null, { path: "./gone" }, { path: "./config" }] },
      "config/tsconfig.json": { files: [], references: [{ path: ".." }, { path: "../tsconfig.app.json" }] },
      "tsconfig.app.json": { compilerOptions, include: ["src"] },
    },
  ],
])("the references of %s are followed, for types, names and loading", (_, configs) => {
  const project = scratchProject({ ...CLASSES, ...configs });
  for (const file of ["beans.xml", "alias.xml"]) {
    const { stdout, stderr } = get(project, file);
    expect(stderr).not.toMatch(/warning|error/i);
    expect(JSON.parse(stdout)).toEqual({ port: 80, host: "here" });
  }
});

test("a referenced project says where the build is", () => {
  const project = scratchProject({
    "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
    "tsconfig.app.json": { compilerOptions: { rootDir: "src", outDir: "out" }, include: ["src"] },
    "beans.xml": beans("./out/a#A"),
    "src/a.ts": "export class A { declare port: number }",
    "out/a.js": "exports.A = class A {};",
  });
  expect(JSON.parse(get(project).stdout)).toEqual({ port: 80 });
});

test.each([
  [
    { "tsconfig.json": { extends: "./base.json" }, "base.json": `{\n"compilerOptions" {\n"paths": {} } }` },
    "base.json:2 is broken: ':' expected.",
  ],
  [{ "tsconfig.json": { extends: "shared-config" } }, "tsconfig.json is broken: File 'shared-config' not found."],
  [{ "tsconfig.json": { compilerOptions, include: "src" } }, "tsconfig.json is broken: A setting has the wrong type."],
])("a broken tsconfig that costs types is told once, from the cache too: %j", (configs, cause) => {
  const project = scratchProject({ ...TYPES_ONLY, ...configs });
  for (let start = 0; start < 2; start++) {
    const { stderr } = beanwire(project, ["validate", "beans.xml"]);
    expect(stderr.match(/BEANWIRE_BROKEN_TSCONFIG.*/g)).toEqual([
      `BEANWIRE_BROKEN_TSCONFIG] Warning: ${cause} That may be why the import of "@app/port" does not resolve, which leaves its types unknown.`,
    ]);
  }
  expect(beanwire(project, ["validate", "alias.xml"]).stdout).toContain(`an alias from "paths": ${cause}`);
});

test("a failure to load names the tsconfig, and all is well once what it extends is installed", () => {
  const project = scratchProject({ ...TYPES_ONLY, "tsconfig.json": { extends: "shared-config" } });
  expect(get(project).stderr).toMatch(/Cannot load src.a.ts: tsconfig.json is broken: File 'shared-config' not found/);
  project.write({
    "node_modules/shared-config/tsconfig.json": { compilerOptions: { paths: { "@app/*": ["${configDir}/src/*"] } } },
  });
  const { stdout, stderr } = get(project);
  expect(stderr).not.toMatch(/warning/i);
  expect(JSON.parse(stdout)).toEqual({ port: 80 });
});

test("one that costs no types, as in production without development packages, is passed over", () => {
  const project = scratchProject({ ...TYPES_ONLY, "tsconfig.json": { extends: "shared-config", compilerOptions } });
  expect(beanwire(project, ["validate", "beans.xml"])).toMatchObject({ status: 0, stderr: "" });
});
