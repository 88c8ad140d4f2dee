import type { Socket } from "node:net";
import type * as mysql from "mysql2";
import type { BeginOptions, QueryResult, Row } from "../data-source";
import { ignore, wrongArgumentCount } from "../failures";
import { exactInteger, type DriverPool, type DriverSession } from "./driver-connection";
import { loadDriver } from "./load-driver";

const STATUS_IN_TRANSACTION = 1;
const BIGINT = 8;
const COUNTS_KEPT = 2000;

/** What mysql2's connection has and its typings leave out. */
type PoolConnection = mysql.PoolConnection & { readonly serverStatus: number; readonly stream: Partial<Socket> };
type Fields = mysql.FieldPacket[] | undefined;
type Callback = (error: unknown, result?: unknown, fields?: Fields | Fields[]) => void;

function loadMysql(): typeof mysql {
  return loadDriver("mysql2", () => {
    // A bundler includes a package named like this if it is there, and lets it pass inside `try` if not.
    // eslint-disable-next-line no-useless-catch
    try {
      return require("mysql2") as typeof mysql;
    } catch (error) {
      throw error;
    }
  });
}

/** mysql2 sends a number as a double and a bigint as text, and either would round a DECIMAL that it is added to. */
function bindExactly(value: unknown, { TypedParameter }: typeof mysql): unknown {
  if (typeof value !== "bigint" && !Number.isSafeInteger(value)) return value;
  const whole = BigInt(value as number | bigint);
  return BigInt.asIntN(64, whole) === whole ? TypedParameter.BIGINT(whole) : TypedParameter.NEWDECIMAL(String(whole));
}

function toResult(result: unknown, fields: Fields | Fields[]): QueryResult {
  if (!Array.isArray(result)) {
    return { rows: [], rowCount: (result as mysql.ResultSetHeader).affectedRows, columnCount: 0 };
  }
  // A procedure or a script gives a list of results: take the first with rows, else the last.
  if (!fields?.[0] || Array.isArray(fields[0])) {
    const index = result.findIndex(Array.isArray);
    return toResult(result.at(index), fields?.[index] as Fields);
  }
  const rows = result as Row[];
  for (const { name, columnType } of fields as mysql.FieldPacket[]) {
    if (columnType !== BIGINT) continue;
    for (const row of rows) {
      const value = row[name];
      if (typeof value === "string" && /^-?\d+$/.test(value)) row[name] = exactInteger(value);
    }
  }
  return { rows, rowCount: rows.length, columnCount: fields.length };
}

/** What the sessions of one pool share. */
interface Shared {
  readonly driver: typeof mysql;
  readonly ownsPool: boolean;
  readonly parameterCounts: Map<string, number>;
}

class MysqlSession implements DriverSession {
  constructor(
    private readonly connection: PoolConnection,
    private readonly onLost: (error: unknown) => void,
    private readonly shared: Shared,
  ) {
    // The pool hears only a connection's first error event, and one that nobody hears ends the process.
    if (!connection.listeners("error").includes(ignore)) connection.on("error", ignore);
    connection.on("error", onLost);
    if (shared.ownsPool) connection.stream.ref?.();
  }

  get inTransaction(): boolean {
    return (this.connection.serverStatus & STATUS_IN_TRANSACTION) !== 0;
  }

  async query(sql: string, args?: readonly unknown[]): Promise<QueryResult> {
    if (args) {
      // Given too few arguments, the server reads whatever follows in the packet as the missing ones.
      const expected = this.shared.parameterCounts.get(sql) ?? (await this.#countParameters(sql));
      if (expected !== args.length) throw wrongArgumentCount(expected, args.length);
    }
    const options = { sql, supportBigNumbers: true, rowsAsArray: false, nestTables: false, namedPlaceholders: false };
    const [result, fields] = await new Promise<[unknown, Fields | Fields[]]>((resolve, reject) => {
      const done: Callback = (error, rows, columns) => (error ? reject(error) : resolve([rows, columns]));
      if (args) this.connection.execute(options, this.#bind(args) as never[], done);
      else this.connection.query(options, done);
    });
    return toResult(result, fields);
  }

  async begin({ isolation, readOnly }: BeginOptions): Promise<void> {
    // Without SESSION this holds for the next transaction only, so there is nothing to restore.
    if (isolation) await this.query(`SET TRANSACTION ISOLATION LEVEL ${isolation}`);
    await this.query(readOnly ? "START TRANSACTION READ ONLY" : "START TRANSACTION");
  }

  async commit(): Promise<boolean> {
    await this.query("COMMIT");
    return true;
  }

  ping(): Promise<unknown> {
    return this.query("DO 0");
  }

  /** Kills the connection from a new one outside the pool, which may be full. */
  cancel(): Promise<void> {
    const { config, threadId } = this.connection;
    const Connection = this.shared.driver.Connection as unknown as new (options: object) => mysql.Connection;
    const killer = new Connection({ config }).on("error", ignore);
    return new Promise((resolve, reject) => {
      killer.query(`KILL CONNECTION ${Number(threadId)}`, (error) => {
        killer.end(ignore);
        if (error) reject(error);
        else resolve();
      });
    });
  }

  giveBack(discard: boolean): void {
    const { connection } = this;
    connection.off("error", this.onLost);
    if (discard) {
      // mysql2 only half closes the socket, which a busy or unreachable server would leave open.
      connection.destroy();
      connection.stream.destroy?.();
      return;
    }
    // An idle connection must not keep the process alive.
    if (this.shared.ownsPool) connection.stream.unref?.();
    connection.release();
  }

  #bind(args: readonly unknown[]): readonly unknown[] {
    const { driver } = this.shared;
    // A pool from another copy of mysql2 would take this copy's typed parameters for plain objects.
    const sameCopy = this.connection instanceof (driver.PoolConnection as unknown as new () => object);
    return sameCopy ? args.map((value) => bindExactly(value, driver)) : args;
  }

  #countParameters(sql: string): Promise<number> {
    return new Promise((resolve, reject) => {
      this.connection.prepare(sql, (error, statement) => {
        if (error) return reject(error);
        const { length } = (statement as unknown as { parameters: unknown[] }).parameters;
        statement.close();
        if (this.shared.parameterCounts.size >= COUNTS_KEPT) this.shared.parameterCounts.clear();
        this.shared.parameterCounts.set(sql, length);
        resolve(length);
      });
    });
  }
}

export function wrapMysqlPool(existing: object, ownsPool = false): DriverPool {
  // A pool from mysql2/promise holds the callback pool.
  const pool = ("pool" in existing ? existing.pool : existing) as mysql.Pool;
  const shared: Shared = { driver: loadMysql(), ownsPool, parameterCounts: new Map() };
  return {
    size: pool.config.connectionLimit || undefined,
    borrow: (onLost) =>
      new Promise((resolve, reject) => {
        pool.getConnection((error, connection) => {
          if (error) reject(error);
          else resolve(new MysqlSession(connection as PoolConnection, onLost, shared));
        });
      }),
    end: () => new Promise((resolve) => (ownsPool ? pool.end(() => resolve()) : resolve())),
  };
}

/** @internal Its signature names the driver's types, which users may not have. */
export function openMysqlPool(options: mysql.PoolOptions, size: number, timeout: number): DriverPool {
  return wrapMysqlPool(loadMysql().createPool({ connectTimeout: timeout, ...options, connectionLimit: size }), true);
}
