import type { AddressInfo } from "node:net";
import { issueToken } from "pypi-token-auth";
import { createIndex } from "./app.js";
import { banner } from "./banner.js";

const port = process.env.PORT || "8080";
const dataDir = process.env.DATA_DIR || "data";
const domain = "localhost";

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

if (!/^\d+$/.test(port) || Number(port) > 65535) fail("PORT must be a number from 0 to 65535");

const { token, record } = issueToken({ domain, userId: "admin", permissions: ["upload", "download"] });
const lookupKey = (identifier: string) => (identifier === record.identifier ? record : undefined);

const server = createIndex({ dataDir, domain, lookupKey }).listen(Number(port), "127.0.0.1", (error) => {
  if (error) fail(`Cannot listen: ${error.message}. Set PORT to a free port.`);
  console.log(banner(`127.0.0.1:${(server.address() as AddressInfo).port}`, token));
});
