import { EventEmitter } from "node:events";
import fs from "node:fs";
import { classesOf, show, showParameters } from "../../test/support/project-classes";
import { PropertyPlaceholderConfigurer } from "../runtime/helpers";

const CONFIG = "org.springframework.beans.factory.config";

describe("naming a class", () => {
  const { resolve, answer, file, classes } = classesOf({
    "src/shop/UserService.ts": "export class UserService { static Inner = class Inner {} }",
    "src/shop/order-service.ts": "export default class OrderService {}",
    "src/shop/http-cart.service.ts": "export class HTTPCartService {}",
    "src/shop/index.ts": "export class Till {}; export const rate = 2; export function open(size: number) {}",
    "src/c#/odd.mts": "export class Odd {}",
    "src/script.ts": "class Unexported {}",
    "src/pino.ts": "export default 1;",
    "src/Greeter.ts": "export class Greeter {}",
    "node_modules/esm.only/package.json": { type: "module", exports: { "./*": { import: "./lib/*.js" } } },
    "node_modules/esm.only/lib/thing.js": "export class Thing { size = 1 }",
  });

  test.each([
    ["./src/shop/UserService#UserService", "src/shop/UserService.ts", "UserService"],
    ["./src/shop/UserService.ts#UserService", "src/shop/UserService.ts", "UserService"],
    ["./src/shop/UserService.js#UserService", "src/shop/UserService.ts", "UserService"],
    [".\\src\\shop\\UserService#UserService", "src/shop/UserService.ts", "UserService"],
    ["./src/shop/order-service", "src/shop/order-service.ts", "OrderService"],
    ["./src/shop/order-service#default", "src/shop/order-service.ts", "OrderService"],
    ["./src/shop#Till", "src/shop/index.ts", "Till"],
    ["./src/c#/odd.mjs#Odd", "src/c#/odd.mts", "Odd"],
    ["shop/UserService#UserService", "src/shop/UserService.ts", "UserService"],
    ["shop.UserService", "src/shop/UserService.ts", "UserService"],
    ["shop.UserService$Inner", "src/shop/UserService.ts", "Inner"],
    ["shop.OrderService", "src/shop/order-service.ts", "OrderService"],
    ["shop.HTTPCartService", "src/shop/http-cart.service.ts", "HTTPCartService"],
    ["shop.Till", "src/shop/index.ts", "Till"],
    ["Greeter", "src/Greeter.ts", "Greeter"],
    ["esm.only/thing#Thing", "node_modules/esm.only/lib/thing.js", "Thing"],
  ])("%s", (name, module, className) => {
    expect(resolve(name)).toMatchObject({ module: file(module), name: className, type: { name: className } });
    expect(resolve(name).constructors).toHaveLength(1);
  });

  test("every spelling gives one object", () => {
    expect(resolve(`${file("src/shop/UserService.ts")}#UserService`)).toBe(resolve("shop.UserService"));
    expect(classes.classOfType(resolve("shop.OrderService").type.id)).toBe(resolve("shop.OrderService"));
  });

  test("values, functions and whole modules", () => {
    expect(resolve("./src/shop/order-service").statics).toEqual([]);
    expect(show(resolve("./src/shop#rate").valueType)).toBe("2");
    expect(resolve("./src/shop#open").signatures.map(showParameters)).toEqual(["size: number"]);
    expect(
      resolve("./src/shop")
        .statics.map(({ name }) => name)
        .sort(),
    ).toEqual(["Till", "open", "rate"]);
    expect(classes.load(resolve("./src/shop"), "open")).toHaveProperty("rate", 2);
  });

  test("a package is not hidden by a file of its name", () => {
    expect(resolve("pino").module).toMatch(/node_modules.pino.pino\.js$/);
  });

  test("dotted names of a type", () => {
    expect(classes.dottedNames(resolve("shop.HTTPCartService").type.id)).toEqual([
      "shop.HTTPCartService",
      "src.shop.HTTPCartService",
    ]);
    expect(classes.dottedNames(resolve("shop.Till").type.id)[0]).toBe("shop.Till");
  });

  test.each([
    ["shop.UserServcie", "unknown-class", /Did you mean "shop.UserService"\?\nLooked in:[^]*user-servcie/],
    ["shpo.OrderService", "unknown-class", /Did you mean "shop.OrderService"/],
    ["shop.Tilll", "unknown-class", /Did you mean "shop.Till"/],
    ["./src/shop/userService#UserService", "unknown-class", /Did you mean ".\/src\/shop\/UserService#UserService"/],
    ["./src/shpo/UserService", "unknown-class", /Did you mean ".\/src\/shop\/UserService"/],
    ["./src/shop#Tell", "unknown-export", /no export "Tell". Did you mean "Till"/],
    ["./src/shop/order-service#OrderService", "unknown-export", /For its default export/],
    ["./src/shop#constructor", "unknown-export", /It exports: /],
    ["./src/script", "unknown-export", /script.ts exports nothing/],
    ["pg#Pol", "unknown-export", /Did you mean "Pool"/],
    ["not-installed#X", "unknown-class", /Is it installed/],
    ["node:nothing", "unknown-class", /node:nothing/],
    ["java.net.Socket", "unknown-class", /no counterpart/],
    [`${CONFIG}.PropertiesFactoryBaen`, "unknown-class", /Did you mean ".*PropertiesFactoryBean"/],
    ...["", "#", "#A", "..", "a..B", "\0", "./\0#A", "__proto__", "/", "@"].map(
      (name) => [name, "unknown-class", /./] as const,
    ),
  ])("%j is not found", (name, code, message) => {
    expect(answer(name)).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test("counterparts", () => {
    const resolved = resolve(`${CONFIG}.PropertyPlaceholderConfigurer`);
    expect(resolved).toMatchObject({ builtIn: true, type: { id: "beanwire#PropertyPlaceholderConfigurer" } });
    expect(resolve("beanwire.helpers.PropertyPlaceholderConfigurer")).toBe(resolved);
    expect(resolve("beanwire/runtime/helpers#PropertyPlaceholderConfigurer")).toBe(resolved);
    expect(classes.typeOfClass(PropertyPlaceholderConfigurer)).toEqual(resolved.type);
    expect(classes.load(resolved)).toBe(PropertyPlaceholderConfigurer);
  });
});

describe("loading", () => {
  test("only load runs a module, and its failure keeps the cause", () => {
    const { resolve, classes } = classesOf({ "a.ts": `export class A {}; throw new RangeError("boom");` });
    const resolved = resolve("./a#A");
    expect(() => classes.load(resolved)).toThrow(
      expect.objectContaining({ code: "class-load-failed", cause: expect.objectContaining({ message: "boom" }) }),
    );
  });

  test("the type of a class that was never loaded by us", () => {
    const { resolve, classes, file } = classesOf({
      "port.ts": "export abstract class Port {}",
      "redis.ts": `import type { Port } from "./port"; class Hidden {} export class Redis extends Hidden implements Port {}`,
      "make.ts": `import { Redis } from "./redis"; export function make(): object { return new Redis(); }`,
    });
    resolve("./make");
    const { Redis } = require(file("redis.ts"));
    expect(classes.typeOfClass(Object.getPrototypeOf(Redis))?.name).toBe("Hidden");
    expect(classes.typeOfClass(Redis)?.id).toBe(`${file("redis.ts")}#Redis`);
    expect(classes.typeOfClass(require(file("port.ts")).Port)?.id).toBe(`${file("port.ts")}#Port`);
    expect(classes.typeOfClass(class Redis {})).toBeUndefined();
    expect(classes.typeOfClass(class extends Redis {})).toBeUndefined();
    expect(classes.typeOfClass(Date)?.id).toBe("global#Date");
  });

  test("a fuller declaration from a later reading wins", () => {
    const { resolve, declared } = classesOf({
      "a.ts": `import { B } from "./b"; export class A { run(): void { new B(); } }`,
      "b.ts": "export class B { size = 1 }",
    });
    const b = { id: resolve("./a#A").type.id.replace(/a\.ts#A$/, "b.ts#B") };
    expect(declared(b).members).toBeUndefined();
    resolve("./b#B");
    expect(declared(b).members).toHaveLength(1);
  });

  test("a linked file has the id of its target", () => {
    const { resolve, file } = classesOf({ "real/a.ts": "export class A {}" });
    fs.symlinkSync(file("real"), file("linked"), "junction");
    expect(resolve("./linked/a#A")).toBe(resolve("./real/a#A"));
  });

  test("an importer", async () => {
    class A {}
    const { resolve, classes } = classesOf({ "a.ts": "export class A {}" }, { importer: async () => ({ A }) });
    const resolved = resolve("./a#A");
    expect(() => classes.load(resolved)).toThrow(expect.objectContaining({ code: "async-required" }));
    await classes.loadAsync(resolved);
    expect(classes.load(resolved)).toBe(A);
    expect(classes.loadAsync(resolved)).toBeUndefined();
  });

  test("an importer that fails", async () => {
    const { resolve, classes } = classesOf(
      { "a.ts": "export class A {}" },
      { importer: () => Promise.reject(new Error("no")) },
    );
    await expect(classes.loadAsync(resolve("./a#A"))).rejects.toMatchObject({ code: "class-load-failed" });
  });
});

describe("the classes option", () => {
  test("takes types from the source where there is one", () => {
    class Given {}
    const { resolve, classes, fields } = classesOf(
      { "A.ts": "export class A { size = 1 }; throw 1;" },
      { classes: { A: Given } },
    );
    expect(classes.typeOfClass(Given)).toEqual(resolve("A").type);
    expect(fields("A")).toEqual({ size: "number" });
    expect(classes.load(resolve("./A#A"))).toBe(Given);
  });

  test("reflects a class that has none", () => {
    class Base extends EventEmitter {
      constructor(_name: string, _port = 80) {
        super();
      }
      set limit(_value: number) {}
    }
    class Shop extends Base {
      static open() {}
      setOwner(_owner: string) {}
      [Symbol.dispose]() {}
    }
    const { resolve, classes, declared, member } = classesOf({}, { classes: { "my.Shop": Shop } });
    const resolved = resolve("my.Shop");
    expect(resolved).toMatchObject({ name: "Shop", module: undefined });
    expect(resolved.statics[0].name).toBe("open");
    expect(showParameters(resolved.constructors[0])).toBe("_name: untyped, _port?: untyped");
    expect(declared("my.Shop")).toMatchObject({ reflected: true, supertypes: [classes.typeOfClass(Base)] });
    expect(declared(classes.typeOfClass(Base)).supertypes[0].id).toBe("node:events#EventEmitter");
    expect(["limit", "setOwner", "[Symbol.dispose]"].map((name) => member("my.Shop", name).kind)).toEqual([
      "accessor",
      "method",
      "method",
    ]);
    expect(classes.load(resolved)).toBe(Shop);
    expect(classes.dottedNames(resolved.type.id)).toEqual(["my.Shop"]);
  });
});
