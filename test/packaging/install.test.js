import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { freePort, send, until } from "../support/http.js";
import { cleanUp, launch, ROOT, run, scratch } from "../support/processes.js";

jest.setTimeout(300_000);
afterAll(cleanUp);

async function succeed(cwd, command, ...args) {
  const result = await run(command, args, { cwd });
  if (result.status !== 0) throw new Error(`${command} ${args.join(" ")}\n${result.output}`);
  return result.stdout;
}

async function tarball() {
  const folder = scratch();
  await succeed(ROOT, "npm", "pack", "--ignore-scripts", "--pack-destination", folder);
  return join(folder, readdirSync(folder)[0]);
}

/** A repository of the working tree as it is, with nothing built. */
async function gitUrl() {
  const folder = scratch();
  cpSync(ROOT, folder, {
    recursive: true,
    filter: (path) => !["node_modules", "dist", "data", ".git"].includes(basename(path)),
  });
  const git = (...args) =>
    succeed(
      folder,
      "git",
      "-c",
      "user.name=test",
      "-c",
      "user.email=test@example.test",
      "-c",
      "commit.gpgsign=false",
      ...args,
    );
  await git("init");
  await git("add", ".");
  await git("commit", "-m", "Snapshot");
  return `git+${pathToFileURL(folder)}`;
}

describe.each([
  ["the packed tarball", tarball],
  ["a git URL", gitUrl],
])("installed from %s", (_name, source) => {
  let app;
  beforeAll(async () => {
    app = scratch();
    cpSync(join(ROOT, "test/packaging/consumer"), app, { recursive: true });
    writeFileSync(join(app, "package.json"), '{ "private": true }');
    await succeed(
      app,
      "npm",
      "install",
      "--prefer-offline",
      await source(),
      "express@5",
      "koa@3",
      "@types/express@5",
      "@types/koa@3",
      "@types/node@20",
    );
  });

  test.each(["by-import.mjs", "by-require.cjs"])("%s guards a request", async (script) => {
    expect(await succeed(app, process.execPath, script)).toBe("401 alice 401 alice\n");
  });

  test("a TypeScript consumer type-checks", async () => {
    const flags = ["--noEmit", "--strict", "--module", "nodenext", "--types", "node", "--listFiles"];
    const { output } = await run(join(ROOT, "node_modules/.bin/tsc"), [...flags, "typed.mts"], { cwd: app });
    expect(output).toContain("pypi-token-auth/dist/koa/src/index.d.ts");
    // No skipLibCheck, so that our declarations are checked too; other packages' errors are not ours.
    expect(output.match(/^(?!node_modules\/@types\/).*error TS.*/gm)).toBeNull();
  });

  test("an adapter loads no other package", async () => {
    writeFileSync(
      join(app, "hooks.mjs"),
      'import { writeSync } from "node:fs";\nexport const load = (url, context, next) => (writeSync(1, url + "\\n"), next(url, context));',
    );
    const script = `(await import("node:module")).register("${pathToFileURL(join(app, "hooks.mjs"))}");
      await import("pypi-token-auth/express"); await import("pypi-token-auth/koa");`;
    const urls = await succeed(app, process.execPath, "--input-type=module", "-e", script);
    const loaded = [...urls.matchAll(/node_modules\/(?:pypi-token-auth\/dist\/)?([^/]+)/g)].map(
      ([, name]) => name,
    );
    expect([...new Set(loaded)].sort()).toEqual(["core", "express", "koa"]);
  });

  test("the command and SQLite work at once; PostgreSQL names what to install", async () => {
    const create = ["create", "--user", "a", "--description", "b", "--permission", "upload", "--db"];
    const command = (db) => run(join(app, "node_modules/.bin/pypi-token"), [...create, db], { cwd: app });
    expect((await command("tokens.db")).stdout).toMatch(/^pypi-\S+\n$/);
    expect((await command("postgres://127.0.0.1/x")).stderr).toContain("npm install pg");
    const script =
      'require("pypi-token-auth/store").openStore("tokens.db").then((s) => s.list("a")).then((l) => console.log(l[0].description))';
    expect(await succeed(app, process.execPath, "-e", script)).toBe("b\n");
  });

  test("the README's programs run, and print what it says", async () => {
    const blocks = [...readFileSync(join(ROOT, "README.md"), "utf8").matchAll(/```js\n(.*?)```/gs)].map(
      ([, code]) => code,
    );
    expect(await runReadme(app, blocks)).toEqual({
      express: [401, "alice"],
      koa: [401, "alice"],
      narrowed: [200, 403],
    });
  });
});

/** The README has an Express server, a Koa server and a script that narrows a token, in that order. */
async function runReadme(cwd, [express, koa, narrow, ...rest]) {
  expect(rest).toEqual([]);
  const seen = {};
  for (const [name, code] of Object.entries({ express, koa })) {
    const probe = { port: await freePort() };
    writeFileSync(join(cwd, "server.mjs"), code.replace("8080", probe.port));
    const server = launch(process.execPath, ["server.mjs"], { cwd });
    const [token] = await server.waitFor(/pypi-\S{80,}/);
    await until(() => send(probe).catch(() => false));
    seen[name] = [(await send(probe)).status, (await send(probe, { token })).json.userId];

    const { stdout } = await run(process.execPath, ["--input-type=module", "-e", narrow], {
      cwd,
      env: { PYPI_TOKEN: token },
    });
    const get = async (path) => (await send(probe, { path, token: stdout.trim() })).status;
    seen.narrowed = [await get("/simple/my-pkg/"), await get("/simple/other/")];
    await server.stop();
  }
  return seen;
}
