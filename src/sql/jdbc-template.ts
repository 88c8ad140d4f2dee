import type { DataSource, QueryResult, Row } from "./data-source";
import {
  EmptyResultDataAccessException,
  IncorrectResultSizeDataAccessException,
  InvalidDataAccessApiUsageException,
} from "./exceptions";
import { required } from "./failures";
import { checkMapping, isMapping, mapRows, type ColumnType, type ColumnValue, type RowMapper } from "./row-mapping";
import { Scope } from "./transactions/scope";
import type { Statement } from "./transactions/unit-of-work";

/** Drivers disagree on these: one stores NULL or "{}" where another throws. */
function unbindable(value: unknown): string | undefined {
  if (value === undefined) return "undefined. Pass null for SQL's NULL";
  if (isMapping(value)) return "a function or a mapper. A mapper or type goes first, as in query(sql, mapper, ...args)";
  if (typeof value === "symbol") return "a symbol";
  if (typeof (value as Partial<PromiseLike<unknown>> | null)?.then === "function") return "a promise. Await it first";
  return undefined;
}

function checkStatement({ sql, args = [] }: Statement): void {
  if (typeof sql !== "string" || sql.trim() === "") {
    throw new InvalidDataAccessApiUsageException("The SQL must be a string that is not empty.");
  }
  for (const [index, value] of args.entries()) {
    const fault = unbindable(value);
    if (fault) throw new InvalidDataAccessApiUsageException(`Argument ${index + 1} of the statement is ${fault}.`);
  }
}

function onlyRow({ rows }: QueryResult): Row {
  const message = `Expected 1 row, but the query gave ${rows.length}.`;
  if (!rows[0]) throw new EmptyResultDataAccessException(message);
  if (rows.length > 1) throw new IncorrectResultSizeDataAccessException(message);
  return rows[0];
}

/** Runs SQL with `?` parameters: in the caller's transaction if there is one, otherwise committing each statement. */
export class JdbcTemplate {
  dataSource?: DataSource;

  constructor(dataSource?: DataSource) {
    this.dataSource = dataSource;
  }

  afterPropertiesSet(): void {
    this.#requiredDataSource();
  }

  /** Without arguments the text is sent as it is, which suits DDL and scripts. */
  async execute(sql: string, ...args: unknown[]): Promise<void> {
    await this.#send([{ sql, args: args.length > 0 ? args : undefined }]);
  }

  /** Returns the number of rows matched. */
  async update(sql: string, ...args: unknown[]): Promise<number> {
    return (await this.#sendOne(sql, args)).rowCount;
  }

  /** Runs one statement for each list of arguments, or several statements. Returns the rows matched by each. */
  batchUpdate(sql: string, batchArgs: readonly (readonly unknown[])[]): Promise<number[]>;
  batchUpdate(...sql: string[]): Promise<number[]>;
  async batchUpdate(...given: unknown[]): Promise<number[]> {
    const [sql, batch] = given;
    const isBatch = given.length === 2 && Array.isArray(batch);
    if (isBatch && ![...(batch as unknown[])].every(Array.isArray)) {
      throw new InvalidDataAccessApiUsageException("batchUpdate() needs an array of arguments for each row.");
    }
    const statements = isBatch
      ? (batch as unknown[][]).map((args) => ({ sql: sql as string, args: [...args] }))
      : given.map((each) => ({ sql: each as string, args: [] }));
    return (await this.#send(statements)).map((result) => result.rowCount);
  }

  query<T>(sql: string, rowMapper: RowMapper<T>, ...args: unknown[]): Promise<T[]>;
  query<T>(sql: string, args: readonly unknown[], rowMapper: RowMapper<T>): Promise<T[]>;
  query<T = Row>(sql: string, ...args: unknown[]): Promise<T[]>;
  async query(sql: string, ...rest: unknown[]): Promise<unknown[]> {
    const { result, mapping } = await this.#select(sql, rest);
    return mapRows(result, mapping);
  }

  /** The rows as objects, or with a type the values of the only column. */
  queryForList<T extends ColumnType>(sql: string, type: T, ...args: unknown[]): Promise<ColumnValue<T>[]>;
  queryForList<T extends ColumnType>(sql: string, args: readonly unknown[], type: T): Promise<ColumnValue<T>[]>;
  queryForList<T = Row>(sql: string, ...args: unknown[]): Promise<T[]>;
  queryForList(sql: string, ...rest: unknown[]): Promise<unknown[]> {
    return this.query(sql, ...rest);
  }

  /** The only row. With no type or mapper, that is its value if it has one column, and otherwise an object. */
  queryForObject<T extends ColumnType>(sql: string, type: T, ...args: unknown[]): Promise<ColumnValue<T>>;
  queryForObject<T extends ColumnType>(sql: string, args: readonly unknown[], type: T): Promise<ColumnValue<T>>;
  queryForObject<T>(sql: string, rowMapper: RowMapper<T>, ...args: unknown[]): Promise<T>;
  queryForObject<T>(sql: string, args: readonly unknown[], rowMapper: RowMapper<T>): Promise<T>;
  queryForObject<T = unknown>(sql: string, ...args: unknown[]): Promise<T>;
  async queryForObject(sql: string, ...rest: unknown[]): Promise<unknown> {
    const { result, mapping } = await this.#select(sql, rest);
    const row = onlyRow(result);
    return !mapping && result.columnCount === 1 ? Object.values(row)[0] : mapRows(result, mapping)[0];
  }

  /** The only row, as an object. */
  async queryForMap<T = Row>(sql: string, ...args: unknown[]): Promise<T> {
    return onlyRow(await this.#sendOne(sql, args)) as T;
  }

  async #select(sql: string, rest: unknown[]): Promise<{ result: QueryResult; mapping?: RowMapper<unknown> }> {
    // Spring's older order. No statement can take a mapper as its argument, so it means nothing else.
    const isArrayFirst = rest.length === 2 && Array.isArray(rest[0]) && isMapping(rest[1]);
    const [first, ...others] = isArrayFirst ? [rest[1], ...(rest[0] as unknown[])] : rest;
    if (!isMapping(first)) return { result: await this.#sendOne(sql, rest) };
    checkMapping(first);
    return { result: await this.#sendOne(sql, others), mapping: first as RowMapper<unknown> };
  }

  async #sendOne(sql: string, args: unknown[]): Promise<QueryResult> {
    const [result] = await this.#send([{ sql, args }]);
    return result as QueryResult;
  }

  #send(statements: readonly Statement[]): Promise<QueryResult[]> {
    statements.forEach(checkStatement);
    return Scope.send(this.#requiredDataSource(), statements);
  }

  #requiredDataSource(): DataSource {
    return required(this.dataSource, "JdbcTemplate", "dataSource");
  }
}
