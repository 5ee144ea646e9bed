import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Token } from "pypi-token-auth";
import { cleanUp, cli, ROOT, scratch } from "../support/processes.js";
import { ask, closeStores, ISSUE, later, open } from "../support/stores.js";
import { keyring } from "../support/tokens.js";

let db;
beforeEach(() => {
  db = join(scratch(), "tokens.db");
});
afterEach(() => closeStores().then(cleanUp));

const CREATE = ["create", "--user", "alice", "--description", "laptop"];
const pypiToken = (args, input, env) => cli(args, { input, env: { PYPI_TOKEN_DB: db, ...env } });

test("create, check, list, revoke", async () => {
  const made = await pypiToken([
    ...CREATE,
    "--permission",
    "upload",
    "download",
    "--project",
    "A,b",
    "--project",
    "c",
    "--expires",
    "30d",
  ]);
  expect(made).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^pypi-\S+\n$/),
    stderr: expect.stringContaining("username = __token__"),
  });
  expect(made.stderr).not.toContain(made.stdout.trim());
  const { identifier } = Token.load(made.stdout);
  const check = (...args) => pypiToken(["check", ...args], made.stdout);

  expect(await check()).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^valid: .* of alice may upload, download\n.*'a', 'b', 'c'/s),
  });
  expect(await check("--permission", "upload", "--project", "c")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^allowed/),
  });
  expect(await check("--permission", "upload", "--project", "d")).toMatchObject({
    status: 1,
    stdout: "refused (out_of_scope): This token is not valid for project 'd'\n",
  });

  const [listed] = JSON.parse((await pypiToken(["list", "--json"])).stdout);
  expect(listed).toMatchObject({ identifier, description: "laptop", permissions: ["upload", "download"] });
  expect(Math.round((Date.parse(listed.expiresAt) - Date.parse(listed.createdAt)) / 3_600_000)).toBe(30 * 24);
  expect(listed).not.toHaveProperty("lastUsedAt");

  expect((await cli(["revoke", identifier, "--db", db])).status).toBe(0);
  expect(await check()).toMatchObject({ status: 1, stdout: expect.stringContaining("invalid_token") });
});

test("list is safe for a terminal; purge and revoke --user count", async () => {
  const store = await open(db);
  await store.issue({ ...ISSUE, description: "\x1b[2J\x9bone\ntwo" });
  await store.issue({ ...ISSUE, userId: "bob", notBefore: 1, notAfter: 2 });
  const { stdout } = await pypiToken(["list", "--user", "alice"]);
  expect(stdout.split("\n")).toEqual([
    expect.stringMatching(/^IDENTIFIER/),
    expect.stringContaining("\\u{1b}[2J\\u{9b}one\\u{a}two"),
    "",
  ]);
  expect((await pypiToken(["list", "--json"])).stdout).toMatch(/^[ -~\n]+$/);
  expect((await pypiToken(["purge"])).stdout).toBe("Purged 1 expired token\n");
  expect((await pypiToken(["revoke", "--user", "alice"])).stdout).toBe("Revoked 1 token\n");
});

test("an encrypted store, and an application's own permissions", async () => {
  const vocabulary = join(scratch(), "vocabulary.mjs");
  writeFileSync(
    vocabulary,
    `import { definePermissions } from "${pathToFileURL(join(ROOT, "dist/core/src/index.js"))}";
     export const registry = definePermissions([{ name: "admin", bit: 40 }]);`,
  );
  const env = { PYPI_TOKEN_ENCRYPTION_KEY: "ab".repeat(32) };
  const { stdout } = await pypiToken(
    [...CREATE, "--permission", "admin", "--vocabulary", vocabulary],
    "",
    env,
  );
  expect(
    (await pypiToken(["check", "--permission", "admin", "--vocabulary", vocabulary], stdout, env)).status,
  ).toBe(0);
  expect((await pypiToken(["list"], "", env)).stdout).toContain("cannot be read here: '[5,1099511627776]'");
  expect((await pypiToken(["list"])).stderr).toContain("PYPI_TOKEN_ENCRYPTION_KEY");
});

const token = keyring().issue();
test.each([
  [CREATE, "--permission"],
  [["create", "--permission", "upload"], "--user"],
  [[...CREATE, "--permission", "uplaod"], "did you mean 'upload'"],
  [[...CREATE, "--permission", "upload", "--project", ""], "not a project name"],
  ...["30", "1.5d", "2099-02-30", "01/02/2099", "2099-01-01T10:00"].map((text) => [
    [...CREATE, "--expires", text],
    "Give a duration",
  ]),
  [[...CREATE, "--expires", "2001-01-01"], "has passed"],
  [[...CREATE, "--versions", ">=1", "--versions", "<2"], "only once"],
  [[...CREATE, "--permission", "upload", "--single-use"], "needs --expires"],
  [[...CREATE, "--permission", "upload", "--file", "README.md"], "not the file name of a wheel"],
  [[...CREATE, "--permission", "upload", "--file", "none-1.0.zip"], "no such file"],
  [[...CREATE, "--permission", "upload", "--ticket", "t"], "together"],
  [["revoke", "--user", "a", "--user", "b"], "only once"],
  [["list", "--bd=postgres://u:s3cret@127.0.0.1/x"], "postgres://...@127.0.0.1"],
  [[...CREATE, "--permission", "upload", "--domain", "https://x.test/"], "must be a host name"],
  [["encrypt"], "set PYPI_TOKEN_ENCRYPTION_KEY"],
  [["lsit"], "Did you mean list?"],
  [["revoke"], "either an identifier or --user"],
  [["revoke", token], "no token has the identifier '[token]'"],
  [[token], "unknown command '[token]'"],
  [["inspect", token], "too many arguments"],
  [["check", "--project", "a"], "--permission"],
  [["check"], "no token"],
])("an error is one line (%#)", async (args, cause) => {
  await open(db);
  const { status, stdout, stderr } = await pypiToken(args);
  expect([status, stdout, stderr.split("\n")]).toEqual([2, "", [expect.stringContaining(cause), ""]]);
  expect(stderr).not.toContain(token.slice(-30));
});

