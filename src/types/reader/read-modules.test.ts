import { classesOf, show, showParameters } from "../../../test/support/project-classes";

describe("TypeScript", () => {
  test("each kind of type", () => {
    const { fields } = classesOf({
      "tsconfig.json": { compilerOptions: { strict: false } },
      "a.ts": `
        enum Color { Red = "r", Blue = "b" }
        enum One { Only }
        type Json = string | Json[] | { [key: string]: Json };
        export class A {
          nullable!: string | null; maybe?: boolean; color?: Color | number; one!: One;
          branded!: number & { brand: "id" }; template!: \`a\${string}\`; pair!: [string, number?, ...boolean[]];
          each!: Iterable<number>; later!: Promise<A>; make!: new () => A; call!: (a: string) => void;
          anything!: any; thing!: object; empty!: {}; implicit; nothing = null; none = []; bare = new Map();
          bytes!: Buffer; url = new URL("http://a"); when!: Date; json!: Json; table!: Record<string, bigint>;
          __proto__!: string; #secret = 1;
        }`,
    });
    expect(fields("./a#A")).toEqual({
      nullable: "null|string",
      maybe: "boolean",
      color: "Color(Red=r,Blue=b)|number",
      one: "One(Only=0)",
      branded: "number",
      template: "string",
      pair: "[string,number;1;boolean]",
      each: "array<number>",
      later: "promise<A>",
      make: "class<A>",
      call: "function",
      anything: "any",
      thing: "any",
      empty: "any",
      implicit: "untyped",
      nothing: "untyped",
      none: "array<untyped>",
      bare: "map<untyped,untyped>",
      bytes: "Buffer",
      url: "URL",
      when: "Date",
      json: "array<any>|record<any>|string",
      table: "record<bigint>",
      ["__proto__"]: "string",
    });
  });

  test("members, overloads and parameters", () => {
    const { member, declared, resolve, file } = classesOf({
      "a.ts": `export class A {
          dao!: A; private set?: A; filled: number; #x = 1;
          constructor(port: number);
          constructor(host: string, port?: number, ...more: boolean[]);
          constructor(...args: any[]) { this.filled = 1; }
          get size(): number { return 1; }
          get limit(): number { return 1; }
          set limit(value: number | string) {}
          pick<T extends string, U>(one: T, other: U, { a }: { a: 1 } = { a: 1 }) {}
          spread(...args: [name: string, age?: number]) {}
          async [Symbol.asyncDispose]() {}
        }
        export class B { constructor(private readonly port = 80, public tag?: string) {} }`,
    });
    expect(resolve("./a#A").constructors.map(showParameters)).toEqual([
      "port: number",
      "host: string, port?: number, ...more: boolean",
    ]);
    expect(declared("./a#A").nominal).toBe(true);
    expect(member("./a#A", "dao")).toMatchObject({
      unset: true,
      position: { file: file("a.ts"), line: 2, column: 11 },
    });
    expect(member("./a#A", "filled").unset).toBeUndefined();
    expect(member("./a#A", "set")).toMatchObject({ hidden: true, optional: true });
    expect(member("./a#A", "size")).toMatchObject({ kind: "accessor", readonly: true });
    expect(show(member("./a#A", "limit").writeType)).toBe("number|string");
    expect(showParameters(member("./a#A", "pick").signatures[0])).toBe("one: string, other: any, arg2?: { a: 1; }");
    expect(showParameters(member("./a#A", "spread").signatures[0])).toBe("name: string, age?: number");
    expect(member("./a#A", "[Symbol.asyncDispose]").kind).toBe("method");
    expect(showParameters(resolve("./a#B").constructors[0])).toBe("port?: number, tag?: string");
    expect(member("./a#B", "tag")).toMatchObject({ optional: true, type: { kind: "string" } });
  });

  test("inheritance, generics and mixins", () => {
    const { declared, fields, member, resolve, file } = classesOf({
      "a.ts": `
        export interface Repo<T> { last?: T }
        export type Finder<T> = { find(): T };
        export abstract class Base<K, V> implements Repo<V> { last?: V; options!: { key: K }; constructor(public key: K) {} }
        export class Numbers extends Base<string, number> implements Finder<number> { find() { return 1; } }
        const Stamped = <C extends new (...args: any[]) => {}>(base: C) => class Stamp extends base { at = 0; };
        export class Mixed extends Stamped(Numbers) {}
        export const Made = Stamped(Numbers);
        class Table<V> extends Map<string, V> {}
        export class Scores extends Table<number> {}`,
    });
    expect(declared("./a#Base")).toMatchObject({ abstract: true, form: "class" });
    expect(declared("./a#Base").supertypes.map(show)).toEqual(["Repo<$1>"]);
    expect(fields(member("./a#Base", "options").type)).toEqual({ key: "$0" });
    expect(declared("./a#Numbers").supertypes.map(show)).toEqual(["Base<string,number>", "Finder<number>"]);
    expect(fields(member("./a#Numbers", "options").type)).toEqual({ key: "string" });
    expect(member("./a#Numbers", "last")).toMatchObject({
      type: { kind: "number" },
      inheritedFrom: `${file("a.ts")}#Base`,
    });
    expect(showParameters(resolve("./a#Mixed").constructors[0])).toBe("key: string");
    expect(declared("./a#Mixed").supertypes.map((type) => type.name)).toEqual(["Stamp", "Numbers"]);
    expect(fields("./a#Made")).toMatchObject({ at: "number", key: "string" });
    expect(showParameters(resolve("./a#Made").constructors[0])).toBe("key: string");
    expect(show(declared("./a#Scores").collection)).toBe("map<string,number>");
  });

  test("mapped types and z.infer", () => {
    const { fields, member, resolve } = classesOf({
      "a.ts": `
        import { z } from "zod";
        const schema = z.object({ port: z.number(), tls: z.object({ on: z.boolean() }).optional() });
        export type Config = z.infer<typeof schema>;
        interface Full { a: number; b: string }
        export class A { config!: Config; some!: Partial<Pick<Full, "a">>; other!: Partial<Pick<Full, "b">>; both!: Full & { c: 1 } }`,
    });
    const config = member("./a#A", "config").type;
    expect(fields(config).port).toBe("number");
    expect(fields(member(config, "tls").type)).toEqual({ on: "boolean" });
    expect(resolve("./a#Config").type).toEqual(config);
    expect(member(member("./a#A", "some").type, "a")).toMatchObject({ optional: true, type: { kind: "number" } });
    expect(fields(member("./a#A", "other").type)).toEqual({ b: "string" });
    expect(fields(member("./a#A", "both").type)).toEqual({ a: "number", b: "string", c: "1" });
  });

  test("endless generic types end", () => {
    const { fields } = classesOf({
      "a.ts": `
        interface Nest<T> { deeper: Nest<T[]> }
        type Wide<T> = { [K in "a" | "b" | "c" | "d" | "e" | "f"]: Wide<[T, K]> };
        type Tuples<T> = [Tuples<T[]>, Tuples<Set<T>>, Tuples<[T]>, Tuples<Promise<T>>];
        export class A { nest!: Nest<number>; wide!: Wide<number>; tuples!: Tuples<1>; port = 1 }`,
    });
    expect(fields("./a#A")).toMatchObject({ nest: "Nest<number>", port: "number" });
  });

  test("re-exports, inherited paths, and options of other TypeScript versions", () => {
    const { resolve, member, file } = classesOf({
      "config/base.json": `{ /* shared */ "compilerOptions": { "paths": { "@lib/*": ["../src/lib/*"] }, "moduleResolution": "node", "target": "es5", "fromTheFuture": true } }`,
      "tsconfig.json": { extends: "./config/base.json" },
      "src/lib/dao.ts": `export default interface Dao { find(): string }`,
      "src/lib/index.ts": `export type { default as Store } from "./dao.js";`,
      "src/other/dao.ts": `export interface Dao { find(): string }`,
      "src/a.ts": `import type { Store } from "@lib/index"; import { Gone } from "./gone"; export class A { dao!: Store; gone!: Gone }`,
      "src/index.ts": `export * from "./a";`,
    });
    expect(resolve("./src#A").type.id).toBe(`${file("src/a.ts")}#A`);
    expect(member("./src#A", "dao").type.id).toBe(`${file("src/lib/dao.ts")}#Dao`);
    expect(member("./src#A", "gone").type.kind).toBe("untyped");
    expect(resolve("other.Dao").type.id).toBe(`${file("src/other/dao.ts")}#Dao`);
    expect(resolve("@lib/index#Store").type.id).toBe(`${file("src/lib/dao.ts")}#Dao`);
  });

  test("Node's types are read only where a type needs them", () => {
    const usesNodeTypes = (source: string) => {
      const { classes, resolve } = classesOf({ "a.ts": source });
      resolve("./a#A");
      return classes.sourceFiles().some((file) => /@types.node/.test(file));
    };
    expect(
      usesNodeTypes(
        `import fs from "node:fs"; export class A { url?: URL; host = process.env.HOST; read(): void { fs.readFileSync("a"); } }`,
      ),
    ).toBe(false);
    expect(usesNodeTypes(`export class A { signal?: AbortSignal }`)).toBe(true);
    const { declared, fields, member } = classesOf({
      "a.ts": `import type { ServerOptions } from "node:http"; export class A { url?: URL; options?: Omit<ServerOptions, "noDelay"> }`,
      "b.ts": `import { EventEmitter } from "events"; export class B extends EventEmitter {}`,
    });
    expect(fields(member("./a#A", "options").type).keepAliveTimeout).toBe("number");
    expect(member("./a#A", "url").type.id).toBe("global#URL");
    expect(declared("./b#B").supertypes[0].id).toBe("node:events#EventEmitter");
  });

  test.each([
    ["a byte order mark", `\uFEFF{ "compilerOptions": { "baseUrl": "lib", }, }`, "number"],
    ["a missing base", { extends: "@tsconfig/absent", compilerOptions: { baseUrl: "lib" } }, "number"],
    ["itself as its base", { extends: "./tsconfig.json", compilerOptions: { baseUrl: "lib" } }, "number"],
    ["nothing in it", "", "untyped"],
    [
      "values of the wrong kind",
      { include: 1, compilerOptions: { outDir: [], paths: { "*": [1] }, types: 1 } },
      "untyped",
    ],
  ])("a tsconfig.json with %s", (_, tsconfig, port) => {
    const { fields } = classesOf({
      "tsconfig.json": tsconfig,
      "lib/port.ts": "export type Port = number;",
      "a.ts": `import type { Port } from "port"; export class A { port!: Port }`,
    });
    expect(fields("./a#A")).toEqual({ port });
  });

  test("a file that overflows the compiler's stack spoils only its own classes", () => {
    const { classes, answer } = classesOf({
      "A.ts": `export class A { a = ${"[".repeat(50_000)} }`,
      "B.ts": "export class B {}",
    });
    classes.prepare([{ name: "A" }, { name: "B" }]);
    expect([answer("A").code, answer("B").name]).toEqual(["class-load-failed", "B"]);
  });

  test.each([
    ["new Float32Array(1)", "Float32Array"],
    ["new Float32Array(1).length", "number"],
    ["new Uint8Array(1)", "Uint8Array"],
    ["new Intl.ListFormat()", "ListFormat"],
    ["new Intl.NumberFormat().resolvedOptions().notation", '"compact"|"engineering"|"scientific"|"standard"'],
  ])("the rarer globals, as in %s", (value, type) => {
    expect(classesOf({ "a.ts": `export class A { value = ${value} }` }).fields("./a#A")).toEqual({ value: type });
  });

  test("the project's own global declarations", () => {
    const { fields } = classesOf({
      "tsconfig.json": { include: ["."] },
      "types/globals.d.ts": `type Port = number; declare module "legacy" { export type Flag = boolean }`,
      "a.ts": `import type { Flag } from "legacy"; export class A { port!: Port; flag!: Flag }`,
    });
    expect(fields("./a#A")).toEqual({ port: "number", flag: "boolean" });
  });

  test("a syntax error is reported at its line", () => {
    const { answer } = classesOf({ "a.ts": "export class A {\n  port: = 1;\n}" });
    expect(answer("./a#A")).toMatchObject({ code: "class-load-failed", related: [{ position: { line: 2 } }] });
  });
});

