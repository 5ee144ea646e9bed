import { createHmac } from "node:crypto";
import { createVerifier, issueToken } from "pypi-token-auth";

export const NOW = 1_800_000_000;
export const KEY = "a root key for tests";

export const basic = (password, username = "__token__") =>
  `Basic ${Buffer.from(`${username}:${password}`).toString("base64")}`;

export const bytesOf = (token) => Buffer.from(token.slice("pypi-".length), "base64");
export const tokenOf = (bytes) => `pypi-${Buffer.from(bytes).toString("base64url")}`;

/** Appends any bytes as a caveat, as a holder with other software could. Shares no code with the product. */
export function append(token, caveat) {
  const bytes = bytesOf(token);
  const id = Buffer.from(caveat);
  const length = id.length < 128 ? [id.length] : [(id.length & 127) | 128, id.length >> 7];
  const signature = createHmac("sha256", bytes.subarray(-32)).update(id).digest();
  return tokenOf(
    Buffer.concat([bytes.subarray(0, -35), Buffer.of(2, ...length), id, Buffer.of(0, 0, 6, 32), signature]),
  );
}

/** Tokens kept in a Map, as the smallest app would keep them. */
export function keyring() {
  const records = new Map();
  const lookupKey = (identifier) => records.get(identifier);
  return {
    records,
    lookupKey,
    issue(options) {
      const defaults = { domain: "index.test", userId: "alice", permissions: ["upload", "download"] };
      const { token, record } = issueToken({ ...defaults, ...options });
      records.set(record.identifier, record);
      return token;
    },
    verifier: (options) => createVerifier({ lookupKey, ...options }),
  };
}

/** "ok" or the refusal's code. Anything but an AuthError is thrown on. */
export const verdict = (promise) =>
  promise.then(
    () => "ok",
    (error) => (error.name === "AuthError" ? error.code : Promise.reject(error)),
  );

/** What a promise rejects with. */
export const rejection = (promise) =>
  promise.then(
    () => Promise.reject(new Error("expected a rejection")),
    (error) => error,
  );
