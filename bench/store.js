// A SQLite store of a million tokens: lookups at random, a listing in a small heap, and a purge beside requests.
import { spawn } from "node:child_process";
import { randomBytes, randomInt, randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { openStore } from "pypi-token-auth/store";
import { interleave, median, microseconds, ratio, table, target } from "./measure.js";
import { issue } from "./workload.js";

const folder = mkdtempSync(join(tmpdir(), "pta-bench-"));
const records = new Map();
issue(records);
const [template] = records.values();

const stores = {};

async function filled(count) {
  const store = await openStore(join(folder, `${count}.db`));
  stores[count] = store;
  const identifiers = Array.from({ length: count }, () => randomUUID());
  for (let at = 0; at < count; at += 100_000) {
    await store.import(
      identifiers.slice(at, at + 100_000).map((identifier, nth) => ({
        ...template,
        identifier,
        key: randomBytes(32),
        caveats: nth % 2 ? template.caveats : [...template.caveats, "[0,2,1]"], // Half have expired.
      })),
    );
  }
  const draw = () =>
    Array.from({ length: 5000 }, () => Buffer.from(identifiers[randomInt(count)]).toString());
  return () =>
    microseconds(draw(), async (identifier) => {
      if (!(await store.lookupKey(identifier))) throw new Error("not found");
    });
}

async function list() {
  const start = performance.now();
  const main = fileURLToPath(new URL("../dist/cli/src/main.js", import.meta.url));
  const child = spawn(process.execPath, [
    "--max-old-space-size=96",
    main,
    "list",
    "--db",
    join(folder, "1000000.db"),
  ]);
  let lines = 0;
  for await (const _line of createInterface({ input: child.stdout })) lines++;
  const seconds = ((performance.now() - start) / 1000).toFixed(0);
  return [
    "pypi-token list, in a 96 MB heap",
    `${lines - 1} rows in ${seconds} s`,
    target("all", lines === 1_000_001),
  ];
}

async function purge(store) {
  const [start, waits] = [performance.now(), []];
  let purged;
  store.purge().then((count) => {
    purged = count;
  });
  while (purged === undefined) {
    const asked = performance.now();
    await store.lookupKey("none");
    waits.push(performance.now() - asked);
  }
  const longest = waits.reduce((most, wait) => Math.max(most, wait)).toFixed(0);
  const seconds = ((performance.now() - start) / 1000).toFixed(0);
  return [
    "purge",
    `${purged} rows in ${seconds} s`,
    `${waits.length} lookups meanwhile, the slowest ${longest} ms`,
  ];
}

try {
  const { few, many } = await interleave(21, { few: await filled(1000), many: await filled(1_000_000) });
  table("SQLite lookup (median of 21 rounds)", [
    ["tokens", "µs", "", ""],
    ["1,000", median(few).toFixed(1)],
    [
      "1,000,000",
      median(many).toFixed(1),
      `${ratio(many, few).toFixed(2)}x`,
      target("at most 2x", ratio(many, few) <= 2),
    ],
  ]);
  table("At a million tokens", [await list(), await purge(stores[1_000_000])]);
} finally {
  for (const store of Object.values(stores)) await store.close();
  rmSync(folder, { recursive: true, force: true });
}