describe("JavaScript", () => {
  test("plain classes and JSDoc", () => {
    const { fields, resolve, declared } = classesOf({
      "dao.js": `/** @interface */ class Dao {}\nmodule.exports = { Dao };`,
      "a.js": `
        const { Dao } = require("./dao");
        /** @typedef {{ size: number }} Options */
        /** @implements {Dao} */
        class A {
          constructor(name, port = 80) { this.name = name; this.port = port; this.dao = null; this.items = [];
            /** @type {Options | null} */ this.options = null; }
        }
        class B {\n /** @param {number} a\n @param {string} [b] */ constructor(a, b) {} }
        module.exports = { A, B };`,
      "whole.cjs": `module.exports = class Whole { static of() { return new Whole(); } size = 1 };`,
      "old.js": `function Old(size) { this.size = 1; }\nOld.prototype.run = function () {};\nexports.Old = Old;`,
    });
    expect(fields("./a#A")).toEqual({
      name: "untyped",
      port: "number",
      dao: "untyped",
      items: "array<untyped>",
      options: "Options|null",
    });
    expect(showParameters(resolve("./a#A").constructors[0])).toBe("name: untyped, port?: number");
    expect(declared("./a#A").supertypes.map(show)).toEqual(["Dao"]);
    expect(showParameters(resolve("./a#B").constructors[0])).toBe("a: number, b?: string");
    expect(resolve("./whole")).toMatchObject({ name: "Whole", exportName: undefined, statics: [{ name: "of" }] });
    expect(resolve("Whole").type).toEqual(resolve("./whole").type);
    expect(fields("./old#Old")).toEqual({ size: "number", run: "function" });
    expect(showParameters(resolve("./old#Old").constructors[0])).toBe("size: untyped");
  });

  test("declarations beside a script", () => {
    const { fields, resolve, file } = classesOf({
      "a.js": `module.exports = class A {};`,
      "a.d.ts": `declare class A { private size; port: number; private setKey; }\nexport = A;`,
    });
    expect(resolve("./a").module).toBe(file("a.js"));
    expect(fields("./a")).toEqual({ size: "untyped", port: "number", setKey: "untyped" });
  });

  test("exports that only running shows are taken on trust", () => {
    const { resolve, classes, declared } = classesOf({
      "node_modules/dynamic/index.js": `for (const name of ["Made"]) exports[name] = class {};\nexports.Seen = class { constructor(options) { Object.assign(this, options); } };`,
    });
    expect(showParameters(resolve("dynamic#Made").constructors[0])).toBe("...args: untyped");
    expect(typeof classes.load(resolve("dynamic#Made"))).toBe("function");
    expect(showParameters(resolve("dynamic#Seen").constructors[0])).toBe("options?: untyped");
    expect(declared("dynamic#Seen").reflected).toBe(true);
    expect(() => classes.load(resolve("dynamic#Mode"))).toThrow('Did you mean "Made"?');
  });
});

