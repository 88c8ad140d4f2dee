const fs = require("node:fs");
const path = require("node:path");
const { alternate, BIN, execute, median, printTable, project, ratio, summary, TSC } = require("../harness");

const COUNT = 200;

const SETTINGS = {
  "default libraries and Node's types": { types: ["node"] },
  "`lib: es2022, types: []`": { lib: ["es2022"], types: [] },
};

function moduleOf(index) {
  const other = index >> 1;
  const dependency = index === 0 ? "" : `private readonly other: Port${other}`;
  return `${index === 0 ? "" : `import type { Port${other} } from "./service${other}";`}
export interface Port${index} { find(key: string): Promise<string[]>; }
export class Service${index} implements Port${index} {
  size = 0;
  private readonly seen = new Map<string, string[]>();
  constructor(${dependency}) {}
  async find(key: string): Promise<string[]> {
    const found = this.seen.get(key) ?? ${index === 0 ? "[key]" : "(await this.other.find(key))"};
    this.seen.set(key, found);
    return found.filter((item) => item.length > 0).slice(0, this.size);
  }
}`;
}

exports["first-start"] = (rounds) => {
  const rows = Object.entries(SETTINGS).flatMap(([label, settings], number) => {
    const indexes = Array.from({ length: COUNT }, (_, index) => index);
    const beans = indexes.map(
      (index) =>
        `<bean class="./src/service${index}#Service${index}" autowire="constructor"><property name="size" value="${index}"/></bean>`,
    );
    const root = project(`first-start-${number}`, {
      ...Object.fromEntries(indexes.map((index) => [`src/service${index}.ts`, moduleOf(index)])),
      "src/main.ts": `declare const require: (name: string) => any;
        const context = new (require("beanwire").ClassPathXmlApplicationContext)("beans.xml");
        if (context.getBean("./src/service199#Service199").size !== 199) throw new Error("wrong");
        export {};`,
      "tsconfig.json": {
        compilerOptions: {
          target: "es2022",
          module: "node20",
          rootDir: "src",
          outDir: "dist",
          strict: true,
          skipLibCheck: true,
          ...settings,
        },
      },
      "beans.xml": `<beans>\n${beans.join("\n")}\n</beans>`,
    });
    execute(root, [TSC]);
    const uncached = (args) => () => {
      const cache = path.join(root, "cache");
      fs.rmSync(cache, { recursive: true, force: true });
      return execute(root, args, { cache });
    };
    const samples = alternate("First start", rounds, {
      "tsc --noEmit": uncached([TSC, "--noEmit"]),
      "first start": uncached(["dist/main.js"]),
      "first validate": uncached([BIN, "validate", "beans.xml"]),
    });
    const base = median(samples.get("tsc --noEmit"), "ms");
    return [...samples].map(([name, runs]) => [
      label,
      name,
      summary(runs, "ms", "ms"),
      ratio(median(runs, "ms"), base),
    ]);
  });
  printTable("200 TypeScript classes, with no cache", ["tsconfig", "Work", "Time", "Against tsc"], rows);
};
