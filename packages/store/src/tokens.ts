import {
  InvalidRestrictionError,
  type IssueOptions,
  issueToken,
  type RestrictOptions,
  type TokenRecord,
  type Vocabulary,
} from "pypi-token-auth";
import { quote } from "#core/quote";
import { createRestrictions } from "#core/restriction/create";
import { expiryOf } from "#core/restriction/expiry";
import type { Database } from "./database.js";
import { StoreError } from "./error.js";
import { couldExist } from "./ids.js";
import { type ImportedRecord, insertion } from "./insertion.js";
import type { RootKeys } from "./root-keys.js";
import { joinCaveats, splitCaveats, type TokenInfo, type TokenRow, toInfo } from "./token-info.js";

/** The store's token methods. Each can be passed on unbound. */
export interface Tokens {
  /** For the guard's `lookupKey` option. Nothing is cached, so a revocation holds at once in every process. */
  lookupKey(identifier: string): Promise<TokenRecord | undefined>;
  /** Issues a token as `issueToken` does, and keeps its record. The token cannot be shown again. */
  issue(options: Omit<IssueOptions, keyof Vocabulary>): Promise<{ token: string; record: TokenInfo }>;
  /** Adds all of the records or none. They can only upload, unless `predatesPermissionCaveat` is `false`. */
  import(records: Iterable<ImportedRecord>): Promise<void>;
  /** For Trusted Publishing. `false` if the record's publisher is gone. */
  saveMinted(record: ImportedRecord & { publisherId: string; expiresAt: Date }): Promise<boolean>;
  get(identifier: string): Promise<TokenInfo | undefined>;
  /** A user's tokens, oldest first. */
  list(userId: string): Promise<TokenInfo[]>;
  /** Everyone's tokens, oldest first. */
  listAll(): Promise<TokenInfo[]>;
  /** Adds stored caveats to a token already handed out. `false` if there is no such token. */
  restrict(identifier: string, options: RestrictOptions): Promise<boolean>;
  /** Revokes a token and all that were narrowed from it. `false` if there is no such token. */
  revoke(identifier: string): Promise<boolean>;
  /** Revokes all of a user's tokens, and counts them. */
  revokeAll(userId: string): Promise<number>;
}

export function tokens(db: Database, keys: RootKeys, vocabulary: Vocabulary): Tokens {
  /** `false` if the record names a publisher that does not exist. */
  async function save(record: ImportedRecord): Promise<boolean> {
    await keys.checkBeforeWriting();
    try {
      await db.write([insertion(record, "issue", keys, vocabulary)]);
      return true;
    } catch (error) {
      const { publisherId } = record;
      if (
        publisherId &&
        (await db.read("SELECT 1 FROM pypi_publishers WHERE id = $1", publisherId)).length === 0
      )
        return false;
      throw error;
    }
  }

  async function find(identifier: string): Promise<TokenRow | undefined> {
    if (!couldExist(identifier, "identifier")) return undefined;
    return (await db.read<TokenRow>("SELECT * FROM pypi_tokens WHERE identifier = $1", identifier))[0];
  }

  async function get(identifier: string): Promise<TokenInfo | undefined> {
    const row = await find(identifier);
    return row && toInfo(row, vocabulary);
  }

  async function select(where: string, ...values: string[]): Promise<TokenInfo[]> {
    const rows = await db.read<TokenRow>(
      `SELECT * FROM pypi_tokens ${where} ORDER BY created_at, identifier`,
      ...values,
    );
    return rows.map((row) => toInfo(row, vocabulary));
  }

  return {
    get,
    list: async (userId) => (couldExist(userId, "userId") ? select("WHERE user_id = $1", userId) : []),
    listAll: () => select(""),
    saveMinted: ({ expiresAt: _, ...record }) => save(record), // The expiry is read from its caveats.

    async lookupKey(identifier) {
      const row = await find(identifier);
      if (!row) return undefined;
      return {
        key: keys.open(identifier, row.root_key),
        userId: row.user_id ?? undefined,
        publisherId: row.publisher_id ?? undefined,
        predatesPermissionCaveat: row.predates_permission_caveat !== 0,
        caveats: splitCaveats(row.caveats),
      };
    },

    async issue(options) {
      const { token, record } = issueToken({ ...options, ...vocabulary });
      if (!(await save(record))) {
        throw new StoreError(`No publisher has the id ${quote(String(record.publisherId))}`);
      }
      const info = await get(record.identifier);
      if (!info) throw new StoreError("The token was revoked as it was issued");
      return { token, record: info };
    },

    async import(given) {
      const records = [...given];
      const statements = records.map((record, index) =>
        insertion(record, `import, record ${index + 1}`, keys, vocabulary),
      );
      await keys.checkBeforeWriting();
      try {
        await db.write(statements);
      } catch (error) {
        const seen = new Set<string>();
        for (const { identifier } of records) {
          if (seen.has(identifier) || (await find(identifier))) {
            throw new StoreError(`Nothing was imported: the identifier ${quote(identifier)} is taken`);
          }
          seen.add(identifier);
        }
        throw error;
      }
    },

    async restrict(identifier, options) {
      const restrictions = createRestrictions(options, vocabulary);
      if (restrictions.length === 0) {
        throw new InvalidRestrictionError("restrict: give at least one restriction");
      }
      if (!couldExist(identifier, "identifier")) return false;
      const sql = `UPDATE pypi_tokens SET caveats = caveats || $1,
        expires_at = CASE WHEN expires_at IS NULL OR expires_at > $2 THEN $2 ELSE expires_at END WHERE identifier = $3`;
      return (await db.write([[sql, joinCaveats(restrictions), expiryOf(restrictions), identifier]])) > 0;
    },

    revoke: async (identifier) =>
      couldExist(identifier, "identifier") &&
      (await db.write([["DELETE FROM pypi_tokens WHERE identifier = $1", identifier]])) > 0,

    revokeAll: async (userId) =>
      couldExist(userId, "userId") ? db.write([["DELETE FROM pypi_tokens WHERE user_id = $1", userId]]) : 0,
  };
}
