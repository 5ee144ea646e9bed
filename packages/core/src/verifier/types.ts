import type { Access } from "../restriction/access.js";
import type { Restriction } from "../restriction/restriction.js";

/** Whose token this is. Its signature holds; nothing else has been checked. */
export interface TokenOwner {
  readonly identifier: string;
  readonly userId?: string;
  readonly publisherId?: string;
}

/** A token whose signature and dates hold. Its other restrictions are not checked yet. */
export interface AuthenticatedToken extends TokenOwner {
  /** The index that the token says it is for. Not signed: a hint only. */
  readonly domain: string;
  /** The effective names, in bit order. */
  readonly permissions: readonly string[];
  /** Those in the token, then those in its record alone. */
  readonly restrictions: readonly Restriction[];
}

/** A token with every restriction met for one access: what the adapters attach. Frozen, and not secret. */
export interface AuthorizedToken extends AuthenticatedToken {
  readonly access: Access;
}
