import { BeansException } from "../errors/exceptions";
import { DEFAULT_CONNECTION_TIMEOUT, type Connection, type DataSource } from "./data-source";
import { DriverConnection, type DriverPool } from "./drivers/driver-connection";
import { CannotGetJdbcConnectionException } from "./exceptions";
import { ignore, invalidSetting, LONGEST_DELAY, messageOf } from "./failures";
import { settlesWithin } from "./waiting";

export function checkPositive(name: string, value: number): void {
  if (!Number.isInteger(value) || value < 1 || value > LONGEST_DELAY) {
    throw invalidSetting(`${name} must be a whole number from 1 to ${LONGEST_DELAY}, not ${JSON.stringify(value)}.`);
  }
}

function cannotConnect(cause: unknown): Error {
  if (cause instanceof CannotGetJdbcConnectionException) return cause;
  const reason = cause instanceof BeansException ? cause.problem.message : messageOf(cause);
  return new CannotGetJdbcConnectionException(`Could not get a database connection: ${reason}`, { cause });
}

/** Lends the connections of a driver's pool, which is opened when the first is asked for. */
export abstract class PooledDataSource implements DataSource {
  /** How many milliseconds to wait for a connection. */
  connectionTimeout: number = DEFAULT_CONNECTION_TIMEOUT;
  #pool: Promise<DriverPool> | undefined;
  #closing: Promise<void> | undefined;
  #waiting = 0;
  readonly #borrowed = new Set<DriverConnection>();
  #onIdle = ignore;

  /**
   * Checks the settings, and returns the means to open the pool.
   * @internal
   */
  protected abstract configure(): () => DriverPool | Promise<DriverPool>;

  afterPropertiesSet(): void {
    this.#opener();
  }

  async getConnection(): Promise<Connection> {
    if (this.#closing) throw new CannotGetJdbcConnectionException("The data source has been closed.");
    this.#waiting++;
    try {
      return await this.#borrow(await (this.#pool ??= this.#open()));
    } catch (error) {
      throw cannotConnect(error);
    } finally {
      this.#waiting--;
      this.#noteIfIdle();
    }
  }

  /** Refuses new work, gives the work in hand `connectionTimeout` to finish, and closes the connections. */
  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  destroy(): Promise<void> {
    return this.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #opener(): () => DriverPool | Promise<DriverPool> {
    checkPositive("connectionTimeout", this.connectionTimeout);
    return this.configure();
  }

  #open(): Promise<DriverPool> {
    const opening = Promise.resolve(this.#opener()());
    // A pool that failed to open is tried again by the next caller.
    opening.catch(() => (this.#pool = undefined));
    return opening;
  }

  async #borrow(pool: DriverPool): Promise<Connection> {
    let connection: DriverConnection | undefined = undefined;
    const borrowing = pool.borrow((error) => connection?.markLost(error));
    if (!(await settlesWithin(this.connectionTimeout, borrowing))) {
      // Neither driver can take a caller out of its queue.
      borrowing.then((late) => late.giveBack(false), ignore);
      throw this.#timedOut(pool.size);
    }
    const lent: DriverConnection = new DriverConnection(await borrowing, () => {
      this.#borrowed.delete(lent);
      this.#noteIfIdle();
    });
    this.#borrowed.add(lent);
    return (connection = lent);
  }

  #timedOut(size: number | undefined): Error {
    const inUse = this.#borrowed.size;
    const cause =
      inUse === size
        ? `the pool is exhausted, with ${inUse} of ${size} in use and ${this.#waiting - 1} more caller(s) waiting. ` +
          "Look for long transactions, and for REQUIRES_NEW or NOT_SUPPORTED, which need a second connection."
        : `this data source holds ${inUse}, so the database is not answering or others have exhausted the pool.`;
    return new CannotGetJdbcConnectionException(
      `Timed out after ${this.connectionTimeout} ms waiting for a connection: ${cause}`,
    );
  }

  #noteIfIdle(): void {
    if (this.#waiting === 0 && this.#borrowed.size === 0) this.#onIdle();
  }

  async #close(): Promise<void> {
    const pool = await this.#pool?.catch(() => undefined);
    if (!pool) return;
    const idle = new Promise<void>((resolve) => (this.#onIdle = resolve));
    this.#noteIfIdle();
    await settlesWithin(this.connectionTimeout, idle);
    for (const connection of this.#borrowed) {
      connection.markLost(new Error("the data source was closed"));
      connection.cancel().catch(ignore);
      connection.release();
    }
    const ending = pool.end();
    if (await settlesWithin(this.connectionTimeout, ending)) await ending;
  }
}
