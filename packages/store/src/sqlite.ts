import { closeSync, existsSync, mkdirSync, openSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import Sqlite from "libsql";
import { printable } from "#internal";
import type { Database, Statement } from "./database.js";
import { driverError, StoreError } from "./error.js";

const BUSY_MILLISECONDS = 5000;

export async function openSqlite(target: string, create: boolean): Promise<Database> {
  const path = target === ":memory:" ? target : resolve(target);
  const label = `SQLite (${printable(path)})`;
  if (path !== ":memory:" && !create && !existsSync(path))
    throw new StoreError(`There is no store at ${printable(path)}`);
  const db = await connect(path).catch((error) => Promise.reject(driverError(label, error)));

  const prepared = new Map<string, Sqlite.Statement>();
  function prepare(sql: string): Sqlite.Statement {
    const statement = prepared.get(sql) ?? db.prepare(sql.replace(/\$(\d+)/g, "?$1"));
    prepared.set(sql, statement);
    return statement;
  }

  // The driver is synchronous, so no other request can slip into a transaction.
  async function attempt<Result>(work: () => Result): Promise<Result> {
    if (!db.open) throw new StoreError("The store is closed");
    try {
      return work();
    } catch (error) {
      prepared.clear(); // A statement that failed may not have been reset.
      if (db.inTransaction) db.exec("ROLLBACK");
      throw driverError(label, error);
    }
  }

  const read = <Row>(...[sql, ...values]: Statement) => attempt(() => prepare(sql).all(values) as Row[]);
  return {
    read,
    write: (statements) =>
      attempt(() => {
        db.exec("BEGIN IMMEDIATE");
        const changes = statements.reduce(
          (sum, [sql, ...values]) => sum + prepare(sql).run(values).changes,
          0,
        );
        db.exec("COMMIT");
        return changes;
      }),
    hasTable: async (name) => (await read("SELECT 1 FROM sqlite_master WHERE name = $1", name)).length > 0,
    scrub: () => attempt(() => void db.exec("PRAGMA wal_checkpoint(TRUNCATE)")),
    async close() {
      if (!db.open) return;
      prepared.clear();
      // The driver lets go of the file only when it is garbage-collected; leave it complete without its log.
      await attempt(() => db.exec("PRAGMA wal_checkpoint(PASSIVE)")).finally(() => db.close());
    },
  };
}

async function connect(path: string): Promise<Sqlite.Database> {
  if (path !== ":memory:") createPrivately(path);
  const db = new Sqlite(path);
  db.exec(`PRAGMA busy_timeout = ${BUSY_MILLISECONDS}`);
  // Switching to WAL ignores the busy timeout when two processes try it together.
  for (const deadline = Date.now() + BUSY_MILLISECONDS; ; await sleep(20)) {
    try {
      db.exec("PRAGMA journal_mode = WAL");
      db.exec("PRAGMA synchronous = FULL; PRAGMA secure_delete = ON; PRAGMA foreign_keys = ON");
      return db;
    } catch (error) {
      if (!String((error as { code?: string }).code).startsWith("SQLITE_BUSY") || Date.now() > deadline)
        throw error;
    }
  }
}

/** SQLite would make the file readable by all. Its log files copy this mode. */
function createPrivately(path: string): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  try {
    closeSync(openSync(path, "wx", 0o600));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
}
