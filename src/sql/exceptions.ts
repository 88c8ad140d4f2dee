/** The root of the errors that a statement can meet. `cause` is the driver's own error, where there is one. */
export class DataAccessException extends Error {
  override name = "DataAccessException";
  /** The five-character SQLSTATE, when the database gave one. */
  readonly sqlState: string | undefined;

  constructor(message: string, options?: { cause?: unknown; sqlState?: string }) {
    super(message, options);
    this.sqlState = options?.sqlState;
  }
}

export class BadSqlGrammarException extends DataAccessException {
  override name = "BadSqlGrammarException";
}

export class DataIntegrityViolationException extends DataAccessException {
  override name = "DataIntegrityViolationException";
}

export class DuplicateKeyException extends DataIntegrityViolationException {
  override name = "DuplicateKeyException";
}

/** A deadlock, a serialization failure or a lock that was not granted in time: the transaction may be tried again. */
export class ConcurrencyFailureException extends DataAccessException {
  override name = "ConcurrencyFailureException";
}

export class DataAccessResourceFailureException extends DataAccessException {
  override name = "DataAccessResourceFailureException";
}

export class CannotGetJdbcConnectionException extends DataAccessResourceFailureException {
  override name = "CannotGetJdbcConnectionException";
}

export class IncorrectResultSizeDataAccessException extends DataAccessException {
  override name = "IncorrectResultSizeDataAccessException";
}

export class EmptyResultDataAccessException extends IncorrectResultSizeDataAccessException {
  override name = "EmptyResultDataAccessException";
}

export class InvalidDataAccessApiUsageException extends DataAccessException {
  override name = "InvalidDataAccessApiUsageException";
}

/** The root of the errors about a transaction as a whole. */
export class TransactionException extends Error {
  override name = "TransactionException";
}

export class CannotCreateTransactionException extends TransactionException {
  override name = "CannotCreateTransactionException";
}

export class IllegalTransactionStateException extends TransactionException {
  override name = "IllegalTransactionStateException";
}

export class UnexpectedRollbackException extends TransactionException {
  override name = "UnexpectedRollbackException";
}

export class TransactionTimedOutException extends TransactionException {
  override name = "TransactionTimedOutException";
}

/** The connection was lost during COMMIT, so the transaction may or may not have been committed. */
export class TransactionSystemException extends TransactionException {
  override name = "TransactionSystemException";
}
