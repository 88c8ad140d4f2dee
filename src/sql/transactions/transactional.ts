import { marking } from "../../aop/decorator-marks";
import type { BeanDecorator } from "../../decorators/decorator";
import type { ErrorPattern, TransactionDefinition } from "./definition";

export interface TransactionalOptions extends Omit<TransactionDefinition, "name" | "rollbackFor" | "noRollbackFor"> {
  /** The name of a bean, where the usual manager is not the one. */
  readonly transactionManager?: string;
  readonly rollbackFor?: ErrorPattern | readonly ErrorPattern[];
  readonly noRollbackFor?: ErrorPattern | readonly ErrorPattern[];
}

/** Runs an async method, or each one of a class, in a transaction. A text alone names the transaction manager. */
export function Transactional(...given: [options?: TransactionalOptions | string]): BeanDecorator {
  return marking("Transactional", given);
}
