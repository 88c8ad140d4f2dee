import { beanwire, BIN, startNode } from "../support/cli";
import { REPOSITORY, scratchProject } from "../support/scratch-project";

const APP = `
import { createServer } from "node:http";
export interface Clock { now(): number }
export class FixedClock implements Clock { time = 0; now() { return this.time; } }
export class Till {
  password = "";
  constructor(readonly clock: Clock) {}
  async add(a: number, b: number) { return { sum: a + b, at: this.clock.now() }; }
  echo(text: string) { return text; }
  sizes(options: { sizes: number[] }) { return options.sizes.length; }
  fail() { throw new RangeError("out of change"); }
  hang() { return new Promise(() => {}); }
  leak() { setInterval(() => {}, 1000); }
  destroy() { console.error("till closed"); }
}
export class Site {
  greeting = "";
  stuck = false;
  #server = createServer((request, response) => {
    console.log("request began");
    setTimeout(() => response.setHeader("connection", "close").end(this.greeting), request.url === "/slow" ? 300 : 0);
  });
  listen() {
    return new Promise<void>((resolve) => this.#server.listen(0, "127.0.0.1", () => {
      console.log("port " + (this.#server.address() as { port: number }).port);
      resolve();
    }));
  }
  async destroy() {
    await new Promise((resolve) => this.stuck || this.#server.close(resolve));
    console.log("site closed");
  }
}`;

const TILL = `<bean id="clock" class="./app#FixedClock"><property name="time" value="\${time:7}"/></bean>
  <bean id="till" class="./app#Till" autowire="constructor"><property name="password" value="hunter2"/></bean>`;
const site = (greeting: string, more = "") =>
  `<beans><bean id="site" class="./app#Site" init-method="listen"><property name="greeting" value="${greeting}"/>${more}</bean></beans>`;

const project = scratchProject({
  "app.ts": APP,
  "beans.xml": `<beans>${TILL}<beans profile="late"><bean id="clock" class="./app#FixedClock"><property name="time" value="99"/></bean></beans></beans>`,
  "typo.xml": `<beans>\n<bean class="./app#FixedClock"><property name="tiem" value="1"/></bean></beans>`,
  "throws.xml": `<beans>${TILL.replace("autowire=", `init-method="fail" autowire=`)}</beans>`,
  "bad-close.xml": `<beans>${TILL.replace("autowire=", `destroy-method="fail" autowire=`)}</beans>`,
  "site.xml": site("hello"),
  "stuck.xml": site("hello", `<property name="stuck" value="true"/>`),
});
const run = (...args: string[]) => beanwire(project, args);
const page = (port: string, path = "/") => fetch(`http://127.0.0.1:${port}${path}`).then((response) => response.text());

