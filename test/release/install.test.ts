import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import manifest from "../../package.json";
import { folderWith } from "../support/host";
import { REPOSITORY } from "../support/scratch-project";

const ENABLED = Boolean(process.env.BEANWIRE_TEST_INSTALLS);
const MINUTES = 60_000;
if (!ENABLED)
  console.warn("SKIPPED: installing the package needs the registry. BEANWIRE_TEST_INSTALLS=1 runs these tests.");

const SUBPATHS = Object.entries(manifest.exports)
  .filter(([, file]) => file?.endsWith("/index.js"))
  .map(([subpath]) => path.posix.join("beanwire", subpath));

function run(cwd: string, command: string, ...args: string[]) {
  // What `npm test` puts in the environment would make a nested npm act on this repository.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|JEST)/.test(name)),
  );
  try {
    return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    throw new Error(`${command} ${args.join(" ")} failed:\n${error.stdout}\n${error.stderr}`, { cause: error });
  }
}

/** From a clone, because packing builds, and the other tests are using this checkout's build. */
function tarball() {
  const clone = folderWith();
  run(clone, "git", "clone", "--quiet", REPOSITORY, ".");
  fs.symlinkSync(path.join(REPOSITORY, "node_modules"), path.join(clone, "node_modules"), "junction");
  return path.join(clone, run(clone, "npm", "pack", "--silent").trim().split("\n").at(-1));
}

const TYPED = `${SUBPATHS.map((name, index) => `export * as part${index} from "${name}";`).join("\n")}
import { ClassPathXmlApplicationContext } from "beanwire";
class Shop { open = true; }
export const isOpen = (context: ClassPathXmlApplicationContext): boolean => context.getBean(Shop).open;
// @ts-expect-error The result is typed, so this must not compile.
export const wrong = (context: ClassPathXmlApplicationContext): string => context.getBean(Shop).open;
`;

const SAME_EXPORTS = `import { createRequire } from "node:module";
for (const name of ${JSON.stringify(SUBPATHS)}) {
  const [required, imported] = [createRequire(import.meta.url)(name), await import(name)];
  const names = Object.keys(required);
  console.log(name, names.length > 0 && names.every((key) => imported[key] === required[key]));
}`;

(ENABLED ? describe : describe.skip).each([
  ["npm pack", tarball, "5"],
  ["a git URL", () => `git+${pathToFileURL(REPOSITORY).href}`, "7"],
])("installed from %s", (_, source, typeScript) => {
  let folder: string;
  beforeAll(() => {
    folder = folderWith();
    run(folder, "npm", "install", "--prefix", ".", "--no-audit", "--no-fund", `typescript@${typeScript}`, source());
  }, 10 * MINUTES);

  test("init writes an application that validates and runs", () => {
    run(folder, "npx", "beanwire", "init");
    expect(JSON.parse(run(folder, "npx", "beanwire", "validate", "beans.xml", "--format", "json")).diagnostics).toEqual(
      [],
    );
    expect(run(folder, "npx", "beanwire", "run", "beans.xml")).toMatch(/\w/);
  });

  test("import and require give the same exports for every subpath", () => {
    fs.writeFileSync(path.join(folder, "same.mjs"), SAME_EXPORTS);
    expect(run(folder, "node", "same.mjs")).toBe(SUBPATHS.map((name) => `${name} true\n`).join(""));
  });

  test(`its types serve both kinds of module under TypeScript ${typeScript}`, () => {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      module: "nodenext",
      target: "es2022",
      types: [],
      skipLibCheck: false,
    };
    fs.mkdirSync(path.join(folder, "typed"));
    fs.writeFileSync(path.join(folder, "typed/tsconfig.json"), JSON.stringify({ compilerOptions }));
    for (const file of ["typed/imports.mts", "typed/requires.cts"]) fs.writeFileSync(path.join(folder, file), TYPED);
    expect(run(folder, "npx", "tsc", "--version")).toMatch(`Version ${typeScript}.`);
    expect(run(folder, "npx", "tsc", "--project", "typed")).toBe("");
  });
});
