import { KEY, type Key } from "../macaroon/signature.js";
import { OBJECT, oneOf, type Rules, STRING, TEXT } from "../options.js";
import type { Vocabulary } from "../restriction/kind.js";
import { VOCABULARY_RULES } from "../restriction/load.js";
import type { TokenLimits } from "./limits.js";
import { PREFIX } from "./text.js";

/** The options of `Token.create`. */
export interface CreateOptions extends Vocabulary {
  /** The index that the token is for. Not signed. */
  domain: string;
  /** What the server finds the key by. */
  identifier: string;
  key: Key;
  /** Default `pypi`. */
  prefix?: string;
  /** The macaroon format. Default 2. */
  version?: 1 | 2;
}

/** The options of `Token.load`. */
export interface LoadOptions extends Vocabulary {
  limits?: TokenLimits;
}

export const CREATE_RULES: Rules<CreateOptions> = {
  domain: STRING,
  identifier: TEXT,
  key: KEY,
  prefix: PREFIX,
  version: oneOf(1, 2),
  ...VOCABULARY_RULES,
};
export const LOAD_RULES: Rules<LoadOptions> = { limits: OBJECT, ...VOCABULARY_RULES };

/** A third-party caveat, and what its discharge is made from. */
export interface ThirdPartyOptions {
  /** Where to ask for the discharge. Not signed: a hint only. */
  location?: string;
  /** The ticket: it tells the third party which key to use, and what to check. Holders can read it. */
  identifier: string | Uint8Array;
  /** Random, and for this caveat alone: the index, and the parent token's holder, can recover its equal. */
  key: Key;
}

export const THIRD_PARTY_RULES: Rules<ThirdPartyOptions> = { location: STRING, identifier: KEY, key: KEY };
