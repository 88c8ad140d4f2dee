import type { PoolOptions, SslOptions } from "mysql2";
import { settingsFrom, type Credentials, type DatabaseUrl, type Parameter, type ParameterTable } from "./database-url";

const TLS_MODES = {
  DISABLED: undefined,
  REQUIRED: { rejectUnauthorized: false },
  VERIFY_CA: { rejectUnauthorized: true },
  VERIFY_IDENTITY: { rejectUnauthorized: true, verifyIdentity: true },
} satisfies Record<string, SslOptions | undefined>;

// MariaDB's connector has its own names for the modes.
const MARIADB_MODES = {
  disable: "DISABLED",
  trust: "REQUIRED",
  "verify-ca": "VERIFY_CA",
  "verify-full": "VERIFY_IDENTITY",
} as const;

interface MysqlSettings extends PoolOptions {
  sslMode: keyof typeof TLS_MODES;
  useSsl: boolean;
  requireSsl: boolean;
  verifyCertificate: boolean;
}

function sslMode(value: Parameter): Partial<MysqlSettings> {
  const modes = { ...MARIADB_MODES, ...Object.fromEntries(Object.keys(TLS_MODES).map((mode) => [mode, mode])) };
  return { sslMode: modes[value.oneOf(...Object.keys(modes)) as keyof typeof MARIADB_MODES] };
}

function charset(value: Parameter): Partial<MysqlSettings> {
  const name = value.oneOf("UTF-8", "UTF8", "utf8mb4", "GBK", "GB2312", "Big5", "latin1", "ISO-8859-1");
  // MySQL's "utf8" cannot hold every character, and mysql2's default can.
  if (/^utf/i.test(name)) return {};
  return { charset: name === "ISO-8859-1" ? "latin1" : name };
}

function offsetsThisYear(timeZone: string): Set<string> {
  const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  const months = Array.from({ length: 12 }, (_, month) => Date.UTC(new Date().getUTCFullYear(), month));
  return new Set(months.map((time) => /[+-]\d\d:\d\d/.exec(format.format(time))?.[0] ?? "+00:00"));
}

/** mysql2 knows only the process's own zone and fixed offsets. */
function timeZone(value: Parameter): Partial<MysqlSettings> {
  const { text } = value;
  if (/^(UTC|GMT|Z)$/i.test(text)) return { timezone: "Z" };
  const [, sign, hours, minutes = "00"] = /^(?:GMT|UTC)?([+-])(\d\d?)(?::?(\d\d))?$/i.exec(text) ?? [];
  if (hours) return { timezone: `${sign}${hours.padStart(2, "0")}:${minutes}` };
  if (/^local$/i.test(text) || text === new Intl.DateTimeFormat().resolvedOptions().timeZone) {
    return { timezone: "local" };
  }
  let offsets: Set<string>;
  try {
    offsets = offsetsThisYear(text);
  } catch {
    return value.refuse("is not a time zone. Use UTC, LOCAL, an offset such as +08:00, or a name such as Asia/Tokyo.");
  }
  if (offsets.size > 1) value.refuse("names a zone with summer time, which mysql2 can follow only if TZ is set to it.");
  return { timezone: [...offsets][0] };
}

/** For a parameter that may only ask for what happens anyway. */
function always(...texts: string[]): (value: Parameter) => object {
  return (value) => {
    value.oneOf(...texts);
    return {};
  };
}

/** The names of the JDBC drivers, then mysql2's own. */
const PARAMETERS: ParameterTable<MysqlSettings> = {
  useSSL: (value) => ({ useSsl: value.boolean() }),
  useSsl: (value) => ({ useSsl: value.boolean() }),
  requireSSL: (value) => ({ requireSsl: value.boolean() }),
  verifyServerCertificate: (value) => ({ verifyCertificate: value.boolean() }),
  sslMode,
  "ssl-mode": sslMode,
  characterEncoding: charset,
  serverTimezone: timeZone,
  connectionTimeZone: timeZone,
  allowMultiQueries: (value) => ({ multipleStatements: value.boolean() }),
  allowPublicKeyRetrieval: (value) => ({ allowPublicKeyRetrieval: value.boolean() }),
  useCompression: (value) => ({ compress: value.boolean() }),
  tcpKeepAlive: (value) => ({ enableKeepAlive: value.boolean() }),
  connectTimeout: (value) => ({ connectTimeout: value.wholeNumber() }),
  prepStmtCacheSize: (value) => ({ maxPreparedStatements: Math.max(1, value.wholeNumber()) }),
  useUnicode: always("true"),
  useServerPrepStmts: always("true"),
  cachePrepStmts: always("true"),
  useLegacyDatetimeCode: always("false"),
  rewriteBatchedStatements: always("false"),
  failOverReadOnly: always("false"),
  // With either value a lost connection fails its statement, and the pool replaces it.
  autoReconnect: always("true", "false"),

  ssl: (value) => ({ sslMode: value.boolean() ? "VERIFY_IDENTITY" : "DISABLED" }),
  charset,
  timezone: timeZone,
  socketPath: ({ text }) => ({ socketPath: text }),
  multipleStatements: (value) => ({ multipleStatements: value.boolean() }),
  dateStrings: (value) => ({ dateStrings: value.boolean() }),
  decimalNumbers: (value) => ({ decimalNumbers: value.boolean() }),
};

/** @internal Its signature names the driver's types, which users may not have. */
export function mysqlSettings(url: DatabaseUrl, credentials: Credentials): PoolOptions {
  const { sslMode, useSsl, requireSsl, verifyCertificate, ...options } = settingsFrom(url, credentials, PARAMETERS);
  const legacyMode = verifyCertificate ? "VERIFY_CA" : "REQUIRED";
  const encrypted = requireSsl || (useSsl ?? verifyCertificate);
  const ssl = TLS_MODES[sslMode ?? (encrypted ? legacyMode : "DISABLED")];
  // mysql2 keeps up to 16,000 statements a connection, but a server allows 16,382 in all.
  return { maxPreparedStatements: 250, ...options, ssl: ssl && { ...ssl } };
}
