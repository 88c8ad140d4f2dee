export type Row = Record<string, unknown>;

export interface QueryResult {
  readonly rows: Row[];
  /** The rows that a write matched. */
  readonly rowCount: number;
  readonly columnCount: number;
}

export interface BeginOptions {
  /** As SQL spells it, such as "READ COMMITTED". */
  readonly isolation?: string;
  readonly readOnly?: boolean;
}

/** One borrowed connection. It runs one call at a time, and fails with a DataAccessException. */
export interface Connection {
  /** Whether the database has a transaction open, as of the last call, failed or not. */
  readonly inTransaction: boolean;
  /** With `args`, one statement whose `?` parameters the driver binds. Without, text that is sent as it is. */
  query(sql: string, args?: readonly unknown[]): Promise<QueryResult>;
  begin(options: BeginOptions): Promise<void>;
  /** False if the database rolled back instead. */
  commit(): Promise<boolean>;
  /** Asks the database to end the running statement. The connection must be discarded afterwards. */
  cancel(): Promise<void>;
  /** Gives it back, failing any call in progress. One that is discarded, dead or in a transaction is not reused. */
  release(discard?: boolean): void;
}

export interface DataSource {
  /** The most connections that can be borrowed at once, if known. */
  readonly maximumPoolSize?: number;
  /** How many milliseconds to wait for a connection. */
  readonly connectionTimeout?: number;
  /** A connection of its own, outside any current transaction. */
  getConnection(): Promise<Connection>;
}

export const DEFAULT_CONNECTION_TIMEOUT = 30_000;
