import type { BeginOptions, Connection, QueryResult } from "../data-source";
import { InvalidDataAccessApiUsageException } from "../exceptions";
import { ignore, translate } from "../failures";

/** A connection as a driver lends it. Its calls fail with the driver's own errors. */
export interface DriverSession extends Pick<Connection, "inTransaction" | "query" | "begin" | "commit" | "cancel"> {
  /** Makes a harmless round trip, after which `inTransaction` is up to date. Fails if the connection is dead. */
  ping(): Promise<unknown>;
  giveBack(discard: boolean): void;
}

export interface DriverPool {
  /** Unknown for a pool without a limit. */
  readonly size: number | undefined;
  /** `onLost` hears of a connection that dies while it is borrowed. */
  borrow(onLost: (error: unknown) => void): Promise<DriverSession>;
  end(): Promise<void>;
}

/** A 64-bit integer as a number where that is exact, so that `count(*)` is the same on every database. */
export function exactInteger(text: string): number | bigint {
  return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
}

/** What every driver needs around it: our errors, no use after release, and no dead connection back in the pool. */
export class DriverConnection implements Connection {
  readonly #session: DriverSession;
  readonly #onRelease: () => void;
  #lost: Error | undefined;
  /** The means to fail each call in progress. */
  readonly #running = new Set<(error: unknown) => void>();
  #released = false;

  constructor(session: DriverSession, onRelease: () => void) {
    this.#session = session;
    this.#onRelease = onRelease;
  }

  get inTransaction(): boolean {
    return !this.#lost && !this.#released && this.#session.inTransaction;
  }

  query(sql: string, args?: readonly unknown[]): Promise<QueryResult> {
    return this.#call(() => this.#session.query(sql, args));
  }

  begin(options: BeginOptions): Promise<void> {
    return this.#call(() => this.#session.begin(options));
  }

  commit(): Promise<boolean> {
    return this.#call(() => this.#session.commit());
  }

  async cancel(): Promise<void> {
    if (this.#running.size > 0 && !this.#released) await this.#session.cancel();
  }

  markLost(error: unknown): void {
    this.#lost ??= translate(error, true);
  }

  release(discard = false): void {
    if (this.#released) return;
    this.#released = true;
    this.#session.giveBack(
      discard || this.#lost !== undefined || this.#running.size > 0 || this.#session.inTransaction,
    );
    // mysql2 never answers a call whose connection it has destroyed.
    for (const fail of this.#running) fail(this.#lost ?? translate("it was released in mid-statement", true));
    this.#onRelease();
  }

  async #call<T>(call: () => Promise<T>): Promise<T> {
    if (this.#lost) throw this.#lost;
    if (this.#released) throw new InvalidDataAccessApiUsageException("The connection has been released.");
    let fail: (error: unknown) => void = ignore;
    try {
      return await new Promise((resolve, reject) => {
        this.#running.add((fail = reject));
        this.#translated(call).then(resolve, reject);
      });
    } finally {
      this.#running.delete(fail);
    }
  }

  async #translated<T>(call: () => Promise<T>): Promise<T> {
    try {
      return await call();
    } catch (error) {
      // A server's last words come before its socket closes, and an error does not say if the transaction survived.
      const lost = this.#released || !(await this.#isAlive());
      throw translate(error, lost);
    }
  }

  async #isAlive(): Promise<boolean> {
    if (this.#lost) return false;
    try {
      await this.#session.ping();
      return true;
    } catch (error) {
      this.markLost(error);
      return false;
    }
  }
}
