import { LoaderError, Restriction, type TokenRecord, type Vocabulary } from "pypi-token-auth";
import { KEY } from "#core/macaroon/signature";
import { BOOLEAN, checkOptions, listOf, type Rules, STRING } from "#core/options";
import { expiryOf } from "#core/restriction/expiry";
import { currentSeconds } from "#core/time";
import type { Statement } from "./database.js";
import { ID, NOTE } from "./ids.js";
import type { RootKeys } from "./root-keys.js";
import { joinCaveats } from "./token-info.js";

/** A token's record from another system, or from `issueToken`. */
export interface ImportedRecord extends TokenRecord {
  identifier: string;
  description?: string;
  ref?: string;
  commit?: string;
}

const RECORD_RULES: Rules<ImportedRecord> = {
  identifier: ID,
  key: KEY,
  userId: ID,
  publisherId: ID,
  description: NOTE,
  predatesPermissionCaveat: BOOLEAN,
  caveats: listOf(STRING),
  ref: NOTE,
  commit: NOTE,
};

/** The statement that stores a record, unless the encryption key has changed. `where` names the record in an error. */
export function insertion(
  record: ImportedRecord,
  where: string,
  keys: RootKeys,
  vocabulary: Vocabulary,
): Statement {
  checkOptions(where, record, RECORD_RULES, ["identifier", "key"]);
  let restrictions: Restriction[];
  try {
    restrictions = (record.caveats ?? []).map((text) => Restriction.loadJson(text, vocabulary));
  } catch (error) {
    throw error instanceof LoaderError ? new LoaderError(`${where}: ${error.message}`) : error;
  }
  return [
    `INSERT INTO pypi_tokens (identifier, root_key, user_id, description, predates_permission_caveat, caveats,
         created_at, expires_at, publisher_id, source_ref, source_commit)
       SELECT $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11
       WHERE NOT EXISTS (SELECT 1 FROM pypi_token_settings WHERE name = $12)`,
    record.identifier,
    keys.seal(record.identifier, record.key),
    record.userId ?? null,
    record.description ?? "",
    record.predatesPermissionCaveat === false ? 0 : 1,
    joinCaveats(restrictions),
    currentSeconds(),
    expiryOf(restrictions),
    record.publisherId ?? null,
    record.ref ?? null,
    record.commit ?? null,
    keys.retiredBy,
  ];
}
