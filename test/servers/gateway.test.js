import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { stopAll } from "../gateway/gateway.js";
import { run, scratch } from "../support/processes.js";
import { startDevpi, startPypiserver } from "../support/servers.js";
import { pipInstall, twineUpload, uvInstall, uvPublish, venv } from "../support/venv.js";
import { writeWheel } from "../support/wheel.js";
import { block, installation } from "./gateway-page.js";
import { AS_FILE, ask, fields, removal, uploadOf } from "./requests.js";

afterAll(stopAll);

describe.each([
  ["pypiserver", startPypiserver, ":8081", ["Upload to pypiserver", "Install from pypiserver"]],
  ["devpi", startDevpi, ":3141", ["Use devpi"]],
])("%s", (name, startServer, pagePort, titles) => {
  let server, reader, gateway, start;
  beforeAll(async () => {
    [server, reader] = [await startServer(), installation()];
    const [, user, password] = /^(.*?):(.*)/.exec(server.credentials);
    const command = block(`In front of ${name}`, { [pagePort]: `:${server.port}`, '"acme:': `"${user}:` });
    start = (env) => reader.start(command, { PASSWORD: password, ...env });
    gateway = await start();
    for (const project of ["mine", "theirs"]) await server.add(writeWheel(scratch(), project));
  });
  const issue = (flags) => reader.issue(`--user alice --permission ${flags}`);
  const uploadUrl = () => /Upload URL: (\S+)/.exec(gateway.printed.stderr)[1];
  const indexUrl = () => /Index URL: +(\S+)/.exec(gateway.printed.stderr)[1];

  test("the page's commands upload and install", async () => {
    const wheel = writeWheel(join(reader.cwd, "dist"), "my-pkg");
    const [byPip, byUv] = [scratch(), scratch()];
    await venv("uv", ["venv", byUv]);
    const script = titles.map((title) => block(title, { ":8080": `:${gateway.port}` })).join("");
    const env = { PIP_TARGET: byPip, PIP_DISABLE_PIP_VERSION_CHECK: "1", VIRTUAL_ENV: byUv };
    expect(await reader.shell(script, env)).toMatchObject({ status: 0 });
    expect(await server.holds()).toContain(basename(wheel));
    expect(readdirSync(byPip)).toContain("my_pkg.py");
    if (script.includes("uv pip"))
      expect(readdirSync(byUv, { recursive: true }).join()).toContain("my_pkg.py");
    expect((await ask(gateway, undefined, "/_/ready")).status).toBe(200);
  });

  test.each([
    ["twine", twineUpload, "2.0"],
    ["uv", uvPublish, "3.0"],
  ])(
    "%s uploads the token's project alone, and nothing with a download token",
    async (_client, upload, version) => {
      const before = await server.holds();
      const [scoped, reading] = [await issue("upload --project mine"), await issue("download")];
      const [mine, theirs] = ["mine", "theirs"].map((project) => writeWheel(scratch(), project, version));
      expect((await upload(uploadUrl(), reading, mine)).output).toContain("403");
      expect((await upload(uploadUrl(), scoped, theirs)).output).toContain("403");
      expect(await server.holds()).toEqual(before);
      expect(await upload(uploadUrl(), scoped, mine)).toMatchObject({ status: 0 });
      expect(await server.holds()).toEqual([...before, basename(mine)].sort());
    },
  );

  test.each([
    ["pip", pipInstall],
    ["uv", uvInstall],
  ])("%s installs the token's project alone", async (_client, install) => {
    const [token, target] = [await issue("download --project mine"), scratch()];
    for (const project of ["theirs", "mine"]) await install(indexUrl(), token, target, `${project}==1.0`);
    expect(readdirSync(target).filter((file) => file.endsWith(".py"))).toEqual(["mine.py"]);
  });

  test("a file comes whole and private, and only a delete token removes it", async () => {
    const wheel = writeWheel(scratch(), "brief");
    await server.add(wheel);
    const token = await issue("upload download");
    const file = await ask(gateway, token, server.pathOf(wheel), AS_FILE);
    expect(file.bytes).toEqual(readFileSync(wheel));
    expect(file.headers["cache-control"]).toMatch(/^private(?!.*public)/);

    const request =
      name === "devpi" ? ["/acme/prod/brief/1.0", { method: "DELETE" }] : ["/", fields(removal("brief"))];
    expect((await ask(gateway, token, ...request)).status).toBe(403);
    expect(await server.holds()).toContain(basename(wheel));
    expect((await ask(gateway, await issue("delete"), ...request)).status).toBe(200);
    expect(await server.holds()).not.toContain(basename(wheel));
  });

  test("twine is told that a wrong upstream password is the gateway's fault", async () => {
    const [wrong, before] = [await start({ PASSWORD: "wrong" }), await server.holds()];
    const wheel = writeWheel(scratch(), "mine", "4.0");
    const { output } = await twineUpload(`${wrong.url}${server.base}/`, await issue("upload"), wheel);
    expect(output).toMatch(/502.*PYPI_TOKEN_UPSTREAM_AUTH/s);
    expect(await server.holds()).toEqual(before);
  });

  if (name === "pypiserver") {
    test("the service's variables and rules.mjs", async () => {
      writeFileSync(join(reader.cwd, "rules.mjs"), block("rules.mjs"));
      const variables = block("/etc/pypi-gateway.env", {
        "/var/lib/pypi-gateway": reader.cwd,
        ":8081": `:${server.port}`,
        "guard:change-me": server.credentials,
      });
      const ruled = await reader.start(`set -a\n${variables}pypi-token gateway --config rules.mjs`);
      expect((await ask(ruled, undefined, "/health")).status).toBe(200);
      const wheel = writeWheel(scratch(), "ruled");
      expect((await ask(ruled, await issue("upload"), "/", uploadOf(wheel))).status).toBe(200);
      const remove = async (user) =>
        (
          await ask(
            ruled,
            await reader.issue(`--user ${user} --permission delete`),
            "/",
            fields(removal("ruled")),
          )
        ).status;
      expect([await remove("alice"), await remove("admin")]).toEqual([403, 200]);
    });
  } else {
    test("inherited.mjs lets pip follow a link into a base", async () => {
      await server.add(writeWheel(scratch(), "inherited"), "/acme/dev");
      await server.admin("PATCH", "/acme/prod", ["bases=acme/dev"]);
      writeFileSync(join(reader.cwd, "inherited.mjs"), block("inherited.mjs", { "/root/pypi": "/acme/dev" }));
      const wider = await reader.start(
        `pypi-token gateway --db tokens.db --upstream ${server.url} --config inherited.mjs`,
      );
      const token = await issue("download --project inherited");
      const install = async ({ url }) =>
        (await pipInstall(url + server.simple, token, scratch(), "inherited")).status;
      expect([await install(gateway), await install(wider)]).toEqual([1, 0]);
    });
  }
});

const HAS_SYSTEMD = process.env.PATH.split(":").some((folder) => existsSync(join(folder, "systemd-analyze")));

(HAS_SYSTEMD ? test : test.skip)("systemd finds nothing wrong with the unit", async () => {
  const { cwd } = installation();
  const unit = join(cwd, "pypi-gateway.service");
  writeFileSync(unit, block("/etc/systemd/system/pypi-gateway.service", { "/opt/pypi-gateway": cwd }));
  const { status, output } = await run("systemd-analyze", ["verify", unit]);
  expect({ status, output }).toEqual({ status: 0, output: expect.not.stringContaining("pypi-gateway") });
});
