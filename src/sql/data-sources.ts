import { parseDatabaseUrl, type DatabaseUrl, type Dialect } from "./drivers/database-url";
import type { DriverPool } from "./drivers/driver-connection";
import { openMysqlPool, wrapMysqlPool } from "./drivers/mysql-driver";
import { mysqlSettings } from "./drivers/mysql-settings";
import { openPgPool, wrapPgPool } from "./drivers/pg-driver";
import { pgSettings } from "./drivers/pg-settings";
import { openPGlite } from "./drivers/pglite-driver";
import { invalidSetting, required } from "./failures";
import { checkPositive, PooledDataSource } from "./pooled-data-source";

const DEFAULT_POOL_SIZE = 10;

/** A `Pool` of the pg package. */
export interface PgPool {
  readonly totalCount: number;
  connect(): unknown;
}

/** A pool of the mysql2 package, or of mysql2/promise. */
export interface MysqlPool {
  getConnection(callback: never): unknown;
}

/** PostgreSQL inside this process. It has one connection, for which transactions queue. */
export class PGliteDataSource extends PooledDataSource {
  /** The folder that keeps the data. Without one it is kept in memory. */
  dataDir?: string;

  constructor(dataDir?: string) {
    super();
    this.dataDir = dataDir;
  }

  get maximumPoolSize(): number {
    return 1;
  }

  /** @internal */
  protected configure(): () => Promise<DriverPool> {
    return () => openPGlite(this.dataDir || undefined);
  }
}

/** The settings that every database server needs. */
export abstract class ServerDataSource extends PooledDataSource {
  username?: string;
  // Private, so that logging a bean that holds a data source prints no password.
  #url: string | undefined;
  #password: string | undefined;
  #maximumPoolSize: number | undefined;
  #wrapped: DriverPool | undefined;

  constructor(url?: string, username?: string, password?: string) {
    super();
    this.#url = url;
    this.username = username;
    this.#password = password;
  }

  get url(): string | undefined {
    return this.#url;
  }

  set url(url: string | undefined) {
    this.#url = url;
  }

  get password(): string | undefined {
    return this.#password;
  }

  set password(password: string | undefined) {
    this.#password = password;
  }

  get maximumPoolSize(): number {
    return this.#wrapped ? (this.#wrapped.size ?? Infinity) : (this.#maximumPoolSize ?? DEFAULT_POOL_SIZE);
  }

  set maximumPoolSize(size: number) {
    this.#maximumPoolSize = size;
  }

  /** @internal */
  protected parseUrl(owner: string, dialect?: Dialect): DatabaseUrl {
    const url = parseDatabaseUrl(String(required(this.url, owner, "url")));
    if (dialect && url.dialect !== dialect) {
      throw invalidSetting(`${owner} was given a URL for ${url.dialect}. DriverManagerDataSource takes either kind.`);
    }
    return url;
  }

  /** @internal */
  protected ownPool(url: DatabaseUrl): () => DriverPool {
    const { maximumPoolSize, connectionTimeout } = this;
    checkPositive("maximumPoolSize", maximumPoolSize);
    if (url.dialect === "postgresql") {
      const config = pgSettings(url, this);
      return () => openPgPool(config, maximumPoolSize, connectionTimeout);
    }
    const options = mysqlSettings(url, this);
    return () => openMysqlPool(options, maximumPoolSize, connectionTimeout);
  }

  /** @internal */
  protected existingPool(pool: DriverPool): () => DriverPool {
    if (this.url || this.username || this.password || this.#maximumPoolSize !== undefined) {
      throw invalidSetting("A data source that wraps a pool takes no url, username, password or maximumPoolSize.");
    }
    this.#wrapped = pool;
    return () => pool;
  }
}

/** PostgreSQL through the pg package, from a URL or around an existing pool, which it leaves open. */
export class PgDataSource extends ServerDataSource {
  pool?: PgPool;

  constructor(url?: string, username?: string, password?: string);
  constructor(pool: PgPool);
  constructor(source?: string | PgPool, username?: string, password?: string) {
    super(typeof source === "string" ? source : undefined, username, password);
    if (typeof source !== "string") this.pool = source;
  }

  /** @internal */
  protected configure(): () => DriverPool {
    if (!this.pool) return this.ownPool(this.parseUrl("PgDataSource", "postgresql"));
    if (typeof this.pool.totalCount !== "number") throw invalidSetting("PgDataSource's pool must be a Pool of pg.");
    return this.existingPool(wrapPgPool(this.pool));
  }
}

/** MySQL or MariaDB through the mysql2 package, from a URL or around an existing pool, which it leaves open. */
export class MysqlDataSource extends ServerDataSource {
  pool?: MysqlPool;

  constructor(url?: string, username?: string, password?: string);
  constructor(pool: MysqlPool);
  constructor(source?: string | MysqlPool, username?: string, password?: string) {
    super(typeof source === "string" ? source : undefined, username, password);
    if (typeof source !== "string") this.pool = source;
  }

  /** @internal */
  protected configure(): () => DriverPool {
    if (!this.pool) return this.ownPool(this.parseUrl("MysqlDataSource", "mysql"));
    if (!("releaseConnection" in Object(this.pool))) {
      throw invalidSetting("MysqlDataSource's pool must come from mysql2's createPool.");
    }
    return this.existingPool(wrapMysqlPool(this.pool));
  }
}

const DRIVER_NAMES: Record<Dialect, RegExp> = { postgresql: /postgres|^pg$/i, mysql: /mysql|mariadb/i };

/** Picks pg or mysql2 from the URL. Unlike Spring's class of this name, it pools its connections. */
export class DriverManagerDataSource extends ServerDataSource {
  /** A JDBC driver's class, such as org.postgresql.Driver. It only has to agree with the URL. */
  driverClassName?: string;

  /** @internal */
  protected configure(): () => DriverPool {
    const url = this.parseUrl("DriverManagerDataSource");
    const driver = this.driverClassName?.trim();
    if (driver && !DRIVER_NAMES[url.dialect].test(driver)) {
      throw invalidSetting(`driverClassName "${driver}" does not agree with the URL, which is for ${url.dialect}.`);
    }
    return this.ownPool(url);
  }
}
