import * as sql from "beanwire/sql";
import type { Database } from "../support/databases";
import { failureOf, type Workbench } from "./workbench";

export function statementSuite({ jdbc, add, names }: Workbench, { dialect }: Database) {
  const insert = "insert into names (name, n) values (?, ?)";

  test("updates count the rows matched", async () => {
    expect(
      await jdbc.batchUpdate(insert, [
        ["a", 1],
        ["b", 2],
      ]),
    ).toEqual([1, 1]);
    expect(await jdbc.update("update names set n = ?", 1)).toBe(2);
    expect(await jdbc.update("delete from names where name = ?", "z")).toBe(0);
    expect(await jdbc.batchUpdate(insert, [])).toEqual([]);
    expect(await jdbc.batchUpdate("update names set n = 5", "delete from names where name = 'a'")).toEqual([2, 1]);
  });

  test("queries give rows, mapped rows and single values", async () => {
    await jdbc.execute(insert, "a", 1);
    await jdbc.execute(insert, "b", null);
    const all = "select name, n from names where name >= ? order by name";
    expect(await jdbc.queryForList(all, "a")).toEqual([
      { name: "a", n: 1 },
      { name: "b", n: null },
    ]);
    expect(await jdbc.query(`${all} limit ?`, "a", 1)).toEqual([{ name: "a", n: 1 }]);
    expect(await jdbc.query(all, (row, index) => `${index}${row.name}`, "a")).toEqual(["0a", "1b"]);
    expect(await jdbc.query(all, { mapRow: (row) => row.name }, "b")).toEqual(["b"]);
    expect(await jdbc.query(all, "z")).toEqual([]);
    expect(await jdbc.queryForList("select n from names order by name", String)).toEqual(["1", null]);
    expect(await jdbc.queryForObject(all, "b")).toEqual({ name: "b", n: null });
    expect(await jdbc.queryForObject("select count(*) from names")).toBe(2);
    expect(await jdbc.queryForObject("select sum(n) from names", Number)).toBe(1);
    expect(await jdbc.queryForObject("select count(*) > 5 from names", Boolean)).toBe(false);
    expect(await jdbc.queryForObject("select count(*) from names", BigInt)).toBe(2n);
    await expect(jdbc.queryForObject(all, "z")).rejects.toThrow(sql.EmptyResultDataAccessException);
    await expect(jdbc.queryForObject(all, "a")).rejects.toThrow("Expected 1 row, but the query gave 2.");
    await expect(jdbc.queryForList(all, Number, "a")).rejects.toThrow("Expected 1 column, but the query gave 2.");
    await expect(jdbc.queryForList("select name from names", Number)).rejects.toThrow("does not fit a Number");
  });

  test("Spring's other spellings of a query work, and a wrong one says what is right", async () => {
    await jdbc.execute(insert, "2024-02-29", 1);
    await jdbc.execute(insert, "2023-02-29", 2);
    const byNumber = "select name from names where n = ?";
    expect(await jdbc.query(byNumber, [1], (row) => row.name)).toEqual(["2024-02-29"]);
    expect(await jdbc.queryForList(byNumber, [1], String)).toEqual(["2024-02-29"]);
    expect(await jdbc.queryForMap(byNumber, 1)).toEqual({ name: "2024-02-29" });
    expect((await jdbc.queryForObject(byNumber, Date, 1))?.toISOString()).toBe("2024-02-29T00:00:00.000Z");
    const stamp = "select timestamp '2024-02-29 10:00:00'";
    const asGiven = await jdbc.queryForObject<Date>(stamp);
    expect((await jdbc.queryForObject(stamp, Date))?.getTime()).toBe(asGiven.getTime());
    await expect(jdbc.queryForObject(byNumber, Date, 2)).rejects.toThrow("does not fit a Date");
    await expect(jdbc.queryForMap(byNumber, 3)).rejects.toThrow(sql.EmptyResultDataAccessException);
    await expect(jdbc.query(byNumber, 1, (row) => row)).rejects.toThrow("query(sql, mapper, ...args)");
    for (const type of [class User {}, Object, Map]) {
      await expect(jdbc.queryForObject(byNumber, type, 1)).rejects.toThrow(`cannot be converted to ${type.name}`);
    }
  });

  test("a 64-bit integer keeps every digit", async () => {
    await jdbc.execute("create table if not exists wide (n bigint)");
    await jdbc.execute("delete from wide");
    await jdbc.update("insert into wide values (?)", 9007199254740993n);
    expect(String(await jdbc.queryForObject<bigint>("select n from wide").then((n) => n - 1n))).toBe(
      "9007199254740992",
    );
    await expect(jdbc.queryForObject("select n from wide", Number)).rejects.toThrow("does not fit a Number");
  });

  test("adding a whole number does not round a decimal", async () => {
    await jdbc.execute("drop table if exists money");
    await jdbc.execute("create table money (amount decimal(30, 2))");
    await jdbc.update("insert into money values (?)", "12345678901234567.25");
    await jdbc.batchUpdate("update money set amount = amount + ?", [[1], [-3n], [10n ** 20n]]);
    expect(await jdbc.queryForObject("select amount from money")).toBe("100012345678901234565.25");
  });

  test("bytes come back as a Buffer", async () => {
    await jdbc.execute("drop table if exists bytes");
    await jdbc.execute(`create table bytes (content ${dialect === "mysql" ? "blob" : "bytea"})`);
    await jdbc.update("insert into bytes values (?)", Buffer.from([0, 255]));
    expect((await jdbc.queryForObject<Buffer>("select content from bytes")).toString("hex")).toBe("00ff");
  });

  test.each(["'); drop table names; --", "\\' ? $1 \\", "żółć 漢字 😀", ""])("%j stays text", async (text) => {
    await add(text);
    expect(await names()).toEqual([text]);
  });

  test("a question mark in a string or a comment is no parameter", async () => {
    await add("a");
    const query = "select 'it''s ?' as \"b?\" /* ? */ from names -- ?\n where name = ?";
    expect(await jdbc.query(query, "a")).toEqual([{ "b?": "it's ?" }]);
  });

  if (dialect === "postgresql") {
    test("PostgreSQL's own quoting and operators", async () => {
      const query = "select $x$ ? $$ $x$ || E'\\'?'\n'\\'?' || ? /* /* ? */ ? */ as a, '{\"k\":1}'::jsonb ?? ? as b";
      expect(await jdbc.queryForObject(query, "!", "k")).toEqual({ a: " ? $$ '?'?!", b: true });
      expect(await jdbc.queryForObject("select $1::int + $1", 2)).toBe(4);
      await jdbc.execute("insert into names values ('a'); insert into names values ('b')");
      expect(await names()).toEqual(["a", "b"]);
    });
  } else {
    test("statements are prepared on the server, and a procedure gives its rows", async () => {
      const status = "show global status like 'Com_stmt_execute'";
      const executed = () => jdbc.queryForObject(status, (row) => Number(row.Value));
      const before = await executed();
      await add("a");
      expect(await executed()).toBeGreaterThanOrEqual(before + 2);
      await jdbc.execute("drop procedure if exists all_names");
      await jdbc.execute("create procedure all_names() select name from names");
      expect(await jdbc.query("call all_names()")).toEqual([{ name: "a" }]);
    });
  }

  test.each([
    ["too few arguments", ["a"], 'has 2 "?" parameter(s), but was given 1'],
    ["too many arguments", ["a", 1, 2], 'has 2 "?" parameter(s), but was given 3'],
    ["undefined", ["a", undefined], "Argument 2 of the statement is undefined"],
    ["a promise", [Promise.resolve("a"), 1], "Argument 1 of the statement is a promise"],
  ])("refuses %s", async (_, args, message) => {
    const error = await failureOf(jdbc.update(insert, ...args));
    expect(error).toBeInstanceOf(sql.InvalidDataAccessApiUsageException);
    expect(error.message).toContain(message);
    expect(await names()).toEqual([]);
  });

  test.each([
    ["insert into names (name) values ('a')", sql.DuplicateKeyException],
    ["insert into names (name) values (null)", sql.DataIntegrityViolationException],
    ["insert into names (n) values (1)", sql.DataIntegrityViolationException],
    ["update names set n = 'x'", sql.DataIntegrityViolationException],
    ["selec 1", sql.BadSqlGrammarException],
    ["select * from nowhere", sql.BadSqlGrammarException],
    ["select 1; delete from names", sql.BadSqlGrammarException],
  ])("translates the failure of: %s", async (statement, type) => {
    await add("a");
    const error = await failureOf(jdbc.update(statement));
    expect(error.name).toBe(type.name);
    expect(error.sqlState).toMatch(/^\w{5}$/);
    expect(error.cause.message).toBe(error.message);
  });

  test("a transaction opened by hand never reaches the next borrower", async () => {
    await expect(jdbc.execute("begin")).rejects.toThrow("left a transaction open");
    await add("a");
    await jdbc.execute("rollback");
    expect(await names()).toEqual(["a"]);
  });
}
