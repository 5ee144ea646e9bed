// The same small app on a framework, behind one of the guards.
import { createSecretKey } from "node:crypto";
import { Session } from "node:inspector/promises";
import express from "express";
import { expressjwt } from "express-jwt";
import Koa from "koa";
import koaJwt from "koa-jwt";
import { pypiTokenAuth as expressAuth } from "pypi-token-auth/express";
import { pypiTokenAuth as koaAuth } from "pypi-token-auth/koa";
import { issue, issueJwt, JWT_SECRET, PROJECT, PROJECT_ID } from "./workload.js";

const [framework, guard] = process.argv.slice(2);
const records = new Map();
const options = { lookupKey: (identifier) => records.get(identifier), lookupProjectId: () => PROJECT_ID };
// As a KeyObject: given bytes, jsonwebtoken converts the secret on every request, and is several times slower.
const jwtOptions = { secret: createSecretKey(JWT_SECRET), algorithms: ["HS256"] };
const PAGE = { meta: { "api-version": "1.0" }, name: PROJECT, files: [] };

// What any guard with this contract must do besides checking.
function emptyExpress(req, res, next) {
  res.setHeader("Vary", "Authorization");
  req.pypiToken = req.ip;
  next();
}
async function emptyKoa(ctx, next) {
  ctx.res.setHeader("Vary", "Authorization");
  ctx.state.pypiToken = ctx.ip;
  await next();
}

const app = framework === "express" ? express() : new Koa();
if (guard === "pypi-token-auth") app.use(framework === "express" ? expressAuth(options) : koaAuth(options));
if (guard === "empty") app.use(framework === "express" ? emptyExpress : emptyKoa);
if (guard === "jwt") app.use(framework === "express" ? expressjwt(jwtOptions) : koaJwt(jwtOptions));
if (framework === "express") app.get("/simple/:name/", (_req, res) => res.json(PAGE));
else app.use((ctx) => Object.assign(ctx, { body: PAGE }));

const server = app.listen(0, "127.0.0.1", () => {
  const url = `http://127.0.0.1:${server.address().port}/simple/${PROJECT}/`;
  process.send({ url, header: guard === "jwt" ? issueJwt() : issue(records) });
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
