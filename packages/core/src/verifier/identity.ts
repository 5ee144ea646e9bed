import { AuthError, LoaderError } from "../errors.js";
import { dischargeProblem } from "../macaroon/third-party.js";
import { type Fact, TARGET_FACTS } from "../restriction/context.js";
import { CustomRestriction } from "../restriction/custom.js";
import { effectivePermissions } from "../restriction/effective.js";
import type { Vocabulary } from "../restriction/kind.js";
import type { Restriction } from "../restriction/restriction.js";
import { SingleUseRestriction } from "../restriction/single-use.js";
import { caveatTexts } from "../token/caveats.js";
import type { TokenParts } from "../token/text.js";
import type { LoadCaveat } from "./caveat-loader.js";
import type { CheckedRecord } from "./record.js";
import type { AuthenticatedToken, TokenOwner } from "./types.js";

/** What a genuine token and its record decode to. It depends on neither the time nor the request. */
export interface Identity {
  readonly token: AuthenticatedToken;
  readonly predatesPermissionCaveat: boolean;
  /** Whether a built-in restriction needs the project, the version or the file. */
  readonly isScoped: boolean;
  /** Every fact that a built-in restriction needs. */
  readonly needs: readonly Fact[];
  /** Its restrictions, by how they are judged. These are not frozen, since V8 reads frozen arrays slowly. */
  readonly builtIn: readonly Restriction[];
  readonly custom: readonly CustomRestriction[];
  readonly singleUse: readonly SingleUseRestriction[];
}

/** Checks the discharges of a token whose own signature holds, and reads its caveats. Throws `AuthError`. */
export function decodeIdentity(
  { vocabulary, loadCaveat }: { vocabulary: Required<Vocabulary>; loadCaveat: LoadCaveat },
  owner: TokenOwner,
  parts: TokenParts,
  record: CheckedRecord,
): Identity {
  const problem = dischargeProblem(parts.macaroon, parts.discharges, record.key);
  if (problem) throw new AuthError("invalid_token", problem);

  const { predatesPermissionCaveat } = record;
  const restrictions = readRestrictions(loadCaveat, parts, record);
  const needs: Fact[] = [];
  const builtIn: Restriction[] = [];
  const custom: CustomRestriction[] = [];
  const singleUse: SingleUseRestriction[] = [];
  for (const restriction of restrictions) {
    if (restriction instanceof CustomRestriction) {
      custom.push(restriction);
      continue;
    }
    builtIn.push(restriction);
    for (const fact of restriction.needs) needs.push(fact);
    if (restriction instanceof SingleUseRestriction) singleUse.push(restriction);
  }
  const token: AuthenticatedToken = Object.freeze({
    identifier: owner.identifier,
    userId: owner.userId,
    publisherId: owner.publisherId,
    domain: parts.macaroon.location,
    permissions: effectivePermissions(restrictions, predatesPermissionCaveat, vocabulary.registry),
    restrictions: Object.freeze(restrictions),
  });
  const isScoped = needs.some((fact) => TARGET_FACTS.includes(fact));
  return { token, predatesPermissionCaveat, isScoped, needs, builtIn, custom, singleUse };
}

function readRestrictions(load: LoadCaveat, parts: TokenParts, record: CheckedRecord): Restriction[] {
  try {
    const texts = caveatTexts(parts);
    // A record lists the caveats that were issued, so most of its own are in the token too.
    for (const text of record.caveats) if (!texts.includes(text)) texts.push(text);
    return texts.map(load);
  } catch (error) {
    throw error instanceof LoaderError ? new AuthError("unsupported_restriction", error.message) : error;
  }
}
