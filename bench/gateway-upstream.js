// An index that costs as little as it can: a small page, a file of N megabytes, and a sink for uploads.
import http from "node:http";
import { Readable } from "node:stream";

const PAGE = `<!DOCTYPE html>${'<a href="/packages/sample_project-1.0.tar.gz">sample_project-1.0.tar.gz</a>'.repeat(10)}`;
const MEGABYTE = Buffer.alloc(1e6);

const server = http.createServer(async (req, res) => {
  if (req.method === "POST") {
    let bytes = 0;
    for await (const chunk of req) bytes += chunk.length;
    return res.end(String(bytes));
  }
  const megabytes = Number(/-(\d+)\.tar\.gz$/.exec(req.url)?.[1]);
  if (!megabytes) return res.end(PAGE);
  res.setHeader("Content-Length", megabytes * 1e6);
  Readable.from(Array(megabytes).fill(MEGABYTE)).pipe(res);
});
server.keepAliveTimeout = 0;
server.listen(0, "127.0.0.1", () => process.send({ url: `http://127.0.0.1:${server.address().port}` }));
process.on("disconnect", () => process.exit());
