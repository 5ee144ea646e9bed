// The same small app on a framework, behind one of the guards.
import { createSecretKey } from "node:crypto";
import { Session } from "node:inspector/promises";
import express from "express";
import { expressjwt } from "express-jwt";
import Koa from "koa";
import koaJwt from "koa-jwt";
import { pypiTokenAuth as expressAuth } from "pypi-token-auth/express";
import { pypiTokenAuth as koaAuth } from "pypi-token-auth/koa";
import { openStore } from "pypi-token-auth/store";
import { basic, issue, issueJwt, JWT_SECRET, PROJECT, PROJECT_ID, SCOPE } from "./workload.js";

/** `guard` is "none", "jwt", "map", or a store's target. */
const [framework, guard, encryptionKey] = process.argv.slice(2);
const TOKENS = 200;
const PAGE = { meta: { "api-version": "1.0" }, name: PROJECT, files: [] };

const app = framework === "express" ? express() : new Koa();
const ours = (options) =>
  (framework === "express" ? expressAuth : koaAuth)({ ...options, lookupProjectId: () => PROJECT_ID });
const records = new Map();
let issueOne = () => issue(records);

if (guard === "map") app.use(ours({ lookupKey: (identifier) => records.get(identifier) }));
else if (guard === "jwt") {
  // As a KeyObject: given bytes, jsonwebtoken converts the secret on every request, and is several times slower.
  const options = { secret: createSecretKey(JWT_SECRET), algorithms: ["HS256"] };
  app.use(framework === "express" ? expressjwt(options) : koaJwt(options));
  issueOne = issueJwt;
} else if (guard !== "none") {
  const store = await openStore(guard, { encryptionKey });
  app.use(ours({ lookupKey: store.lookupKey, onDecision: store.onDecision, spend: store.spend }));
  issueOne = async () => basic((await store.issue({ ...SCOPE, userId: "alice" })).token);
}
if (framework === "express") app.get("/simple/:name/", (_req, res) => res.json(PAGE));
else app.use((ctx) => Object.assign(ctx, { body: PAGE }));

const headers = [];
while (headers.length < TOKENS) headers.push(await issueOne());
const server = app.listen(0, "127.0.0.1", () => {
  process.send({ url: `http://127.0.0.1:${server.address().port}/simple/${PROJECT}/`, headers });
});

let inspector;
process.on("message", async (method) => {
  if (!inspector) {
    inspector = new Session();
    inspector.connect();
  }
  process.send(await inspector.post(method));
});
process.on("disconnect", () => process.exit());
