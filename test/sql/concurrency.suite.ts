import * as sql from "beanwire/sql";
import type { Database } from "../support/databases";
import { Boom, failureOf, gate, sleep, workbench, type Workbench } from "./workbench";

export function concurrencySuite({ tx, add, names }: Workbench, { dataSource }: Database) {
  test("concurrent transactions do not mix", async () => {
    const run = (name: string, fails: boolean) =>
      tx("REQUIRED", async () => {
        await add(`${name}1`);
        await sleep(10);
        await add(`${name}2`);
        if (fails) throw new Boom();
      });
    await Promise.allSettled([run("a", true), add("alone"), run("b", false), run("c", true)]);
    expect(await names()).toEqual(["alone", "b1", "b2"]);
  });

  test("parallel statements share the transaction", async () => {
    await tx("REQUIRED", () => Promise.all(["a", "b"].map(add)));
    await expect(tx("REQUIRED", () => Promise.all(["c", "a", "d"].map(add)))).rejects.toThrow(
      sql.DuplicateKeyException,
    );
    expect(await names()).toEqual(["a", "b"]);
  });

  test("a NESTED rollback spares the NESTED scopes and statements beside it", async () => {
    const nested = (name: string, fails: boolean) =>
      tx("NESTED", async () => {
        await add(name);
        await sleep(20);
        if (fails) throw new Boom();
      });
    await tx("REQUIRED", () =>
      Promise.allSettled([nested("a", true), nested("b", false), sleep(5).then(() => add("c")), nested("d", true)]),
    );
    expect(await names()).toEqual(["b", "c"]);
  });

  test("a NESTED scope that awaits work outside it gets an error, not a deadlock", async () => {
    const impatient = workbench({ connectionTimeout: 100, getConnection: () => dataSource.getConnection() }, "names");
    const work = impatient.tx("REQUIRED", async () => {
      const inside = gate();
      const outside = inside.opened.then(() => impatient.add("a"));
      await impatient.tx("NESTED", () => (inside.open(), outside));
    });
    await expect(work).rejects.toThrow("must not await work that was started outside it");
    expect(await names()).toEqual([]);
  });

  test("the commit waits for statements and NESTED scopes that were not awaited", async () => {
    await tx("REQUIRED", () => {
      void add("a");
      void tx("REQUIRED", () => add("b"));
      void tx("NESTED", () => sleep(20).then(() => add("c")));
    });
    expect(await names()).toEqual(["a", "b", "c"]);
  });

  test("the failure of a statement that was not awaited stops the commit", async () => {
    const error = await failureOf(tx("REQUIRED", () => void ["a", "a"].map((name) => failureOf(add(name)))));
    expect(error).toBeInstanceOf(sql.UnexpectedRollbackException);
    expect(error.cause).toBeInstanceOf(sql.DuplicateKeyException);
    expect(await names()).toEqual([]);
  });

  test("half of a joined scope is never committed", async () => {
    const ended = gate();
    let straggler: Promise<unknown> | undefined;
    const work = tx("REQUIRED", () => {
      straggler = tx("REQUIRED", () => add("debit").then(() => ended.opened.then(() => add("credit"))));
    });
    await expect(work).rejects.toThrow("was not awaited, and is half done");
    ended.open();
    await expect(straggler).rejects.toThrow(sql.IllegalTransactionStateException);
    expect(await names()).toEqual([]);
  });

  test("what outlives its transaction fails, unless it detaches itself", async () => {
    const ended = gate();
    const { late } = await tx("REQUIRED", () => ({
      late: [
        () => add("query"),
        () => tx("REQUIRED", () => add("joined")),
        () => tx("NESTED", () => add("nested")),
        () => tx("REQUIRES_NEW", () => add("new")),
        () => tx("NOT_SUPPORTED", () => add("none")),
      ].map((call) => failureOf(ended.opened.then(call))),
    }));
    // By now the connection belongs to another transaction.
    await tx("REQUIRED", () =>
      add("other")
        .then(ended.open)
        .then(() => late[0]),
    );
    const outlived = expect.stringContaining("outlived the transaction");
    const messages = (await Promise.all(late)).map((error) => error?.message);
    expect(messages).toEqual([outlived, outlived, outlived, undefined, undefined]);
    expect(await names()).toEqual(["new", "none", "other"]);
  });

  test("a statement that outlives its NESTED scope does not slip into the outer one", async () => {
    const ended = gate();
    await tx("REQUIRED", async () => {
      const { late } = await tx("NESTED", () => ({ late: ended.opened.then(() => add("a")) }));
      ended.open();
      await expect(late).rejects.toThrow("outlived the NESTED scope");
    });
    expect(await names()).toEqual([]);
  });

  test("a released connection cannot be used, or released into someone else's turn", async () => {
    const connection = await dataSource.getConnection();
    connection.release();
    await tx("REQUIRED", async () => {
      await add("a");
      connection.release(true);
      await expect(connection.query("select 1")).rejects.toThrow("has been released");
    });
    expect(await names()).toEqual(["a"]);
  });
}
