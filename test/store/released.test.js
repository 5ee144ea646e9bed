import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { cleanUp, scratch } from "../support/processes.js";
import { RELEASES, releasedStoreContract } from "./released-contract.js";

afterAll(cleanUp);

function restore(fixture) {
  const path = join(scratch(), "tokens.db");
  copyFileSync(fixture, path);
  return path;
}

describe.each(RELEASES)("%s", (release) => {
  describe("plain", () => releasedStoreContract(release, ".db", restore));
  describe("encrypted", () => releasedStoreContract(release, "-encrypted.db", restore));
});
