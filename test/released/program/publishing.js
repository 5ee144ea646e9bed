import assert from "node:assert/strict";
import { test } from "node:test";
import express from "express";
import Koa from "koa";
import { Token } from "pypi-token-auth";
import { definePublisher, trustedPublishing } from "pypi-token-auth/publishing";
import { documentOf, jwt } from "./issuer.js";
import { has, serve } from "./support.js";

const issuer = "https://ci.test";

test("every provider's settings", () => {
  const repository = "acme/a";
  for (const [provider, hosted, settings] of [
    [
      "github",
      "https://token.actions.githubusercontent.com",
      { repository, ownerId: "42", workflow: "release.yml", environment: "pypi" },
    ],
    [
      "gitlab",
      "https://gitlab.com",
      { repository, namespaceId: "7", workflow: "ci.yml", environment: "pypi" },
    ],
    ["google", "https://accounts.google.com", { email: "ci@x.test", subject: "100" }],
    ["generic", undefined, { claims: { org: "acme", build: 7, protected: true } }],
  ]) {
    const options = { provider, projects: ["A"], ...settings };
    has(definePublisher({ ...options, issuer }), { provider, issuer, settings, projects: ["a"] });
    if (hosted) has(definePublisher(options), { issuer: hosted });
  }
});

/** An application's own store, with only the methods that the release asked for. */
function ownStore() {
  const [records, jtis] = [new Map(), new Set()];
  const publisher = definePublisher({
    provider: "generic",
    issuer,
    claims: { org: "acme" },
    projects: ["a"],
  });
  return {
    findPublishers: async () => [{ ...publisher, id: "p" }],
    spendJti: async ({ jti }) => !jtis.has(jti) && Boolean(jtis.add(jti)),
    saveMinted: async (record) => Boolean(records.set(record.identifier, record)),
    lookupKey: (identifier) => records.get(identifier),
    revoke: async (identifier) => records.delete(identifier),
  };
}

for (const [name, mount] of Object.entries({
  Express: (middleware) => express().use(middleware),
  Koa: (middleware) => new Koa().use(middleware).callback(),
})) {
  test(`${name}: every option and route`, async (t) => {
    const store = ownStore();
    const options = { store, audience: "index.test", domain: "x.test", issuers: [issuer], prefix: "acme" };
    const fetch = async () => Response.json(documentOf(issuer));
    const send = await serve(t, mount(trustedPublishing({ ...options, fetch })));
    const post = (path, token) =>
      send(`POST /_/oidc/${path}`, undefined, JSON.stringify({ token }), {
        "content-type": "application/json",
      });

    has((await send("GET /_/oidc/audience")).json, { audience: "index.test" });
    for (const path of ["mint-token", "github/mint-token"]) {
      const identity = jwt({ iss: issuer, org: "acme" });
      const { success, token, expires } = (await post(path, identity)).json;
      assert.equal(success, true);
      has(Token.load(token), { prefix: "acme", domain: "x.test" });
      const kept = () => store.lookupKey(Token.load(token).identifier);
      has(kept(), { publisherId: "p", expiresAt: new Date(expires * 1000) });

      const { status, json } = await post(path, identity);
      assert.deepEqual([status, json.errors[0].code], [422, "invalid-reuse-token"]);
      assert.deepEqual([(await post("burn-token", token)).status, kept()], [202, undefined]);
    }
  });
}
