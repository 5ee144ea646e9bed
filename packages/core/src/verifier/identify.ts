import { isUtf8 } from "node:buffer";
import { randomBytes } from "node:crypto";
import { AuthError } from "../errors.js";
import type { Macaroon } from "../macaroon/macaroon.js";
import { signatureHolds } from "../macaroon/signature.js";
import { quote } from "../quote.js";
import type { TokenParts } from "../token/text.js";
import { call } from "./callback.js";
import { readCredentials } from "./credentials.js";
import type { Settings } from "./options.js";
import { type CheckedRecord, checkRecord } from "./record.js";
import type { TokenOwner } from "./types.js";

/** A token whose signature holds under its record's key. */
export interface Signed {
  readonly owner: TokenOwner;
  readonly parts: TokenParts;
  readonly record: CheckedRecord;
}

const DECOY_KEY = randomBytes(32);

/** Header, token, key, signature. Nothing about the token is judged or revealed until this has passed. */
export async function identify(settings: Settings, header: string): Promise<Signed> {
  const parts = readCredentials(header, settings.prefix, settings.limits);
  const identifier = readIdentifier(parts.macaroon);
  const found = await call("lookupKey", settings.lookupKey, identifier);
  const record = found === undefined || found === null ? undefined : checkRecord(found);
  // An unknown identifier costs the same hashing as a forged signature, and gets the same answer.
  const holds = signatureHolds(parts.macaroon, record?.key ?? DECOY_KEY);
  if (!holds || !record) throw invalidToken(parts.macaroon.location, settings.domain);
  return {
    owner: Object.freeze({ identifier, userId: record.userId, publisherId: record.publisherId }),
    parts,
    record,
  };
}

/** It goes to the application's database unverified, where a NUL or a broken character is an error. */
function readIdentifier({ identifier }: Macaroon): string {
  const text = identifier.toString();
  if (!isUtf8(identifier) || !/^\P{Cc}+$/u.test(text)) {
    throw new AuthError("malformed_token", "The token is damaged: its identifier is not plain text");
  }
  return text;
}

function invalidToken(location: string, domain: string | undefined): AuthError {
  const isForeign = domain !== undefined && location.toLowerCase() !== domain.toLowerCase();
  const hint = isForeign
    ? `. It was made for another index, ${quote(location)}; this is ${quote(domain)}`
    : "";
  return new AuthError("invalid_token", `The token is unknown, revoked or altered${hint}`);
}
