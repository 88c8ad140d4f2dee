// Class identity under each host, in real processes.
import fs from "node:fs";
import path from "node:path";
import { REPOSITORY, scratchProject, TSC, TSX } from "./support/scratch-project";

const JEST = path.join(REPOSITORY, "node_modules/jest/bin/jest.js");
const VITEST = path.join(REPOSITORY, "node_modules/vitest/vitest.mjs");

/** `classes`, and `load` and `loadAsync` by name, for the scripts below. */
const PROBE = `
  const { ProjectClasses } = require(${JSON.stringify(path.join(REPOSITORY, "dist/types/project-classes.js"))});
  exports.open = (options) => {
    const classes = new ProjectClasses({ classpath: [__dirname], ...options });
    const resolve = (name) => {
      const resolved = classes.resolve({ name, origin: __dirname + "/beans.xml" });
      if (resolved.code) throw new Error(resolved.message);
      return resolved;
    };
    const load = (name) => classes.load(resolve(name));
    const failure = (name) => { try { load(name); } catch (error) { return error.code + ": " + error.message; } };
    const loadAsync = async (name) => { await classes.loadAsync(resolve(name)); return load(name); };
    return { classes, resolve, load, loadAsync, failure, print: (value) => console.log(JSON.stringify(value)) };
  };`;

function application(type: string, more: Record<string, string | object> = {}) {
  return scratchProject({
    "package.json": { type },
    "tsconfig.json": {
      compilerOptions: { module: "node20", target: "es2022", rootDir: "src", outDir: "dist", noCheck: true },
      include: ["src"],
    },
    "probe.cjs": PROBE,
    "src/base.ts": "export default abstract class Base { size = 1 }",
    "src/port.ts": "export abstract class Port {}",
    "src/shop.ts": `import Base from "./base.js"; import type { Port } from "./port.js"; export class Shop extends Base implements Port {}`,
    "src/unseen.ts": `import Base from "./base.js"; import { Dual } from "dual"; export class Unseen extends Base { static Dual = Dual }`,
    "src/slow.ts": `import Base from "./base.js"; await null; export class Slow extends Base { static url = import.meta.url }`,
    "src/after.ts": `import { Slow } from "./slow.js"; export class After extends Slow {}`,
    "node_modules/dual/package.json": { exports: { import: "./index.mjs", require: "./index.cjs" } },
    "node_modules/dual/index.mjs": "export class Dual {}",
    "node_modules/dual/index.cjs": "exports.Dual = class Dual {};",
    ...more,
  });
}

const MAIN = `
  import { open } from "../probe.cjs";
  import { Dual } from "dual";
  import Base from "./base.js";
  import { Port } from "./port.js";
  import { Shop } from "./shop.js";
  const { classes, load, print } = open();
  print([
    load("./src/shop#Shop") === Shop,
    load("./src/base") === Base,
    Object.getPrototypeOf(load("./src/unseen#Unseen")) === Base,
    load("./src/unseen#Unseen").Dual === Dual,
    load("dual#Dual") === Dual,
    classes.typeOfClass(Port)?.name === "Port",
  ]);`;

const ASYNC_MAIN = `
  import { open } from "../probe.cjs";
  const { loadAsync, failure, print } = open();
  const refused = failure("./src/after#After");
  const [After, Unseen] = [await loadAsync("./src/after#After"), await loadAsync("./src/unseen#Unseen")];
  print([refused.split(":")[0], After === (await import("./after.js")).After, Unseen === (await import("./unseen.js")).Unseen]);`;

describe.each(["commonjs", "module"])("in a %s package", (type) => {
  const { json, node, file } = application(type, { "src/main.ts": MAIN });
  const same = Array(6).fill(true);

  test("tsx", () => {
    expect(json([TSX, "src/main.ts"])).toEqual(same);
  });

  test("compiled, with its sources, without them, and without its tsconfig.json", () => {
    node([TSC]);
    expect(json(["dist/main.js"])).toEqual(same);
    expect(json([TSX, "src/main.ts"])).toEqual(same);
    fs.rmSync(file("src"), { recursive: true });
    const untyped = [...same.slice(1), false];
    expect(json(["dist/main"])).toEqual(untyped);
    fs.rmSync(file("tsconfig.json"));
    expect(json(["dist/main.js"])).toEqual(untyped);
  });

  test("plain node loads .ts by the tsconfig.json of each file, and shares the JavaScript that it imports", () => {
    const decorated = (from: string) => `
      import { Shared } from "${from}";
      const seen: unknown[] = [];
      @((...args: unknown[]) => { seen.push(args.length); }) export class A { static seen = seen; static Shared = Shared; }`;
    const { json } = application(type, {
      "shared.mjs": "export class Shared {}",
      "old/tsconfig.json": { compilerOptions: { experimentalDecorators: true, paths: { "@/*": ["./lib/*"] } } },
      "old/lib/shared.ts": `export * from "../../shared.mjs";`,
      "old/a.ts": decorated("@/shared"),
      "src/a.mts": decorated("../shared.mjs"),
      "run.mjs": `
        import { open } from "./probe.cjs";
        import { Shared } from "./shared.mjs";
        const { load, print, classes, resolve } = open();
        const [old, standard] = [load("./old/a#A"), load("./src/a#A")];
        print([old.seen, standard.seen, old.Shared === Shared, standard.Shared === Shared, classes.loadAsync(resolve("./src/shop#Shop")) ?? "ready"]);`,
    });
    expect(json(["run.mjs"])).toEqual([[1], [2], true, true, "ready"]);
  });
});

