import type { IncomingMessage } from "node:http";
import { checkOptions, type Rules, STRING } from "../options.js";
import { authenticate, type Identity } from "./authenticate.js";
import { authorize } from "./authorize.js";
import { type Attempt, refusal, report } from "./decision.js";
import { identify } from "./identify.js";
import { resolveSettings, type Settings, VERIFIER_RULES, type VerifierOptions } from "./options.js";
import type { Access, AuthenticatedToken, AuthorizedToken, TokenOwner } from "./types.js";

/** The value of an `Authorization` header, if there is one. */
type Header = string | null | undefined;

/** Each method rejects with `AuthError` to refuse. Any other error is a fault of the server. */
export interface Verifier {
  /** The whole check: {@link authenticate}, then {@link authorize}. `req` is for custom restrictions. */
  verify(header: Header, access: Access, req?: IncomingMessage): Promise<AuthorizedToken>;
  /** Checks the signature and the dates, as for a "who am I" route. It authorizes nothing. */
  authenticate(header: Header): Promise<AuthenticatedToken>;
  /** Checks one access for a token that this verifier's {@link authenticate} returned. */
  authorize(token: AuthenticatedToken, access: Access, req?: IncomingMessage): Promise<AuthorizedToken>;
  /** Checks the signature alone, so that a leaked token can be revoked whatever its caveats say. */
  identify(header: Header): Promise<TokenOwner>;
}

const ACCESS_RULES: Rules<Access> = {
  permission: STRING,
  project: STRING,
  projectId: STRING,
  version: STRING,
  filename: STRING,
  sha256: STRING,
  ip: STRING,
};

/** Makes the framework-free check of an `Authorization` header. Throws `TypeError` on a bad option. */
export function createVerifier(options: VerifierOptions): Verifier {
  checkOptions("createVerifier", options, VERIFIER_RULES, ["lookupKey"]);
  return verifierFor(resolveSettings(options));
}

export function verifierFor(settings: Settings): Verifier {
  const { onDecision } = settings;
  // Proves that a token given to authorize() came from authenticate(), and was not made up.
  const identities = new WeakMap<AuthenticatedToken, Identity>();

  async function decide<Result>(
    attempt: Attempt,
    work: (attempt: Attempt) => Promise<Result>,
  ): Promise<Result> {
    try {
      return await work(attempt);
    } catch (thrown) {
      throw refusal(onDecision, attempt, thrown);
    }
  }

  async function pass(identity: Identity, access: Access, attempt: Attempt): Promise<AuthorizedToken> {
    const token = await authorize(settings, identity, access, attempt);
    report(onDecision, attempt);
    return token;
  }

  return Object.freeze<Verifier>({
    verify: (header, access, req) =>
      decide({ access, req }, async (attempt) => {
        checkOptions("access", access, ACCESS_RULES, ["permission"]);
        return pass(await authenticate(settings, header ?? "", attempt), access, attempt);
      }),

    authenticate: (header) =>
      decide({ access: {} }, async (attempt) => {
        const identity = await authenticate(settings, header ?? "", attempt);
        identities.set(identity.token, identity);
        return identity.token;
      }),

    authorize: (token, access, req) =>
      decide({ owner: token, access, req }, async (attempt) => {
        checkOptions("access", access, ACCESS_RULES, ["permission"]);
        const identity = identities.get(token);
        if (!identity) throw new TypeError("authorize takes a token from this verifier's authenticate");
        return pass(identity, access, attempt);
      }),

    identify: (header) => decide({ access: {} }, async () => (await identify(settings, header ?? "")).owner),
  });
}
