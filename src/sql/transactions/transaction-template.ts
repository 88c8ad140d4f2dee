import { checkChoice, invalidSetting, required } from "../failures";
import {
  checkDefinition,
  ISOLATIONS,
  PROPAGATIONS,
  type ErrorPattern,
  type Isolation,
  type PlatformTransactionManager,
  type Propagation,
  type TransactionCallback,
  type TransactionDefinition,
} from "./definition";

/** Runs callbacks in transactions of one definition. */
export class TransactionTemplate {
  transactionManager?: PlatformTransactionManager;
  propagationBehaviorName:
    | "PROPAGATION_REQUIRED"
    | "PROPAGATION_SUPPORTS"
    | "PROPAGATION_MANDATORY"
    | "PROPAGATION_REQUIRES_NEW"
    | "PROPAGATION_NOT_SUPPORTED"
    | "PROPAGATION_NEVER"
    | "PROPAGATION_NESTED";
  isolationLevelName:
    | "ISOLATION_DEFAULT"
    | "ISOLATION_READ_UNCOMMITTED"
    | "ISOLATION_READ_COMMITTED"
    | "ISOLATION_REPEATABLE_READ"
    | "ISOLATION_SERIALIZABLE";
  readOnly: boolean;
  /** In seconds, or -1 for the manager's default. */
  timeout: number;
  rollbackFor?: readonly ErrorPattern[];
  noRollbackFor?: readonly ErrorPattern[];
  name?: string;

  constructor(transactionManager?: PlatformTransactionManager, definition: TransactionDefinition = {}) {
    checkDefinition(definition);
    this.transactionManager = transactionManager;
    this.propagationBehaviorName = `PROPAGATION_${definition.propagation ?? "REQUIRED"}`;
    this.isolationLevelName = `ISOLATION_${definition.isolation ?? "DEFAULT"}`;
    this.readOnly = definition.readOnly ?? false;
    this.timeout = definition.timeout ?? -1;
    this.rollbackFor = definition.rollbackFor;
    this.noRollbackFor = definition.noRollbackFor;
    this.name = definition.name;
  }

  /** By the value of Spring's constant: 0 for PROPAGATION_REQUIRED to 6 for PROPAGATION_NESTED. */
  setPropagationBehavior(constant: number): void {
    const propagation = PROPAGATIONS[constant];
    if (!propagation) throw invalidSetting(`propagationBehavior must be from 0 to 6, not ${constant}.`);
    this.propagationBehaviorName = `PROPAGATION_${propagation}`;
  }

  /** By the value of Spring's constant: -1, 1, 2, 4 or 8. */
  setIsolationLevel(constant: number): void {
    const isolation = (Object.keys(ISOLATIONS) as Isolation[]).find((name) => ISOLATIONS[name] === constant);
    if (!isolation) throw invalidSetting(`isolationLevel must be -1, 1, 2, 4 or 8, not ${constant}.`);
    this.isolationLevelName = `ISOLATION_${isolation}`;
  }

  afterPropertiesSet(): void {
    this.#manager();
    checkDefinition(this.#definition());
  }

  async execute<T>(callback: TransactionCallback<T>): Promise<T> {
    return this.#manager().execute(this.#definition(), callback);
  }

  #manager(): PlatformTransactionManager {
    return required(this.transactionManager, "TransactionTemplate", "transactionManager");
  }

  #definition(): TransactionDefinition {
    const { propagationBehaviorName, isolationLevelName, readOnly, timeout, rollbackFor, noRollbackFor, name } = this;
    const propagations = PROPAGATIONS.map((each) => `PROPAGATION_${each}`);
    const isolations = Object.keys(ISOLATIONS).map((each) => `ISOLATION_${each}`);
    checkChoice("propagationBehaviorName", propagationBehaviorName, propagations);
    checkChoice("isolationLevelName", isolationLevelName, isolations);
    const propagation = propagationBehaviorName.replace("PROPAGATION_", "") as Propagation;
    const isolation = isolationLevelName.replace("ISOLATION_", "") as Isolation;
    return { propagation, isolation, readOnly, timeout, rollbackFor, noRollbackFor, name };
  }
}
