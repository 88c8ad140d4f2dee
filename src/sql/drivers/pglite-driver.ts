import { mkdirSync } from "node:fs";
import path from "node:path";
import type { PGlite } from "@electric-sql/pglite";
import type { Row } from "../data-source";
import { ignore } from "../failures";
import { Turns } from "../waiting";
import type { DriverPool, DriverSession } from "./driver-connection";
import { loadDriver } from "./load-driver";
import { numberPlaceholders } from "./placeholders";
import { beginStatement, lastResult, wasCommitted, type PostgresResult } from "./postgres-dialect";

// PGlite reads its WebAssembly from beside its own files, so its name is kept from bundlers.
const PACKAGE = ["@electric-sql", "pglite"].join("/");

const BYTEA = 17;

/** Gives a Buffer, as the other drivers do, from PostgreSQL's `\x…` form. */
function parseBytes(text: string): Buffer {
  return Buffer.from(text.slice(2), "hex");
}

function sessionOn(database: PGlite, leave: () => void): DriverSession {
  return {
    get inTransaction() {
      return database.isInTransaction();
    },
    query: async (sql, args) =>
      lastResult(
        args
          ? await database.query<Row>(numberPlaceholders(sql, args.length), [...args])
          : ((await database.exec(sql)) as PostgresResult[]),
      ),
    begin: async (options) => {
      await database.exec(beginStatement(options));
    },
    commit: async () => wasCommitted(await database.query<Row>("COMMIT")),
    ping: () => Promise.resolve(),
    // A statement runs on this thread, so nothing else runs until it is over.
    cancel: () => Promise.resolve(),
    giveBack: (discard) => {
      // The one connection cannot be replaced, only cleaned.
      if (discard) void database.exec("ROLLBACK").catch(ignore).then(leave);
      else leave();
    },
  };
}

/** PGlite only cuts "file://" off a URL, which leaves its escapes in, and a "/" before a Windows drive. */
export function plainDataDir(dataDir: string, paths: path.PlatformPath = path): string {
  if (!dataDir.startsWith("file:///")) return dataDir.replace(/^file:\/\/(?=.)/, "");
  const written = dataDir.slice("file://".length);
  const folder = paths.sep === "\\" ? written.replace(/^\/(?=[a-z]:)/i, "") : written;
  try {
    return decodeURIComponent(folder);
  } catch {
    return folder; // A "%" that starts no escape is part of the name.
  }
}

export async function openPGlite(location: string | undefined): Promise<DriverPool> {
  const dataDir = location && plainDataDir(location);
  const driver = loadDriver(PACKAGE, () => require(PACKAGE) as typeof import("@electric-sql/pglite"));
  // PGlite makes the folder, but not its parents.
  if (dataDir && !dataDir.includes("://")) mkdirSync(dataDir, { recursive: true });
  const database = await driver.PGlite.create({ dataDir, parsers: { [BYTEA]: parseBytes } });
  const turns = new Turns();
  return {
    size: 1,
    borrow: async () => {
      const { ready, leave } = turns.join();
      await ready;
      return sessionOn(database, leave);
    },
    end: () => database.close(),
  };
}
