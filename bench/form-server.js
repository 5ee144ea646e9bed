// multer, saving uploads to a folder: bare, behind the guard, or behind only the work that no guard can avoid.
import { createHash } from "node:crypto";
import { rmSync } from "node:fs";
import express from "express";
import multer from "multer";
import { pypiTokenAuth } from "pypi-token-auth/express";
import { issue, PROJECT_ID } from "./workload.js";

const [mode, dest] = process.argv.slice(2);
const records = new Map();
const app = express();
if (mode === "guard") {
  app.use(
    pypiTokenAuth({ lookupKey: (identifier) => records.get(identifier), lookupProjectId: () => PROJECT_ID }),
  );
}
if (mode === "digest") {
  app.use((req, _res, next) => {
    const hash = createHash("sha256");
    req.on("data", (chunk) => hash.update(chunk)).on("end", () => hash.digest());
    next();
  });
}
app.use(multer({ dest }).single("content"), (req, res) => {
  res.json({ size: req.file.size });
  rmSync(req.file.path);
});
const server = app.listen(0, "127.0.0.1", () =>
  process.send({ port: server.address().port, header: issue(records) }),
);
process.on("disconnect", () => process.exit());
