// What the interceptor and a transaction manager say to each other.

/** In the order of Spring's constants, from 0. */
export const Propagation = {
  REQUIRED: "REQUIRED",
  SUPPORTS: "SUPPORTS",
  MANDATORY: "MANDATORY",
  REQUIRES_NEW: "REQUIRES_NEW",
  NOT_SUPPORTED: "NOT_SUPPORTED",
  NEVER: "NEVER",
  NESTED: "NESTED",
} as const;
export type Propagation = keyof typeof Propagation;

export const PROPAGATIONS: readonly Propagation[] = Object.values(Propagation);

export const Isolation = {
  DEFAULT: "DEFAULT",
  READ_UNCOMMITTED: "READ_UNCOMMITTED",
  READ_COMMITTED: "READ_COMMITTED",
  REPEATABLE_READ: "REPEATABLE_READ",
  SERIALIZABLE: "SERIALIZABLE",
} as const;
export type Isolation = keyof typeof Isolation;

/** With the values of Spring's constants. */
export const ISOLATIONS: Readonly<Record<Isolation, number>> = {
  DEFAULT: -1,
  READ_UNCOMMITTED: 1,
  READ_COMMITTED: 2,
  REPEATABLE_READ: 4,
  SERIALIZABLE: 8,
};

/** An error class, or a name that is looked for in the names of an error's classes. */
export type ErrorPattern = string | (abstract new (...args: never[]) => unknown);

/** Isolation, read-only and timeout apply where a new transaction begins, not where one is joined. */
export interface TransactionDefinition {
  /** REQUIRED by default. */
  readonly propagation?: Propagation;
  readonly isolation?: Isolation;
  readonly readOnly?: boolean;
  /** In seconds, or -1 for the manager's default. */
  readonly timeout?: number;
  readonly rollbackFor?: readonly ErrorPattern[];
  readonly noRollbackFor?: readonly ErrorPattern[];
  /** Shown in error messages: usually the class and method. */
  readonly name?: string;
}

export interface TransactionStatus {
  /** Makes this scope roll back at its end, without an error of its own. */
  setRollbackOnly(): void;
  isRollbackOnly(): boolean;
  hasTransaction(): boolean;
  isNewTransaction(): boolean;
  hasSavepoint(): boolean;
  isCompleted(): boolean;
}

export type TransactionCallback<T> = (status: TransactionStatus) => T | PromiseLike<T>;

export interface PlatformTransactionManager {
  execute<T>(definition: TransactionDefinition, work: TransactionCallback<T>): Promise<T>;
}
