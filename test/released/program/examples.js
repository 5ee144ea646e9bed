import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { Token } from "pypi-token-auth";
import { openStore } from "pypi-token-auth/store";
import { CONTENT, client, form, has, inPackage, SHA256 } from "./support.js";

/** Starts an example, and reads its banner as far as `last`. */
async function start(t, name, env, last) {
  const child = spawn(process.execPath, [inPackage(`examples/${name}/dist/main.js`)], {
    env: { ...process.env, PORT: "0", DATA_DIR: name, ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  t.after(() => child.kill("SIGKILL"));
  let banner = "";
  await new Promise((resolve, reject) => {
    child.on("close", () => reject(new Error(`exited early:\n${banner}`)));
    child.stdout.on("data", (chunk) => {
      banner += chunk;
      if (last.test(banner)) resolve();
    });
  });
  const [, token] = /TWINE_PASSWORD=(\S+)/.exec(banner);
  return { banner, token, send: client(/http:\/\/127\.0\.0\.1:\d+/.exec(banner)[0]) };
}

const follow = (path, link) => new URL(link, `http://index.test${path}`).pathname;

const SIGN_IN = /(\/tokens\/sign-in\?code=\S+)\n/;

test("the private index's settings and routes", async (t) => {
  const env = {
    PYPI_TOKEN_DB: "index.db",
    PYPI_TOKEN_ENCRYPTION_KEY: "ab".repeat(32),
    PYPI_TOKEN_DOMAIN: "index.test",
    OIDC_AUDIENCE: "ours",
    INDEX_USER: "alice",
  };
  const { token, send } = await start(t, "private-index", env, SIGN_IN);
  await assert.rejects(openStore("index.db"), { name: "StoreError" });
  has(Token.load(token), { domain: "index.test" });
  has((await send("GET /whoami", token)).json, { userId: "alice" });
  has((await send("GET /_/oidc/audience")).json, { audience: "ours" });
  has(await send("POST /_/oidc/mint-token", undefined, "{}"), { status: 422 });

  for (const path of ["/legacy/", "/legacy"]) has(await send(`POST ${path}`, token, form()), { status: 200 });
  const get = (path, accept) => send(`GET ${path}`, token, undefined, { accept });
  for (const path of ["/simple/", "/simple"])
    assert.equal(follow(path, /href="(.*?)"/.exec((await get(path, "text/html")).text)[1]), "/simple/a/");
  const [file] = (await get("/simple/a/", "application/vnd.pypi.simple.v1+json")).json.files;
  has(file, { hashes: { sha256: SHA256 } });
  assert.equal(follow("/simple/a/", file.url), "/packages/a-1.0-py3-none-any.whl");
  has(await get("/packages/a-1.0-py3-none-any.whl", "*/*"), { text: CONTENT });
  has(await get("/simple/none/", "text/html"), { status: 404 });

  has((await send("POST /revoke", token)).json, { revoked: Token.load(token).identifier });
  has(await send("GET /simple/", token), { status: 401 });
});

test("the private index's token page", async (t) => {
  const { banner, send } = await start(t, "private-index", {}, SIGN_IN);
  assert.match(follow("/", (await send("GET /")).headers.get("location")), /^\/tokens\/?$/);
  const [cookie] = (await send(`GET ${SIGN_IN.exec(banner)[1]}`)).headers.get("set-cookie").split(";");
  const page = () => send("GET /tokens", undefined, undefined, { cookie });
  const [, csrf] = /name="csrf" value="(.+?)"/.exec((await page()).text);
  const post = (path, fields) =>
    send(`POST ${path}`, undefined, new URLSearchParams({ csrf, ...fields }), { cookie });

  const made = await post("/tokens", { description: "ci", permissions: "upload", projects: "a", days: "7" });
  const [token] = /pypi-Ag[\w-]+/.exec((made.status === 303 ? await page() : made).text);
  has(await send("GET /whoami", token), { status: 200 });
  await post("/tokens/revoke", { identifier: Token.load(token).identifier });
  has(await send("GET /whoami", token), { status: 401 });
  await post("/tokens/sign-out");
  assert.match((await page()).text, /<h1>Sign in/);
});

test("the upload gate", async (t) => {
  const { token, send } = await start(t, "upload-gate", { PROJECT: "a" }, /TWINE_PASSWORD=\S+\n/);
  const { json } = await send("POST /upload", token, form());
  has(json, { userId: "ci", project: "a", filename: "a-1.0-py3-none-any.whl" });
  assert(existsSync(`upload-gate/inbox/${json.storedAs}`));
  has(await send("POST /upload", token, form("b")), { status: 403 });
});
