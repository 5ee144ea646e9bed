import assert from "node:assert/strict";
import { test } from "node:test";
import { createVerifier, issueToken } from "pypi-token-auth";
import { openStore, StoreError } from "pypi-token-auth/store";
import { customRestrictions, has, ISSUE, notProject, registry, verdict } from "./support.js";

const soon = Math.floor(Date.now() / 1000) + 600;

test("every option", async () => {
  await assert.rejects(openStore("options.db", { create: false }), StoreError);
  const plain = await openStore("options.db", { create: true, registry, customRestrictions });
  const { record } = await plain.issue({
    ...ISSUE,
    permissions: ["audit"],
    restrictions: [notProject.create("b")],
  });
  has(record, { permissions: ["audit"], scope: ["Not b"] });
  await plain.close();

  const key = Buffer.alloc(32, 7);
  await (await openStore("options.db", { encryptionKey: key, encryptExisting: true })).close();
  await assert.rejects(openStore("options.db"), StoreError);
  for (const encryptionKey of [key, new Uint8Array(key), key.toString("hex"), key.toString("base64")]) {
    const store = await openStore("options.db", { encryptionKey, create: false });
    assert((await store.lookupKey(record.identifier)).key.length > 0);
    await store.close();
  }
});

test("the token methods, unbound", async () => {
  const store = await openStore("tokens.db");
  const { issue, import: add, get, list, listAll, restrict, revoke, revokeAll, purge, close } = store;
  const { lookupKey, onDecision } = store;
  const { token, record } = await issue({ ...ISSUE, description: "laptop", notBefore: 1, notAfter: soon });
  const { identifier } = record;
  const caveats = [`[0,${soon},1]`, '[3,"alice"]', "[5,3]"];
  const kept = { userId: "alice", caveats, predatesPermissionCaveat: false };
  has(await lookupKey(identifier), kept);
  has(await get(identifier), {
    ...kept,
    description: "laptop",
    expiresAt: new Date(soon * 1000),
    permissions: ISSUE.permissions,
    scope: [],
  });

  assert.equal(await restrict(identifier, { projectNames: ["a"] }), true);
  const verifier = createVerifier({ lookupKey, onDecision });
  const ask = (project) => verdict(verifier.verify(`Bearer ${token}`, { permission: "upload", project }));
  assert.deepEqual([await ask("a"), await ask("b")], ["ok", "out_of_scope"]);

  await add([
    { identifier: "old", key: "a key", userId: "bob", description: "x", ref: "r", commit: "c" },
    { identifier: "expired", key: "a key", caveats: ["[0,2,1]"], predatesPermissionCaveat: false },
    issueToken({ ...ISSUE, userId: "carol" }).record,
  ]);
  has((await list("bob"))[0], { identifier: "old", permissions: ["upload"], ref: "r", commit: "c" });
  assert.deepEqual(
    [
      (await listAll()).length,
      await purge(),
      await revoke("old"),
      await revoke("old"),
      await revokeAll("carol"),
    ],
    [4, 1, true, false, 1],
  );
  await close();

  const again = await openStore("tokens.db");
  const [{ createdAt, lastUsedAt }] = await again.listAll();
  assert(createdAt instanceof Date && lastUsedAt instanceof Date);
  await again.close();
});

test("the methods for single uses and publishers, unbound", async () => {
  const { spend, isSpent, spendJti, saveMinted, close, ...store } = await openStore(":memory:");
  const { addPublisher, listPublishers, findPublishers, removePublisher } = store;
  const use = { identifier: "id", nonce: "n", notAfter: soon };
  assert.deepEqual(
    [await isSpent(use), await spend(use), await spend(use), await isSpent(use)],
    [false, true, false, true],
  );
  const jti = { issuer: "https://ci.test", jti: "j", keepUntil: soon };
  assert.deepEqual([await spendJti(jti), await spendJti(jti)], [true, false]);

  const publisher = await addPublisher({ provider: "google", email: "ci@x.test", projects: ["A"] });
  has(publisher, { provider: "google", settings: { email: "ci@x.test" }, projects: ["a"] });
  assert.deepEqual(
    [await listPublishers(), await findPublishers(publisher.issuer)],
    [[publisher], [publisher]],
  );
  const { record } = issueToken({ domain: "x", permissions: ["upload"], publisherId: publisher.id });
  const minted = { ...record, expiresAt: new Date(soon * 1000) };
  assert.deepEqual(
    [await saveMinted(minted), await removePublisher(publisher.id), await saveMinted(minted)],
    [true, true, false],
  );
  await close();
});
