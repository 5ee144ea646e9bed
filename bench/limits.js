// What each string that a client or a token's holder controls can cost. Run with a 256 MB heap.
import { INPUTS } from "../test/support/oversized.js";
import { median, table } from "./measure.js";

async function milliseconds(send, length) {
  const times = [];
  for (let round = 0; round < 7; round++) {
    const start = performance.now();
    await send(length);
    times.push(performance.now() - start);
  }
  return median(times).toFixed(2);
}

const rows = [];
for (const [name, [, limit, send]] of Object.entries(INPUTS)) {
  const costs = [];
  for (const length of [limit >> 2, limit, 12_000_000]) costs.push(await milliseconds(send, length));
  rows.push([name, limit, ...costs]);
}
table("Milliseconds to a verdict, with making the input (median of 7)", [
  ["", "length", "a quarter of it", "that length", "12 MB"],
  ...rows,
]);
