import { MysqlDataSource, PgDataSource, PGliteDataSource } from "beanwire/sql";

/** A database server that `.ci/databases` has started. Test files share it, so each must use tables of its own. */
export interface Server {
  name: string;
  dialect: "postgresql" | "mysql";
  variable: string;
  url: string;
  DataSource: typeof PgDataSource | typeof MysqlDataSource;
  /** A query for the id of the connection that runs it. */
  connectionId: string;
  kill(id: number): string;
  sleep(seconds: number): string;
  /** Counts the running statements whose text is `?`. */
  countRunning: string;
  /** Counts the connections whose id is `?`. */
  countConnections: string;
}

const SERVERS: Omit<Server, "url">[] = [
  {
    name: "PostgreSQL",
    dialect: "postgresql",
    variable: "BEANWIRE_TEST_POSTGRES",
    DataSource: PgDataSource,
    connectionId: "select pg_backend_pid()",
    kill: (id) => `select pg_terminate_backend(${id})`,
    sleep: (seconds) => `select pg_sleep(${seconds})`,
    countRunning: "select count(*) from pg_stat_activity where state = 'active' and query = ?",
    countConnections: "select count(*) from pg_stat_activity where pid = ?",
  },
  {
    name: "MariaDB",
    dialect: "mysql",
    variable: "BEANWIRE_TEST_MYSQL",
    DataSource: MysqlDataSource,
    connectionId: "select connection_id()",
    kill: (id) => `kill connection ${id}`,
    sleep: (seconds) => `select sleep(${seconds})`,
    countRunning: "select count(*) from information_schema.processlist where info = ?",
    countConnections: "select count(*) from information_schema.processlist where id = ?",
  },
];

/** Declares a suite for each server whose variable is set, and says which were skipped. */
export function describeServers(title: string, suite: (server: Server) => void) {
  for (const server of SERVERS) {
    const url = process.env[server.variable];
    // Not console.warn, which jest buries under a stack trace.
    if (!url) process.stderr.write(`SKIPPED on ${server.name}: ${title} (${server.variable} is not set)\n`);
    (url ? describe : describe.skip)(`${title} on ${server.name}`, () => suite({ ...server, url: url ?? "" }));
  }
}

export interface Database {
  dialect: Server["dialect"];
  dataSource: PGliteDataSource | PgDataSource | MysqlDataSource;
  /** Missing for PGlite. */
  server?: Server;
}

/** Declares a suite for PGlite and for each server. Each call starts a PGlite, which takes seconds and 700 MB. */
export function describeDatabases(title: string, suite: (database: Database) => void) {
  const declare = (database: Database) => {
    // The wait for a connection is not what these suites measure, and a busy machine makes it long.
    database.dataSource.connectionTimeout = 100_000;
    afterAll(() => database.dataSource.close());
    suite(database);
  };
  describe(`${title} on PGlite`, () => declare({ dialect: "postgresql", dataSource: new PGliteDataSource() }));
  describeServers(title, (server) =>
    declare({ dialect: server.dialect, dataSource: new server.DataSource(server.url), server }),
  );
}
