import type { CustomTypesConfig, Pool, PoolClient, PoolConfig } from "pg";
import type { BeginOptions, QueryResult } from "../data-source";
import { ignore } from "../failures";
import { exactInteger, type DriverPool, type DriverSession } from "./driver-connection";
import { loadDriver } from "./load-driver";
import { numberPlaceholders } from "./placeholders";
import { beginStatement, lastResult, wasCommitted } from "./postgres-dialect";

const INT8 = 20;
const CANCEL_REQUEST = 80877102;
const CANCEL_TIMEOUT = 5000;

/** What pg's client has and its typings leave out, or what older releases lack. */
type Client = PoolClient & { processID?: number; secretKey?: number; getTransactionStatus?: () => string | null };

function loadPg(): typeof import("pg") {
  return loadDriver("pg", () => {
    // A bundler includes a package named like this if it is there, and lets it pass inside `try` if not.
    // eslint-disable-next-line no-useless-catch
    try {
      return require("pg") as typeof import("pg");
    } catch (error) {
      throw error;
    }
  });
}

function typesFor(client: Client): CustomTypesConfig {
  const getTypeParser = (oid: number, format?: "text" | "binary"): ((text: string) => unknown) => {
    const parse = client.getTypeParser(oid, format) as (text: string) => unknown;
    if (oid !== INT8) return parse;
    return (text) => {
      const value = parse(text);
      return typeof value === "string" ? exactInteger(value) : value;
    };
  };
  return { getTypeParser } as CustomTypesConfig;
}

class PgSession implements DriverSession {
  #begun = false;

  constructor(
    private readonly client: Client,
    private readonly onLost: (error: unknown) => void,
  ) {
    // The pool listens only to idle clients, and an error event that nobody hears ends the process.
    client.on("error", onLost);
  }

  get inTransaction(): boolean {
    const status = this.client.getTransactionStatus?.();
    return status ? status !== "I" : this.#begun;
  }

  async query(sql: string, args?: readonly unknown[]): Promise<QueryResult> {
    // Without "extended", pg would run several statements in one text whenever there are no arguments.
    const statement = args
      ? { text: numberPlaceholders(sql, args.length), values: [...args], queryMode: "extended" }
      : { text: sql };
    const result = await this.client.query({ ...statement, types: typesFor(this.client) });
    if (sql === "ROLLBACK") this.#begun = false;
    return lastResult(result);
  }

  async begin(options: BeginOptions): Promise<void> {
    await this.client.query(beginStatement(options));
    this.#begun = true;
  }

  async commit(): Promise<boolean> {
    this.#begun = false;
    return wasCommitted(await this.client.query("COMMIT"));
  }

  ping(): Promise<unknown> {
    // The empty query is allowed even in an aborted transaction.
    return this.client.query("");
  }

  /** Sends the protocol's cancel request, which needs no free connection and passes through PgBouncer. */
  cancel(): Promise<void> {
    const { connect } = require("node:net") as typeof import("node:net");
    const { host, port, processID = 0, secretKey = 0 } = this.client;
    const request = Buffer.alloc(16);
    [request.length, CANCEL_REQUEST, processID, secretKey].forEach((word, i) => request.writeInt32BE(word, i * 4));
    return new Promise((resolve, reject) => {
      const socket = host.startsWith("/") ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
      socket.setTimeout(CANCEL_TIMEOUT, () => socket.destroy());
      socket.on("error", reject).on("close", () => resolve());
      socket.resume().write(request);
    });
  }

  giveBack(discard: boolean): void {
    this.client.release(discard);
    this.client.off("error", this.onLost);
  }
}

export function wrapPgPool(existing: object): DriverPool {
  const pool = existing as Pool;
  // An idle client that dies is dropped by the pool, which then raises an error event.
  if (!pool.listeners("error").includes(ignore)) pool.on("error", ignore);
  return {
    size: pool.options.max,
    borrow: (onLost) =>
      new Promise((resolve, reject) => {
        // With a promise, the client would have no error listener until the next turn.
        pool.connect((error, client) => (client ? resolve(new PgSession(client, onLost)) : reject(error)));
      }),
    end: () => Promise.resolve(),
  };
}

/** @internal Its signature names the driver's types, which users may not have. */
export function openPgPool(config: PoolConfig, size: number, timeout: number): DriverPool {
  const { Client, Pool } = loadPg();
  // Given to the pool, this limit would also cut short the wait for a free connection.
  const { connectionTimeoutMillis = timeout, ...rest } = config;
  class TimedClient extends Client {
    constructor() {
      super({ ...rest, connectionTimeoutMillis });
    }
  }
  const pool = new Pool({ Client: TimedClient, max: size, allowExitOnIdle: true });
  return { ...wrapPgPool(pool), end: () => pool.end() };
}
