import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import * as sql from "beanwire/sql";

const PG = "jdbc:postgresql://127.0.0.1/shop";
const bean = (instance: { afterPropertiesSet(): void }, properties: object = {}) => Object.assign(instance, properties);
const template = (properties: object) =>
  bean(new sql.TransactionTemplate(new sql.DataSourceTransactionManager()), properties);

test.each([
  ['JdbcTemplate needs its "dataSource" property', bean(new sql.JdbcTemplate())],
  ['DataSourceTransactionManager needs its "dataSource"', bean(new sql.DataSourceTransactionManager())],
  ['TransactionTemplate needs its "transactionManager"', bean(new sql.TransactionTemplate())],
  ['Did you mean "PROPAGATION_NESTED"?', template({ propagationBehaviorName: "PROPAGATION_NESTD" })],
  ["Use one of ISOLATION_DEFAULT", template({ isolationLevelName: "strict" })],
  ["timeout must be from 0", template({ timeout: -2 })],
  ["rollbackFor must be an array", template({ rollbackFor: "Error" })],
  ['PgDataSource needs its "url" property', bean(new sql.PgDataSource())],
  ["MysqlDataSource was given a URL for postgresql", bean(new sql.MysqlDataSource(PG))],
  ["does not agree with the URL", bean(new sql.DriverManagerDataSource(PG), { driverClassName: "org.h2.Driver" })],
  ["maximumPoolSize must be a whole number", bean(new sql.PgDataSource(PG), { maximumPoolSize: 0 })],
  ["connectionTimeout must be a whole number", bean(new sql.PGliteDataSource(), { connectionTimeout: 1e12 })],
  ["must be a Pool of pg", bean(new sql.PgDataSource(), { pool: {} })],
  ["must come from mysql2's createPool", bean(new sql.MysqlDataSource(), { pool: {} })],
  ["wraps a pool takes no url", bean(new sql.PgDataSource(PG), { pool: new (require("pg").Pool)() })],
])("at start-up: %s", (message, instance) => {
  expect(() => instance.afterPropertiesSet()).toThrow(message);
});

test("TransactionTemplate takes the values of Spring's constants", async () => {
  const execute = jest.fn();
  const transactions = new sql.TransactionTemplate({ execute }, { timeout: 5 });
  transactions.setPropagationBehavior(3);
  transactions.setIsolationLevel(8);
  await transactions.execute(() => {});
  expect(execute.mock.calls[0][0]).toMatchObject({
    propagation: "REQUIRES_NEW",
    isolation: "SERIALIZABLE",
    timeout: 5,
  });
  expect(() => transactions.setPropagationBehavior(7)).toThrow("from 0 to 6");
  expect(() => transactions.setIsolationLevel(3)).toThrow("-1, 1, 2, 4 or 8");
});

test.each(["postgresql", "mysql"])(
  "%s: starting connects to nothing, and a silent server times out",
  async (dialect) => {
    let connections = 0;
    const silent = createServer((socket) => (connections++, socket.on("error", () => {}).resume()));
    await once(silent.listen(0, "127.0.0.1"), "listening");
    const dataSource = new sql.DriverManagerDataSource(
      `jdbc:${dialect}://127.0.0.1:${(silent.address() as AddressInfo).port}/shop`,
    );
    dataSource.connectionTimeout = 200;
    expect(dataSource.afterPropertiesSet()).toBeUndefined();
    await new Promise((resolve) => setTimeout(resolve, 50));
    expect(connections).toBe(0);
    await expect(dataSource.getConnection()).rejects.toThrow(sql.CannotGetJdbcConnectionException);
    await dataSource.close();
    // This returns only once the half-open connection has been dropped.
    await once(silent.close(), "close");
  },
);
