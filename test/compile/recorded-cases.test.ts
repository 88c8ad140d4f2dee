import fs from "node:fs";
import path from "node:path";
import { REPOSITORY } from "../support/scratch-project";
import { userProject } from "./project";

const CONFORMANCE = path.join(REPOSITORY, "fixtures/conformance");

const COMPILE_ALL = `
  const { compile } = require(${JSON.stringify(path.join(REPOSITORY, "dist/compile/compile"))});
  const fs = require("node:fs"), path = require("node:path");
  const refused = {};
  for (const { name, classpath, profiles, env } of require("./cases.json")) {
    // Only a class or an import needs its placeholder's value now, so the case's environment is a last resort.
    const attempt = () => compile(["beans.xml"], { classpath, profiles, out: "out/" + name + ".js" });
    let result = attempt();
    if (!result.output) {
      Object.assign(process.env, env);
      result = attempt();
      for (const key in env) delete process.env[key];
    }
    if (!result.output) refused[name] = result.errors.map(({ message }) => message);
    for (const [file, text] of result.output?.files ?? []) {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, text);
    }
  }
  console.log(JSON.stringify(refused));`;

/** The runner takes this for beanwire, and so starts each case from its compiled module. */
const STAND_IN = `
  import { createRequire } from "node:module";
  import { relative } from "node:path";
  export * from "../node_modules/beanwire/dist/index.js";
  const require = createRequire(import.meta.url);
  export function ClassPathXmlApplicationContext(_, { classpath: [folder], profiles }) {
    return require("../out/" + relative("../only", folder) + ".js").createContext({ profiles });
  }`;

function validCases(root: string) {
  return fs
    .readdirSync(root)
    .flatMap((group) => fs.readdirSync(path.join(root, group)).map((name) => `${group}/${name}`))
    .flatMap((name) => {
      const { expected, validate, profiles, env } = JSON.parse(
        fs.readFileSync(path.join(root, name, "case.json"), "utf8"),
      );
      const isValid = (validate ?? (expected.error ? "error" : "ok")) === "ok";
      return isValid
        ? [
            {
              name,
              classpath: [path.join(root, name), path.join(CONFORMANCE, "classes")],
              profiles,
              env,
            },
          ]
        : [];
    });
}

test.each(["conformance/cases", "recorded"])(
  "each valid case of %s gives Spring's results and trace",
  (folder) => {
    const root = path.join(REPOSITORY, "fixtures", folder);
    const cases = validCases(root);
    const project = userProject({
      "cases.json": JSON.stringify(cases),
      "compile-all.js": COMPILE_ALL,
      "stand-in/package.json": { name: "beanwire", exports: "./index.mjs" },
      "stand-in/index.mjs": STAND_IN,
      "enter.js": `if (require("node:worker_threads").isMainThread) process.chdir("stand-in");`,
    });
    expect(project.json(["compile-all.js"])).toEqual({});

    // The runner picks cases by the start of their names, which would bring in invalid ones too.
    const only = project.file("only");
    for (const { name } of cases) {
      fs.mkdirSync(path.dirname(path.join(only, name)), { recursive: true });
      fs.symlinkSync(path.join(root, name), path.join(only, name), "junction");
    }
    const { stdout } = project.node([
      "-r",
      "tsx/cjs",
      "-r",
      "./enter.js",
      path.join(CONFORMANCE, "run.mjs"),
      "--cases",
      only,
    ]);
    expect(stdout).toBe(`${cases.length} passed, 0 failed\n`);
  },
  600_000,
);