describe("libraries", () => {
  const { classes, resolve, fields, member, file } = classesOf({
    "a.ts": `import type { Logger } from "pino"; import type { Pool } from "pg"; export class A { log!: Logger; pool!: Pool }`,
  });
  const overloads = (name: string, method: string) => resolve(name).statics.find((m) => m.name === method).signatures;
  const option = (type: any, name: string) => (type.types ?? [type]).find((part) => part.name === name);
  beforeAll(() => {
    const names = ["pg#Pool", "pino", "node:http", "mysql2/promise", "./a#A"];
    classes.prepare(names.map((name) => ({ name, origin: file("beans.xml") })));
  });

  test("pg", () => {
    expect(fields(resolve("pg#Pool").constructors[0].parameters[0].type)).toMatchObject({
      port: "number",
      host: "string",
    });
    expect(member("pg#Pool", "end").kind).toBe("method");
    expect(member("./a#A", "pool").type).toEqual(resolve("pg#Pool").type);
  });

  test("pino", () => {
    const [{ parameters, returns }] = overloads("pino", "pino");
    expect(fields(option(parameters[0].type, "LoggerOptions"))).toMatchObject({ name: "string", enabled: "boolean" });
    expect(returns.id).toBe(member("./a#A", "log").type.id);
    expect(fields(returns)).toHaveProperty("level");
    expect(typeof (classes.load(resolve("pino"), "pino") as any).pino).toBe("function");
  });

  test("node:http", () => {
    const { parameters, returns } = overloads("node:http", "createServer")[1];
    expect(fields(parameters[0].type).requestTimeout).toBe("number");
    expect(returns.id).toBe("node:http#Server");
    expect(fields(returns)).toMatchObject({ keepAliveTimeout: "number", close: "function" });
    expect(classes.typeOfClass(require("node:http").Server)?.id).toBe("node:http#Server");
    expect(classes.typeOfClass(require("node:events"))?.id).toBe("node:events#EventEmitter");
  });

  test("mysql2", () => {
    const { parameters, returns } = overloads("mysql2/promise", "createPool")[1];
    expect(fields(parameters[0].type).connectionLimit).toBe("number");
    expect(fields(option(member(parameters[0].type, "ssl").type, "SslOptions")).rejectUnauthorized).toBe("boolean");
    expect(member(returns, "end").kind).toBe("method");
  });
});

