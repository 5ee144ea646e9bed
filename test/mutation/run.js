// Removes each check in the core in turn, and lists those that no test misses.
// npm run test:mutation [-- only paths that contain this…]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import jestConfig from "../jest.config.js";
import { mutantsOf } from "./mutants.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const CORE = here("../../packages/core/src");
const [project] = jestConfig.projects;
const config = {
  ...project,
  rootDir: here("../.."),
  testTimeout: 15_000,
  reporters: [here("first-failure.cjs")],
  transform: Object.fromEntries(
    Object.entries(project.transform).map(([files, [, options]]) => [
      files,
      [here("transform.cjs"), options],
    ]),
  ),
};

// Nearest first, since the first failure ends a run. The stories are left out: they run the built command.
const [CORE_TESTS, HTTP_TESTS] = ["test/core/", "test/http/(?!stories)"];
function suitesFor(path) {
  if (path.endsWith("outgoing.ts")) return ["test/publishing/"];
  return /src\/(?:guard|form|layout)\//.test(path) ? [HTTP_TESTS, CORE_TESTS] : [CORE_TESTS, HTTP_TESTS];
}

async function outcomeOf({ path = "", text = "" }) {
  for (const suite of suitesFor(path)) {
    const args = [
      here("../node_modules/jest/bin/jest.js"),
      "-i",
      "--forceExit",
      "--config",
      JSON.stringify(config),
      suite,
    ];
    const env = { ...process.env, MUTANT_PATH: path, MUTANT_TEXT: text };
    const [status] = await once(
      spawn(process.execPath, args, { env, stdio: "ignore", timeout: 120_000, killSignal: "SIGKILL" }),
      "exit",
    );
    if (status !== 0) return status === 1 ? "failed" : "hung";
  }
  return "unnoticed";
}

const filters = process.argv.length > 2 ? process.argv.slice(2) : [""];
const mutants = readdirSync(CORE, { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .flatMap((name) => mutantsOf(join(CORE, name)))
  .map((mutant) => ({ ...mutant, place: `${relative(CORE, mutant.path)}:${mutant.line}` }))
  .filter(({ place }) => filters.some((filter) => place.includes(filter)));

if ((await outcomeOf({})) !== "unnoticed") throw new Error("The tests fail with nothing removed");
console.log(`Removing ${mutants.length} checks in turn. Those that fail no assertion:`);
const queue = mutants.values();
const counts = { failed: 0, hung: 0, unnoticed: 0 };
async function work() {
  for (const mutant of queue) {
    const outcome = await outcomeOf(mutant);
    counts[outcome]++;
    if (outcome !== "failed") console.log(`  ${outcome}  ${mutant.place}  ${mutant.was.slice(0, 100)}`);
  }
}
await Promise.all(Array.from({ length: availableParallelism() }, work));
console.log(counts);
