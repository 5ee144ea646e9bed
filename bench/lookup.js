// store.lookupKey on SQLite, for identifiers drawn at random from the whole store.
import { randomBytes, randomInt, randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openStore } from "pypi-token-auth/store";
import { interleave, median, microseconds, ratio, table, target } from "./measure.js";
import { issue } from "./workload.js";

const folder = mkdtempSync(join(tmpdir(), "pta-bench-"));
const records = new Map();
issue(records);
const [template] = records.values();

async function filled(count) {
  const store = await openStore(join(folder, `${count}.db`));
  const identifiers = Array.from({ length: count }, () => randomUUID());
  for (let at = 0; at < count; at += 100_000) {
    await store.import(
      identifiers
        .slice(at, at + 100_000)
        .map((identifier) => ({ ...template, identifier, key: randomBytes(32) })),
    );
  }
  const draw = () =>
    Array.from({ length: 5000 }, () => Buffer.from(identifiers[randomInt(count)]).toString());
  return () =>
    microseconds(draw(), async (identifier) => {
      if (!(await store.lookupKey(identifier))) throw new Error("not found");
    });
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
} finally {
  rmSync(folder, { recursive: true, force: true });
}
