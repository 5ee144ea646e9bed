// Replacing a token, and finding those that need it.
import { setTimeout as sleep } from "node:timers/promises";
import { Token } from "pypi-token-auth";
import { until } from "../support/http.js";
import { JOBS } from "../support/issuer.js";
import { ask, ISSUE, later, open } from "../support/stores.js";
import { append, keyring, rejection } from "../support/tokens.js";

const DAY = 86_400;
const now = () => Math.floor(Date.now() / 1000);
const lasting = (seconds) => ({ notBefore: now(), notAfter: now() + seconds });
const idOf = (token) => Token.load(token).identifier;

export function rotationContract(newTarget) {
  let target, store;
  beforeEach(async () => {
    target = await newTarget();
    store = await open(target);
  });
  const issue = async (options) => (await store.issue({ ...ISSUE, ...options })).token;
  const rotate = async (token, options) => (await store.rotate(idOf(token), options)).token;
  const ACCESSES = ["upload", "download", "delete"].flatMap((permission) =>
    ["a", "b"].flatMap((project) => ["1.0", "2.0"].map((version) => ({ permission, project, version }))),
  );
  const verdicts = (token) => Promise.all(ACCESSES.map((access) => ask(store, token, access)));

  test.each([
    ["an account-wide token", {}],
    ["a scoped one", { permissions: ["upload"], projectNames: ["a"], versions: "<2" }],
    ["one whose caveats are in the record", { permissions: ["download"], projectNames: ["b"], embed: false }],
    ["one of another domain", { domain: "other.test", description: "ci", ...lasting(DAY) }],
  ])("the successor of %s can do just the same, with a new key", async (_name, options) => {
    const old = await issue(options);
    const [before, { description }] = [await verdicts(old), await store.get(idOf(old))];
    expect(before).toContain("ok");
    const { token, record } = await store.rotate(idOf(old));
    expect(await verdicts(token)).toEqual(before);
    expect(record).toMatchObject({ identifier: idOf(token), userId: "alice", description });
    expect(Token.load(token).domain).toBe(Token.load(old).domain);
    expect(Token.load(token).restrictions).toHaveLength(Token.load(old).restrictions.length);
    expect((await store.lookupKey(idOf(token))).key).not.toEqual((await store.lookupKey(idOf(old))).key);
    expect(await ask(store, old)).toBe("expired");
    expect((await store.get(idOf(old))).successor).toBe(idOf(token));
  });

  test("what was narrowed in the store stays narrow", async () => {
    const old = await issue();
    await store.restrict(idOf(old), { projectNames: ["b"], permissions: ["download"] });
    const before = await verdicts(old);
    expect(await verdicts(await rotate(old))).toEqual(before);
  });

  test("an imported token's successor can still only upload, whatever is appended", async () => {
    await store.import([{ identifier: "old", key: "k", userId: "alice", caveats: ['[1,["a"]]'] }]);
    const { token } = await store.rotate("old", { domain: "index.test" });
    expect(Token.load(token).domain).toBe("index.test");
    expect(await ask(store, token)).toBe("ok");
    expect(await ask(store, token, { project: "b" })).toBe("out_of_scope");
    expect(await ask(store, append(token, "[5,15]"), { permission: "download" })).toBe("permission_denied");
  });

  test("an imported token with no stored caveats needs its text, whose caveats then hold, or the operator's word", async () => {
    const imported = (identifier, key = "k") =>
      Token.create({ domain: "old.test", prefix: "acme", identifier, key });
    await store.import(["scoped", "plain"].map((identifier) => ({ identifier, key: "k", userId: "alice" })));
    const refusal = async (token) =>
      (await rejection(store.rotate("scoped", { token: token?.dump() }))).message;
    expect(await refusal()).toContain("imported with no caveats");
    for (const other of [imported("plain"), imported("scoped", "forged")])
      expect(await refusal(other)).toContain("not the one to rotate");
    expect(await refusal(imported("scoped").restrict({ notBefore: 0, notAfter: 1 }))).toContain("expired");
    expect(
      await refusal(
        imported("scoped").addThirdPartyCaveat({ location: "ci", identifier: "t", key: "k".repeat(32) }),
      ),
    ).toContain("third-party");

    const old = imported("scoped").restrict({
      legacyProjectNames: ["a"],
      permissions: ["upload", "delete"],
      ...lasting(3600),
    });
    const { token, record } = await store.rotate("scoped", { token: old.dump() });
    expect(Token.load(token)).toMatchObject({ domain: "old.test", prefix: "acme" });
    const plain = token.replace("acme-", "pypi-");
    expect([await ask(store, plain), await ask(store, plain, { project: "b" }), record.permissions]).toEqual([
      "ok",
      "out_of_scope",
      ["upload"],
    ]);
    expect(await later(3700, () => ask(store, plain))).toBe("expired");
    expect((await store.rotate("plain", { trustRecord: true })).record.permissions).toEqual(["upload"]);
  });

  test("revokeAll leaves no successor that was being made", async () => {
    const other = await open(target);
    for (let round = 0; round < 20; round++) {
      const id = idOf(await issue());
      await Promise.all([other.rotate(id), sleep(round % 5).then(() => store.revokeAll("alice"))]);
      expect(await store.list("alice")).toEqual([]);
    }
  });

  test("the lifetime starts again, at the same length", async () => {
    const start = now();
    const old = await issue({ notBefore: start, notAfter: start + 30 * DAY });
    const token = await later(20 * DAY, () => rotate(old));
    const { notBefore, notAfter } = Token.load(token).restrictions.find((one) => "notAfter" in one);
    expect(notAfter - notBefore).toBe(30 * DAY);
    expect(await later(49 * DAY, () => ask(store, token))).toBe("ok");
    expect(await later(51 * DAY, () => ask(store, token))).toBe("expired");
  });

  test("a start at the epoch does not make the lifetime decades", async () => {
    const token = await rotate(await issue({ notBefore: 0, notAfter: now() + DAY }));
    expect(await later(2 * DAY, () => ask(store, token))).toBe("expired");
  });

  test("both work during the grace, which ends copies too and never lengthens a life", async () => {
    const [old, short] = [await issue(), await issue(lasting(60))];
    const token = await rotate(old, { graceUntil: now() + 3600 });
    await rotate(short, { graceUntil: now() + 3600 });
    const all = () =>
      Promise.all([old, append(old, '[1,["a"]]'), token, short].map((one) => ask(store, one)));
    expect(await later(600, all)).toEqual(["ok", "ok", "ok", "expired"]);
    expect(await later(3601, all)).toEqual(["expired", "expired", "ok", "expired"]);
    expect((await store.get(idOf(short))).expiresAt.getTime()).toBeLessThan(Date.now() + 61_000);
  });

  test("of racing rotations, one succeeds", async () => {
    const id = idOf(await issue());
    const stores = [store, store, await open(target), await open(target)];
    const outcomes = await Promise.allSettled(
      stores.map((one) => one.rotate(id, { graceUntil: now() + 60 })),
    );
    expect(outcomes.map(({ reason }) => reason?.name ?? "ok").sort()).toEqual([
      ...Array(3).fill("RotationError"),
      "ok",
    ]);
    expect(await store.list("alice")).toHaveLength(2);
  });

  test("a revocation or narrowing that comes first is not undone", async () => {
    const [revoked, narrowed] = [idOf(await issue()), idOf(await issue())];
    const [gone, , rotated] = await Promise.all([
      store.rotate(revoked),
      store.revoke(revoked),
      store.rotate(narrowed),
      store.restrict(narrowed, { projectNames: ["b"] }),
    ]);
    // The old record's caveats are in the order of the writes.
    const { caveats } = await store.get(narrowed);
    expect(await ask(store, rotated.token)).toBe(caveats.at(-1).startsWith("[1,") ? "ok" : "out_of_scope");
    expect(await store.list("alice")).toHaveLength(gone ? 3 : 2);
  });

  test.each([
    ["single-use", () => issue({ singleUseUntil: now() + 60 })],
    [
      "third-party caveat",
      () => issue({ thirdPartyCaveat: { location: "ci", identifier: "t", key: "k".repeat(32) } }),
    ],
    ["expired", () => issue({ notBefore: now() - 20, notAfter: now() - 10 })],
    [
      "trusted publisher's",
      async () =>
        issue({ userId: undefined, publisherId: (await store.addPublisher(JOBS.github.publisher)).id }),
    ],
    [
      "in its text alone",
      async () => {
        const ring = keyring();
        const token = ring.issue();
        await store.import(
          [...ring.records.values()].map((record) => ({ ...record, caveats: ['[1,["a"]]'] })),
        );
        return token;
      },
    ],
  ])("refuses with '%s', and changes nothing", async (cause, make) => {
    const id = idOf(await make());
    const before = await store.listAll();
    expect(await rejection(store.rotate(id))).toMatchObject({
      name: "RotationError",
      message: expect.stringContaining(cause),
    });
    expect(await store.listAll()).toEqual(before);
  });

  test("an unknown token gives nothing, and a bad option throws", async () => {
    expect(await store.rotate("none")).toBeUndefined();
    await expect(store.rotate(idOf(await issue()), { grace: 1 })).rejects.toThrow("grace");
  });

  test("lists those that are about to expire, and those that nobody uses", async () => {
    const names = async (filter) => {
      const found = [];
      for await (const { description } of store.iterate(filter)) found.push(description);
      return found.sort();
    };
    await issue({ description: "never" });
    await issue({ description: "soon", ...lasting(DAY) });
    await issue({ description: "past", notBefore: now() - 20, notAfter: now() - 10 });
    const late = await issue({ description: "late", ...lasting(99 * DAY) });
    await rotate(await issue({ description: "rotated", ...lasting(99 * DAY) }), { graceUntil: now() + 60 });
    expect(await names({ expiringBy: now() + 14 * DAY })).toEqual(["soon"]);
    expect(await names({ expiringBy: now() + 14 * DAY, userId: "bob" })).toEqual([]);

    expect(await names({ unusedSince: now() - DAY })).toEqual([]);
    await later(50 * DAY, () => ask(store, late));
    await until(async () => (await store.get(idOf(late))).lastUsedAt);
    expect(await names({ unusedSince: now() + DAY })).toEqual([
      "never",
      "past",
      "rotated",
      "rotated",
      "soon",
    ]);
  });
}
