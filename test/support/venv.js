import { existsSync } from "node:fs";
import { join } from "node:path";
import { launch, ROOT, scratch } from "./processes.js";

const BIN = join(ROOT, ".venv/bin");

/** Options for `launch` that put .venv first on PATH, and hide this user's configuration, keyring and proxy. */
export function isolated({ env, ...options } = {}) {
  if (!existsSync(BIN)) throw new Error("There is no .venv: run test/python/install.");
  const home = scratch();
  const hidden = Object.keys(process.env).filter((name) =>
    /^(PIP|UV|TWINE|DEVPI\w*|XDG)_|^PYTHON(PATH|HOME)$|^(VIRTUAL_ENV|NETRC)$|_PROXY$/i.test(name),
  );
  return {
    cwd: home,
    ...options,
    env: {
      ...Object.fromEntries(hidden.map((name) => [name, undefined])),
      PATH: `${BIN}:${process.env.PATH}`,
      HOME: home,
      COLUMNS: "400",
      NO_COLOR: "1",
      PIP_CONFIG_FILE: "/dev/null",
      UV_NO_CONFIG: "1",
      UV_PYTHON_DOWNLOADS: "never",
      PYTHON_KEYRING_BACKEND: "keyring.backends.null.Keyring",
      PYTHONUNBUFFERED: "1",
      ...env,
    },
  };
}

/** Starts one of the pinned programs. */
export const launchVenv = (program, args, options) => launch(join(BIN, program), args, isolated(options));

export const venv = (program, args, options) => launchVenv(program, args, options).done;

/** Runs a script that finds `input` in `data`, and prints JSON. */
export async function venvJson(script, input = null) {
  const { status, stdout, stderr } = await venv(
    "python",
    ["-c", `import json, sys\ndata = json.load(sys.stdin)\n${script}`],
    { input: JSON.stringify(input) },
  );
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

const withToken = (url, token) => url.replace("://", `://__token__:${token}@`);

export const twineUpload = (url, token, file) =>
  venv("twine", ["upload", "--non-interactive", "--disable-progress-bar", "--repository-url", url, file], {
    env: { TWINE_USERNAME: "__token__", TWINE_PASSWORD: token },
  });

export const uvPublish = (url, token, file) =>
  venv("uv", ["publish", "--trusted-publishing", "never", "--publish-url", url, file], {
    env: { UV_PUBLISH_TOKEN: token },
  });

export function pipInstall(url, token, target, requirement) {
  const quiet = ["--no-input", "--disable-pip-version-check", "--no-cache-dir", "--retries", "0"];
  const index = ["--index-url", withToken(url, token)];
  return venv("pip", ["install", ...quiet, ...index, "--target", target, requirement]);
}

export function uvInstall(url, token, target, requirement) {
  const python = ["--python", join(BIN, "python")];
  const index = ["--default-index", withToken(url, token)];
  return venv("uv", ["pip", "install", "--no-cache", ...python, ...index, "--target", target, requirement]);
}
