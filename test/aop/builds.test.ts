// One application with every decorator, run in each way that a user may build it.
import fs from "node:fs";
import { buildSync } from "esbuild";
import { BIN } from "../support/cli";
import { REPOSITORY, scratchProject, TSC, TSX } from "../support/scratch-project";
import { beansXml } from "./support";

const SHOP = `
import { AfterThrowing, Aspect, Before, Cacheable, LruCacheManager, Scheduled, type JoinPoint } from "beanwire/aop";
import { Bean, Component, Configuration, Order } from "beanwire/decorators";
import { EnableAspectJAutoProxy, EnableCaching, EnableScheduling, EnableTransactionManagement } from "beanwire/decorators";
import { Transactional, type PlatformTransactionManager, type TransactionCallback, type TransactionDefinition } from "beanwire/sql";

export const log: string[] = [];
export class SoldOut extends Error {}
export interface Prices { price(item: string): number }

export class PriceList implements Prices {
  @Cacheable("prices")
  price(item: string): number { log.push("priced"); return item.length; }
}

export class Manager implements PlatformTransactionManager {
  async execute<T>(definition: TransactionDefinition, work: TransactionCallback<T>): Promise<T> {
    log.push(definition.name + " forgives " + (definition.noRollbackFor![0] === SoldOut));
    return work(undefined as never);
  }
}

@Component()
export class Shop {
  #opened!: () => void;
  readonly open = new Promise<void>((resolve) => (this.#opened = resolve));
  constructor(private readonly prices: Prices) {}
  @Transactional({ noRollbackFor: SoldOut })
  async buy(item: string): Promise<void> { throw new SoldOut(String(this.prices.price(item) + this.prices.price(item))); }
  @Scheduled({ fixedDelay: 100000 })
  protected unlock(): void { this.#opened(); }
}

@Aspect() @Component() @Order(2)
export class Audit {
  @Before("execution(* Shop.*(..)) && args(item)")
  buying(point: JoinPoint, item: string): void { log.push(point.getSignature().toShortString() + " " + item); }
  @AfterThrowing({ pointcut: "within(shop.Shop)", throwing: "error" })
  refused(error: SoldOut): void { log.push("sold out " + error.message); }
}

@Aspect() @Component() @Order(1)
export class Guard {
  @Before("bean(shop) || execution(* Setup.ping())")
  check(): void { log.push("checked"); }
}

@Configuration() @EnableAspectJAutoProxy() @EnableTransactionManagement() @EnableCaching() @EnableScheduling()
export class Setup {
  readonly #manager = new Manager();
  ping(): void {}
  @Bean() prices(): Prices { return new PriceList(); }
  @Bean() manager(): Manager { return this.#manager; }
  @Bean() caches(): LruCacheManager { return new LruCacheManager(); }
}`;

const USE = `import { log, Shop } from "./shop";
export async function use(context: { getBean<T>(type: abstract new (...args: never[]) => T): T; close(): Promise<void> }) {
  const shop = context.getBean(Shop);
  await shop.open;
  await shop.buy("tea").catch(() => undefined);
  await context.close();
  console.log(JSON.stringify(log));
}`;

const EXPECTED = ["checked", "Shop.buy(..) tea", "Shop.buy forgives true", "priced", "sold out 6"];
const STRICT = "--disallow-code-generation-from-strings";

function projectWith(files) {
  const project = scratchProject(files);
  fs.mkdirSync(project.file("node_modules"));
  fs.symlinkSync(REPOSITORY, project.file("node_modules/beanwire"), "junction");
  return project;
}

describe.each([false, true])("experimentalDecorators: %s", (experimentalDecorators) => {
  const compilerOptions = {
    experimentalDecorators,
    strict: true,
    target: "es2022",
    module: "node20",
    rootDir: "src",
    outDir: "dist",
    skipLibCheck: true,
    types: ["node"],
  };
  const project = projectWith({
    "tsconfig.json": { compilerOptions, include: ["src"] },
    "beans.xml": beansXml(`<context:component-scan base-package="shop"/>`),
    "src/shop/index.ts": SHOP,
    "src/use.ts": USE,
    "src/main.ts": `import { ClassPathXmlApplicationContext } from "beanwire"; import { use } from "./use";
      void use(new ClassPathXmlApplicationContext("beans.xml"));`,
    "entry.js": `require("./src/use").use(require("./context").createContext());`,
  });

  test("under tsx", () => expect(project.json([TSX, "src/main.ts"])).toEqual(EXPECTED));

  test("compiled, bundled and minified", () => {
    project.node([BIN, "compile", "beans.xml", "--out", "context.js"]);
    const outfile = scratchProject({}).file("bundle.js");
    buildSync({
      entryPoints: [project.file("entry.js")],
      outfile,
      bundle: true,
      minify: true,
      platform: "node",
      target: "node20",
    });
    expect(project.json([STRICT, outfile])).toEqual(EXPECTED);
  });

  test("built by tsc", () => {
    project.node([TSC]);
    expect(project.json([STRICT, "dist/main.js"])).toEqual(EXPECTED);
  });
});

describe("a decorator that runs but cannot be read", () => {
  const project = projectWith({
    "built.js": `const { Aspect, Scheduled } = require("beanwire/aop"), { Transactional } = require("beanwire/sql");
      const apply = (decorator, target) => decorator(target, {});
      class Audit {} class Work { tick() {} } class Hidden { async save() {} }
      apply(Aspect(), Audit); apply(Transactional(), Hidden.prototype.save);
      apply(Scheduled({ fixedRate: 1 }), Work.prototype.tick);
      module.exports = { Audit, Work, unknown: () => JSON.parse("0") || new Hidden() };`,
    "main.js": `new (require("beanwire").ClassPathXmlApplicationContext)("beans.xml");`,
  });

  test.each([
    [`<aop:aspectj-autoproxy/><bean class="./built#Audit"/>`, "@Aspect() on its class"],
    [`<aop:aspectj-autoproxy/><bean class="./built#Audit" lazy-init="true"/>`, "@Aspect() on its class"],
    [`<task:annotation-driven/><bean class="./built#Work"/>`, '@Scheduled() on its method "tick"'],
    [
      `<tx:annotation-driven/><bean class="./built" factory-method="unknown"/>`,
      '@Transactional() on its method "save"',
    ],
  ])("stops the start of %s", (beans, message) => {
    project.write({ "beans.xml": beansXml(beans) });
    expect(() => project.node(["main.js"])).toThrow(message);
  });
});

test("a decorator without its parentheses is refused", () => {
  expect(() => require("beanwire/aop").Aspect(class {})).toThrow("with its parentheses");
});
