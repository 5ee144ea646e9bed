import { generateKeyPairSync, randomUUID, sign } from "node:crypto";

const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
const encode = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");

/** Serves as both an issuer's discovery document and its key set. */
export const documentOf = (issuer) => ({
  issuer,
  jwks_uri: `${issuer}/keys`,
  keys: [{ ...publicKey.export({ format: "jwk" }), kid: "one" }],
});

export function jwt(claims) {
  const iat = Math.floor(Date.now() / 1000);
  const payload = { aud: "index.test", iat, exp: iat + 300, jti: randomUUID(), ...claims };
  const signed = `${encode({ alg: "RS256", kid: "one" })}.${encode(payload)}`;
  return `${signed}.${sign("sha256", Buffer.from(signed), privateKey).toString("base64url")}`;
}
