import type { QueryResult } from "../data-source";
import { IllegalTransactionStateException } from "../exceptions";
import { settlesWithin, Turns } from "../waiting";
import { unexpectedRollback, type Transaction } from "./transaction";

export interface Statement {
  readonly sql: string;
  readonly args?: readonly unknown[];
}

export async function runInOrder(
  target: Pick<Transaction, "query">,
  statements: readonly Statement[],
): Promise<QueryResult[]> {
  const results: QueryResult[] = [];
  for (const { sql, args } of statements) results.push(await target.query(sql, args));
  return results;
}

/**
 * What is kept or undone as one: a whole transaction, or its part since a savepoint.
 *
 * Statements take turns on the connection. Savepoints form a stack, so a NESTED unit takes one long turn of its
 * parent's: otherwise its rollback would also undo whatever ran beside it.
 */
export class UnitOfWork {
  /** Joined scopes that have sent a statement and have not ended. */
  readonly unfinished = new Set<object>();
  readonly #turns = new Turns();
  #nestedUnits = 0;
  #open = true;
  #doom: Error | undefined;

  /** `patience` is how many milliseconds to wait behind a NESTED unit that leaves the connection idle. */
  constructor(
    readonly transaction: Transaction,
    private readonly patience: number,
    private readonly parent?: UnitOfWork,
  ) {}

  get isRollbackOnly(): boolean {
    return this.#doom !== undefined || (this.parent?.isRollbackOnly ?? this.transaction.hasFailed);
  }

  markRollbackOnly(reason: string, cause?: unknown): void {
    this.#doom ??= unexpectedRollback(reason, cause);
  }

  /** Comes before `run` and `nest`. */
  checkOpen(): void {
    if (this.#open) return;
    throw new IllegalTransactionStateException(
      `This call outlived the ${this.parent ? "NESTED scope" : "transaction"} that started it. ` +
        "Await it there, or detach it with propagation REQUIRES_NEW or NOT_SUPPORTED.",
    );
  }

  async run(statements: readonly Statement[]): Promise<QueryResult[]> {
    try {
      return await this.#inTurn(() => runInOrder(this.transaction, statements));
    } catch (error) {
      if (!this.#open) this.markRollbackOnly("a statement that was not awaited failed", error);
      throw error;
    }
  }

  /** Runs `work` with a unit of its own, which has the connection to itself until `work` ends. */
  nest<T>(work: (unit: UnitOfWork, savepoint: string) => Promise<T>): Promise<T> {
    const nested = this.#inTurn(async () => {
      const savepoint = await this.transaction.createSavepoint();
      return work(new UnitOfWork(this.transaction, this.patience, this), savepoint);
    });
    this.#nestedUnits++;
    return nested.finally(() => this.#nestedUnits--);
  }

  /** Refuses new work and waits for what was already sent. Returns the reason why the unit cannot be kept, if any. */
  async close(): Promise<Error | undefined> {
    this.#open = false;
    try {
      await this.#inTurn(() => Promise.resolve());
    } catch (error) {
      this.transaction.abort(error as Error);
    }
    // A joined scope that was waiting only for its last statement ends within this turn of the event loop.
    if (this.unfinished.size > 0) await new Promise((resolve) => setImmediate(resolve));
    if (this.unfinished.size > 0) this.markRollbackOnly("a scope that joined it was not awaited, and is half done");
    return this.#doom;
  }

  async #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const { ready, leave } = this.#turns.join();
    try {
      await (this.#nestedUnits > 0 ? this.#waitBehindNested(ready) : ready);
      return await work();
    } finally {
      leave();
    }
  }

  async #waitBehindNested(ready: Promise<void>): Promise<void> {
    while (!(await settlesWithin(this.patience, ready))) {
      if (this.transaction.idleMilliseconds < this.patience) continue;
      throw new IllegalTransactionStateException(
        `A NESTED scope has held the transaction's connection for ${this.patience} ms without using it, while other ` +
          "work of the transaction waited. A NESTED scope must not await work that was started outside it.",
      );
    }
  }
}
