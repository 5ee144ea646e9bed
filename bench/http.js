// Throughput over loopback. The app with no guard gets the same header, and ignores it.
import { execFileSync } from "node:child_process";
import { interleave, median, ratio, startServer, table, target } from "./measure.js";

const ROUNDS = 11;

function wrk({ url, header }) {
  const output = String(execFileSync("wrk", ["-t1", "-c32", "-d2s", "-H", `Authorization: ${header}`, url]));
  if (/Non-2xx|Socket errors/.test(output)) throw new Error(output);
  return Number(/Requests\/sec:\s+(\S+)/.exec(output)[1]);
}

try {
  execFileSync("sh", ["-c", "command -v wrk"]);
} catch {
  console.error("The http benchmark needs wrk: apt-get install wrk");
  process.exit(1);
}

for (const framework of ["express", "koa"]) {
  const guards = ["none", "pypi-token-auth", "jwt"];
  const servers = await Promise.all(guards.map((guard) => startServer("http-server.js", framework, guard)));
  const samples = await interleave(
    ROUNDS,
    Object.fromEntries(guards.map((guard, at) => [guard, () => wrk(servers[at])])),
  );
  for (const { child } of servers) child.kill();

  const share = (guard) => ratio(samples[guard], samples.none);
  const row = (name, guard, ...rest) => [
    name,
    median(samples[guard]).toFixed(0),
    `${(100 * share(guard)).toFixed(0)}%`,
    ...rest,
  ];
  const ours = share("pypi-token-auth");
  table(`${framework} over HTTP (median of ${ROUNDS} rounds of wrk -t1 -c32 -d2s)`, [
    ["", "requests/s", "of no guard", ""],
    row("no guard", "none"),
    row(
      "pypi-token-auth",
      "pypi-token-auth",
      `${target("90%", ours >= 0.9)}; ${target("ahead", ours > share("jwt"))}`,
    ),
    row(`${framework}-jwt`, "jwt"),
  ]);
}