test("under tsx in a CommonJS package, an ES module package is the one that the user required", () => {
  const { json } = application("commonjs", {
    "node_modules/modern/package.json": { type: "module", exports: "./index.js" },
    "node_modules/modern/index.js": "export class Modern {}",
    "src/main.ts": `
      import { Modern } from "modern";
      const { loadAsync, print } = require("../probe.cjs").open();
      loadAsync("modern#Modern").then((loaded) => print(loaded === Modern));`,
  });
  expect(json([TSX, "src/main.ts"])).toBe(true);
});

describe("top-level await", () => {
  const { json, node } = application("module", {
    "src/main.ts": ASYNC_MAIN,
    "src/own.ts": `
      import { open } from "../probe.cjs";
      export class Own {}
      const { loadAsync, failure, print } = open();
      print([failure("./src/own#Own"), await loadAsync("./src/own#Own").catch((error) => error.message)]);`,
    "late.js": "await null; export class Late {}",
    "src/both.ts": `import { Late } from "../late.js"; import { After } from "./after.js"; await null; export const both = [Late, After];`,
    "run.js": `
      import { open } from "./probe.cjs";
      const { load, loadAsync, failure, print } = open();
      const refused = failure("./src/after#After");
      const [[Late, After], Slow] = await Promise.all([loadAsync("./src/both#both"), loadAsync("./src/slow#Slow")]);
      print([refused.split(":")[0], new After() instanceof load("./src/base"), new After() instanceof Slow, Late === (await import("./late.js")).Late, Slow.url.slice(-7)]);`,
  });

  test("plain node runs each .ts module once", () => {
    expect(json(["run.js"])).toEqual(["async-required", true, true, true, "slow.ts"]);
  });

  test("tsx", () => {
    expect(json([TSX, "src/main.ts"])).toEqual(["async-required", true, true]);
  });

  test("compiled", () => {
    node([TSC]);
    expect(json(["dist/main.js"])).toEqual(["async-required", true, true]);
  });

  test.each([[[TSX, "src/own.ts"]], [["dist/own.js"]]])(
    "a class in the entry script is an error, not a hang",
    (args) => {
      expect(json(args)).toEqual(Array(2).fill(expect.stringContaining("it is the entry script")));
    },
  );
});

describe("a build that lags behind its source", () => {
  const source = (body: string) => `export class A { ${body} }`;
  const { node, write } = scratchProject({
    "tsconfig.json": {
      compilerOptions: { module: "commonjs", target: "es2022", rootDir: "src", outDir: "dist", noCheck: true },
      include: ["src"],
    },
    "probe.cjs": PROBE,
    "src/sub.ts": `import { A } from "./a"; export class Sub extends A {}`,
    "src/a.ts": source("size = 1; constructor(host: string, port: number) {}"),
    "src/main.ts": `const { failure } = require("../probe.cjs").open(); console.log(failure(process.argv[2]) ?? "loaded");`,
  });
  const after = (body: string) => {
    write({ "src/a.ts": source(body) });
    return node(["dist/main.js", "./src/a#A"]);
  };
  beforeAll(() => void node([TSC]));

  test("is fine while it is what the source would build to", () => {
    expect(after("/** New. */ size = 1;\nconstructor(host: string, port: bigint) {}")).toEqual({
      stdout: "loaded\n",
      stderr: "",
    });
  });

  test("gets a warning where only its code differs", () => {
    expect(after('size = "1"; constructor(host: string, port: number) {}').stderr).toMatch(
      /BEANWIRE_STALE_BUILD.*Build it again/,
    );
  });

  test("is refused where wiring would go wrong", () => {
    expect(after("size = 1; constructor(port: number, host: string) {}").stdout).toMatch(
      /class-load-failed[^]*takes \(host, port\)/,
    );
    expect(after("constructor(host: string, port: number) {} setSize(size: number) {}").stdout).toMatch(
      /has no "setSize"/,
    );
    expect(node(["dist/main.js", "./src/sub#Sub"]).stdout).toMatch(/a\.js is older[^]*Sub has no "setSize"/);
    write({ "src/b.ts": "export class B {}" });
    expect(node(["dist/main.js", "./src/b#B"]).stdout).toMatch(/does not have this file/);
  });
});

describe("test runners", () => {
  const imports = `import { open } from "../probe.cjs"; import { Shop } from "./shop.js"; import { Port } from "./port.js";`;
  const identity = (options: string) => `
    test("identity", async () => {
      const { classes, loadAsync } = open(${options});
      expect(await loadAsync("./src/shop#Shop")).toBe(Shop);
      expect(classes.typeOfClass(Port).name).toBe("Port");
    });`;

  test.each(["commonjs", "module"])("jest in a %s package", (type) => {
    const { node } = application(type, {
      "jest.config.json": {
        transform: { "\\.ts$": "@swc/jest" },
        moduleNameMapper: { "^(\\./(shop|base|port))\\.js$": "$1" },
        extensionsToTreatAsEsm: type === "module" ? [".ts"] : [],
      },
      "src/a.test.ts": imports + identity(""),
    });
    expect(node([...(type === "module" ? ["--experimental-vm-modules"] : []), JEST, "-i"]).stderr).toMatch(/1 passed/);
  });

  test("vitest", () => {
    const { node } = application("module", {
      "src/a.test.ts": `import { expect, test } from "vitest"; ${imports} ${identity("{ importer: (file) => import(file) }")}
        test("a copy is explained", () => {
          const { classes, load } = open();
          expect(load("./src/shop#Shop")).not.toBe(Shop);
          expect(classes.explainCopy(Shop)).toMatch(/second copy.*importer/);
        });`,
    });
    expect(node([VITEST, "run"], { NO_COLOR: "1" }).stdout).toMatch(/2 passed/);
  });
});
