import * as sql from "beanwire/sql";
import type { Database } from "../support/databases";
import { Boom, failureOf, sleep, type Workbench } from "./workbench";

export function transactionSuite({ jdbc, manager, tx, add, names }: Workbench, { dialect }: Database) {
  const addThenThrow = (name: string, error: unknown) => () => add(name).then(() => Promise.reject(error));

  test.each([undefined, null, "text", { plain: true }])("rolls back when %j is thrown", async (thrown) => {
    await expect(tx("REQUIRED", addThenThrow("a", thrown))).rejects.toBe(thrown);
    expect(await names()).toEqual([]);
  });

  test("commits under a no-rollback rule, and still throws", async () => {
    const error = new Boom();
    await expect(tx({ noRollbackFor: [Boom] }, addThenThrow("own", error))).rejects.toBe(error);
    await tx("REQUIRED", () => failureOf(tx({ noRollbackFor: ["Boom"] }, addThenThrow("joined", error))));
    await failureOf(tx({ noRollbackFor: [Error], rollbackFor: [Boom] }, addThenThrow("nearer", error)));
    expect(await names()).toEqual(["joined", "own"]);
  });

  test("setRollbackOnly is quiet for the owner and loud from a scope that joined", async () => {
    const giveUp = (name: string) => async () => {
      await add(name);
      sql.currentTransactionStatus().setRollbackOnly();
      return name;
    };
    expect(await tx("REQUIRED", giveUp("own"))).toBe("own");
    const joined = tx("REQUIRED", async (status) => {
      await tx("REQUIRED", giveUp("joined"));
      expect(status.isRollbackOnly()).toBe(true);
    });
    await expect(joined).rejects.toThrow(sql.UnexpectedRollbackException);
    await tx("REQUIRED", () => tx("NESTED", giveUp("nested")).then(() => add("kept")));
    expect(await names()).toEqual(["kept"]);
    expect(() => sql.currentTransactionStatus()).toThrow("outside a transaction");
  });

  test("an unexpected rollback names the call and carries its error", async () => {
    const cause = new Boom("no stock");
    const error = await failureOf(tx("REQUIRED", () => failureOf(tx({ name: "Shop.take" }, addThenThrow("a", cause)))));
    expect(error.message).toContain("when Shop.take failed: no stock");
    expect(error.cause).toBe(cause);
  });

  test("the status describes its scope", async () => {
    const facts = (status: sql.TransactionStatus) => [
      status.hasTransaction(),
      status.isNewTransaction(),
      status.hasSavepoint(),
    ];
    const ended = await tx("REQUIRED", async (status) => {
      expect(facts(status)).toEqual([true, true, false]);
      expect(await tx("REQUIRED", facts)).toEqual([true, false, false]);
      expect(await tx("NESTED", facts)).toEqual([true, false, true]);
      expect(await tx("NOT_SUPPORTED", facts)).toEqual([false, false, false]);
      return status;
    });
    expect(ended.isCompleted()).toBe(true);
    expect(() => ended.setRollbackOnly()).toThrow(sql.IllegalTransactionStateException);
  });

  test("TransactionTemplate passes on its properties, which do not stick to the connection", async () => {
    const template = new sql.TransactionTemplate(manager);
    template.readOnly = true;
    await expect(template.execute(() => add("a"))).rejects.toMatchObject({ sqlState: "25006" });
    await add("b");
    template.propagationBehaviorName = "PROPAGATION_MANDATORY";
    await expect(template.execute(names)).rejects.toThrow("MANDATORY, but there is no transaction");
    expect(await names()).toEqual(["b"]);
  });

  test("a timeout fails the next statement and the commit, whatever is caught", async () => {
    let late: unknown;
    const work = tx({ timeout: 0.2, noRollbackFor: [Error] }, async () => {
      await failureOf(add("a"));
      await sleep(300);
      late = await failureOf(add("b"));
    });
    await expect(work).rejects.toThrow(sql.TransactionTimedOutException);
    expect(late).toBeInstanceOf(sql.TransactionTimedOutException);
    expect(await names()).toEqual([]);
  });

  test("a statement that runs past the timeout is not committed", async () => {
    const slow = dialect === "mysql" ? "select sleep(0.5)" : "select pg_sleep(0.5)";
    const work = tx({ timeout: 0.2 }, () => add("a").then(() => jdbc.query(slow)));
    await expect(work).rejects.toThrow(sql.TransactionTimedOutException);
    expect(await names()).toEqual([]);
  });

  test("a failed statement in NESTED leaves the transaction usable", async () => {
    await tx("REQUIRED", async () => {
      await add("a");
      await expect(tx("NESTED", () => add("a"))).rejects.toThrow(sql.DuplicateKeyException);
      await add("b");
    });
    expect(await names()).toEqual(["a", "b"]);
  });

  const swallowDuplicate = () => add("a").then(() => failureOf(add("a")));

  if (dialect === "mysql") {
    test("a caught error undoes only its statement", async () => {
      await tx("REQUIRED", swallowDuplicate);
      expect(await names()).toEqual(["a"]);
    });

    test("what follows DDL is in a transaction again", async () => {
      const work = tx("REQUIRED", async () => {
        await add("committed by the DDL");
        await jdbc.execute("drop table if exists nowhere");
        await addThenThrow("b", new Boom())();
      });
      await expect(work).rejects.toThrow(Boom);
      expect(await names()).toEqual(["committed by the DDL"]);
    });
    return;
  }

  test("sets the isolation level for one transaction", async () => {
    const level = () => jdbc.queryForObject("show transaction_isolation");
    expect(await tx({ isolation: "SERIALIZABLE" }, level)).toBe("serializable");
    expect(await tx({ isolation: "REPEATABLE_READ" }, level)).toBe("repeatable read");
    expect(await tx({}, level)).toBe("read committed");
  });

  test("a COMMIT that becomes a ROLLBACK is an error", async () => {
    const error = await failureOf(tx("REQUIRED", swallowDuplicate));
    expect(error).toBeInstanceOf(sql.UnexpectedRollbackException);
    expect(error.cause).toBeInstanceOf(sql.DuplicateKeyException);
    expect(await names()).toEqual([]);
  });

  test("an error caught inside NESTED undoes the NESTED part alone", async () => {
    await tx("REQUIRED", async () => {
      const error = await failureOf(tx("NESTED", swallowDuplicate));
      expect(error.cause).toBeInstanceOf(sql.DuplicateKeyException);
      await add("b");
    });
    expect(await names()).toEqual(["b"]);
  });

  test("a commit that the database refuses throws its reason", async () => {
    await jdbc.execute("create table if not exists deferred (n int unique deferrable initially deferred)");
    const work = tx("REQUIRED", () => add("a").then(() => jdbc.update("insert into deferred values (1), (1)")));
    await expect(work).rejects.toThrow(sql.DuplicateKeyException);
    expect(await names()).toEqual([]);
  });
}
