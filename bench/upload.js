// An inspected upload, to a fresh server each time.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import { json } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { interleave, median, ratio, startServer, table, target } from "./measure.js";
import { PROJECT } from "./workload.js";

const BOUNDARY = "8f1c3e0a9b7d4c25a6e1f0b3d2c49857";
const MEGABYTE = randomBytes(1e6);

function* form(megabytes) {
  const part = (parameters) => `--${BOUNDARY}\r\nContent-Disposition: form-data; ${parameters}\r\n\r\n`;
  for (const [name, value] of Object.entries({ ":action": "file_upload", name: PROJECT, version: "1.0" })) {
    yield `${part(`name="${name}"`)}${value}\r\n`;
  }
  yield part(`name="content"; filename="${PROJECT}-1.0.tar.gz"`);
  for (let sent = 0; sent < megabytes; sent++) yield MEGABYTE;
  yield `\r\n--${BOUNDARY}--\r\n`;
}

async function upload(megabytes) {
  const { child, port, header } = await startServer("upload-server.js");
  const headers = { authorization: header, "content-type": `multipart/form-data; boundary=${BOUNDARY}` };
  const start = performance.now();
  const req = http.request({ host: "127.0.0.1", port, method: "POST", path: "/legacy/", headers });
  const [[res]] = await Promise.all([once(req, "response"), pipeline(form(megabytes), req)]);
  const { bytes, peak } = await json(res);
  const seconds = (performance.now() - start) / 1000;
  child.kill();
  if (!(bytes > megabytes * 1e6)) throw new Error("the body did not arrive whole");
  return { seconds, peak: peak / 1e6 };
}

const { small, large } = await interleave(5, { small: () => upload(100), large: () => upload(1000) });
const of = (samples, name) => samples.map((sample) => sample[name]);
const times = ratio(of(large, "seconds"), of(small, "seconds"));
const more = median(of(large, "peak")) - median(of(small, "peak"));
const row = (name, samples) => [
  name,
  median(of(samples, "seconds")).toFixed(2),
  median(of(samples, "peak")).toFixed(0),
];
table("An inspected upload (median of 5 rounds)", [
  ["", "seconds", "peak MB", ""],
  row("100 MB", small),
  row("1 GB", large),
  [
    "change",
    `${times.toFixed(1)}x`,
    more.toFixed(0),
    `${target("linear", times <= 11)}; ${target("under 64 MB more", more < 64)}`,
  ],
]);
