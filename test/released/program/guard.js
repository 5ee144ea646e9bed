import assert from "node:assert/strict";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import express from "express";
import Koa from "koa";
import { AuthError, createGuard, readUpload, sendRefusal } from "pypi-token-auth";
import { pypiTokenAuth as expressAuth } from "pypi-token-auth/express";
import { pypiTokenAuth as koaAuth } from "pypi-token-auth/koa";
import { CONTENT, form, has, issue, lookupKey, SHA256, serve } from "./support.js";

async function answer(req, token) {
  if (!req.url.endsWith("?read")) return { userId: token?.userId ?? null, access: token?.access };
  const { stream, fields, ...upload } = await readUpload(req);
  return { ...upload, name: fields.get("name"), content: await text(stream) };
}

/** How each host makes a guard, mounts it, and answers in `onRefusal`. */
const HOSTS = {
  Express: {
    auth: expressAuth,
    mount: (guard) => express().use(guard, async (req, res) => res.json(await answer(req, req.pypiToken))),
    onRefusal: (error, _req, res) => res.send(`own ${error.code}`),
  },
  Koa: {
    auth: koaAuth,
    mount: (guard) =>
      new Koa()
        .use(guard)
        .use(async (ctx) => Object.assign(ctx, { body: await answer(ctx.req, ctx.state.pypiToken) }))
        .callback(),
    onRefusal: (error, ctx) => Object.assign(ctx, { body: `own ${error.code}` }),
  },
  "node:http": {
    auth: createGuard,
    mount: (guard) => async (req, res) => {
      const token = await guard(req, res);
      if (token === false) return;
      res.setHeader("content-type", "application/json").end(JSON.stringify(await answer(req, token)));
    },
    onRefusal: (error, _req, res) => res.end(`own ${error.code}`),
  },
};

const wide = issue({ permissions: ["upload", "download", "yank", "delete"] });
const scoped = issue({ projectNames: ["a"] });

for (const [name, { auth, mount, onRefusal }] of Object.entries(HOSTS)) {
  const start = (t, options) => serve(t, mount(auth({ lookupKey, ...options })));

  test(`${name}: with lookupKey alone, the method gives the permission`, async (t) => {
    const send = await serve(t, mount(auth(lookupKey)));
    for (const [method, permission] of [
      ["GET", "download"],
      ["POST", "upload"],
      ["PUT", "upload"],
      ["PATCH", "upload"],
      ["DELETE", "delete"],
    ]) {
      has((await send(`${method} /anything`, wide)).json.access, { permission });
    }
    const { status, outcome, headers } = await send("GET /");
    assert.deepEqual([status, outcome], [401, "missing_credentials"]);
    assert.match(headers.get("www-authenticate"), /^Basic realm="pypi"/);
  });

  test(`${name}: the path or the form gives the project`, async (t) => {
    const send = await start(t);
    for (const [project, outcome] of [
      ["a", 200],
      ["b", "out_of_scope"],
    ]) {
      for (const path of [`/simple/${project}/`, `/packages/x/${project}-1.zip`, `/files/${project}-1.zip`]) {
        has(await send(`GET ${path}`, scoped), { outcome });
      }
      for (const path of ["/", "/legacy/", "/upload"]) {
        has(await send(`POST ${path}`, scoped, form(project)), { outcome });
      }
    }
    has((await send("POST /legacy/?read", scoped, form())).json, {
      project: "a",
      version: "1.0",
      filename: "a-1.0-py3-none-any.whl",
      sha256: SHA256,
      size: CONTENT.length,
      name: "a",
      content: CONTENT,
    });
  });

  test(`${name}: permission and project, as names and as functions, and through with()`, async (t) => {
    for (const options of [
      { permission: "yank", project: "A" },
      { permission: async () => "yank", project: (request) => request.url.slice(1) },
    ]) {
      for (const send of [await start(t, options), await serve(t, mount(auth(lookupKey).with(options)))]) {
        has((await send("POST /a", wide)).json.access, { permission: "yank", project: "a" });
        has(await send("POST /a", scoped), { outcome: "permission_denied" });
      }
    }
  });

  test(`${name}: optional, realm and onRefusal`, async (t) => {
    const send = await start(t, { optional: true, realm: "ours", onRefusal });
    has((await send("GET /simple/a/")).json, { userId: null });
    const refused = await send("GET /simple/a/", "junk");
    has(refused, { status: 401, text: "own malformed_token" });
    assert.match(refused.headers.get("www-authenticate"), /realm="ours"/);
  });

  test(`${name}: every upload option`, async (t) => {
    const post = async (upload) =>
      (await start(t, { upload: { paths: ["/in"], inspect: "always", ...upload } }))(
        "POST /in/",
        wide,
        form(),
      );
    has((await post()).json.access, { project: "a" });
    has((await post({ inspect: "when-needed" })).json.access, { project: undefined });
    for (const limit of ["maxBytes", "maxFieldBytes", "maxParts"]) {
      has(await post({ [limit]: 2 }), { status: 413, outcome: "upload_too_large" });
    }
  });
}

test("createGuard serves another framework", async (t) => {
  const guard = createGuard({ lookupKey, project: (request) => request.project });
  const send = await serve(t, async (req, res) => {
    const token = await guard(req, res, { request: { project: "a" }, ip: "192.0.2.1", setStatus() {} });
    if (token) res.end(`${token.access.project} ${token.access.ip}`);
  });
  has(await send("GET /x", issue({ networks: ["192.0.2.0/24"] })), { text: "a 192.0.2.1" });
});

test("sendRefusal", async (t) => {
  const send = await serve(t, (req, res) =>
    sendRefusal(new AuthError("expired", "Too late"), req, res, "ours"),
  );
  const { status, json, headers } = await send("GET /");
  has({ status, ...json }, { status: 401, error: "expired", message: "Too late" });
  assert.match(headers.get("www-authenticate"), /realm="ours"/);
});
