// The counterparts of Spring's JDBC classes. Bean files and compiled contexts load them from here by name.
export { DataSourceTransactionManager, DriverManagerDataSource, JdbcTemplate, TransactionTemplate } from "../sql";
