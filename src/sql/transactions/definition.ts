import { checkChoice, invalidSetting, LONGEST_DELAY } from "../failures";

/** In the order of Spring's constants, from 0. */
export const PROPAGATIONS = [
  "REQUIRED",
  "SUPPORTS",
  "MANDATORY",
  "REQUIRES_NEW",
  "NOT_SUPPORTED",
  "NEVER",
  "NESTED",
] as const;

/** With the values of Spring's constants. */
export const ISOLATIONS = { DEFAULT: -1, READ_UNCOMMITTED: 1, READ_COMMITTED: 2, REPEATABLE_READ: 4, SERIALIZABLE: 8 };

export type Propagation = (typeof PROPAGATIONS)[number];
export type Isolation = keyof typeof ISOLATIONS;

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

export function checkTimeout(name: string, seconds: number): void {
  const longest = Math.floor(LONGEST_DELAY / 1000);
  if (seconds === -1 || (typeof seconds === "number" && seconds >= 0 && seconds <= longest)) return;
  throw invalidSetting(`${name} must be from 0 to ${longest} seconds, or -1, not ${JSON.stringify(seconds)}.`);
}

export function checkDefinition(definition: TransactionDefinition): void {
  checkChoice("propagation", definition.propagation ?? "REQUIRED", PROPAGATIONS);
  checkChoice("isolation", definition.isolation ?? "DEFAULT", Object.keys(ISOLATIONS));
  checkTimeout("timeout", definition.timeout ?? -1);
  const isPattern = (rule: unknown): boolean =>
    typeof rule === "function" || (typeof rule === "string" && rule.trim() !== "");
  for (const name of ["rollbackFor", "noRollbackFor"] as const) {
    const rules = definition[name] ?? [];
    if (!Array.isArray(rules) || !rules.every(isPattern)) {
      throw invalidSetting(`${name} must be an array of error classes and names.`);
    }
  }
}
