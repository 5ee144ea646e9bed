import { join } from "node:path";
import { ROOT, run } from "./processes.js";

/** Runs a script of this folder, JSON in and JSON out, in the Python that has the pinned servers. */
export async function venvScript(name, input) {
  const { status, stdout, stderr } = await run(
    join(ROOT, ".venv/bin/python"),
    ["-I", "-W", "ignore", join(ROOT, "test/support", name)],
    { input: JSON.stringify(input) },
  );
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
