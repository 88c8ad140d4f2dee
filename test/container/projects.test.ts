import { rmSync } from "node:fs";
import { beanwire } from "../support/cli";
import { scratchProject, TSC } from "../support/scratch-project";

const beans = (body: string) => `<beans xmlns:p="http://www.springframework.org/schema/p">${body}</beans>`;

test("a setter of a generic base class takes the subclass's type argument", () => {
  const project = scratchProject({
    "app.ts": `export class Base<T> {
        held: unknown[] = [];
        set alone(value: T) { this.held.push(value); }
        get paired(): T { return this.held[1] as T; }
        set paired(value: T) { this.held.push(value); }
      }
      export class Port extends Base<number> {}`,
    "beans.xml": beans(`<bean id="a" class="./app#Port" p:alone="80" p:paired="81"/>`),
  });
  expect(JSON.parse(beanwire(project, ["beans.xml", "--get", "a"]).stdout)).toEqual({ held: [80, 81] });
});

test("a build that is deployed without its sources follows tsconfig's paths", () => {
  const project = scratchProject({
    "tsconfig.json": {
      compilerOptions: {
        module: "node20",
        rootDir: "src",
        outDir: "dist",
        declaration: true,
        paths: { "@/*": ["./src/*"] },
      },
    },
    "src/store.ts": "export interface Store { size: number }",
    "src/app.ts": `import type { Store } from "@/store";
      export class Memory implements Store { size = 1; }
      export class Shop { constructor(readonly store: Store) {} }`,
    "beans.xml": beans(
      `<bean class="./dist/app#Memory"/><bean id="shop" class="./dist/app#Shop" autowire="constructor"/>`,
    ),
  });
  project.node([TSC]);
  rmSync(project.file("src"), { recursive: true });
  expect(JSON.parse(beanwire(project, ["beans.xml", "--get", "shop"]).stdout)).toEqual({ store: { size: 1 } });
});

test.each([
  ["./barrel#Shop", `exported with "export type"`],
  ["./needy#Needy", "helper.ts has a syntax error"],
  ["./shop.Shop", `Did you mean "./shop#Shop"?`],
])("validate says why %s would not load", (name, why) => {
  const project = scratchProject({
    "shop.ts": `import type { text } from "./helper"; export class Shop { text?: typeof text }`,
    "barrel.ts": `export type { Shop } from "./shop";`,
    "helper.ts": "export const text = (;",
    "needy.ts": `import { text } from "./helper"; export class Needy { text = text }`,
    "beans.xml": beans(`<bean class="./shop#Shop"/><bean class="${name}"/>`),
  });
  const { diagnostics } = JSON.parse(beanwire(project, ["validate", "--format", "json"]).stdout);
  expect(diagnostics).toMatchObject([{ severity: "error", message: expect.stringContaining(why) }]);
});

test.each([
  ["a.json", `{"db":{"user":"u","password":"hunter2, really",}}`],
  ["a.yml", `db: { user: u, password: hunter2 really, ] }`],
])("the frame of a malformed %s hides a password inside braces", (name, text) => {
  const placeholders = `<property-placeholder xmlns="http://www.springframework.org/schema/context" location="${name}"/>`;
  const { stderr } = beanwire(scratchProject({ [name]: text, "beans.xml": beans(placeholders) }), ["beans.xml"]);
  expect(stderr).toMatch(/malformed-properties[^]*1 \| .*user/);
  expect(stderr).not.toMatch(/hunter2|really/);
});
