// One workload for every contender: permission, project-name, project-id and date caveats, or the same as claims.
import { randomBytes, randomUUID } from "node:crypto";
import { createSigner } from "fast-jwt";
import { issueToken } from "pypi-token-auth";

export const PROJECT = "sample-project";
export const PROJECT_ID = "61606436-db4f-4cbb-aeec-116e1df61006";
export const JWT_SECRET = randomBytes(32);

const now = Math.floor(Date.now() / 1000);
const sign = createSigner({ key: JWT_SECRET, algorithm: "HS256" });

/** A flat string, as an HTTP parser or a database would give. */
const flat = (text) => Buffer.from(text, "latin1").toString("latin1");

export const basic = (token) => flat(`Basic ${Buffer.from(`__token__:${token}`).toString("base64")}`);

export const SCOPE = {
  domain: "pypi.example.com",
  permissions: ["upload", "download"],
  projectNames: [PROJECT],
  projectIds: [PROJECT_ID],
  notBefore: now - 60,
  notAfter: now + 86_400,
};

let issued = 0;

/** Issues a token with its own expiry into `records`, and gives its Authorization header. */
export function issue(records) {
  const { token, record } = issueToken({ ...SCOPE, notAfter: SCOPE.notAfter + issued++ });
  records.set(record.identifier, { ...record, caveats: record.caveats.map(flat) });
  return basic(token);
}

export const issueJwt = () =>
  flat(
    `Bearer ${sign({ jti: randomUUID(), permissions: 3, projects: [PROJECT], ids: [PROJECT_ID], nbf: now - 60, exp: now + 86_400 })}`,
  );
