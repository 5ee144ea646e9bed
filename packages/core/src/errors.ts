const STATUS = {
  missing_credentials: 401,
  wrong_username: 401,
  malformed_token: 401,
  invalid_token: 401,
  expired: 401,
  not_yet_valid: 401,
  permission_denied: 403,
  out_of_scope: 403,
  missing_context: 403,
  unknown_route: 403,
  unsupported_restriction: 403,
  forbidden: 403,
  already_used: 403,
  invalid_upload: 400,
  upload_too_large: 413,
} as const;

/** Why a token or a request was refused. Codes are stable; messages are for people. */
export type RefusalCode = keyof typeof STATUS;

/** The base of every error about a token. None holds a key, a signature or a token's text. */
export class PyPITokenError extends Error {
  override name = "PyPITokenError";
}

/** A token or a caveat cannot be read. */
export class LoaderError extends PyPITokenError {
  override name = "LoaderError";
}

/** The values given for a new restriction do not make one. */
export class InvalidRestrictionError extends PyPITokenError {
  override name = "InvalidRestrictionError";
}

/** A token's signature does not hold, or a restriction is not met. */
export class ValidationError extends PyPITokenError {
  override name = "ValidationError";
  /** The code that the verifier refuses with for the same cause. */
  readonly code: RefusalCode;

  constructor(message: string, code: RefusalCode = "out_of_scope") {
    super(message);
    this.code = code;
  }
}

/** A restriction cannot be checked, because a fact that it needs was not given. */
export class MissingContextError extends ValidationError {
  override name = "MissingContextError";

  constructor(message: string) {
    super(message, "missing_context");
  }
}

const AUTH_ERROR = Symbol.for("pypi-token-auth AuthError");

/** A refusal by the verifier or the guard. Its message is safe to show to the client. */
export class AuthError extends PyPITokenError {
  override name = "AuthError";
  readonly code: RefusalCode;
  /** The HTTP status that goes with the code. */
  readonly status: (typeof STATUS)[RefusalCode];
  /** Tells Koa, and handlers written for `http-errors`, that the message may be shown. */
  readonly expose = true;

  constructor(code: RefusalCode, message: string) {
    super(message);
    this.code = code;
    this.status = STATUS[code];
  }
}

// A loader that is asked both to import and to require this package may make two copies of the class.
Object.defineProperty(AuthError.prototype, AUTH_ERROR, { value: true });
Object.defineProperty(AuthError, Symbol.hasInstance, {
  value(this: typeof AuthError, value: unknown): boolean {
    if (this !== AuthError) return Object.prototype.isPrototypeOf.call(this.prototype, value as object);
    return typeof value === "object" && value !== null && AUTH_ERROR in value;
  },
});