test("a mistyped store is not created", async () => {
  expect((await pypiToken(["list"])).stderr).toContain("no store at");
  expect((await cli(["list"])).stderr).toContain("PYPI_TOKEN_DB");
  expect(existsSync(db)).toBe(false);
});

test("create takes the finer flags, and check uses nothing up", async () => {
  const file = join(scratch(), "a-1.4.zip");
  writeFileSync(file, "bytes");
  const flags = [
    "--versions",
    "==1.*",
    "--file",
    file,
    "--network",
    "192.0.2.0/24",
    "--single-use",
    "--expires",
    "1h",
  ];
  const { stdout: token } = await pypiToken([...CREATE, "--permission", "upload", ...flags]);
  const check = async (...more) =>
    (
      await pypiToken(
        ["check", "--permission", "upload", "--file", file, "--ip", "192.0.2.1", ...more],
        token,
      )
    ).stdout;
  expect([await check(), await check()]).toEqual(Array(2).fill(expect.stringMatching(/^allowed/)));
  expect(await check("--version", "2.0")).toContain("not valid for version '2.0'");
  const { nonce, notAfter } = Token.load(token).restrictions.find((restriction) => restriction.nonce);
  await (await open(db)).spend({ identifier: Token.load(token).identifier, nonce, notAfter });
  expect(await check()).toContain("already_used");
});

test("create can demand a discharge, and inspect says so", async () => {
  const args = [
    ...CREATE,
    "--permission",
    "upload",
    "--third-party",
    "https://ci.test",
    "--ticket",
    "release",
  ];
  expect((await pypiToken(args, "", { PYPI_TOKEN_CAVEAT_KEY: "short" })).stderr).toContain(
    "set PYPI_TOKEN_CAVEAT_KEY",
  );
  expect(existsSync(db)).toBe(false);
  const { stdout: token } = await pypiToken(args, "", { PYPI_TOKEN_CAVEAT_KEY: "a key shared with CI" });
  expect((await pypiToken(["inspect"], token)).stdout).toMatch(
    /discharge \(missing\) from 'https:\/\/ci.test'.*\n +release\n/,
  );
});

test("only encrypt encrypts a store that has tokens", async () => {
  await (await open(db)).issue(ISSUE);
  const statusOf = async (command, env) => (await pypiToken([command], "", env)).status;
  const env = { PYPI_TOKEN_ENCRYPTION_KEY: "ab".repeat(32) };
  expect([await statusOf("list", env), await statusOf("list")]).toEqual([2, 0]);
  expect([await statusOf("encrypt", env), await statusOf("list", env), await statusOf("list")]).toEqual([
    0, 0, 2,
  ]);
});

test("check says that a single-use token is spent, with no permission asked", async () => {
  const { stdout } = await pypiToken([
    ...CREATE,
    "--permission",
    "upload",
    "--single-use",
    "--expires",
    "1h",
  ]);
  expect((await pypiToken(["check"], stdout)).status).toBe(0);
  expect(await ask(await open(db), stdout.trim())).toBe("ok");
  expect(await pypiToken(["check"], stdout)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("is spent"),
  });
});

test("rotate prints the successor, and list finds what needs rotating", async () => {
  const old = (await pypiToken([...CREATE, "--permission", "upload", "--expires", "10d"])).stdout.trim();
  const { identifier } = Token.load(old);
  const listed = async (...flags) =>
    JSON.parse((await pypiToken(["list", "--json", ...flags])).stdout).map((one) => one.identifier);
  expect([
    await listed("--expiring", "14d"),
    await listed("--expiring", "7d"),
    await listed("--unused", "90d"),
  ]).toEqual([[identifier], [], []]);

  const { status, stdout, stderr } = await pypiToken(["rotate", identifier, "--grace", "1h"]);
  expect([status, stderr]).toEqual([0, expect.stringContaining("The old token ends at")]);
  const store = await open(db);
  expect([await ask(store, old), await ask(store, stdout.trim())]).toEqual(["ok", "ok"]);
  expect(await later(3601, () => ask(store, old))).toBe("expired");
  expect(await listed("--expiring", "14d")).toEqual([Token.load(stdout).identifier]);

  for (const [args, cause] of [
    [[identifier], "already rotated"],
    [["none"], "no token has"],
    [[old], "no token has"],
    [["x", "--grace", "soon"], "--grace"],
  ]) {
    const refused = await pypiToken(["rotate", ...args]);
    expect(refused).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
    expect(refused.stderr).not.toContain(old.slice(-40));
  }
});
