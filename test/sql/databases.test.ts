import { describeDatabases } from "../support/databases";
import { concurrencySuite } from "./concurrency.suite";
import { declarativeSuite } from "./declarative.suite";
import { propagationSuite } from "./propagation.suite";
import { statementSuite } from "./statements.suite";
import { transactionSuite } from "./transactions.suite";
import { transferSuite } from "./transfers.suite";
import { workbench } from "./workbench";

// The suites are run from one file so that they share one PGlite.
describeDatabases("statements and transactions", (database) => {
  const bench = workbench(database.dataSource, "names");
  beforeEach(() => bench.reset());

  describe("JdbcTemplate", () => statementSuite(bench, database));
  describe("propagation", () => propagationSuite(bench, database));
  describe("a transaction", () => transactionSuite(bench, database));
  describe("work side by side", () => concurrencySuite(bench, database));
  describe("transfers", () => transferSuite(bench, database));
  describe("declarative transactions", () => declarativeSuite(bench, database));
});
