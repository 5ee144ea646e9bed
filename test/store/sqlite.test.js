import { copyFileSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import Sqlite from "libsql";
import { cleanUp, ROOT, scratch } from "../support/processes.js";
import { ask, closeStores, ISSUE, open } from "../support/stores.js";
import { storeContract } from "./contract.js";
import fixture from "./fixtures/version-1.json";
import { sharedStoreContract } from "./shared-contract.js";

afterEach(() => closeStores().then(cleanUp));

const newFile = () => join(scratch(), "tokens.db");
const siblings = (path) => readdirSync(dirname(path)).map((name) => join(dirname(path), name));

function sql(path, text) {
  const db = new Sqlite(path, { timeout: 5000 });
  return text.startsWith("SELECT") ? db.prepare(text).all([]) : db.exec(text);
}

describe(":memory:", () => storeContract(() => ":memory:"));
describe("a file", () => storeContract(newFile));
describe("a shared file", () => sharedStoreContract(newFile, sql));

test("the file and its logs are private", async () => {
  const path = join(scratch(), "new folder", "tokens.db");
  await (await open(path)).issue(ISSUE);
  expect(siblings(path).map((file) => statSync(file).mode & 0o777)).toEqual([0o600, 0o600, 0o600]);
});

test("an empty file that was made beforehand becomes private", async () => {
  const path = newFile();
  writeFileSync(path, "", { mode: 0o644 });
  await open(path);
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

test("while another connection holds the lock, a write waits and lookups go on", async () => {
  const path = newFile();
  const store = await open(path);
  const { token, record } = await store.issue(ISSUE);
  const other = new Sqlite(path);
  other.exec("BEGIN IMMEDIATE");
  const revoked = store.revoke(record.identifier);
  expect(await ask(store, token)).toBe("ok");
  other.exec("COMMIT");
  expect(await revoked).toBe(true);
});

test("encrypting a store leaves no plain key in its files", async () => {
  const path = newFile();
  const store = await open(path);
  const { key } = await store.lookupKey((await store.issue(ISSUE)).record.identifier);
  const isOnDisk = () => siblings(path).some((file) => readFileSync(file).includes(key.toString("base64")));
  expect(isOnDisk()).toBe(true);
  await open(path, { encryptionKey: Buffer.alloc(32, 7), encryptExisting: true });
  expect(isOnDisk()).toBe(false);
});

test.each(["version-1.db", "version-1-encrypted.db"])("%s still works, whole", async (name) => {
  const { encryptionKey, tokens } = fixture[name];
  const path = newFile();
  copyFileSync(join(ROOT, "test/store/fixtures", name), path);
  const store = await open(path, { encryptionKey });
  for (const { token, info, verdicts } of tokens) {
    expect(JSON.parse(JSON.stringify(await store.get(info.identifier)))).toEqual(info);
    expect([
      await ask(store, token),
      await ask(store, token, { permission: "download" }),
      await ask(store, token, { project: "b" }),
    ]).toEqual(verdicts);
  }
  expect(await store.spend({ identifier: "a", nonce: "n", notAfter: 1 })).toBe(true);
  expect(
    (await store.addPublisher({ provider: "google", email: "ci@x.test", projects: ["a"] })).projects,
  ).toEqual(["a"]);
});

test("a bad target or option is named, and nothing is created or changed", async () => {
  const path = newFile();
  await expect(open(path, { create: false })).rejects.toThrow("no store at");
  await expect(open(path, { encryptionKey: "hunter2" })).rejects.toThrow("32 random bytes");
  expect(existsSync(path)).toBe(false);
  for (const target of [
    undefined,
    "",
    "mysql://user:hunter2@127.0.0.1/x",
    "file:x.db",
    "host=127.0.0.1 password=hunter2",
  ]) {
    await expect(open(target)).rejects.toThrow(
      /^The store must be a file path, a postgres:\/\/ URL or :memory:$/,
    );
  }
  writeFileSync(path, "notes ".repeat(999));
  await expect(open(path)).rejects.toThrow("not a database");
  expect(readFileSync(path, "utf8")).toBe("notes ".repeat(999));
  await expect(open(scratch())).rejects.toMatchObject({ name: "StoreError" });
});
