import fs from "node:fs";
import { REPOSITORY, TSX } from "../support/scratch-project";
import { userProject } from "./project";
import { PRODUCTION, PRODUCTION_REPORT, shop, SHOP_REPORT } from "./shop";

const COMPILED_MAIN = `
  import { report } from "./report.js";
  import { createContext } from "./context.js";
  report(createContext());`;

const XML_MAIN = `
  import { ClassPathXmlApplicationContext } from "beanwire";
  import { report } from "./report.js";
  report(new ClassPathXmlApplicationContext("beans.xml"));`;

const HEAVY =
  /node_modules.(typescript|zod|fast-xml-parser|tsx|commander|get-tsconfig)[\\/]|dist.(validate.analysis|compile|types.reader)/;

function deployBuild(project: ReturnType<typeof userProject>) {
  const filter = (file: string) => !file.endsWith(".ts");
  fs.cpSync(project.file("src"), project.file("dist"), { recursive: true, filter });
}

describe.each(["commonjs", "module"] as const)("in a package of type %s", (type) => {
  describe("a context compiled among the sources", () => {
    const project = userProject({ ...shop(type), "src/main.ts": COMPILED_MAIN });
    beforeAll(() => project.compile(["src/beans.xml", "--out", "src/context.js"], { DB_PASSWORD: "at-build-time" }));

    test("runs under tsx, and takes profiles and properties from where it runs", () => {
      expect(project.json([TSX, "src/main.ts"])).toEqual(SHOP_REPORT);
      expect(project.json([TSX, "src/main.ts"], PRODUCTION)).toEqual(PRODUCTION_REPORT);
    });

    test.each(["cjs", "esm"] as const)("runs as one minified %s bundle", (format) => {
      const bundle = project.bundle("src/main.ts", format, { "shop.properties": "limit=3" });
      expect(bundle.warnings).toEqual([]);
      expect(bundle.inputs.filter((file) => HEAVY.test(file))).toEqual([]);
      expect(bundle.run(PRODUCTION)).toEqual({ ...PRODUCTION_REPORT, limits: [3] });
      expect(() => bundle.run()).toThrow(/src.beans\.xml:6:\d+ error unresolved-placeholder/);
    });

    test("holds no secret and nothing of this machine, and is the same wherever it is compiled", () => {
      const twin = userProject({ ...shop(type), "src/main.ts": COMPILED_MAIN });
      twin.compile(["src/beans.xml", "--out", "src/context.js"], PRODUCTION);
      for (const file of ["src/context.js", "src/context.d.ts"]) {
        for (const text of ["at-build-time", "from-the-file", project.root, REPOSITORY])
          expect(project.read(file)).not.toContain(text);
        expect(twin.read(file)).toBe(project.read(file));
      }
    });
  });

  test("a context compiled into the build runs on plain node, moved and without sources", () => {
    const project = userProject(shop(type));
    project.tsc();
    project.compile(["src/beans.xml", "--out", "dist/context.js"]);
    const loaded = `process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));`;
    project.write({ "dist/main.mjs": COMPILED_MAIN, "dist/shop.properties": "limit=1,2", "loaded.cjs": loaded });
    const server = userProject({ "package.json": { type }, "loaded.cjs": loaded });
    fs.cpSync(project.file("dist"), server.file("dist"), { recursive: true });
    fs.rmSync(project.file("src"), { recursive: true });

    const flags = ["--disallow-code-generation-from-strings", "-r", "./loaded.cjs"];
    const { stdout, stderr } = server.node([...flags, "dist/main.mjs"], PRODUCTION);
    expect(JSON.parse(stdout)).toEqual(PRODUCTION_REPORT);
    expect(stderr).toContain("compiled-context.js");
    expect(stderr).not.toMatch(HEAVY);
  });

  test("a context compiled to TypeScript is built with the rest", () => {
    const project = userProject({ ...shop(type), "src/main.ts": COMPILED_MAIN });
    project.compile(["src/beans.xml", "--out", "src/context.ts"]);
    expect(project.has("src/context.d.ts")).toBe(false);
    project.tsc();
    expect(project.json(["dist/main.js"], PRODUCTION)).toEqual(PRODUCTION_REPORT);
  });

  describe("a plain tsc build with the XML beside it", () => {
    const project = userProject({ ...shop(type), "src/main.ts": XML_MAIN });
    beforeAll(() => {
      project.tsc("--declaration");
      deployBuild(project);
    });

    test("behaves as its source does, with the sources there", () => {
      expect(project.json([TSX, "src/main.ts"], PRODUCTION)).toEqual(PRODUCTION_REPORT);
      expect(project.json(["dist/main.js"], PRODUCTION)).toEqual(PRODUCTION_REPORT);
    });

    test("and with only its declarations", () => {
      const server = userProject({ "package.json": { type } });
      fs.cpSync(project.file("dist"), server.file("dist"), { recursive: true });
      expect(server.json(["dist/main.js"], PRODUCTION)).toEqual(PRODUCTION_REPORT);
    });

    test("with neither, it stops and says what is missing", () => {
      const server = userProject({ "package.json": { type } });
      fs.cpSync(project.file("dist"), server.file("dist"), {
        recursive: true,
        filter: (file) => !file.endsWith(".ts"),
      });
      expect(() => server.node(["dist/main.js"], PRODUCTION)).toThrow(/error missing-types/);
    });
  });
});
