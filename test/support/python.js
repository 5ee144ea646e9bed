import { existsSync } from "node:fs";
import { run, scratch } from "./processes.js";

// Debian's own, since a pyenv or virtualenv Python earlier on PATH does not see Debian's packages.
const PYTHON = process.env.PYTHON ?? (existsSync("/usr/bin/python3") ? "/usr/bin/python3" : "python3");

/** Runs Python with none of this user's configuration, keyring or proxy. */
export function python(args, { env, ...options } = {}) {
  const isolated = {
    HOME: scratch(),
    COLUMNS: "400",
    NO_COLOR: "1",
    NO_PROXY: "127.0.0.1",
    PYTHON_KEYRING_BACKEND: "keyring.backends.null.Keyring",
    PDM_CHECK_UPDATE: "false",
  };
  return run(PYTHON, args, { cwd: isolated.HOME, env: { ...isolated, ...env }, ...options });
}

/** Runs a script that finds `input` in `data`, and prints JSON. */
export async function pythonJson(script, input) {
  const { status, stdout, stderr } = await python(
    ["-c", `import json, sys\ndata = json.load(sys.stdin)\n${script}`],
    { input: JSON.stringify(input) },
  );
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

export const twine = (url, token, file) =>
  python(
    ["-m", "twine", "upload", "--non-interactive", "--disable-progress-bar", "--repository-url", url, file],
    {
      env: { TWINE_USERNAME: "__token__", TWINE_PASSWORD: token },
    },
  );

export function pipInstall({ port }, token, target, requirement) {
  const url = `http://${token ? `__token__:${token}@` : ""}127.0.0.1:${port}/simple/`;
  const quiet = ["--isolated", "--no-input", "--disable-pip-version-check", "--no-cache-dir"];
  return python(["-m", "pip", "install", ...quiet, "--index-url", url, "--target", target, requirement], {
    env: { PIP_CONFIG_FILE: "/dev/null" },
  });
}
