import type { Decision, Key, Vocabulary } from "pypi-token-auth";
import { KEY } from "#core/macaroon/signature";
import { BOOLEAN, checkOptions, type Rules } from "#core/options";
import { VOCABULARY_RULES } from "#core/restriction/load";
import { currentSeconds } from "#core/time";
import type { Database } from "./database.js";
import { lastUsed } from "./last-used.js";
import { type Publishers, publishers } from "./publishers.js";
import { readEncryptionKey, unlock } from "./root-keys.js";
import { migrate } from "./schema.js";
import { purgeSpent, type Spent, spent } from "./spent.js";
import { type Tokens, tokens } from "./tokens.js";

export interface StoreOptions extends Vocabulary {
  /** 32 random bytes, or their hex or base64. Root keys are then stored under AES-256-GCM. */
  encryptionKey?: Key;
  /** Encrypts the root keys that were stored without `encryptionKey`. This cannot be undone. */
  encryptExisting?: boolean;
  /** `false` makes it an error if there is no store yet. Default `true`. */
  create?: boolean;
}

/** Token records in a database. Each method can be passed on unbound, and rejects with `StoreError` on a fault. */
export interface Store extends Tokens, Spent, Publishers {
  /** For the guard's `onDecision` option: keeps last-used times. */
  onDecision(decision: Decision): void;
  /** Deletes the tokens that have expired, and counts them. Forgets single uses that are past their deadline. */
  purge(): Promise<number>;
  /** Writes the waiting last-used times, and disconnects. */
  close(): Promise<void>;
}

const RULES: Rules<StoreOptions> = {
  encryptionKey: KEY,
  encryptExisting: BOOLEAN,
  create: BOOLEAN,
  ...VOCABULARY_RULES,
};

/** Opens a store, and creates or migrates its tables. `target` is a SQLite file's path, `postgres://…` or `:memory:`. */
export async function openStore(target: string, options: StoreOptions = {}): Promise<Store> {
  checkOptions("openStore", options, RULES, options?.encryptExisting ? ["encryptionKey"] : []);
  const { encryptionKey, encryptExisting = false, create = true, ...vocabulary } = options;
  const secret = encryptionKey === undefined ? undefined : readEncryptionKey(encryptionKey);
  const db = await connect(target, create);
  try {
    await migrate(db, create);
    const keys = await unlock(db, secret, encryptExisting);
    const { onDecision, flush } = lastUsed(db);
    return Object.freeze<Store>({
      ...tokens(db, keys, vocabulary),
      onDecision,
      ...spent(db),
      ...publishers(db),
      async purge() {
        await db.write([purgeSpent()]);
        return db.write([["DELETE FROM pypi_tokens WHERE expires_at <= $1", currentSeconds()]]);
      },
      close: () => flush().then(db.close),
    });
  } catch (error) {
    await db.close().catch(() => {});
    throw error;
  }
}

async function connect(target: string, create: boolean): Promise<Database> {
  if (/^postgres(?:ql)?:\/\//i.test(target)) return (await import("./postgres.js")).openPostgres(target);
  // The target is not shown: a mistyped URL holds a password.
  if (
    typeof target !== "string" ||
    target.trim() === "" ||
    /:\/\/|^(?:file|sqlite|postgres(?:ql)?):|\b(?:host|dbname|password) *=/i.test(target)
  ) {
    throw new TypeError("The store must be a file path, a postgres:// URL or :memory:");
  }
  return (await import("./sqlite.js")).openSqlite(target, create);
}
