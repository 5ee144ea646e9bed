import { AuthError, LoaderError } from "../errors.js";
import { dischargeProblem } from "../macaroon/third-party.js";
import { effectivePermissions } from "../permission/effective.js";
import type { Fact } from "../restriction/context.js";
import { CustomRestriction } from "../restriction/custom.js";
import { caveatTexts, loadJson } from "../restriction/load.js";
import type { Restriction } from "../restriction/restriction.js";
import { SingleUseRestriction } from "../restriction/single-use.js";
import type { Attempt } from "./decision.js";
import { identify, type Signed } from "./identify.js";
import type { Settings } from "./options.js";
import type { AuthenticatedToken } from "./types.js";

/** An authenticated token, and what authorizing it takes besides. */
export interface Identity {
  readonly token: AuthenticatedToken;
  readonly predatesPermissionCaveat: boolean;
  /** Every fact that one of its restrictions needs. */
  readonly needs: readonly Fact[];
  /** The restrictions that call the application, and so are judged apart. */
  readonly custom: readonly CustomRestriction[];
  readonly singleUse: readonly SingleUseRestriction[];
}

/** The first half: the signature holds, every caveat can be read, and the dates are met. */
export async function authenticate(settings: Settings, header: string, attempt: Attempt): Promise<Identity> {
  const signed = await identify(settings, header);
  attempt.owner = signed.owner;
  const identity = decode(settings, signed);
  const now = settings.clock();
  for (const restriction of identity.token.restrictions) restriction.checkTime(now);
  return identity;
}

function decode(settings: Settings, signed: Signed): Identity {
  const { key, predatesPermissionCaveat } = signed.record;
  const problem = dischargeProblem(signed.parts.macaroon, signed.parts.discharges, key);
  if (problem) throw new AuthError("invalid_token", problem);

  const restrictions = readRestrictions(settings, signed);
  const token: AuthenticatedToken = Object.freeze({
    ...signed.owner,
    domain: signed.parts.macaroon.location,
    permissions: effectivePermissions(restrictions, predatesPermissionCaveat, settings.permissions),
    restrictions,
  });
  return {
    token,
    predatesPermissionCaveat,
    needs: restrictions.flatMap(({ needs }) => needs),
    custom: restrictions.filter((restriction) => restriction instanceof CustomRestriction),
    singleUse: restrictions.filter((restriction) => restriction instanceof SingleUseRestriction),
  };
}

function readRestrictions({ vocabulary }: Settings, { parts, record }: Signed): readonly Restriction[] {
  try {
    const texts = caveatTexts(parts);
    // A record lists the caveats that were issued, so most of its own are in the token too.
    const stored = record.caveats.filter((text) => !texts.includes(text));
    return Object.freeze([...texts, ...stored].map((text) => loadJson(text, vocabulary)));
  } catch (error) {
    throw error instanceof LoaderError ? new AuthError("unsupported_restriction", error.message) : error;
  }
}
