import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import express from "express";
import { Token } from "pypi-token-auth";
import { trustedPublishing } from "pypi-token-auth/publishing";
import { openStore } from "pypi-token-auth/store";
import { documentOf, jwt } from "./issuer.js";
import { CONTENT, has, inPackage, SHA256, serve } from "./support.js";

const require = createRequire(import.meta.url);
const { bin, version } = require("pypi-token-auth/package.json");
const ENV = { PYPI_TOKEN_DB: "cli.db", PYPI_TOKEN_CAVEAT_KEY: "a key shared with CI" };
const lines = [];

/** Runs a command line that must end with `status`, and returns what it prints. */
async function cli(line, { input = "", env, status = 0 } = {}) {
  lines.push(line);
  const args = [inPackage(bin["pypi-token"]), ...line.split(" ")];
  const [error, stdout, stderr] = await new Promise((resolve) => {
    const options = { env: { ...process.env, ...ENV, ...env } };
    const child = execFile(process.execPath, args, options, (...result) => resolve(result));
    child.stdin.on("error", () => {}).end(input);
  });
  assert.equal(error ? error.code : 0, status, `${line}\n${stdout}${stderr}`);
  return stdout.trim();
}

const FILE = "a-1.0.zip";
writeFileSync(FILE, CONTENT);
const CREATE = "create --user alice --description laptop";
const SCOPE =
  `--project a b --project-id 1 --permission upload,download --versions ==1.* --filename ${FILE} ` +
  `--sha256 ${SHA256} --network 10.0.0.0/8 --file ${FILE} --expires 1h --single-use`;

test("the version, and an error's status", async () => {
  assert.deepEqual([await cli("-V"), await cli("--version")], [version, version]);
  await cli("no-such-command", { status: 2 });
});

test("create, restrict, discharge, bind, inspect and check", async () => {
  let input = await cli(`${CREATE} --domain index.test ${SCOPE} --third-party https://ci.test --ticket one`);
  input = await cli(`restrict ${SCOPE} --third-party https://ci.test --ticket two`, { input });
  for (const ticket of ["one", "two"])
    writeFileSync(ticket, await cli(`discharge --ticket ${ticket} ${SCOPE}`));
  input = await cli("bind one two", { input });

  const { caveats, ...shown } = JSON.parse(await cli("inspect --json", { input }));
  const { identifier } = Token.load(input);
  has(shown, { prefix: "pypi", domain: "index.test", identifier, signatureChecked: false });
  has(caveats[1], { caveat: '[1,["a","b"]]', readable: true, acceptedByPypi: true });
  for (const tag of [0, 2, 5, 100, 101, 102, 103, 104]) {
    assert(caveats.filter(({ caveat }) => caveat.startsWith(`[${tag},`)).length >= 4, `tag ${tag}`);
  }
  assert((await cli("inspect", { env: { PYPI_TOKEN: input } })).includes(identifier));

  const check = (flags, status) =>
    cli(`check --permission upload --project-id 1 ${flags}`, { input, status });
  assert.match(await cli("check", { input }), /^valid/);
  assert.match(await check(`--file ${FILE} --ip 192.0.2.1`, 1), /^refused \(out_of_scope\)/);
  assert.match(
    await check(`--project a --version 1.0 --filename ${FILE} --sha256 ${SHA256} --ip 10.0.0.1`),
    /^allowed/,
  );
});

test("list, encrypt, purge and revoke, with --db and --vocabulary", async () => {
  const shared = "--db own.db --vocabulary support.js";
  const create = () =>
    cli(`${CREATE} --permission audit --expires 2099-01-31 ${shared}`, {
      env: { PYPI_TOKEN_DOMAIN: "x.test" },
    });
  const [{ identifier, domain }] = [Token.load(await create()), await create()];
  assert.equal(domain, "x.test");
  const env = { PYPI_TOKEN_ENCRYPTION_KEY: "ab".repeat(32) };
  await cli(`encrypt ${shared}`, { env });
  await cli(`list ${shared}`, { status: 2 });
  assert.match(await cli(`${shared} list`, { env }), /^IDENTIFIER/);
  const listed = JSON.parse(await cli(`list --user alice --json ${shared}`, { env }));
  has(
    listed.find((info) => info.identifier === identifier),
    { userId: "alice", description: "laptop", permissions: ["audit"], expiresAt: "2099-01-31T00:00:00.000Z" },
  );
  assert.equal(await cli(`purge ${shared}`, { env }), "Purged 0 expired tokens");
  await cli(`revoke ${identifier} ${shared}`, { env });
  assert.equal(await cli(`revoke --user alice ${shared}`, { env }), "Revoked 1 token");
});

test("publisher and exchange", async (t) => {
  const issuer = "https://ci.test";
  const ids = [];
  for (const flags of [
    "github --repository acme/a --owner-id 42 --workflow release.yml --environment pypi",
    "gitlab --repository acme/a --namespace-id 7 --workflow ci.yml --environment pypi",
    "google --email ci@x.test --subject 100",
    "generic --claim org=acme team=py",
  ]) {
    ids.push(await cli(`publisher add ${flags} --project a --issuer ${issuer}`));
  }
  await cli(`publisher remove ${ids.shift()}`);
  const listed = JSON.parse(await cli("publisher list --json"));
  assert.deepEqual(listed.map(({ id }) => id).sort(), ids.sort());

  const store = await openStore(ENV.PYPI_TOKEN_DB);
  t.after(store.close);
  const fetch = async () => Response.json(documentOf(issuer));
  const identity = () => jwt({ iss: issuer, org: "acme", team: "py" });
  const { url } = await serve(
    t,
    express()
      .use(trustedPublishing({ store, audience: "index.test", domain: "index.test", fetch }))
      .get("/job", (_req, res) => res.json({ value: identity() })),
  );
  for (const [flags, env] of [
    [`${url} --audience index.test`, { PYPI_TOKEN_JWT: identity() }],
    [`${url}/legacy/`, { GITLAB_CI: "true", INDEX_TEST_ID_TOKEN: identity() }],
    [url, { ACTIONS_ID_TOKEN_REQUEST_URL: `${url}/job`, ACTIONS_ID_TOKEN_REQUEST_TOKEN: "secret" }],
  ]) {
    has(Token.load(await cli(`exchange --index ${flags}`, { env })), { domain: "index.test" });
  }
});

// flags.json is what the release's --help listed for each command.
test("the lines above leave out no command or flag", () => {
  const unused = Object.entries(require("./flags.json")).flatMap(([command, flags]) => {
    const runs = lines.filter((line) => line.startsWith(command));
    const words = runs.flatMap((line) => line.split(" "));
    return runs.length === 0
      ? command
      : flags.filter((flag) => !words.includes(flag)).map((flag) => `${command} ${flag}`);
  });
  assert.deepEqual(unused, []);
});
