import { AsyncLocalStorage } from "node:async_hooks";
import type { Connection, DataSource, QueryResult } from "../data-source";
import {
  CannotGetJdbcConnectionException,
  IllegalTransactionStateException,
  InvalidDataAccessApiUsageException,
} from "../exceptions";
import type { TransactionCallback, TransactionStatus } from "./definition";
import { runInOrder, type Statement, type UnitOfWork } from "./unit-of-work";

const storage = new AsyncLocalStorage<Scope>();

type Role = "new" | "nested" | "joined" | "none";

/** One call of a transaction manager. Scopes link outwards along the async call chain, across data sources. */
export class Scope implements TransactionStatus {
  readonly #outer: Scope | undefined;
  readonly #dataSource: DataSource;
  readonly #role: Role;
  readonly #unit: UnitOfWork | undefined;
  #rollbackRequested = false;
  #completed = false;

  constructor(dataSource: DataSource, role: Role, unit?: UnitOfWork) {
    this.#dataSource = dataSource;
    this.#role = role;
    this.#unit = unit;
    let outer = storage.getStore();
    // A job that schedules its next run from inside a transaction would otherwise grow the chain for ever.
    const detached = role === "new" || role === "none";
    while (detached && outer && outer.#completed && outer.#dataSource === dataSource) outer = outer.#outer;
    this.#outer = outer;
  }

  /** The scopes of one data source around the caller, innermost first. */
  static *#around(dataSource: DataSource): Generator<Scope, undefined> {
    for (let scope = storage.getStore(); scope; scope = scope.#outer) {
      if (scope.#dataSource === dataSource) yield scope;
    }
  }

  static currentUnit(dataSource: DataSource): UnitOfWork | undefined {
    const scope = Scope.#around(dataSource).next().value;
    return scope && scope.#unit;
  }

  /** Fails at once where waiting could never end, because the caller's own transactions hold every connection. */
  static async borrowConnection(dataSource: DataSource): Promise<Connection> {
    const held = [...Scope.#around(dataSource)].filter(
      (scope) => scope.#role === "new" && !scope.#completed && scope.#unit?.transaction.holdsConnection,
    ).length;
    if (held > 0 && held >= (dataSource.maximumPoolSize ?? Infinity)) {
      throw new CannotGetJdbcConnectionException(
        `This call needs a second connection, because REQUIRES_NEW or NOT_SUPPORTED has suspended a transaction, ` +
          `but the data source has only ${held === 1 ? "one connection" : `${held} connections`}, held by this ` +
          "call's own outer transaction. Use NESTED or REQUIRED, or a data source with a larger pool.",
      );
    }
    return dataSource.getConnection();
  }

  /** Runs statements in the caller's transaction, or else on a connection borrowed for them. */
  static async send(dataSource: DataSource, statements: readonly Statement[]): Promise<QueryResult[]> {
    const unit = Scope.currentUnit(dataSource);
    if (unit) {
      unit.checkOpen();
      for (const scope of Scope.#around(dataSource)) {
        if (scope.#role === "new") break;
        if (scope.#role === "joined" && !scope.#completed) scope.#unit?.unfinished.add(scope);
      }
      return unit.run(statements);
    }
    const connection = await Scope.borrowConnection(dataSource);
    try {
      const results = await runInOrder(connection, statements);
      if (!connection.inTransaction) return results;
      throw new InvalidDataAccessApiUsageException(
        "The statement left a transaction open, which has been rolled back. Use a TransactionTemplate, not BEGIN.",
      );
    } finally {
      connection.release();
    }
  }

  get rollbackRequested(): boolean {
    return this.#rollbackRequested;
  }

  async run<T>(work: TransactionCallback<T>): Promise<T> {
    try {
      // Awaited inside, so that a lazy thenable also starts in this scope.
      return await storage.run(this, async () => await work(this));
    } finally {
      this.#completed = true;
      this.#unit?.unfinished.delete(this);
    }
  }

  setRollbackOnly(): void {
    if (this.#completed) throw new IllegalTransactionStateException("setRollbackOnly() came after its scope ended.");
    this.#rollbackRequested = true;
    if (this.#role === "joined") this.#unit?.checkOpen();
    this.#unit?.markRollbackOnly("it was marked rollback-only by a scope that joined it");
  }

  isRollbackOnly(): boolean {
    return this.#rollbackRequested || (this.#unit?.isRollbackOnly ?? false);
  }

  hasTransaction(): boolean {
    return this.#role !== "none";
  }

  isNewTransaction(): boolean {
    return this.#role === "new";
  }

  hasSavepoint(): boolean {
    return this.#role === "nested";
  }

  isCompleted(): boolean {
    return this.#completed;
  }
}

/** The status of the innermost transactional call around the caller. */
export function currentTransactionStatus(): TransactionStatus {
  const scope = storage.getStore();
  if (!scope)
    throw new IllegalTransactionStateException("currentTransactionStatus() was called outside a transaction.");
  return scope;
}
