import type { LookupKey } from "pypi-token-auth";
import { COUNT, checkOptions, FUNCTION, OBJECT, type Rules, TEXT } from "#core/options";
import { isSecureUrl } from "#core/outgoing";

/** A secret scanner that signs its reports. */
export interface Reporter {
  name: string;
  /** Serves `{ public_keys: [{ key_identifier, key }] }`, with ECDSA keys as PEM. */
  keysUrl: string;
  /** Its reports have the headers `<prefix>-PUBLIC-KEY-IDENTIFIER` and `<prefix>-PUBLIC-KEY-SIGNATURE`. */
  headerPrefix: string;
  /** For the request to `keysUrl`, such as credentials that raise a rate limit. */
  keysHeaders?: Readonly<Record<string, string>>;
}

export const GITHUB: Readonly<Reporter> = Object.freeze({
  name: "GitHub",
  keysUrl: "https://api.github.com/meta/public_keys/token_scanning",
  headerPrefix: "GITHUB",
});

/** A token that was reported, and is now revoked. It holds no secret. */
export interface Leak {
  identifier: string;
  userId?: string;
  publisherId?: string;
  /** The reporter's name. */
  reporter: string;
  /** Where the reporter says that it was found: anyone's text. */
  url?: string;
}

export interface LeakOptions {
  /** The result of `openStore`, or any object with these two. */
  store: { lookupKey: LookupKey; revoke(identifier: string): unknown };
  /** Runs after each revocation, to tell the owner. Its failure is a process warning. */
  onLeak?: (leak: Leak) => unknown;
  /** Default: `[GITHUB]`. */
  reporters?: readonly Reporter[];
  /** Makes every outgoing request. Default: the global `fetch`. */
  fetch?: typeof fetch;
  /** A report's body. Default 1 MiB. */
  maxBytes?: number;
}

const RULES: Rules<LeakOptions> = {
  store: [
    "the result of await openStore(…), or an object with lookupKey and revoke",
    (value) => [Object(value).lookupKey, Object(value).revoke].every(FUNCTION[1]),
  ],
  onLeak: FUNCTION,
  reporters: ["a list of at least one reporter", (value) => Array.isArray(value) && value.length > 0],
  fetch: FUNCTION,
  maxBytes: COUNT,
};

const REPORTER_RULES: Rules<Reporter> = {
  name: TEXT,
  keysUrl: [
    "an https URL with no password (http only on loopback)",
    (value) => typeof value === "string" && isSecureUrl(value),
  ],
  headerPrefix: [
    "letters, digits and dashes, such as GITHUB",
    (value) => typeof value === "string" && /^[a-z][a-z\d-]*(?<!-)$/i.test(value),
  ],
  keysHeaders: OBJECT,
};

export function resolveOptions(options: LeakOptions) {
  checkOptions("leakReports", options, RULES, ["store"]);
  const { reporters = [GITHUB], maxBytes = 2 ** 20 } = options;
  for (const [at, reporter] of reporters.entries()) {
    checkOptions(`leakReports, reporter ${at + 1}`, reporter, REPORTER_RULES, [
      "name",
      "keysUrl",
      "headerPrefix",
    ]);
  }
  if (new Set(reporters.map(({ headerPrefix }) => headerPrefix.toLowerCase())).size < reporters.length) {
    throw new TypeError("leakReports: two reporters have the same headerPrefix");
  }
  return { ...options, reporters: reporters.map((reporter) => ({ ...reporter })), maxBytes };
}
