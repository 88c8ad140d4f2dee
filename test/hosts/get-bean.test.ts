// getBean(SomeClass) through the public API, in real projects. test/class-hosts.test.ts goes further into loading.
import path from "node:path";
import { REPOSITORY, TSC, TSX } from "../support/scratch-project";
import { CLI, projectWithBeanwire } from "./project";

const JEST = path.join(REPOSITORY, "node_modules/jest/bin/jest.js");
const VITEST = path.join(REPOSITORY, "node_modules/vitest/vitest.mjs");

const IMPORTS = `
  import { ClassPathXmlApplicationContext } from "beanwire";
  import { Shop } from "./shop.js";`;

/** An interface, byType autowiring and a numeric placeholder. */
function application(type: string, more: Record<string, string | object>) {
  return projectWithBeanwire({
    "package.json": { type },
    "tsconfig.json": {
      compilerOptions: {
        module: "node20",
        target: "es2022",
        lib: ["esnext"],
        types: ["node"],
        strict: true,
        skipLibCheck: true,
        rootDir: "src",
        outDir: "dist",
      },
      include: ["src"],
    },
    "shop.properties": "fee=007",
    "beans.xml": `
      <beans xmlns="http://www.springframework.org/schema/beans" xmlns:context="http://www.springframework.org/schema/context">
        <context:property-placeholder location="shop.properties"/>
        <bean class="./src/prices#FixedPrices"/>
        <bean id="shop" class="./src/shop#Shop" autowire="byType"><property name="fee" value="\${fee}"/></bean>
      </beans>`,
    "src/prices.ts": `
      export interface Prices { of(item: string): number }
      export class FixedPrices implements Prices { of(item: string) { return item.length * 10; } }`,
    "src/shop.ts": `
      import type { Prices } from "./prices.js";
      export class Shop {
        prices!: Prices;
        fee!: number;
        total(item: string) { return this.prices.of(item) + this.fee; }
      }`,
    ...more,
  });
}

describe.each(["commonjs", "module"])("in a %s package", (type) => {
  const { json, node } = application(type, {
    "src/main.ts": `${IMPORTS}
      const shop = new ClassPathXmlApplicationContext("beans.xml").getBean(Shop);
      const total: number = shop.total("tea");
      console.log(JSON.stringify([shop instanceof Shop, total]));`,
  });

  test("tsx", () => {
    expect(json([TSX, "src/main.ts"])).toEqual([true, 37]);
  });

  test("the command line", () => {
    expect(json([CLI, "beans.xml", "--call", "shop.total", "tea", "-D", "fee=1"])).toBe(31);
  });

  test("node, after a tsc that checks the types", () => {
    node([TSC]);
    expect(json(["dist/main.js"])).toEqual([true, 37]);
  });
});

test("tsx makes a copy of a class that is imported after the start; the error says so, and its mend works", () => {
  const script = (start: string) => `
    import { ClassPathXmlApplicationContext } from "beanwire";
    const context = ${start}("beans.xml");
    const { Shop } = await import("./shop.js");
    try { console.log(context.getBean(Shop).total("tea")); } catch (error) { console.log(error.message); }`;
  const { node } = application("module", {
    "src/copy.ts": script("new ClassPathXmlApplicationContext"),
    "src/mended.ts": script("await ClassPathXmlApplicationContext.create"),
  });
  expect(node([TSX, "src/copy.ts"]).stdout).toMatch(/duplicate-class[^]*second copy.*create\(/);
  expect(node([TSX, "src/mended.ts"]).stdout).toBe("37\n");
});

describe("test runners", () => {
  const SUITE = `${IMPORTS}
    import { createTestBean } from "beanwire/testing";
    const works = (shop) => expect([shop instanceof Shop, shop.total("tea")]).toEqual([true, 37]);
    const start = (options) => new ClassPathXmlApplicationContext("beans.xml", options);
    const create = (options) => ClassPathXmlApplicationContext.create("beans.xml", options);`;
  const CLASSES = `test("classes", async () => {
    const { FixedPrices } = await import("./prices.js");
    works(start({ classes: { "./src/shop#Shop": Shop, "./src/prices#FixedPrices": FixedPrices } }).getBean(Shop));
  });`;
  const jestProject = (type: string, tests: string) =>
    application(type, {
      "jest.config.json": {
        transform: { "\\.ts$": "@swc/jest" },
        moduleNameMapper: { "^(\\./(shop|prices))\\.js$": "$1" },
        extensionsToTreatAsEsm: type === "module" ? [".ts"] : [],
      },
      "src/shop.test.ts": SUITE + tests,
    });

  test("jest, CommonJS", () => {
    const { node } = jestProject(
      "commonjs",
      `test("constructor", () => works(start().getBean(Shop)));
      test("create", async () => works((await create()).getBean(Shop)));
      test("createTestBean", async () => works((await createTestBean("beans.xml", Shop)).bean));
      test("a copy and its mend", () => {
        const context = start();
        jest.resetModules();
        const again = require("./shop.js").Shop;
        expect(() => context.getBean(again)).toThrow(/second copy.*load beanwire and the class again together/);
        const fresh = new (require("beanwire").ClassPathXmlApplicationContext)("beans.xml");
        expect(fresh.getBean(again)).toBeInstanceOf(again);
      });`,
    );
    expect(node([JEST, "-i"]).stderr).toMatch(/Tests: +4 passed/);
  });

  test("jest, ESM", () => {
    const { node } = jestProject(
      "module",
      `test("the constructor gives the mend", () => expect(() => start()).toThrow(/async-required[^]*create\\(/));
      test("create", async () => works((await create()).getBean(Shop)));
      test("createTestBean", async () => works((await createTestBean("beans.xml", Shop)).bean));
      ${CLASSES}`,
    );
    expect(node(["--experimental-vm-modules", JEST, "-i"]).stderr).toMatch(/Tests: +4 passed/);
  });

  test("vitest", () => {
    const { node } = application("module", {
      // Vitest leaves an installed package to Node, but would take in one that is linked.
      "vitest.config.js": `export default { test: { server: { deps: { external: [${JSON.stringify(path.join(REPOSITORY, "dist"))}].map((folder) => new RegExp(folder.replace(/\\W/g, "."))) } } } };`,
      "src/shop.test.ts": `import { expect, test } from "vitest"; ${SUITE}
        const importer = (file) => import(file);
        const COPY = /duplicate-class[^]*second copy.*importer/;
        test("a copy is explained", async () => {
          expect(() => start().getBean(Shop)).toThrow(COPY);
          expect(() => start().getBean("shop", Shop)).toThrow(COPY);
          await expect(createTestBean("beans.xml", Shop)).rejects.toThrow(COPY);
        });
        test("importer", async () => works((await create({ importer })).getBean(Shop)));
        test("createTestBean", async () => works((await createTestBean("beans.xml", Shop, { importer })).bean));
        ${CLASSES}`,
    });
    expect(node([VITEST, "run"], { NO_COLOR: "1" }).stdout).toMatch(/Tests +4 passed/);
  });
});
