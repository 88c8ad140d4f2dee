import fs from "node:fs";
import path from "node:path";
import { REPOSITORY, TSC, TSX } from "../support/scratch-project";
import { decoratedProject, MODES, tsconfig } from "./project";

const SPRING_ORDER = fs.readFileSync(path.join(REPOSITORY, "fixtures/decorators/spring/order.txt"), "utf8");

const HOSTS = {
  tsx: (project) => project.json([TSX, "src/main.ts"]),
  tsc(project) {
    project.node([TSC]);
    return project.json(["dist/main.js"]);
  },
  "tsc, with declarations in the place of the sources"(project) {
    project.node([TSC, "--declaration"]);
    for (const name of ["src", "tsconfig.json"]) fs.rmSync(project.file(name), { recursive: true });
    return project.json(["dist/main.js"]);
  },
};

describe.each(MODES)("%s decorators", (_mode, experimental) => {
  describe.each(Object.entries(HOSTS))("under %s", (_host, run) => {
    let seen;
    beforeAll(() => {
      seen = run(decoratedProject({ "tsconfig.json": tsconfig(experimental) }, "suite"));
    });

    test("XML, a scan and a configuration class give the same object graph", () => {
      const graph = { classes: ["OrderController", "OrderService", "SqlOrderDao"], shared: [true, true], count: 3 };
      expect(seen.graphs).toEqual({ xml: graph, scan: graph, configuration: graph });
    });

    test("a scan takes each component once, and neither tests nor other decorated classes", () => {
      expect(seen.scanned).toEqual(["orderDao", "orderService", "orderController"]);
    });

    test("filters choose by type, decorator and name", () => {
      expect(seen.filtered).toEqual(["sms", "pigeon", "job", "dependency"]);
    });

    test("XML wins over scanned beans and over decorated members, and its inner beans are injected", () => {
      expect(seen.overriding).toEqual({
        names: ["before", "orderService", "orderDao", "holder", "after", "both", "orderController"],
        counts: [40, 12],
        keepsProperty: true,
      });
    });

    test("injection", () => {
      expect(seen.injection).toEqual({
        single: ["mail", "sms", "bird", "sms", "bird", "sms", "mail"],
        stores: [7, "other texts"],
        list: ["sms", "mail", "bird"],
        set: ["sms", "mail", "bird"],
        map: ["mail", "pigeon", "sms"],
        absent: [null, null, [], ["absent"]],
        values: [42, "007", 90, 3],
        calls: ["setter mail", "method mail bird 7"],
        prototypes: 3,
        cycle: ["cluck", true],
      });
    });

    test("callbacks come in the order that Spring recorded", () => {
      expect(seen.lifecycle).toEqual(SPRING_ORDER.trim().split("\n"));
    });

    test("configuration classes and conditions", () => {
      expect(seen.configuration).toEqual({
        names: [
          ...["appConfig", "first", "fresh", "fromStatic", "imported", "lazy", "onBean", "onClass", "onCustom"],
          ...["onProperty", "orderDao", "orderService", "pool", "poolConfig", "second", "shared"],
        ],
        url: ["second", "second"],
        shared: true,
        fresh: true,
        log: ["pool opened", "user closed", "user closed", "pool closed", "pool closed"],
        inProd: true,
      });
    });

    test("listeners hear by type, condition and order, and what they return is published", () => {
      expect(seen.events).toEqual(["ContextRefreshedEvent", "all 5", "large 500", "Audited", "all 500"]);
    });

    test("properties bind by relaxed names: options over variables, over a profile's file, over application.yml", () => {
      expect(seen.settings).toEqual({
        mail: {
          hostName: "mail.example.org",
          port: 2,
          secure: true,
          admins: ["ada", "grace"],
          retryDelays: [1, 2],
          headers: [["X-Mailer", "beanwire"]],
          pool: { maxSize: 7, idle: 1 },
          credentials: { user: "007", password: "#{not an expression}" },
          credentialsClass: "Credentials",
          servers: [{ host: "a", weight: 2 }, { host: "b" }],
        },
        limits: { rate: 70, burst: 9 },
        underProfile: true,
      });
    });

    test("a schema refuses a value by its key", () => {
      expect(seen.schema.error).toMatch(/do not fit their schema\.\n\s+app\.limits\.rate: Too big/);
    });
  });
});
