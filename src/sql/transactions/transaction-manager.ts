import { DEFAULT_CONNECTION_TIMEOUT, type Connection, type DataSource } from "../data-source";
import {
  CannotCreateTransactionException,
  DataAccessResourceFailureException,
  IllegalTransactionStateException,
} from "../exceptions";
import { invalidSetting, messageOf, required } from "../failures";
import {
  checkDefinition,
  checkTimeout,
  type PlatformTransactionManager,
  type TransactionCallback,
  type TransactionDefinition,
} from "./definition";
import { rollsBackOn } from "./rollback-rules";
import { Scope } from "./scope";
import { Transaction } from "./transaction";
import { UnitOfWork } from "./unit-of-work";

const BEGIN_RETRIES = 3;

interface Call<T> {
  readonly dataSource: DataSource;
  readonly definition: TransactionDefinition;
  readonly work: TransactionCallback<T>;
}

interface Ending {
  keep(): Promise<void>;
  undo(): Promise<void>;
}

function nameOf({ name }: TransactionDefinition): string {
  return name ?? "this call";
}

/** Runs the scope that owns `unit`, then keeps or undoes the unit. */
async function runAndEnd<T>(call: Call<T>, scope: Scope, unit: UnitOfWork, ending: Ending): Promise<T> {
  const [outcome] = await Promise.allSettled([scope.run(call.work)]);
  const doom = await unit.close();
  try {
    const failed = outcome.status === "rejected" && rollsBackOn(outcome.reason, call.definition);
    if (failed || scope.rollbackRequested) await ending.undo();
    else if (doom) throw doom;
    else await ending.keep();
  } catch (error) {
    await ending.undo();
    throw error;
  }
  if (outcome.status === "rejected") throw outcome.reason;
  return outcome.value;
}

async function runJoined<T>({ dataSource, definition, work }: Call<T>, unit: UnitOfWork): Promise<T> {
  return new Scope(dataSource, "joined", unit).run(async (status) => {
    try {
      return await work(status);
    } catch (error) {
      if (rollsBackOn(error, definition)) {
        const who = definition.name ?? "a scope that joined it";
        unit.markRollbackOnly(`it was marked rollback-only when ${who} failed`, error);
      }
      throw error;
    }
  });
}

function runNested<T>(call: Call<T>, outer: UnitOfWork): Promise<T> {
  return outer.nest((unit, savepoint) =>
    runAndEnd(call, new Scope(call.dataSource, "nested", unit), unit, {
      keep: () => unit.transaction.releaseSavepoint(savepoint),
      undo: () => unit.transaction.rollbackToSavepoint(savepoint),
    }),
  );
}

/** Runs work in transactions on one data source. A JdbcTemplate on the same data source takes part in them. */
export class DataSourceTransactionManager implements PlatformTransactionManager {
  dataSource?: DataSource;
  /** In seconds, for transactions with no timeout of their own, or -1 for none. */
  defaultTimeout: number = -1;

  constructor(dataSource?: DataSource) {
    this.dataSource = dataSource;
  }

  afterPropertiesSet(): void {
    this.#checkedDataSource();
  }

  /** Settles as `work` does, once the transaction that it began, if any, has ended. */
  async execute<T>(definition: TransactionDefinition, work: TransactionCallback<T>): Promise<T> {
    const dataSource = this.#checkedDataSource();
    if (!definition || typeof work !== "function") throw invalidSetting("execute() needs a definition and a function.");
    checkDefinition(definition);
    const call = { dataSource, definition, work };
    const { propagation = "REQUIRED" } = definition;
    if (propagation === "REQUIRES_NEW") return this.#runInNew(call);

    const outer = propagation === "NOT_SUPPORTED" ? undefined : Scope.currentUnit(dataSource);
    // A straggler from a transaction that has ended must not start one of its own, and commit half of the job.
    outer?.checkOpen();
    if (propagation === (outer ? "NEVER" : "MANDATORY")) {
      throw new IllegalTransactionStateException(
        `The propagation of ${nameOf(definition)} is ${propagation}, but there is ${outer ? "a" : "no"} transaction.`,
      );
    }
    if (outer) return propagation === "NESTED" ? runNested(call, outer) : runJoined(call, outer);
    if (propagation === "REQUIRED" || propagation === "NESTED") return this.#runInNew(call);
    return new Scope(dataSource, "none").run(work);
  }

  #checkedDataSource(): DataSource {
    checkTimeout("defaultTimeout", this.defaultTimeout);
    return required(this.dataSource, "DataSourceTransactionManager", "dataSource");
  }

  async #runInNew<T>(call: Call<T>): Promise<T> {
    const transaction = await this.#begin(call);
    const unit = new UnitOfWork(transaction, call.dataSource.connectionTimeout ?? DEFAULT_CONNECTION_TIMEOUT);
    return runAndEnd(call, new Scope(call.dataSource, "new", unit), unit, {
      keep: () => transaction.commit(),
      undo: () => transaction.rollback(),
    });
  }

  async #begin(call: Call<unknown>, retries = BEGIN_RETRIES): Promise<Transaction> {
    const { dataSource, definition } = call;
    const { isolation = "DEFAULT", readOnly, timeout = -1 } = definition;
    const options = { isolation: isolation === "DEFAULT" ? undefined : isolation.replace("_", " "), readOnly };
    let connection: Connection | undefined;
    try {
      connection = await Scope.borrowConnection(dataSource);
      await connection.begin(options);
      return new Transaction(connection, options, timeout === -1 ? this.defaultTimeout : timeout);
    } catch (cause) {
      connection?.release(true);
      // A pool may hand out a connection before it hears of its death. Nothing has run on it, so another will do.
      if (connection && cause instanceof DataAccessResourceFailureException && retries > 0)
        return this.#begin(call, retries - 1);
      const message = `Could not begin a transaction for ${nameOf(definition)}. ${messageOf(cause)}`;
      throw new CannotCreateTransactionException(message, { cause });
    }
  }
}
