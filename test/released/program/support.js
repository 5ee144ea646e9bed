import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import { fileURLToPath } from "node:url";
import { definePermissions, defineRestriction, issueToken } from "pypi-token-auth";

export const inPackage = (path) =>
  fileURLToPath(new URL(path, import.meta.resolve("pypi-token-auth/package.json")));

/** Compares the properties that the release had: a later one may add more. */
export function has(actual, expected) {
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((name) => [name, actual[name]])), expected);
}

export const verdict = (promise) =>
  promise.then(
    () => "ok",
    (error) => (error.name === "AuthError" ? error.code : Promise.reject(error)),
  );

// Under these names, this module is also what --vocabulary takes.
export const registry = definePermissions([
  { name: "admin", bit: 40 },
  { name: "audit", bit: 41, impliedBy: "admin" },
]);
export const notProject = defineRestriction({
  tag: 1000,
  decode: ([name]) => (typeof name === "string" ? name : undefined),
  check: (name, { access }) => access.project !== name,
  describe: (name) => `Not ${name}`,
});
export const customRestrictions = [notProject];

export const ISSUE = { domain: "index.test", userId: "alice", permissions: ["upload", "download"] };
const records = new Map();
export const lookupKey = (identifier) => records.get(identifier);
export function issue(options) {
  const { token, record } = issueToken({ ...ISSUE, ...options });
  records.set(record.identifier, record);
  return token;
}

export const CONTENT = "wheel bytes";
export const SHA256 = createHash("sha256").update(CONTENT).digest("hex");

export function form(name = "a") {
  const body = new FormData();
  const fields = { ":action": "file_upload", name, version: "1.0", sha256_digest: SHA256 };
  for (const entry of Object.entries(fields)) body.append(...entry);
  body.append("content", new Blob([CONTENT]), `${name}-1.0-py3-none-any.whl`);
  return body;
}

/** Serves a listener on loopback until the test ends. */
export async function serve(t, listener) {
  const server = http.createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  t.after(() => server.close().closeAllConnections());
  return client(`http://127.0.0.1:${server.address().port}`);
}

/** Makes `send("GET /path", token, body, headers)`. */
export function client(url) {
  async function send(line, token, body, more) {
    const [method, path] = line.split(" ");
    const authorization = token && `Basic ${btoa(`__token__:${token}`)}`;
    const sent = { accept: "application/json", ...(token && { authorization }), ...more };
    const response = await fetch(url + path, { method, body, headers: sent, redirect: "manual" });
    const { status, headers } = response;
    const text = await response.text();
    const json = text && /json/.test(headers.get("content-type")) ? JSON.parse(text) : undefined;
    return { status, headers, text, json, outcome: json?.error ?? status };
  }
  return Object.assign(send, { url });
}
