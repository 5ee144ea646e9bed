// What inspecting a form adds to an upload, against bare multer.
import { randomBytes } from "node:crypto";
import http from "node:http";
import { uploadForm } from "../test/support/forms.js";
import { upload } from "../test/support/http.js";
import { cleanUp, scratch } from "../test/support/processes.js";
import { interleave, median, ratio, startServer, table, target } from "./measure.js";
import { PROJECT } from "./workload.js";

const ROUNDS = 9;
const SIZES = { "50 kB": [50e3, 400], "1 MB": [1e6, 60], "20 MB": [20e6, 4], "200 MB": [200e6, 1] };
const agent = new http.Agent({ keepAlive: true });
const servers = {};
for (const mode of ["bare", "digest", "guard"])
  servers[mode] = await startServer("form-server.js", mode, scratch());

async function milliseconds(server, body, size, count) {
  const start = performance.now();
  for (let sent = 0; sent < count; sent++) {
    const { json } = await upload(server, undefined, body, {
      agent,
      headers: { authorization: server.header },
    });
    if (json.size !== size) throw new Error("the file did not arrive whole");
  }
  return (performance.now() - start) / count;
}

const rows = [];
for (const [name, [size, count]] of Object.entries(SIZES)) {
  const content = randomBytes(size);
  const [claimed, unclaimed] = [{}, { digest: null }].map((changes) =>
    uploadForm({ name: PROJECT, content }, changes),
  );
  const timing = (mode, body) => () => milliseconds(servers[mode], body, size, count);
  const times = await interleave(ROUNDS, {
    bare: timing("bare", claimed),
    digest: timing("digest", claimed),
    claimed: timing("guard", claimed),
    unclaimed: timing("guard", unclaimed),
  });
  const against = (contender) => ratio(times[contender], times.bare);
  const shown = ["digest", "claimed", "unclaimed"].map((contender) => `${against(contender).toFixed(2)}x`);
  rows.push([name, median(times.bare).toFixed(2), ...shown, target("1.4x", against("claimed") <= 1.4)]);
}
table(`An upload's time against bare multer (median of ${ROUNDS} rounds)`, [
  ["", "bare, ms", "multer and a SHA-256", "guard", "guard, no sha256_digest", ""],
  ...rows,
]);
for (const { child } of Object.values(servers)) child.kill();
agent.destroy();
cleanUp();
