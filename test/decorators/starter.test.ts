import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { beanwire } from "../support/cli";
import { TSC, TSX } from "../support/scratch-project";
import { beansFile, decoratedProject, linkBeanwire, MODES, tsconfig } from "./project";

function npm(args: string[], cwd: string) {
  const flags = ["--offline", "--silent", "--no-audit", "--no-fund", "--cache", path.join(cwd, "..", "npm-cache")];
  return execFileSync("npm", [...args, ...flags], { cwd, encoding: "utf8", shell: process.platform === "win32" });
}

const APPLICATION = {
  "package.json": { name: "app" },
  "resources/application.properties": "greeter.salutation=Hi\ngreeter.exclamation-marks=2",
  "resources/beans.xml": beansFile(`<context:auto-configuration/>`),
  "resources/own.xml": beansFile(`<context:auto-configuration/><bean id="mine" class="own.OwnGreeter"/>`),
  "resources/excluding.xml": beansFile(`<context:auto-configuration exclude="BannerAutoConfiguration"/>`),
  "resources/misspelt.xml": beansFile(`<context:auto-configuration exclude="greeter-startr"/>`),
  "src/own.ts": `
    import { Bean, Configuration, EnableAutoConfiguration } from "beanwire/decorators";
    import type { Greeter } from "greeter-starter";
    export class OwnGreeter implements Greeter { greet(name: string) { return "Yo " + name; } }
    @Configuration() @EnableAutoConfiguration() export class Plain {}
    @Configuration() @EnableAutoConfiguration() export class Own { @Bean() mine() { return new OwnGreeter(); } }
    @Configuration() @EnableAutoConfiguration({ exclude: ["greeter-starter"] }) export class Without {}`,
  "src/main.ts": `
    import { ClassPathXmlApplicationContext as Xml } from "beanwire";
    import { AnnotationConfigApplicationContext as Config } from "beanwire/decorators";
    import { Own, Plain, Without } from "./own";
    const contexts = {
      xml: new Xml("beans.xml"), decorator: new Config(Plain),
      ownInXml: new Xml("own.xml"), ownInClass: new Config(Own),
      classExcluded: new Xml("excluding.xml"), packageExcluded: new Config(Without),
      excludedByProperty: new Config(Plain, { properties: { "spring.autoconfigure.exclude": "greeter-starter" } }),
      switchedOff: new Xml("beans.xml", { properties: { "greeter.enabled": false } }),
    };
    const seen = Object.entries(contexts).map(([name, context]) =>
      [name, [context.containsBean("greeter"), context.containsBean("banner") && context.getBean("banner")]]);
    console.log(JSON.stringify(Object.fromEntries(seen)));`,
};

describe.each(MODES)("a starter built by tsc with %s decorators, installed from its tarball", (_mode, experimental) => {
  let app;
  beforeAll(() => {
    const starter = decoratedProject({ "tsconfig.json": tsconfig(experimental, { declaration: true }) }, "starter");
    starter.node([TSC]);
    const tarball = starter.file(npm(["pack"], starter.root).trim());
    app = decoratedProject(APPLICATION);
    fs.rmSync(app.file("node_modules"), { recursive: true });
    npm(["install", tarball], app.root);
    linkBeanwire(app);
  });

  test("contributes beans in order, backs off before the application's own, and can be excluded", () => {
    expect(fs.readdirSync(app.file("node_modules/greeter-starter"))).toEqual(["dist", "package.json"]);
    expect(app.json([TSX, "src/main.ts"])).toEqual({
      xml: [true, "* Hi, Ada!! *"],
      decorator: [true, "* Hi, Ada!! *"],
      ownInXml: [false, "* Yo Ada *"],
      ownInClass: [false, "* Yo Ada *"],
      classExcluded: [true, false],
      packageExcluded: [false, false],
      excludedByProperty: [false, false],
      switchedOff: [false, false],
    });
  });

  test("is validated, with its exclusions", () => {
    expect(beanwire(app, ["validate", "resources/own.xml", "--max-warnings", "0"])).toMatchObject({ status: 0 });
    expect(beanwire(app, ["validate", "resources/misspelt.xml"]).stdout).toContain('Did you mean "greeter-starter"?');
  });

  test("is compiled, with its conditions left for run time", () => {
    const compiling = ["compile", "resources/beans.xml", "--out", "context.js", "-D", "greeter.enabled=false"];
    expect(beanwire(app, compiling)).toMatchObject({ status: 0 });
    const script = `console.log(JSON.stringify(require("./context.js").createContext().getBean("banner")))`;
    expect(app.json(["-e", script], { GREETER_SALUTATION: "Ho" })).toBe("* Ho, Ada!! *");
  });
});
