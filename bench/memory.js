// What one verifier keeps after many tokens, measured after garbage collection.
import { setImmediate as tick } from "node:timers/promises";
import { createVerifier, Token } from "pypi-token-auth";
import { table, target } from "./measure.js";
import { basic } from "./workload.js";

const KEY = "one key for every identifier";
const token = (identifier, key, options) =>
  basic(Token.create({ domain: "x", identifier, key }).restrict(options).dump());
const manyIds = (at) => Array.from({ length: 100 }, (_, id) => `${id}-${at % 1000}`);

const KINDS = {
  distinct: [true, (at) => token(`id-${at}`, KEY, { projectNames: ["a", `p${at}`] })],
  "distinct, with 100 project ids": [
    true,
    (at) => token(`id-${at}`, KEY, { projectIds: ["a", ...manyIds(at)] }),
  ],
  "distinct, with 1,000 project ids in the record": [
    true,
    (at) => token(`id-${at}`, KEY),
    () => ({
      key: KEY,
      caveats: [JSON.stringify([2, ["a", ...Array.from({ length: 1000 }, (_, id) => `id-${id}`)]])],
    }),
  ],
  forged: [false, (at) => token(`id-${at}`, "another key", { projectNames: [`p${at}`] })],
};

async function megabytes() {
  for (let pass = 0; pass < 3; pass++) await tick(globalThis.gc());
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 1e6;
}

const verifiers = [];
const rows = [];
for (const [name, [isGenuine, make, lookupKey = () => KEY]] of Object.entries(KINDS)) {
  const verifier = createVerifier({ lookupKey });
  verifiers.push(verifier); // Kept, so that collecting it cannot hide the next one's growth.
  const before = await megabytes();
  const growth = [];
  for (let at = 1; at <= 100_000; at++) {
    // Twice, since the cache takes a token on its second use.
    for (const header of Array(2).fill(make(at))) {
      const passed = await verifier
        .verify(header, { permission: "upload", project: "a", projectId: "a" })
        .then(Boolean, () => false);
      if (passed !== isGenuine) throw new Error(`wrong verdict on a ${name} token`);
    }
    if (at === 10_000 || at === 100_000) growth.push((await megabytes()) - before);
  }
  rows.push([name, ...growth.map((value) => value.toFixed(1)), target("bounded", growth[1] - growth[0] < 1)]);
}
table("Memory kept by a verifier (MB)", [["tokens", "after 10,000", "after 100,000", ""], ...rows]);
