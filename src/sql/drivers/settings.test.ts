import path from "node:path";
import { parseDatabaseUrl } from "./database-url";
import { mysqlSettings } from "./mysql-settings";
import { pgSettings } from "./pg-settings";
import { plainDataDir } from "./pglite-driver";

const pg = (parameters: string) => pgSettings(parseDatabaseUrl(`jdbc:postgresql://h/d?${parameters}`), {});
const mysql = (parameters: string) => mysqlSettings(parseDatabaseUrl(`jdbc:mysql://h/d?${parameters}`), {});

test.each([
  [
    "jdbc:postgresql://db.example:6432/shop",
    { dialect: "postgresql", host: "db.example", port: 6432, database: "shop" },
  ],
  ["jdbc:postgresql:shop", { host: undefined, database: "shop" }],
  ["jdbc:mysql:///shop", { dialect: "mysql", host: undefined, database: "shop" }],
  [" JDBC:MariaDB://[::1]:3307/caf%C3%A9 ", { dialect: "mysql", host: "::1", port: 3307, database: "café" }],
  ["postgres://a%40b:p%2Fw@%2Frun%2Fpostgresql/", { user: "a@b", password: "p/w", host: "/run/postgresql" }],
])("reads %s", (url, expected) => {
  expect(parseDatabaseUrl(url)).toMatchObject(expected);
});

test.each([
  ["jdbc:oracle:thin:@host", "must start with"],
  ["", "must start with"],
  ["jdbc:postgresql://a,b/shop", "with one host"],
  ["jdbc:mysql:replication://a/shop", "must have the form"],
  ["jdbc:mysql://h:99999/shop", "must have the form"],
  ["jdbc:mysql://h/shop;password=x", "must have the form"],
  ["postgres://u:100%@h/shop", "starts no escape"],
])("refuses %j", (url, message) => {
  expect(() => parseDatabaseUrl(url)).toThrow(message);
});

test("the properties win over the URL's credentials, unless they are empty", () => {
  const url = parseDatabaseUrl("postgres://a:b@h/d?user=c");
  expect(pgSettings(url, { username: "", password: "" })).toMatchObject({ user: "c", password: "b" });
  expect(pgSettings(url, { username: "x", password: "y" })).toMatchObject({ user: "x", password: "y" });
});

test.each([
  ["", undefined],
  ["ssl=false", false],
  ["sslmode=disable", false],
  ["ssl=true", {}],
  ["sslmode=verify-full", {}],
  ["sslmode=require", { rejectUnauthorized: false }],
  [
    `sslmode=require&sslrootcert=${encodeURIComponent(__filename)}`,
    { ca: expect.stringContaining("pgSettings"), checkServerIdentity: expect.any(Function) },
  ],
])("PostgreSQL's TLS under %j", (parameters, ssl) => {
  expect(pg(parameters).ssl).toEqual(ssl);
});

test.each([
  ["useSSL=false&verifyServerCertificate=true", undefined],
  ["useSSL=true", { rejectUnauthorized: false }],
  ["useSSL=true&verifyServerCertificate=true", { rejectUnauthorized: true }],
  ["useSSL=false&sslMode=VERIFY_IDENTITY", { rejectUnauthorized: true, verifyIdentity: true }],
  ["sslMode=verify-full", { rejectUnauthorized: true, verifyIdentity: true }],
])("MySQL's TLS under %j", (parameters, ssl) => {
  expect(mysql(parameters).ssl).toEqual(ssl);
});

test.each([
  ["UTC", "Z"],
  ["GMT%2B8", "+08:00"],
  ["GMT+5:30", "+05:30"],
  ["LOCAL", "local"],
  ["Indian/Cocos", "+06:30"],
])("serverTimezone=%s", (zone, timezone) => {
  expect(mysql(`serverTimezone=${zone}`).timezone).toBe(timezone);
});

test("no parameter is dropped", () => {
  expect(pg("connectTimeout=3").connectionTimeoutMillis).toBe(3000);
  expect(() => pg("currentSchemma=a")).toThrow('Did you mean "currentSchema"?');
  expect(() => pg("constructor=a")).toThrow('"constructor" is not supported');
  expect(() => pg("sslmode=prefer")).toThrow('"sslmode" is supported only as disable or');
  expect(() => pg("sslmode=verify-ca")).toThrow("needs sslrootcert");
  expect(() => pg("sslrootcert=missing.pem")).toThrow("cannot be read (ENOENT)");
  expect(() => pg("connectTimeout=soon")).toThrow("must be a whole number");
  expect(() => mysql("zeroDateTimeBehavior=convertToNull")).toThrow("is not supported for mysql");
  expect(() => mysql("useUnicode=false")).toThrow("supported only as true");
  expect(() => mysql("serverTimezone=Antarctica/Troll")).toThrow("summer time");
  expect(() => mysql("serverTimezone=Mars")).toThrow("is not a time zone");
});

test("PGlite's folder may be a file URL", () => {
  expect(plainDataDir("file:///C:/my%20data/db", path.win32)).toBe("C:/my data/db");
  expect(plainDataDir("file:///var/c%23/db", path.posix)).toBe("/var/c#/db");
  expect(plainDataDir("file://./data/db")).toBe("./data/db");
  expect(plainDataDir("data/100%25")).toBe("data/100%25");
  expect(plainDataDir("memory://")).toBe("memory://");
});
