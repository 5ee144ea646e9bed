import express4 from "express4";
import express5 from "express5";
import mount from "koa-mount";
import Koa2 from "koa2";
import Koa3 from "koa3";
import { pypiTokenAuth as expressAuth } from "pypi-token-auth/express";
import { pypiTokenAuth as koaAuth } from "pypi-token-auth/koa";
import { serve } from "./http.js";

// `start(middleware, options)` serves the middleware and then a handler, which gets
// { req, token, body, files } and returns the JSON to answer with. The server lists in `handled` the
// requests that reached the handler, and in `faults` the errors that reached the framework's error path.
const echoToken = ({ token }) => ({ token });

const onExpress = (name, express) => ({
  name,
  family: "express",
  express,
  auth: expressAuth,
  async start(middleware, { handler = echoToken, prefix = "/", trustProxy = false } = {}) {
    const [handled, faults] = [[], []];
    const app = express().set("env", "test").set("trust proxy", trustProxy);
    app.use(prefix, middleware, (req, res, next) => {
      handled.push(req.url);
      Promise.resolve()
        .then(() =>
          handler({ req, token: req.pypiToken, body: req.body, files: req.file && { content: req.file } }),
        )
        .then((answer) => res.json(answer), next);
    });
    app.use((error, _req, _res, next) => {
      faults.push(error);
      next(error);
    });
    return Object.assign(await serve(app), { handled, faults });
  },
});

const onKoa = (name, Koa) => ({
  name,
  family: "koa",
  auth: koaAuth,
  async start(middleware, { handler = echoToken, prefix = "/", trustProxy = false } = {}) {
    const [handled, faults] = [[], []];
    const app = new Koa({ proxy: trustProxy }).on("error", (error) => error.headerSent || faults.push(error));
    const last = async (ctx) => {
      handled.push(ctx.url);
      const { body, files } = ctx.request;
      ctx.body = await handler({ req: ctx.req, token: ctx.state.pypiToken, body, files });
    };
    for (const step of [middleware, last].flat()) app.use(mount(prefix, step));
    return Object.assign(await serve(app.callback()), { handled, faults });
  },
});

export const FRAMEWORKS = [
  onExpress("Express 4", express4),
  onExpress("Express 5", express5),
  onKoa("Koa 2", Koa2),
  onKoa("Koa 3", Koa3),
];
