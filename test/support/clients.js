// Real clients, run in a shell as a reader would run them, against the example index behind TLS on loopback.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { basename, join } from "node:path";
import { Token } from "pypi-token-auth";
import { certificate } from "../gateway/certificate.js";
import { send, serve } from "./http.js";
import { ROOT, run, scratch, startExample } from "./processes.js";
import { isolated } from "./venv.js";
import { writeWheel } from "./wheel.js";

const PINS = readFileSync(join(ROOT, "test/python/requirements.txt"), "utf8");
export const pinOf = (name) => new RegExp(`^${name}==(.*)`, "m").exec(PINS)[1];

const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

const servers = [];
let made;
function identity() {
  made ??= certificate();
  return made;
}

/** Serves a request listener over TLS until `closeTlsServers`. `requests` has "METHOD /path" for each. */
export async function serveTls(listener) {
  const requests = [];
  const { cert, key } = identity();
  const server = https.createServer({ cert, key }, (req, res) => {
    requests.push(`${req.method} ${req.url}`);
    listener(req, res);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  servers.push(server);
  const host = `127.0.0.1:${server.address().port}`;
  return { host, url: `https://${host}`, requests };
}

export function closeTlsServers() {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
}

/** A listener that passes requests to a server, and its answers back with their reason phrase. */
export const forwardTo =
  ({ port }) =>
  (req, res) => {
    const { method, url: path, headers } = req;
    const onward = http.request({ host: "127.0.0.1", port, method, path, headers, agent: false }, (answer) =>
      answer.pipe(res.writeHead(answer.statusCode, answer.statusMessage, answer.headers)),
    );
    req.pipe(onward.on("error", () => res.destroy()));
  };

export async function startIndex() {
  const example = await startExample("private-index");
  const headers = { accept: "application/vnd.pypi.simple.v1+json" };
  return {
    ...(await serveTls(forwardTo(example))),
    example,
    tokenFor: (project, permission) =>
      Token.load(example.token)
        .restrict({ projectNames: [project], permissions: [permission] })
        .dump(),
    /** The digest of each of a project's files, by name. */
    async holds(project) {
      const get = (path) => send(example, { path, token: example.token, headers });
      const listing = await get(`/simple/${project}/`);
      const files = {};
      for (const { filename } of listing.status === 404 ? [] : listing.json.files) {
        files[filename] = sha256((await get(`/packages/${filename}`)).bytes);
      }
      return files;
    },
  };
}

/** A project folder with a built wheel, which every client can publish. */
export function project(name, version = "1.0") {
  const cwd = scratch();
  const module = name.replace(/[-.]/g, "_").toLowerCase();
  writeFileSync(join(cwd, `${module}.py`), "");
  writeFileSync(
    join(cwd, "pyproject.toml"),
    `[build-system]\nrequires = []\nbuild-backend = "flit_core.buildapi"
[project]\nname = "${name}"\nversion = "${version}"\ndescription = "A sample"
[tool.flit.module]\nname = "${module}"
[tool.poetry]\nname = "${name}"\nversion = "${version}"\ndescription = "A sample"\nauthors = []\n`,
  );
  return { cwd, wheel: writeWheel(join(cwd, "dist"), name, version) };
}

/**
 * Runs shell lines with the "pinned" clients or "Debian's" on PATH. `home` has files to put in an empty HOME.
 * Any other host is behind a proxy that leads nowhere, and asking for one is an error.
 */
export async function shell(release, script, { cwd = scratch(), home = {}, env } = {}) {
  const strays = [];
  const proxy = await serve((req, res) => {
    strays.push(req.url);
    res.writeHead(403).end();
  });
  proxy.on("connect", (req, socket) => {
    strays.push(req.url);
    socket.on("error", () => {}).end("HTTP/1.1 403 Forbidden\r\n\r\n");
  });
  const all = (names, value) => Object.fromEntries(names.map((name) => [name, value]));
  const settings = Object.keys(process.env).filter((name) =>
    /^(POETRY|PDM|HATCH|FLIT|MATURIN|CONDA|SSL_CERT)_/.test(name),
  );
  const options = isolated({
    cwd,
    env: {
      ...all(settings, undefined),
      ...all(["http_proxy", "https_proxy", "HTTP_PROXY", "HTTPS_PROXY"], proxy.url),
      ...all(["no_proxy", "NO_PROXY"], "127.0.0.1"),
      ...all(["SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"], identity().certFile),
      ...(release === "Debian's" && { PATH: "/usr/bin:/bin" }),
      PIP_DISABLE_PIP_VERSION_CHECK: "1",
      PDM_CHECK_UPDATE: "false",
      TMPDIR: scratch(),
      FLIT_NO_NETWORK: "1",
      UV_NO_CONFIG: undefined, // It would hide the project's own index.
      ...env,
    },
  });
  for (const [name, text] of Object.entries(home)) {
    writeFileSync(join(options.env.HOME, name), text, { mode: 0o600 });
  }
  const wrapper = script.includes("maturin") ? ["python", join(ROOT, "test/support/no-keyring.py")] : [];
  const [command, ...args] = [...wrapper, "sh", "-e", "-c", script];
  const result = await run(command, args, options);
  if (strays.length > 0) throw new Error(`The client asked for ${strays.join(", ")}:\n${result.output}`);
  return result;
}

/** What `holds` gives for these files. */
export const asHeld = (...paths) =>
  Object.fromEntries(paths.map((path) => [basename(path), sha256(readFileSync(path))]));

/** Fails with what the program printed. */
export function expectSuccess({ status, output }) {
  if (status !== 0) throw new Error(`exit status ${status}:\n${output}`);
}
