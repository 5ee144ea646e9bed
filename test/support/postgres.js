import { execFileSync } from "node:child_process";
import { chownSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { freePort } from "./http.js";
import { launch, run, scratch } from "./processes.js";

const DEBIAN = "/usr/lib/postgresql";
export const program = (name) =>
  existsSync(DEBIAN) ? join(DEBIAN, readdirSync(DEBIAN).sort().at(-1), "bin", name) : name;
const idOf = (flag) => Number(execFileSync("id", [flag, "postgres"]));

export async function sql(connectionString, text) {
  const client = new pg.Client({ connectionString });
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

/** A throwaway PostgreSQL server on loopback. */
export async function startPostgres() {
  const cwd = scratch();
  // PostgreSQL will not run as root.
  const user = process.getuid() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : {};
  if (user.uid) chownSync(cwd, user.uid, user.gid);
  const made = await run(
    program("initdb"),
    ["-D", "db", "-U", "test", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync"],
    { cwd, ...user },
  );
  if (made.status !== 0) throw new Error(made.output);

  const port = await freePort();
  const urlOf = (name) => `postgres://test:s3cret@127.0.0.1:${port}/${name}`;
  let server;
  let databases = 0;
  const start = async () => {
    server = launch(program("postgres"), ["-D", "db", "-h", "127.0.0.1", "-p", port, "-k", ""], {
      cwd,
      ...user,
    });
    await server.waitFor(/ready to accept connections/);
  };
  await start();
  return {
    start,
    /** As abruptly as a crash. */
    stop: () => server.stop("SIGQUIT"),
    async createDatabase() {
      const name = `test${++databases}`;
      await sql(urlOf("postgres"), `CREATE DATABASE ${name}`);
      return urlOf(name);
    },
  };
}
