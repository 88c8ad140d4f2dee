/// <reference types="node" preserve="true" />
/// <reference lib="esnext.disposable" preserve="true" />
import "../errors/esm-bundle";
export type { Connection, DataSource, Row } from "./data-source";
export { DriverManagerDataSource, MysqlDataSource, PgDataSource, PGliteDataSource } from "./data-sources";
export * from "./exceptions";
export { JdbcTemplate } from "./jdbc-template";
export type { RowMapper } from "./row-mapping";
export type {
  PlatformTransactionManager,
  TransactionCallback,
  TransactionDefinition,
  TransactionStatus,
} from "./transactions/definition";
export { Isolation, Propagation } from "./transactions/definition";
export { currentTransactionStatus } from "./transactions/scope";
export { DataSourceTransactionManager } from "./transactions/transaction-manager";
export { TransactionTemplate } from "./transactions/transaction-template";
export { Transactional } from "./transactions/transactional";
