import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { createTestBean } from "beanwire/testing";
import { Client } from "pg";
import { OrderService } from "../../examples/orders/src/order-service";
import { CLI, projectWithBeanwire } from "../hosts/project";
import { describePostgres } from "../packages/postgres";
import { folderWith } from "../support/host";
import { REPOSITORY, TSC } from "../support/scratch-project";
import { eventually, startService, type Service } from "./service";

const EXAMPLE = path.join(REPOSITORY, "examples/orders");

// A copy, as a user's own project.
const project = projectWithBeanwire({});
fs.cpSync(EXAMPLE, project.root, { recursive: true, filter: (file) => path.basename(file) !== "dist" });

const run = (flags: string[], settings = {}) =>
  startService([CLI, "run", "beans.xml", ...flags], project.root, { BEANWIRE_CACHE_DIR: project.cache, ...settings });

const items = (quantities: Record<string, number>) =>
  Object.entries(quantities).map(([sku, quantity]) => ({ sku, quantity }));

/** Starts from 3 jam and 10 tea. */
async function placeOrders({ call, logLines }: Service) {
  const placed = await call("POST", "/orders", items({ tea: 2, jam: 1 }));
  expect(placed).toMatchObject({ status: 201, body: { items: items({ jam: 1, tea: 2 }) } });
  expect((await call("GET", `/orders/${placed.body.id}`)).body).toEqual(placed.body);
  // The jam is taken first, and must come back.
  expect((await call("POST", "/orders", items({ jam: 1, tea: 99 }))).status).toBe(409);
  expect((await call("POST", "/orders", items({ tea: -1 }))).status).toBe(400);
  expect((await call("GET", "/orders/none")).status).toBe(404);
  expect((await call("GET", "/stock")).body).toEqual(items({ jam: 2, tea: 8 }));
  const lineOf = () => logLines().find(({ request }) => request === placed.id);
  await eventually(lineOf);
  expect(lineOf()).toMatchObject({ msg: "POST /orders", status: 201, order: placed.body.id });
}

test("it type-checks, and validates with no warning under each profile", () => {
  project.node([TSC]);
  for (const profile of ["default", "dev", "prod"]) {
    const { stdout, stderr } = project.node([CLI, "validate", "beans.xml", "--profile", profile]);
    expect(stdout + stderr).toMatch(/^No problems/);
  }
});

test("it runs on PGlite, with no database server", async () => {
  const service = await run([]);
  await placeOrders(service);
  expect(await service.terminate()).toEqual([0, null]);
});

test("its service can be tested alone", async () => {
  const store = { find: async (id: string) => ({ id, items: [] }) };
  const transactionManager = { execute: jest.fn((_, work) => work()) };
  const options = { overrides: { store, transactionManager, requestLog: {} } };
  const { bean, close } = await createTestBean(path.join(EXAMPLE, "beans.xml"), OrderService, options);
  expect(await bean.findOrder("7")).toEqual({ id: "7", items: [] });
  expect(transactionManager.execute.mock.calls).toEqual([
    [expect.objectContaining({ readOnly: true }), expect.anything()],
  ]);
  await close();
});

function bundle() {
  project.node([CLI, "compile", "beans.xml", "--out", "dist/context.js"]);
  const folder = folderWith({});
  const options = { entryPoints: ["main.mjs"], bundle: true, minify: true, platform: "node" };
  const build = JSON.stringify({ ...options, outfile: path.join(folder, "orders.cjs") });
  expect(project.node(["-e", `require("esbuild").buildSync(${build})`]).stderr).toBe("");
  expect(fs.readdirSync(folder)).toEqual(["orders.cjs"]);
  return folder;
}

describePostgres("examples/orders", (serverUrl) => {
  const admin = new Client(serverUrl);
  let name: string;
  let url: string;
  let database: Client;
  const count = async (client: Client, from: string) =>
    Number((await client.query(`select count(*) from ${from}`)).rows[0].count);
  const connections = (condition = "true") =>
    count(admin, `pg_stat_activity where datname = '${name}' and application_name = 'orders' and ${condition}`);

  beforeAll(() => admin.connect());
  afterAll(() => admin.end());
  beforeEach(async () => {
    name = `orders_${randomBytes(6).toString("hex")}`;
    url = Object.assign(new URL(serverUrl), { pathname: name }).href;
    await admin.query(`create database ${name}`);
    await (database = new Client(url)).connect();
  });
  afterEach(async () => {
    await database.end();
    await admin.query(`drop database ${name} with (force)`);
  });

  /** Sends SIGTERM while every client has an order in flight, held up by a lock. */
  async function drainUnderLoad(service: Service) {
    const [CLIENTS, STOCK] = [8, 2000];
    await service.call("PUT", "/stock", items({ rye: STOCK }));
    const statuses: number[] = [];
    const client = async (): Promise<string> => {
      for (let sent = 0; sent < STOCK / CLIENTS; sent++) {
        try {
          statuses.push((await service.call("POST", "/orders", items({ rye: 1 }))).status);
        } catch (error: any) {
          return error.code;
        }
      }
      return "never refused";
    };
    const clients = Promise.all(Array.from({ length: CLIENTS }, client));
    await eventually(() => statuses.length >= 100);
    await database.query("begin; select * from stock for update");
    await eventually(async () => (await connections("wait_event_type = 'Lock'")) === CLIENTS);
    const answeredBefore = statuses.length;
    const ended = service.terminate();
    await eventually(async () => !(await service.answers()));
    await database.query("commit");

    expect(await clients).toEqual(Array(CLIENTS).fill("ECONNREFUSED"));
    expect(statuses).toEqual(Array(answeredBefore + CLIENTS).fill(201));
    const exit = await ended;
    expect(await count(database, "order_items where sku = 'rye'")).toBe(statuses.length);
    expect(await count(database, `stock where sku = 'rye' and quantity = ${STOCK - statuses.length}`)).toBe(1);
    await eventually(async () => (await connections()) === 0);
    // The end of a process drops its connections anyway. PostgreSQL counts those that went without a goodbye.
    expect(await count(admin, `pg_stat_database where datname = '${name}' and sessions_abandoned = 0`)).toBe(1);
    return exit;
  }

  test("under load and sent SIGTERM, it finishes its requests in flight and closes its connections", async () => {
    const service = await run(["--profile", "prod"], { DATABASE_URL: url });
    expect(await drainUnderLoad(service)).toEqual([0, null]);
  });

  test("it runs as one minified bundle, from a folder without node_modules", async () => {
    const settings = { SPRING_PROFILES_ACTIVE: "prod", DATABASE_URL: url };
    const service = await startService(["orders.cjs"], bundle(), settings);
    await service.call("PUT", "/stock", items({ jam: 3, tea: 10 }));
    await placeOrders(service);
    expect(await drainUnderLoad(service)).toEqual([null, "SIGTERM"]);
    expect(service.output.stderr).toBe("");
  });
});
