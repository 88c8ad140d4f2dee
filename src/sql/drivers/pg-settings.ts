import { readFileSync } from "node:fs";
import type { ConnectionOptions } from "node:tls";
import type { PoolConfig } from "pg";
import { invalidSetting } from "../failures";
import { settingsFrom, type Credentials, type DatabaseUrl, type Parameter, type ParameterTable } from "./database-url";

interface PgSettings extends PoolConfig {
  sslMode: "disable" | "require" | "verify-ca" | "verify-full" | "no-verify";
  sslWanted: boolean;
  ca: string;
  cert: string;
  key: string;
  passphrase: string;
  schema: string;
}

function fileText(parameter: Parameter): string {
  try {
    return readFileSync(parameter.text, "utf8");
  } catch (error) {
    return parameter.refuse(`names a file that cannot be read (${(error as NodeJS.ErrnoException).code}).`);
  }
}

function utf8Only(parameter: Parameter): object {
  parameter.oneOf("UTF-8", "UTF8");
  return {};
}

/** The names of the JDBC driver and of libpq. */
const PARAMETERS: ParameterTable<PgSettings> = {
  host: ({ text }) => ({ host: text }),
  port: (value) => ({ port: value.wholeNumber() }),
  dbname: ({ text }) => ({ database: text }),
  ssl: (value) => ({ sslWanted: value.text === "" || value.boolean() }),
  // pg cannot fall back from one kind of connection to the other, as "prefer" and "allow" ask.
  sslmode: (value) => ({ sslMode: value.oneOf("disable", "require", "verify-ca", "verify-full", "no-verify") }),
  sslrootcert: (value) => ({ ca: fileText(value) }),
  sslcert: (value) => ({ cert: fileText(value) }),
  sslkey: (value) => ({ key: fileText(value) }),
  sslpassword: ({ text }) => ({ passphrase: text }),
  currentSchema: ({ text }) => ({ schema: text }),
  options: ({ text }) => ({ options: text }),
  ApplicationName: ({ text }) => ({ application_name: text }),
  application_name: ({ text }) => ({ application_name: text }),
  connectTimeout: (value) => ({ connectionTimeoutMillis: value.wholeNumber(1000) }),
  connect_timeout: (value) => ({ connectionTimeoutMillis: value.wholeNumber(1000) }),
  statement_timeout: (value) => ({ statement_timeout: value.wholeNumber() }),
  lock_timeout: (value) => ({ lock_timeout: value.wholeNumber() }),
  tcpKeepAlive: (value) => ({ keepAlive: value.boolean() }),
  client_encoding: utf8Only,
  characterEncoding: utf8Only,
  // pg leaves the type of every parameter to the server.
  stringtype: (value) => {
    value.oneOf("unspecified");
    return {};
  },
};

function tlsFor(mode: PgSettings["sslMode"], files: ConnectionOptions): ConnectionOptions | false {
  if (mode === "disable") return false;
  if (mode === "verify-full") return files;
  if (mode === "no-verify" || (mode === "require" && !files.ca)) return { ...files, rejectUnauthorized: false };
  // Without an authority of one's own, any public certificate for any name would pass.
  if (!files.ca) throw invalidSetting("The database URL needs sslrootcert for sslmode=verify-ca.");
  return { ...files, checkServerIdentity: () => undefined };
}

/** @internal Its signature names the driver's types, which users may not have. */
export function pgSettings(url: DatabaseUrl, credentials: Credentials): PoolConfig {
  const settings = settingsFrom(url, credentials, PARAMETERS);
  const { sslMode, sslWanted, ca, cert, key, passphrase, schema, ...config } = settings;
  const mode = sslMode ?? ((sslWanted ?? (ca || cert || key)) ? "verify-full" : undefined);
  if (mode) config.ssl = tlsFor(mode, { ca, cert, key, passphrase });
  else if (sslWanted === false) config.ssl = false;
  if (schema) config.options = `${config.options ?? ""} -c search_path=${schema.replace(/[\s\\]/g, "\\$&")}`.trim();
  return config;
}
