import type { BeginOptions, Connection, QueryResult } from "../data-source";
import {
  DataAccessException,
  DataAccessResourceFailureException,
  TransactionSystemException,
  TransactionTimedOutException,
  UnexpectedRollbackException,
} from "../exceptions";
import { ignore, messageOf } from "../failures";
import { settlesWithin } from "../waiting";

// A cancel request that overtakes its statement is ignored, so it is repeated.
const CANCEL_ATTEMPTS = 5;
const CANCEL_PATIENCE = 500;
const ROLLBACK_PATIENCE = 10_000;

export function unexpectedRollback(reason: string, cause?: unknown): Error {
  const message = `The transaction was rolled back because ${reason}`;
  if (cause === undefined) return new UnexpectedRollbackException(`${message}.`);
  return new UnexpectedRollbackException(`${message}: ${messageOf(cause)}`, { cause });
}

/** One database transaction, and the connection that it holds until it ends. Callers send one statement at a time. */
export class Transaction {
  readonly #connection: Connection;
  readonly #options: BeginOptions;
  readonly #timeout: number;
  readonly #deadline: number;
  readonly #timer: NodeJS.Timeout | undefined;
  #running: Promise<unknown> | undefined;
  #lastActive = performance.now();
  #savepoints = 0;
  /** The first error since a statement last succeeded: what PostgreSQL aborted the transaction for. */
  #firstError: unknown;
  /** Why it ended before its time. */
  #failure: Error | undefined;
  #ending: Promise<unknown> | undefined;

  /** `timeout` is in seconds, or -1. */
  constructor(connection: Connection, options: BeginOptions, timeout: number) {
    this.#connection = connection;
    this.#options = options;
    this.#timeout = timeout;
    this.#deadline = timeout < 0 ? Infinity : performance.now() + timeout * 1000;
    if (timeout >= 0) this.#timer = setTimeout(() => this.#timeOut(), timeout * 1000);
  }

  get holdsConnection(): boolean {
    return this.#ending === undefined;
  }

  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  get idleMilliseconds(): number {
    return this.#running ? 0 : performance.now() - this.#lastActive;
  }

  async query(sql: string, args?: readonly unknown[]): Promise<QueryResult> {
    this.#checkUsable();
    try {
      const result = await this.#watch(this.#send(sql, args));
      this.#firstError = undefined;
      this.#checkUsable();
      return result;
    } catch (error) {
      if (this.#failure) throw this.#failure;
      this.#firstError ??= error;
      // MySQL answers a deadlock by rolling back, after which each statement would commit by itself.
      if (!this.#connection.inTransaction)
        this.abort(unexpectedRollback("the database ended it after an error", error));
      throw error;
    }
  }

  async createSavepoint(): Promise<string> {
    const name = `beanwire_${++this.#savepoints}`;
    await this.query(`SAVEPOINT ${name}`);
    return name;
  }

  async releaseSavepoint(name: string): Promise<void> {
    const earlierError = this.#firstError;
    try {
      await this.query(`RELEASE SAVEPOINT ${name}`);
    } catch (error) {
      throw this.#failure ?? unexpectedRollback("a statement in its NESTED scope failed", earlierError ?? error);
    }
  }

  async rollbackToSavepoint(name: string): Promise<void> {
    try {
      await this.query(`ROLLBACK TO SAVEPOINT ${name}`);
      await this.query(`RELEASE SAVEPOINT ${name}`);
    } catch (error) {
      this.abort(unexpectedRollback("a NESTED scope could not be undone", error));
    }
  }

  async commit(): Promise<void> {
    if (!this.#connection.inTransaction) this.abort(unexpectedRollback("its connection was lost"));
    this.#checkUsable();
    clearTimeout(this.#timer);
    const committing = this.#connection.commit();
    this.#ending = committing.catch(ignore).then(() => this.#connection.release());
    await this.#ending;
    const committed = await committing.catch((cause: unknown) => {
      // A refusal, such as a deferred constraint's, is a plain failure: nothing was committed.
      if (cause instanceof DataAccessException && !(cause instanceof DataAccessResourceFailureException)) throw cause;
      const message = `The commit failed, and whether it took effect is unknown. ${messageOf(cause)}`;
      throw new TransactionSystemException(message, { cause });
    });
    if (!committed) throw unexpectedRollback("one of its statements failed", this.#firstError);
  }

  /** Never fails: a connection that cannot roll back is discarded, which undoes the transaction just as well. */
  async rollback(): Promise<void> {
    clearTimeout(this.#timer);
    await (this.#ending ??= this.#undo());
  }

  /** Rolls back now, whatever the application is doing. Its statements, and its commit, then fail with `reason`. */
  abort(reason: Error): void {
    if (this.#ending) return;
    this.#failure = reason;
    void this.rollback();
  }

  #timeOut(): void {
    this.abort(new TransactionTimedOutException(`The transaction ran past its timeout of ${this.#timeout} s.`));
  }

  #checkUsable(): void {
    // The timer cannot fire while PGlite, or the application, keeps the thread busy.
    if (performance.now() >= this.#deadline) this.#timeOut();
    if (this.#failure) throw this.#failure;
  }

  async #send(sql: string, args: readonly unknown[] | undefined): Promise<QueryResult> {
    const result = await this.#connection.query(sql, args);
    // MySQL commits at DDL. As under JDBC, what follows is in a transaction again.
    if (!this.#connection.inTransaction && !this.#ending) await this.#connection.begin(this.#options);
    return result;
  }

  async #watch(statement: Promise<QueryResult>): Promise<QueryResult> {
    this.#running = statement;
    try {
      return await statement;
    } finally {
      this.#running = undefined;
      this.#lastActive = performance.now();
    }
  }

  async #undo(): Promise<void> {
    let clean = false;
    if (this.#running) {
      await this.#cancel(this.#running);
    } else {
      const rollingBack = this.#connection.query("ROLLBACK").then(() => (clean = true));
      await settlesWithin(ROLLBACK_PATIENCE, rollingBack);
    }
    this.#connection.release(!clean);
  }

  async #cancel(statement: Promise<unknown>): Promise<void> {
    for (let attempt = 0; attempt < CANCEL_ATTEMPTS; attempt++) {
      if (await settlesWithin(CANCEL_PATIENCE, Promise.allSettled([this.#connection.cancel(), statement]))) return;
    }
  }
}