describe("decorators", () => {
  const plain = (argument: any) =>
    ({
      value: () => argument.value,
      array: () => argument.items.map(plain),
      object: () => Object.fromEntries(argument.entries.map(([key, entry]) => [key, plain(entry)])),
      class: () => `class ${argument.type.name}`,
      annotation: () => `@${argument.annotation.name}`,
      opaque: () => `? ${argument.text}`,
    })[argument.kind]();
  const calls = (annotations: any[]) => annotations.map(({ name, args }) => [name, ...args.map(plain)]);
  const { declared, member, resolve, file } = classesOf({
    "marks.ts": `
      export function Mark(...args: unknown[]) { return (...target: any[]) => {}; }
      export function Named(name?: string) { return (...target: any[]) => {}; }
      export function Job(name: string, { order = 5 }: { order?: number } = {}) {
        return (target: any, context?: any) => { Named("job." + name)(target, context); Mark({ order })(target, context); };
      }
      export const Nightly = (name?: string) => Job(name ?? "nightly", { order: 1 });
      export const Alias = Named;
      export function Loop(): (...target: any[]) => void { return Loop(); }`,
    "a.ts": `
      import { Mark as M, Named, Job, Nightly, Alias, Loop } from "./marks";
      enum Phase { Early = 2 }
      const PREFIX = "app"; const LIST = ["x", PREFIX]; const OPTIONS = { port: 80 };
      export class Other { static readonly KEY = "k"; }
      @M(\`\${PREFIX}.a\`, -1, 60 * 1000, null, Phase.Early, [...LIST], { ...OPTIONS, PREFIX, no: undefined }, OPTIONS.port, Other, () => Other, Other.KEY, Named, Named("n"), Date.now())
      export class A {
        @Named("field") size = 1;
        constructor(@Named("parameter") readonly other: Other) {}
        @Named() set limit(value: number) {}
      }
      @Job("mail") @Nightly() @Alias("other") @Loop() export class B {}`,
  });

  test("arguments are folded", () => {
    const [annotation] = declared("./a#A").annotations;
    expect(annotation).toMatchObject({ id: `${file("marks.ts")}#Mark`, position: { line: 6, column: 7 } });
    expect(annotation.args.map(plain)).toEqual([
      ...["app.a", -1, 60000, null, 2, ["x", "app"], { port: 80, PREFIX: "app" }, 80],
      ...["class Other", "class Other", "k", "@Named", "@Named", "? Date.now()"],
    ]);
  });

  test("on members and parameters", () => {
    expect(calls(member("./a#A", "size").annotations)).toEqual([["Named", "field"]]);
    expect(calls(member("./a#A", "limit").annotations)).toEqual([["Named"]]);
    expect(calls(resolve("./a#A").constructors[0].parameters[0].annotations)).toEqual([["Named", "parameter"]]);
  });

  test("composed ones, with their parameters filled in", () => {
    const [job, nightly, alias, loop] = declared("./a#B").annotations;
    expect(calls(job.composedOf)).toEqual([
      ["Named", "job.mail"],
      ["Mark", { order: 5 }],
    ]);
    expect(calls(nightly.composedOf[0].composedOf)).toEqual([
      ["Named", "job.nightly"],
      ["Mark", { order: 1 }],
    ]);
    expect(calls(alias.composedOf)).toEqual([["Named", "other"]]);
    expect(loop.composedOf[0].composedOf).toBeUndefined();
  });
});
