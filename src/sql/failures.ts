import { exceptionFor } from "../errors/exceptions";
import { maskValue } from "../errors/secrets";
import { didYouMean } from "../errors/suggest";
import {
  BadSqlGrammarException,
  ConcurrencyFailureException,
  DataAccessException,
  DataAccessResourceFailureException,
  DataIntegrityViolationException,
  DuplicateKeyException,
  InvalidDataAccessApiUsageException,
} from "./exceptions";

/** Node's timers fire at once when given more than this many milliseconds. */
export const LONGEST_DELAY = 2 ** 31 - 1;

export function ignore(): void {}

export function invalidSetting(message: string, cause?: unknown): Error {
  return exceptionFor({ code: "invalid-options", message, ...(cause === undefined ? {} : { cause }) });
}

export function required<T>(value: T | null | undefined, owner: string, property: string): T {
  if (value === undefined || value === null) throw invalidSetting(`${owner} needs its "${property}" property.`);
  return value;
}

export function checkChoice(setting: string, value: string, choices: readonly string[]): void {
  if (choices.includes(value)) return;
  const hint = didYouMean(String(value), choices) || ` Use one of ${choices.join(", ")}.`;
  throw invalidSetting(`"${value}" is not a value of ${setting}.${hint}`);
}

export function wrongArgumentCount(expected: number, given: number): Error {
  return new InvalidDataAccessApiUsageException(
    `The statement has ${expected} "?" parameter(s), but was given ${given} argument(s).`,
  );
}

export function messageOf(error: unknown): string {
  // A refused connection to a host with several addresses is an AggregateError with only a code.
  const { message, code } = Object(error) as { message?: unknown; code?: unknown };
  return maskValue(String(message || code || (typeof error === "object" ? "unknown error" : error)));
}

const BY_MYSQL_NUMBER = new Map([
  [1062, DuplicateKeyException],
  [1586, DuplicateKeyException],
  // A missing value and a wrong value have only the general SQLSTATE, HY000.
  [1364, DataIntegrityViolationException],
  [1366, DataIntegrityViolationException],
  [3819, DataIntegrityViolationException],
  // An ambiguous column name has the SQLSTATE of a constraint.
  [1052, BadSqlGrammarException],
  [1020, ConcurrencyFailureException],
  [1205, ConcurrencyFailureException],
  [3572, ConcurrencyFailureException],
  // MariaDB's "connection was killed".
  [1927, DataAccessResourceFailureException],
]);

const BY_STATE_PREFIX = [
  ["23505", DuplicateKeyException],
  ["22", DataIntegrityViolationException],
  ["23", DataIntegrityViolationException],
  ["42", BadSqlGrammarException],
  ["40", ConcurrencyFailureException],
  ["55P03", ConcurrencyFailureException],
  ["08", DataAccessResourceFailureException],
  ["53", DataAccessResourceFailureException],
  ["57P", DataAccessResourceFailureException],
] as const;

interface DriverError {
  /** PostgreSQL's SQLSTATE, if there is a `severity`; otherwise a name such as EPIPE. */
  readonly code?: string;
  readonly severity?: string;
  readonly sqlState?: string;
  readonly errno?: number;
}

/** Our exception for a driver's error. It leaves out the statement and its arguments, which may hold secrets. */
export function translate(cause: unknown, connectionLost: boolean): DataAccessException {
  if (cause instanceof DataAccessException) return cause;
  const error = Object(cause) as DriverError;
  const sqlState = (error.severity === undefined ? error.sqlState : error.code) || undefined;
  if (connectionLost) {
    const message = `The connection to the database was lost: ${messageOf(cause)}`;
    return new DataAccessResourceFailureException(message, { cause, sqlState });
  }
  const Exception =
    BY_MYSQL_NUMBER.get(error.errno ?? 0) ??
    BY_STATE_PREFIX.find(([prefix]) => sqlState?.startsWith(prefix))?.[1] ??
    DataAccessException;
  return new Exception(messageOf(cause), { cause, sqlState });
}
