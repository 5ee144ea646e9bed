// Inspects one upload, reads the body back as a parser would, and answers with its own peak memory.
import express from "express";
import { pypiTokenAuth } from "pypi-token-auth/express";
import { issue, PROJECT_ID } from "./workload.js";

const records = new Map();
const server = express()
  .use(
    pypiTokenAuth({ lookupKey: (identifier) => records.get(identifier), lookupProjectId: () => PROJECT_ID }),
  )
  .use(async (req, res) => {
    let bytes = 0;
    for await (const chunk of req) bytes += chunk.length;
    res.json({ bytes, peak: process.resourceUsage().maxRSS * 1024 });
  })
  .listen(0, "127.0.0.1", () => process.send({ port: server.address().port, header: issue(records) }));
process.on("disconnect", () => process.exit());
