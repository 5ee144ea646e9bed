import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import { surfaceOf } from "./surface.js";

const require = createRequire(import.meta.url);

for (const [path, exports] of Object.entries(require("./exports.json"))) {
  test(`${path} has lost nothing, by import or by require`, async () => {
    for (const today of [await import(path), require(path)]) {
      const lost = Object.entries(exports).flatMap(([name, facts]) =>
        facts.filter((fact) => !surfaceOf(today[name]).includes(fact)).map((fact) => `${name}: ${fact}`),
      );
      assert.deepEqual(lost, []);
    }
  });
}

test("package.json is exported", () => {
  assert.equal(require("pypi-token-auth/package.json").name, "pypi-token-auth");
});
