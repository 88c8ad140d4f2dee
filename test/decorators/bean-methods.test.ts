import { validate } from "beanwire";
import { TSX } from "../support/scratch-project";
import { beansFile, decoratedProject } from "./project";

const CLASSES = `import * as d from "beanwire/decorators";
  export interface Store { name: string }
  export class Sql implements Store { name = "sql"; @d.PostConstruct() open(): void {} }
  export class Files implements Store { name = "files"; folder = "."; }
  export class Alike { name = "alike"; @d.Value("1") size = 0; }
  export class Replica extends Sql { lag = 0; }
  declare const either: boolean;`;

test("a Bean method is warned of where the decorators of what it makes are not applied", async () => {
  const project = decoratedProject({
    "beans.xml": beansFile(`<context:component-scan base-package="./src"/>`),
    "src/config.ts": `${CLASSES}
      @d.Configuration() export class Config {
        @d.Bean() union(): Sql | Files { return either ? new Sql() : new Files(); }
        @d.Bean() alike(): Store { return new Alike(); }
        @d.Bean() one(): Store { return new Sql(); }
        @d.Bean() base(): Sql { if (either) return new Replica(); return new Sql(); }
        @d.Bean() plain(): Store { if (either) return new Files(); return { name: "none" }; }
        @d.Bean() branches(): Store { if (either) return new Files(); return new Sql(); }
        @d.Bean() choice(): Store { return either ? new Files() : new Sql(); }
      }`,
  });
  const { diagnostics } = await validate(project.file("beans.xml"));
  expect(diagnostics.map(({ code, line, message }) => `${code} ${line} ${message}`)).toEqual([
    expect.stringMatching(
      /^inactive-decorator 9 .*"union" may return Sql, whose PostConstruct on "open" has no effect/,
    ),
    expect.stringMatching(/^inactive-decorator 10 .*"alike" may return Alike, whose Value on "size" has no effect/),
    expect.stringMatching(/^inactive-decorator 14 .*"branches" may return Sql, whose PostConstruct/),
    expect.stringMatching(/^inactive-decorator 15 .*"choice" may return Sql, whose PostConstruct/),
  ]);
});

test("a test of one Bean method's bean does not build the others of its class", () => {
  const project = decoratedProject({
    "beans.xml": beansFile(`<context:component-scan base-package="./src"/>`),
    "src/config.ts": `import * as d from "beanwire/decorators";
      @d.Configuration() export class Config {
        built: string[] = [];
        @d.Bean() wanted(): string[] { this.built.push("wanted"); return this.built; }
        @d.Bean() other(): object { this.built.push("other"); return {}; }
      }`,
    "main.ts": `import { createTestBean } from "beanwire/testing";
      createTestBean("beans.xml", "wanted").then(({ bean }) => console.log(JSON.stringify(bean)));`,
  });
  expect(project.json([TSX, "main.ts"])).toEqual(["wanted"]);
});
