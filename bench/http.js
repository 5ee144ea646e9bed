// Throughput over loopback. The app with no guard gets the same header, and ignores it.
import { interleave, median, ratio, startServer, table, target, wrk } from "./measure.js";

const ROUNDS = 31;

for (const framework of ["express", "koa"]) {
  const guards = ["none", "empty", "pypi-token-auth", "jwt"];
  const servers = await Promise.all(guards.map((guard) => startServer("http-server.js", framework, guard)));
  const samples = await interleave(
    ROUNDS,
    Object.fromEntries(guards.map((guard, at) => [guard, () => wrk(servers[at], 1)])),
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
  table(`${framework} over HTTP (median of ${ROUNDS} rounds of wrk -t1 -c32 -d1s)`, [
    ["", "requests/s", "of no guard", ""],
    row("no guard", "none"),
    row("sets Vary, attaches the address, checks nothing", "empty"),
    row(
      "pypi-token-auth",
      "pypi-token-auth",
      `${target("90%", ours >= 0.9)}; ${target("ahead", ours > share("jwt"))}`,
    ),
    row(`${framework}-jwt`, "jwt"),
  ]);
}