describe("beanwire run", () => {
  test("is the default command, says what started, and closes when the work is done", () => {
    expect(run("beans.xml")).toEqual({
      status: 0,
      stdout: "",
      stderr: expect.stringMatching(/^Started 2 beans from beans.xml in \d+ ms: clock, till\ntill closed\n$/),
    });
  });

  test.each([
    [["--call", "till.add", "2", "-3"], { sum: -1, at: 7 }],
    [["-D", "time=8", "--call", "till.add", "1", "1"], { sum: 2, at: 8 }],
    [["--profile", "late", "--get", "clock"], { time: 99 }],
    [["--call", "till.sizes", `{"sizes":[1,2]}`], 2],
    [["--get", "till"], { clock: { time: 7 }, password: "******" }],
  ])("%j prints JSON", (args, expected) => {
    expect(JSON.parse(run("run", "beans.xml", ...args).stdout)).toEqual(expected);
  });

  test("prints a string as it is", () => {
    expect(run("beans.xml", "--call", "till.echo", "007").stdout).toBe("007\n");
    expect(run("beans.xml", "--call", "till.echo", "--", "--x").stdout).toBe("--x\n");
  });

  test("ends after a call even where a timer is left", () => {
    expect(run("beans.xml", "--call", "till.leak").status).toBe(0);
  });

  test("--trace shows the stages with times", () => {
    const stages = [...run("beans.xml", "--trace").stderr.matchAll(/^ +[\d.]+ ms {2}till: (\w+)/gm)].map(
      ([, stage]) => stage,
    );
    expect(stages).toEqual(["construct", "inject", "ready", "destroy"]);
  });

  test.each([
    [["typo.xml"], 1, /^typo.xml:2:32 error unknown-property\n.*Did you mean "time"/],
    [["none.xml"], 1, /resource-not-found/],
    [["beans.xml", "--call", "till.ad"], 1, /Did you mean "add"[^]*till closed/],
    [["beans.xml", "--call", "till.add", "1", "x"], 1, /"b" of till.add needs a number/],
    [["beans.xml", "--call", "till.hang"], 1, /nothing is left to settle[^]*till closed/],
    [["beans.xml", "--call", "till"], 2, /needs bean.method/],
    [["beans.xml", "-D", "time"], 2, /key=value/],
    [["beans.xml", "--nope"], 2, /unknown option/],
    [["valdate", "beans.xml"], 2, /Did you mean "validate"/],
    [[], 2, /^Usage/],
  ])("%j exits %i with no stack", (args, status, message) => {
    const result = run(...args);
    expect(result).toEqual({ status, stdout: "", stderr: expect.stringMatching(message) });
    expect(result.stderr).not.toMatch(/^\s+at /m);
  });

  test.each([[["throws.xml"]], [["bad-close.xml"]], [["beans.xml", "--call", "till.fail"]]])(
    "%j shows the user's own stack",
    (args) => {
      expect(run(...args)).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/RangeError: out of change\n\s+at .*app\.ts/),
      });
    },
  );

  test("--verbose shows ours", () => {
    expect(run("typo.xml", "--verbose").stderr).toMatch(/^\s+at /m);
  });

  test.each(["SIGINT", "SIGTERM"] as const)("stays up for a server, and drains on %s", async (signal) => {
    const app = startNode(project, [BIN, "site.xml"]);
    const [, port] = await app.next(/port (\d+)/);
    const slow = page(port, "/slow");
    await app.next(/request began/);
    app.child.kill(signal);
    expect(await slow).toBe("hello");
    expect(await app.exited).toBe(0);
    expect(app.output()).toContain("site closed");
  });

  test("exits at once on a second signal", async () => {
    const app = startNode(project, [BIN, "stuck.xml"]);
    await app.next(/Started/);
    app.child.kill("SIGTERM");
    await app.next(/Stopping/);
    app.child.kill("SIGTERM");
    expect(await app.exited).toBe(143);
  });

  test("--watch restarts on a valid change, and keeps the application through an invalid one", async () => {
    project.write({ "watched.xml": site("first") });
    const app = startNode(project, [BIN, "run", "watched.xml", "--watch"]);
    const [, first] = await app.next(/port (\d+)/);
    project.write({ "watched.xml": site("broken", `<property name="nope" value="1"/>`) });
    await app.next(/unknown-property[^]*keeps running/);
    expect(await page(first)).toBe("first");
    project.write({ "watched.xml": site("second") });
    const [, second] = await app.next(/site closed[^]*port (\d+)/);
    expect(await page(second)).toBe("second");
    app.child.kill("SIGTERM");
    await app.next(/site closed/);
    expect(await app.exited).toBe(0);
  });
});

describe("beanwire.config.json", () => {
  const configured = (config: string | object) =>
    beanwire(
      scratchProject({
        "app.ts": APP,
        "conf/a.xml": `<beans>${TILL.replaceAll("./app#", "app.")}</beans>`,
        "beanwire.config.json": config,
      }),
      ["run", "--get", "clock"],
    );

  test("gives the context and its properties", () => {
    expect(JSON.parse(configured({ contexts: { app: ["conf/a.xml"] }, properties: { time: 5 } }).stdout)).toEqual({
      time: 5,
    });
  });

  test.each([
    [`{\n "profile": []}`, `beanwire.config.json:2:2 There is no setting "profile". Did you mean "profiles"?`],
    [
      `{"rules": {\n"old-speling": "off"}}`,
      `:2:1 There is no setting "rules.old-speling". Did you mean "old-spelling"?`,
    ],
    [`{\n\n"maxWarnings": "1"}`, `:3:1 "maxWarnings"`],
    [`{"a": 1,\n}`, ":2:1 This is not JSON"],
  ])("%j is refused at its line", (text, message) => {
    expect(configured(text)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

test("registerShutdownHook closes the context, and lets the signal end the process", async () => {
  project.write({
    "hooked.js": `require(${JSON.stringify(REPOSITORY)}).ClassPathXmlApplicationContext.create("site.xml")
      .then((context) => { context.registerShutdownHook(); console.log("hooked"); });`,
  });
  const app = startNode(project, ["hooked.js"]);
  await app.next(/hooked/);
  app.child.kill("SIGTERM");
  expect(await app.exited).toBe("SIGTERM");
  expect(app.output()).toContain("site closed");
});
