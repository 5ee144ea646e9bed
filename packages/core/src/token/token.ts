import { inspect } from "node:util";
import { LoaderError, ValidationError } from "../errors.js";
import { appendCaveats, KEY, type Key, sign, signatureHolds } from "../macaroon/signature.js";
import { encodeV1 } from "../macaroon/v1.js";
import { checkOptions, OBJECT, oneOf, type Rules, STRING, TEXT } from "../options.js";
import { uploadOnly } from "../permission/effective.js";
import { DEFAULT_REGISTRY } from "../permission/registry.js";
import { CONTEXT_RULES, type Context } from "../restriction/context.js";
import { createRestrictions, type RestrictOptions } from "../restriction/create.js";
import { caveatText, loadJson, VOCABULARY_RULES } from "../restriction/load.js";
import { lacksPermission, PermissionsRestriction } from "../restriction/permissions.js";
import type { Restriction, Vocabulary } from "../restriction/restriction.js";
import { resolveLimits, type TokenLimits } from "./limits.js";
import { DEFAULT_PREFIX, formatToken, PREFIX, parseToken, type TokenParts } from "./text.js";

/** The options of {@link Token.create}. */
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

/** The options of {@link Token.load}. */
export interface LoadOptions extends Vocabulary {
  limits?: TokenLimits;
}

const CREATE_RULES: Rules<CreateOptions> = {
  domain: STRING,
  identifier: TEXT,
  key: KEY,
  prefix: PREFIX,
  version: oneOf(1, 2),
  ...VOCABULARY_RULES,
};
const LOAD_RULES: Rules<LoadOptions> = { limits: OBJECT, ...VOCABULARY_RULES };

/** An API token to read, narrow or check offline. Only {@link dump} yields the secret. */
export class Token {
  #parts: TokenParts;
  readonly #vocabulary: Vocabulary;

  private constructor(parts: TokenParts, vocabulary: Vocabulary) {
    this.#parts = parts;
    this.#vocabulary = vocabulary;
  }

  /** Makes a token with no restrictions. A server wants `issueToken`, which also makes the record. */
  static create(options: CreateOptions): Token {
    checkOptions("Token.create", options, CREATE_RULES, ["domain", "identifier", "key"]);
    const { domain, identifier: name, key, prefix = DEFAULT_PREFIX, version = 2, ...vocabulary } = options;
    const identifier = Buffer.from(name);
    const macaroon = {
      version,
      location: domain,
      identifier,
      caveats: [],
      signature: sign(key, identifier, []),
    };
    return new Token({ prefix, macaroon }, vocabulary);
  }

  /** Reads a token without checking it. Throws `LoaderError`. */
  static load(raw: string, options: LoadOptions = {}): Token {
    checkOptions("Token.load", options, LOAD_RULES);
    if (typeof raw !== "string") throw new LoaderError("The token must be a string");
    const { limits, ...vocabulary } = options;
    return new Token(parseToken(raw, resolveLimits(limits)), vocabulary);
  }

  get prefix(): string {
    return this.#parts.prefix;
  }

  /** The index that the token says it is for. Not signed: a hint only. */
  get domain(): string {
    return this.#parts.macaroon.location;
  }

  get identifier(): string {
    return this.#parts.macaroon.identifier.toString();
  }

  /** The decoded caveats. Throws `LoaderError` if one cannot be read. */
  get restrictions(): Restriction[] {
    return this.#parts.macaroon.caveats.map((caveat) => loadJson(caveatText(caveat), this.#vocabulary));
  }

  /**
   * Narrows this token in place and returns it. Applies every option or, with an
   * `InvalidRestrictionError`, none. pypi.org refuses the caveats with tags above 4.
   */
  restrict(options: RestrictOptions = {}): this {
    const caveats = createRestrictions(options, this.#vocabulary).map((restriction) => ({
      id: Buffer.from(restriction.dumpJson()),
    }));
    const macaroon = appendCaveats(this.#parts.macaroon, caveats);
    if (macaroon.version === 1) encodeV1(macaroon); // Throws now, not in dump(), if a caveat does not fit.
    this.#parts = { ...this.#parts, macaroon };
    return this;
  }

  /** The token's text: the secret. */
  dump(): string {
    return formatToken(this.#parts);
  }

  /**
   * Throws a `ValidationError` unless the signature holds and every caveat is met. It has no record, so
   * it cannot tell an older token whose holder appended permissions: a server wants `createVerifier`.
   */
  check(options: Context & { key: Key }): void {
    checkOptions("Token.check", options, { key: KEY, ...CONTEXT_RULES }, ["key"]);
    const { key, ...context } = options;
    if (!signatureHolds(this.#parts.macaroon, key)) {
      throw new ValidationError("The token's signature does not match the key", "invalid_token");
    }
    let restrictions: Restriction[];
    try {
      restrictions = this.restrictions;
    } catch (error) {
      throw error instanceof LoaderError
        ? new ValidationError(error.message, "unsupported_restriction")
        : error;
    }
    for (const restriction of restrictions) restriction.check(context);

    const { permission = "upload" } = context;
    const hasPermissionCaveat = restrictions.some(
      (restriction) => restriction instanceof PermissionsRestriction,
    );
    if (
      !hasPermissionCaveat &&
      !uploadOnly(this.#vocabulary.registry ?? DEFAULT_REGISTRY).includes(permission)
    ) {
      throw lacksPermission(permission, ": with no permission caveat, it can only upload");
    }
  }

  /** What `JSON.stringify` shows: no signature. */
  toJSON(): { prefix: string; domain: string; identifier: string } {
    return { prefix: this.prefix, domain: this.domain, identifier: this.identifier };
  }

  [inspect.custom](): string {
    return `Token ${inspect(this.toJSON())}`;
  }
}
