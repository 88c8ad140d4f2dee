import { inspect } from "node:util";
import * as sql from "beanwire/sql";
import { describeServers } from "../support/databases";
import { Boom, failureOf, gate, until, workbench } from "./workbench";

describeServers("pools and lost connections", (server) => {
  const opened: { close(): Promise<void> }[] = [];
  function open(settings: object = {}, dataSource: any = new server.DataSource(server.url)) {
    opened.push(Object.assign(dataSource, settings));
    return { dataSource, ...workbench(dataSource, "pool_names") };
  }
  let outside: ReturnType<typeof open>;
  beforeEach(() => (outside = open()).reset());
  afterEach(() => Promise.all(opened.splice(0).map((dataSource) => dataSource.close())));

  const count = (query: string, value: unknown) => outside.jdbc.queryForObject<number>(query, value);
  const isRunning = async (statement: string) => (await count(server.countRunning, statement)) > 0;
  const untilGone = (id: number) => until(async () => (await count(server.countConnections, id)) === 0);
  const idOf = (jdbc: sql.JdbcTemplate) => jdbc.queryForObject<number>(server.connectionId);
  async function kill(id: number) {
    await outside.jdbc.execute(server.kill(id));
    await untilGone(id);
    // Its last words may have arrived in the same turn as that answer. One more round trip lets its client read them.
    await untilGone(id);
  }

  test("a timeout ends the statement on the server, though the pool is full", async () => {
    const { jdbc, tx, add, names } = open({ maximumPoolSize: 1 });
    const endless = server.sleep(601);
    const work = failureOf(tx({ timeout: 2 }, () => add("a").then(() => jdbc.query(endless))));
    await until(() => isRunning(endless));
    expect(await work).toBeInstanceOf(sql.TransactionTimedOutException);
    expect(await isRunning(endless)).toBe(false);
    expect(await names()).toEqual([]);
  });

  test("a timeout frees the locks of work that hangs", async () => {
    const { manager, tx, add } = open();
    manager.defaultTimeout = 1;
    const [locked, finished] = [gate(), gate()];
    const work = tx("REQUIRED", () =>
      add("a")
        .then(locked.open)
        .then(() => finished.opened),
    );
    await locked.opened;
    expect(await outside.add("a")).toBe(1);
    finished.open();
    await expect(work).rejects.toThrow(sql.TransactionTimedOutException);
  });

  test.each([
    ["READ_COMMITTED", ["a"]],
    ["REPEATABLE_READ", []],
  ] as const)("under %s a second read sees %j", async (isolation, seen) => {
    const { tx, names } = open();
    expect(
      await tx({ isolation }, () =>
        names()
          .then(() => outside.add("a"))
          .then(names),
      ),
    ).toEqual(seen);
  });

  test("each data source has its own transaction", async () => {
    const [first, second] = [open(), open()];
    const both = () => first.add("first").then(() => second.add("second"));
    await failureOf(first.tx("REQUIRED", () => second.tx("REQUIRED", both).then(() => Promise.reject(new Boom()))));
    expect(await outside.names()).toEqual(["second"]);
  });

  test("a deadlock's victim commits nothing, even if it carries on", async () => {
    const { jdbc, tx, add, names } = open();
    await Promise.all(["a", "b"].map(add));
    const locks = { a: gate(), b: gate() };
    const touch = (name: string) => jdbc.update("update pool_names set n = n + 1 where name = ?", name);
    const caught: unknown[] = [];
    const run = (own: "a" | "b", other: "a" | "b") =>
      tx("REQUIRED", async () => {
        await touch(own).then(locks[own].open);
        await locks[other].opened;
        await touch(other).catch((error) => caught.push(error));
        await failureOf(add(`after ${own}`));
      });
    const errors = await Promise.all([failureOf(run("a", "b")), failureOf(run("b", "a"))]);
    expect(caught).toEqual([expect.any(sql.ConcurrencyFailureException)]);
    expect(errors.filter(Boolean)).toEqual([expect.any(sql.UnexpectedRollbackException)]);
    expect(await names()).toEqual(["a", errors[0] ? "after b" : "after a", "b"]);
  });

  test("an exhausted pool times out with its cause, and recovers", async () => {
    const { dataSource, add, tx, names } = open({ maximumPoolSize: 1 });
    const held = await dataSource.getConnection();
    dataSource.connectionTimeout = 50;
    await expect(add("a")).rejects.toThrow(/Timed out after 50 ms.*exhausted, with 1 of 1 in use/);
    const error = await failureOf(tx("REQUIRED", () => add("a")));
    expect(error).toBeInstanceOf(sql.CannotCreateTransactionException);
    expect(error.cause).toBeInstanceOf(sql.CannotGetJdbcConnectionException);
    dataSource.connectionTimeout = 30_000;
    held.release();
    expect(await names()).toEqual([]);
  });

  describe("a killed connection is replaced", () => {
    let bench: ReturnType<typeof open>;
    beforeEach(() => void (bench = open({ maximumPoolSize: 1 })));
    afterEach(async () => expect(await bench.names()).toEqual([]));
    const writeAndDie = () => bench.add("a").then(() => idOf(bench.jdbc).then(kill));

    test("when idle", async () => {
      const id = await idOf(bench.jdbc);
      await kill(id);
      expect(await idOf(bench.jdbc)).not.toBe(id);
    });

    test("when the pool hands it out for a transaction all the same", async () => {
      const dead = await bench.dataSource.getConnection();
      const [{ id }] = (await dead.query(`${server.connectionId} as id`, [])).rows;
      await kill(id);
      jest.spyOn(bench.dataSource, "getConnection").mockResolvedValueOnce(dead);
      expect(await bench.tx("REQUIRED", () => idOf(bench.jdbc))).not.toBe(id);
    });

    test("in mid-statement", async () => {
      const id = await idOf(bench.jdbc);
      const running = failureOf(bench.jdbc.query(server.sleep(602)));
      await until(() => isRunning(server.sleep(602)));
      await kill(id);
      expect(await running).toBeInstanceOf(sql.DataAccessResourceFailureException);
    });

    test("before the commit", async () => {
      await expect(bench.tx("REQUIRED", writeAndDie)).rejects.toThrow("rolled back because its connection was lost");
    });

    test("before the rollback, which does not hide the first error", async () => {
      await expect(bench.tx("REQUIRED", () => writeAndDie().then(() => Promise.reject(new Boom())))).rejects.toThrow(
        Boom,
      );
    });

    test("inside NESTED, whose failure is caught", async () => {
      const work = bench.tx("REQUIRED", () => failureOf(bench.tx("NESTED", writeAndDie)));
      await expect(work).rejects.toThrow(sql.UnexpectedRollbackException);
    });

    if (server.dialect === "postgresql") {
      test("during the commit, whose outcome is then unknown", async () => {
        const script = `create temporary table fuse (n int);
          create function pg_temp.die() returns trigger language plpgsql
            as 'begin perform pg_terminate_backend(pg_backend_pid()), pg_sleep(60); return null; end';
          create constraint trigger die after insert on fuse initially deferred for each row execute function pg_temp.die();
          insert into fuse values (1)`;
        await expect(bench.tx("REQUIRED", () => bench.jdbc.execute(script))).rejects.toThrow(
          sql.TransactionSystemException,
        );
      });
    }
  });

  test("close lets the work in hand finish, closes every connection, and can be repeated", async () => {
    const { dataSource, jdbc, tx, add } = open({ maximumPoolSize: 1 });
    const id = await idOf(jdbc);
    const work = Promise.all([tx("REQUIRED", () => add("a").then(() => add("b"))), add("queued")]);
    await Promise.all([dataSource.close(), dataSource.destroy(), dataSource[Symbol.asyncDispose]()]);
    expect(await outside.names()).toEqual(["a", "b", "queued"]);
    await work;
    await untilGone(id);
    await expect(add("late")).rejects.toThrow("has been closed");
  });

  test("close ends a statement that will not finish", async () => {
    const { dataSource, jdbc } = open();
    const running = failureOf(jdbc.query(server.sleep(603)));
    await until(() => isRunning(server.sleep(603)));
    dataSource.connectionTimeout = 50;
    await dataSource.close();
    expect((await running).message).toContain("the data source was closed");
    await until(async () => !(await isRunning(server.sleep(603))));
  });

  const pools: [string, () => any][] =
    server.dialect === "postgresql"
      ? [["pg", () => new (require("pg").Pool)({ connectionString: server.url, max: 2 })]]
      : ["mysql2", "mysql2/promise"].map((name) => [
          name,
          () => require(name).createPool({ uri: server.url, connectionLimit: 2 }),
        ]);

  test.each(pools)("a wrapped %s pool works, survives a kill and stays open", async (_, createPool) => {
    const pool = createPool();
    const { dataSource, jdbc, tx, add } = open({}, new server.DataSource(pool));
    dataSource.afterPropertiesSet();
    expect(dataSource.maximumPoolSize).toBe(2);
    await kill(await idOf(jdbc));
    await expect(tx({ timeout: 0.5 }, () => jdbc.query(server.sleep(604)))).rejects.toThrow("timeout");
    expect(await isRunning(server.sleep(604))).toBe(false);
    await tx("REQUIRED", () => add("a"));
    await dataSource.close();
    const promised = pool.promise?.() ?? pool;
    await promised.query("insert into pool_names (name) values ('b')");
    await promised.end();
    expect(await outside.names()).toEqual(["a", "b"]);
  });

  function fromJdbcProperties(parameters: string, password?: string) {
    const url = new URL(server.url);
    const settings = {
      driverClassName: server.dialect === "mysql" ? "com.mysql.cj.jdbc.Driver" : "org.postgresql.Driver",
      url: `jdbc:${server.dialect}://${url.host}${url.pathname}?${parameters}`,
      username: decodeURIComponent(url.username),
      password: password ?? decodeURIComponent(url.password),
    };
    return open(settings, new sql.DriverManagerDataSource());
  }

  test("DriverManagerDataSource takes the usual jdbc.properties", async () => {
    if (server.dialect === "postgresql") {
      const { jdbc } = fromJdbcProperties("currentSchema=shop, public&ApplicationName=till&sslmode=disable");
      expect(await jdbc.queryForObject("show search_path")).toBe("shop, public");
      expect(await jdbc.queryForObject("show application_name")).toBe("till");
    } else {
      const { jdbc } = fromJdbcProperties(
        "useUnicode=true&characterEncoding=UTF-8&useSSL=false&serverTimezone=GMT%2B8&allowMultiQueries=true",
      );
      const midnight = await jdbc.queryForObject<Date>("select timestamp '2020-01-02 08:00:00'");
      expect(midnight.toISOString()).toBe("2020-01-02T00:00:00.000Z");
      await jdbc.execute("insert into pool_names (name) values ('😀'); insert into pool_names (name) values ('b')");
      expect(await outside.names()).toEqual(expect.arrayContaining(["😀", "b"]));
    }
  });

  test("a wrong password is refused without being shown", async () => {
    const { dataSource, add } = fromJdbcProperties("", "hunter2");
    const error = await failureOf(add("a"));
    expect(error).toBeInstanceOf(sql.CannotGetJdbcConnectionException);
    expect(error.message).toMatch(/authentication failed|Access denied/);
    expect(inspect([error, dataSource], { depth: 10 })).not.toContain("hunter2");
  });
});
