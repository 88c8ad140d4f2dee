import { JdbcTemplate } from "beanwire/sql";
import type { Database } from "../support/databases";
import { Boom, failureOf, type Workbench } from "./workbench";

const ACCOUNTS = 20;
const OPENING_BALANCE = 10_000;

const TRANSFERS = Array.from({ length: 1000 }, (_, id) => ({
  id,
  from: (id * 7) % ACCOUNTS,
  to: (id * 7 + 1 + (id % 13)) % ACCOUNTS,
  amount: 1 + (id % 97),
  throws: id % 9 === 4,
  killed: id % 11 === 5,
}));

export function transferSuite({ jdbc, tx }: Workbench, { dataSource, server }: Database) {
  const outside = server && new server.DataSource(server.url);
  afterAll(() => outside?.close());

  test("1,000 at once, with throws and killed connections, keep every balance and connection", async () => {
    await jdbc.execute("drop table if exists accounts");
    await jdbc.execute("create table accounts (id int primary key, balance int not null)");
    const expected = Array<number>(ACCOUNTS).fill(OPENING_BALANCE);
    await jdbc.batchUpdate("insert into accounts values (?, ?)", [...expected.entries()]);
    const change = ([id, amount]: number[]) =>
      jdbc.update("update accounts set balance = balance + ? where id = ?", amount, id);

    const errors = await Promise.all(
      TRANSFERS.map(({ id, from, to, amount, throws, killed }) =>
        failureOf(
          tx("REQUIRED", async () => {
            // Locking in the order of ids rules out deadlocks, so that every transfer's fate is known.
            const [first, second] = [
              [from, -amount],
              [to, amount],
            ].sort(([a], [b]) => a - b);
            await change(first);
            if (throws) throw new Boom();
            if (!killed || !server) return change(second);
            const kill = server.kill(await jdbc.queryForObject<number>(server.connectionId));
            // Some die inside a statement and some between two, and some of the callers ignore it.
            const sleeping = id % 2 ? failureOf(jdbc.query(server.sleep(60))) : undefined;
            await new JdbcTemplate(outside).execute(kill);
            await (sleeping ?? failureOf(jdbc.query(server.sleep(60))));
            return id % 3 ? change(second) : undefined;
          }),
        ),
      ),
    );

    const doomed = TRANSFERS.map(({ throws, killed }) => throws || (killed && server !== undefined));
    expect(errors.map((error) => error !== undefined)).toEqual(doomed);
    for (const { from, to, amount } of TRANSFERS.filter(({ id }) => !doomed[id])) {
      expected[from] -= amount;
      expected[to] += amount;
    }
    expect(await jdbc.queryForList("select balance from accounts order by id", Number)).toEqual(expected);
    expect(await jdbc.queryForObject("select sum(balance) from accounts", Number)).toBe(ACCOUNTS * OPENING_BALANCE);

    // The whole pool can be borrowed at once only if nothing is still out.
    const all = await Promise.all(Array.from({ length: dataSource.maximumPoolSize }, () => dataSource.getConnection()));
    for (const connection of all) {
      expect((await connection.query("select 1 as one")).rows).toEqual([{ one: 1 }]);
      expect(connection.inTransaction).toBe(false);
      connection.release();
    }
  });
}
