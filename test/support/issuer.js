import { generateKeyPairSync, randomUUID } from "node:crypto";
import { SignJWT } from "jose";
import { send, serve } from "./http.js";

export const AUDIENCE = "index.test";

const keys = new Map();
export function keyPair(kid) {
  if (!keys.has(kid)) keys.set(kid, generateKeyPairSync("rsa", { modulusLength: 2048 }));
  return keys.get(kid);
}
export const publicJwk = (kid) => ({ ...keyPair(kid).publicKey.export({ format: "jwk" }), kid });

/** A JWT that is good now, but for what `claims` and `header` change. */
export function signJwt(claims, { key, ...header } = {}) {
  const now = Math.floor(Date.now() / 1000);
  return new SignJWT({ aud: AUDIENCE, iat: now, exp: now + 300, jti: randomUUID(), ...claims })
    .setProtectedHeader({ alg: "RS256", kid: "one", ...header })
    .sign(key ?? keyPair(header.kid ?? "one").privateKey);
}

/** An OIDC issuer on loopback, which also plays GitHub's endpoint for a job's JWT, at /job. */
export async function startIssuer() {
  const server = await serve(async (req, res) => {
    issuer.requests.push(req.url);
    if (issuer.misbehave) return issuer.misbehave(req, res);
    const { pathname, searchParams } = new URL(req.url, issuer.url);
    if (pathname === "/keys") return res.end(JSON.stringify({ keys: issuer.kids.map(publicJwk) }));
    if (pathname !== "/job") {
      return res.end(JSON.stringify({ issuer: issuer.url, jwks_uri: `${issuer.url}/keys` }));
    }
    if (req.headers.authorization !== "Bearer runner-secret") return res.writeHead(401).end();
    res.end(
      JSON.stringify({
        value: await issuer.sign({ ...JOBS.github.claims(), aud: searchParams.get("audience") }),
      }),
    );
  });
  const issuer = {
    url: server.url,
    kids: ["one"],
    requests: [],
    sign: (claims, header) => signJwt({ iss: server.url, ...claims }, header),
    githubEnv: {
      GITHUB_ACTIONS: "true",
      ACTIONS_ID_TOKEN_REQUEST_URL: `${server.url}/job?api-version=2`,
      ACTIONS_ID_TOKEN_REQUEST_TOKEN: "runner-secret",
    },
  };
  return issuer;
}

export const postJson = (server, path, body) =>
  send(server, {
    method: "POST",
    path,
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
  });
export const mint = (server, token) => postJson(server, "/_/oidc/mint-token", { token });
export const outcome = ({ json }) => json.errors?.[0].code ?? (json.success && "ok");

const projects = ["widget"];

/** For each provider, a publisher and the claims of its job. */
export const JOBS = {
  github: {
    issuer: "https://token.actions.githubusercontent.com",
    publisher: {
      provider: "github",
      repository: "acme/widget",
      ownerId: "42",
      workflow: "release.yml",
      environment: "pypi",
      projects,
    },
    claims: () => ({
      repository: "acme/widget",
      repository_owner: "acme",
      repository_owner_id: "42",
      job_workflow_ref: "acme/widget/.github/workflows/release.yml@refs/tags/v1",
      ref: "refs/tags/v1",
      sha: "a1b2c3d",
      event_name: "push",
      environment: "pypi",
    }),
  },
  gitlab: {
    issuer: "https://gitlab.com",
    publisher: {
      provider: "gitlab",
      repository: "acme/py/widget",
      namespaceId: "7",
      workflow: ".gitlab-ci.yml",
      environment: "release",
      projects,
    },
    claims: (issuer) => ({
      sub: "project_path:acme/py/widget:ref_type:tag:ref:v1",
      project_path: "acme/py/widget",
      namespace_id: "7",
      ci_config_ref_uri: `${new URL(issuer).host}/acme/py/widget//.gitlab-ci.yml@refs/tags/v1`,
      ref_path: "refs/tags/v1",
      sha: "a1b2c3d",
      environment: "release",
    }),
  },
  google: {
    issuer: "https://accounts.google.com",
    publisher: { provider: "google", email: "ci@acme.example", subject: "100", projects },
    claims: () => ({ email: "ci@acme.example", email_verified: true, sub: "100" }),
  },
  generic: {
    issuer: "https://ci.test",
    publisher: {
      provider: "generic",
      issuer: "https://ci.test",
      claims: { org: "acme", build: 7 },
      projects,
    },
    claims: () => ({ org: "acme", build: 7 }),
  },
};
