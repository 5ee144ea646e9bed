import express, { type ErrorRequestHandler, type Express } from "express";
import {
  AuthError,
  isProjectName,
  type LookupKey,
  normalizeProjectName,
  parseFilename,
  readUpload,
  sendRefusal,
} from "pypi-token-auth";
import { pypiTokenAuth } from "pypi-token-auth/express";
import { Files } from "./files.js";
import { sendFiles, sendProjects } from "./simple.js";

export function createIndex({
  dataDir,
  domain,
  lookupKey,
}: {
  dataDir: string;
  domain: string;
  lookupKey: LookupKey;
}): Express {
  const files = new Files(dataDir);
  const auth = pypiTokenAuth({ lookupKey, domain, upload: { inspect: "always" } });
  const app = express().disable("x-powered-by");

  // Ahead of the guard: it answers for any token that works, whatever its scope.
  app.get("/whoami", async (req, res) => {
    res.set("Cache-Control", "no-store").json(await auth.verifier.authenticate(req.headers.authorization));
  });

  app.use(auth);

  app.post("/legacy", async (req, res) => {
    const upload = await readUpload(req);
    const stored = await files.add(upload);
    // Sending the same bytes again succeeds, so that a release job can be retried.
    if (stored.sha256 !== upload.sha256) res.status(400).statusMessage = "File already exists";
    res.type("text").send(`${res.statusMessage ?? "OK"}\n`);
  });

  app.get("/simple", async (_req, res) => sendProjects(res, await files.projects()));

  app.get("/simple/:name", async (req, res, next) => {
    const project = normalizeProjectName(req.params.name);
    const found = isProjectName(project) ? await files.filesOf(project) : [];
    if (found.length > 0) sendFiles(res, project, found);
    else next();
  });

  app.get("/packages/:filename", (req, res, next) => {
    const file = parseFilename(req.params.filename);
    if (!file) return next();
    res.set("Cache-Control", "private").type("application/octet-stream");
    res.sendFile("content", { root: files.folderOf(file) });
  });

  // Express's own handler would show a stack trace outside production.
  const onError: ErrorRequestHandler = (error, req, res, next) => {
    if (res.headersSent) return next(error);
    if (error instanceof AuthError) return sendRefusal(error, req, res, domain);
    const status = error.status >= 400 && error.status < 500 ? error.status : 500;
    if (status === 500) console.error(error);
    res.sendStatus(status);
  };
  return app.use(onError);
}
