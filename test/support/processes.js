import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { until } from "./http.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const children = [];
const folders = [];

/** A folder outside the checkout, until `cleanUp`. */
export function scratch() {
  folders.push(mkdtempSync(join(tmpdir(), "pta-test-")));
  return folders.at(-1);
}

/** Starts a program, which runs until it exits or until `cleanUp`. */
export function launch(command, args, { env, cwd = ROOT, input = "", ...more } = {}) {
  // These would make a nested npm act on this checkout, name a real store or CI job, or hide a missing dependency.
  const inherited = Object.entries(process.env).filter(
    ([name]) =>
      !/^npm_(?!config_)|^npm_config_.*prefix$|^PYPI_TOKEN|^NODE_PATH$|^GITLAB_CI$|^GITHUB_ACTIONS$|^ACTIONS_ID_/i.test(
        name,
      ),
  );
  const child = spawn(command, args, { ...more, cwd, env: { ...Object.fromEntries(inherited), ...env } });
  const printed = { stdout: "", stderr: "", output: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      printed[name] += text;
      printed.output += text;
    });
  }
  child.stdin.on("error", () => {}).end(input);
  children.push(child);
  const done = once(child, "close").then(([status]) => ({ status, ...printed }));
  const waitFor = async (pattern) => {
    await until(() => pattern.test(printed.output) || child.exitCode !== null);
    return pattern.exec(printed.output) ?? Promise.reject(new Error(`exited early:\n${printed.output}`));
  };
  const stop = (signal) => {
    child.kill(signal);
    return done;
  };
  return { pid: child.pid, printed, done, waitFor, stop };
}

export const run = (command, args, options) => launch(command, args, options).done;

/** Runs the built command line. */
export const cli = (args, options) =>
  run(process.execPath, [join(ROOT, "dist/cli/src/main.js"), ...args], options);

/** Starts a program that finds an open store in `store`. */
export const withOwnStore = (target, code) =>
  launch(process.execPath, [
    "--input-type=module",
    "-e",
    `import { openStore } from "pypi-token-auth/store";\nconst store = await openStore(${JSON.stringify(target)});\n${code}`,
  ]);

/** Starts a built example on a free port, and reads what it prints. */
export async function startExample(name, env) {
  const dataDir = env?.DATA_DIR ?? scratch();
  const child = launch(process.execPath, [`examples/${name}/dist/main.js`], {
    env: { PORT: "0", DATA_DIR: dataDir, ...env },
  });
  const [, token] = await child.waitFor(/TWINE_PASSWORD=(\S+)\n/);
  const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)/.exec(child.printed.stdout);
  return { ...child, token, url, port: Number(port), dataDir };
}

export function cleanUp() {
  for (const child of children.splice(0)) child.kill("SIGKILL");
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
