import { fork } from "node:child_process";
import { once } from "node:events";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs each contender once a round, starting with another each time. The first round only warms up. */
export async function interleave(rounds, contenders) {
  const names = Object.keys(contenders);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    for (const at of names.keys()) {
      const name = names[(at + round) % names.length];
      const sample = await contenders[name]();
      if (round > 0) samples[name].push(sample);
    }
  }
  return samples;
}

/** The median of the rounds' own ratios, which a slow minute of the machine disturbs least. */
export const ratio = (over, under) => median(over.map((value, round) => value / under[round]));

/** Microseconds for one call of `work`, over all the inputs. Only a promise is awaited. */
export async function microseconds(inputs, work) {
  // Moves the inputs out of the young generation, so that the contender does not pay for copying them.
  for (let pass = 0; pass < 2; pass++) globalThis.gc({ type: "minor" });
  const start = performance.now();
  for (const input of inputs) {
    const result = work(input);
    if (result instanceof Promise) await result;
  }
  return ((performance.now() - start) * 1000) / inputs.length;
}

export function table(title, rows) {
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => String(row[at] ?? "").length)));
  console.log(`\n${title}`);
  for (const row of rows) {
    console.log(`  ${row.map((cell, at) => String(cell).padEnd(widths[at])).join("  ")}`.trimEnd());
  }
}

export const target = (words, isMet) => `${words}: ${isMet ? "met" : "MISSED"}`;

/** Starts a script as a server, and gives the process and its first message. */
export async function startServer(script, ...args) {
  const child = fork(new URL(script, import.meta.url), args);
  const [hello] = await once(child, "message");
  return { child, ...hello };
}
