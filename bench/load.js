import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { cleanUp, scratch } from "../test/support/processes.js";

process.on("exit", cleanUp);

const SCRIPT = join(scratch(), "in-turn.lua");
writeFileSync(
  SCRIPT,
  `local requests, at = {}, 0
function init(headers)
  for _, header in ipairs(headers) do table.insert(requests, wrk.format(nil, nil, { Authorization = header })) end
end
function request() at = at % #requests + 1; return requests[at] end
function done(_, latency) print("median " .. latency:percentile(50)) end`,
);

/** Sends each `Authorization` header in turn, and demands that all pass. Gives requests a second, and the median in µs. */
export function load({ url, headers }, seconds, connections = 32) {
  const args = ["-t1", `-c${connections}`, `-d${seconds}s`, "-s", SCRIPT, url, "--", ...headers];
  const { error, stdout } = spawnSync("wrk", args, { encoding: "utf8" });
  if (error) throw new Error("This benchmark needs wrk: apt-get install wrk");
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(stdout);
  return {
    rate: Number(/Requests\/sec:\s+(\S+)/.exec(stdout)[1]),
    latency: Number(/median (\d+)/.exec(stdout)[1]),
  };
}
