import { setTimeout as sleep } from "node:timers/promises";
import {
  DataSourceTransactionManager,
  JdbcTemplate,
  type DataSource,
  type Propagation,
  type TransactionDefinition,
  type TransactionStatus,
} from "beanwire/sql";

export { sleep };

export class Boom extends Error {}

/** A table of names, and short ways to write to it in transactions. */
export function workbench(dataSource: DataSource, table: string) {
  const jdbc = new JdbcTemplate(dataSource);
  const manager = new DataSourceTransactionManager(dataSource);
  return {
    jdbc,
    manager,
    tx: <T>(how: Propagation | TransactionDefinition, work: (status: TransactionStatus) => T | Promise<T>) =>
      manager.execute(typeof how === "string" ? { propagation: how } : how, work),
    add: (name: string) => jdbc.update(`insert into ${table} (name) values (?)`, name),
    names: () => jdbc.queryForList(`select name from ${table} order by name`, String),
    async reset() {
      await jdbc.execute(`create table if not exists ${table} (name varchar(200) primary key, n int default 0)`);
      await jdbc.execute(`delete from ${table}`);
    },
  };
}

export type Workbench = ReturnType<typeof workbench>;

/** What a promise rejects with, or undefined. */
export function failureOf(promise: Promise<unknown>): Promise<any> {
  return promise.then(
    () => undefined,
    (error) => error,
  );
}

export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}

export async function until(condition: () => Promise<boolean>) {
  for (let attempt = 0; !(await condition()); attempt++) {
    if (attempt > 1000) throw new Error(`Never came true: ${condition}`);
    await sleep(20);
  }
}
