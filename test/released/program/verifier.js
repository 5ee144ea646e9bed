import assert from "node:assert/strict";
import { test } from "node:test";
import { createGuard, createVerifier, Token } from "pypi-token-auth";
import { pypiTokenAuth as expressAuth } from "pypi-token-auth/express";
import { pypiTokenAuth as koaAuth } from "pypi-token-auth/koa";
import {
  customRestrictions,
  has,
  issue,
  lookupKey,
  notProject,
  registry,
  SHA256,
  verdict,
} from "./support.js";

const NOW = 1_000_000;
const FILE = { version: "1.0", filename: "a-1.0.zip", sha256: SHA256, ip: "10.0.0.1" };

for (const [name, make] of Object.entries({
  createVerifier,
  createGuard: (options) => createGuard(options).verifier,
  Express: (options) => expressAuth(options).verifier,
  Koa: (options) => koaAuth(options).verifier,
})) {
  test(`${name} takes every verifier option`, async () => {
    const [decisions, uses] = [[], []];
    const verifier = make({
      lookupKey,
      lookupProjectId: async () => "1",
      authorize: ({ token, access }) => token.userId === "alice" && access.project !== "theirs",
      onDecision: (decision) => decisions.push(decision),
      spend: (use) => uses.push(use) === 1,
      customRestrictions,
      permissions: registry,
      domain: "index.test",
      prefix: "acme",
      limits: { tokenLength: 999, caveats: 5, discharges: 0 },
      now: () => new Date(NOW * 1000),
    });
    const token = issue({
      registry,
      prefix: "acme",
      permissions: ["admin"],
      projectIds: ["1"],
      singleUseUntil: NOW + 9,
      restrictions: [notProject.create("b")],
    });
    const header = `Bearer ${token}`;
    const owner = { identifier: Token.load(token).identifier, userId: "alice" };
    const ask = (project) => verdict(verifier.verify(header, { permission: "audit", project }));

    has(await verifier.identify(header), owner);
    const authenticated = await verifier.authenticate(header);
    has(authenticated, { ...owner, domain: "index.test", permissions: ["admin", "audit"] });
    assert.equal(authenticated.restrictions.length, 5);
    assert.deepEqual([await ask("b"), await ask("theirs")], ["out_of_scope", "forbidden"]);
    has(decisions.at(-1), { ...owner, allowed: false, code: "forbidden" });

    const { access } = await verifier.authorize(authenticated, {
      permission: "audit",
      project: "A",
      ...FILE,
    });
    has(access, { permission: "audit", project: "a", projectId: "1", ...FILE });
    has(decisions.at(-1), { ...owner, allowed: true, access });
    has(uses[0], { identifier: owner.identifier, notAfter: NOW + 9 });
    assert.equal(await ask("a"), "already_used");

    const longer = Token.load(token).restrict({ userId: "alice" }).dump();
    assert.equal(await verdict(verifier.authenticate(`Bearer ${longer}`)), "malformed_token");
  });
}

test("a bare key means upload only", async () => {
  const header = `token ${Token.create({ domain: "x", identifier: "id", key: "a key" }).dump()}`;
  const ask = (permission) =>
    verdict(createVerifier({ lookupKey: () => "a key" }).verify(header, { permission }));
  assert.deepEqual([await ask("upload"), await ask("download")], ["ok", "permission_denied"]);
});
